canvolt-maxwell(7)

# NAME

canvolt-maxwell - Maxwell BMOD0063 P125 ultracapacitor modules

# ADDRESS

*maxwell:3* is the module ID, from 1 to 15; 0 is a fresh module, which tells only
its serial. The serial is the board's 12 hex digits in wire order, or the 17
characters of the label. To find a fresh module by its label, *set-id* lends each
fresh module a free ID for a moment.

# OPTIONS

*-f maxwell,master-node=*_N_*,ucm-node=*_N_*,extended,byte-order=big*

# KEYS

status (cyclic 1)
	voltage_V, tap_3_V, temperature_C (null at 255; -40 also stands for less),
	alarms: low_temperature, high_temperature, under_temperature,
	over_temperature, low_voltage, high_voltage, over_voltage, half_low_voltage,
	half_high_voltage, half_over_voltage, peak_delta, service_request,
	peak_delta_latched, over_temperature_latched, over_voltage_latched,
	service_request_latched

taps (cyclic 2)
	tap_1_V, tap_2_V, tap_4_V, tap_5_V

deltas (cyclic 3)
	peak_delta_V, delta_mean_V, delta_max_V, delta_min_V

get_version, get_serial, get_label_3, get_interval
	firmware, hardware; serial, board_product, board_date, board_location,
	board_number; label, rated_voltage_V, cell_capacitance_F, label_product,
	label_date, label_location, label_number; interval_ms, interval_period,
	messages

Every other command and its reply share a name, such as set_module_id or
erase_page. An *error* has the *command* and the *error* in words.

# SETTINGS

*interval*, *mask*, *peak-delta-limit* (acknowledged, but not readable);
*master-node*, *ucm-node* and *extended*, which restart the module; and
*calibrate-tap*, *calibrate-voltage* and *calibration-key* together. The keys
are not published: ask the vendor.

# READING A SILENT MODULE

A module cannot be asked for a measurement. It only sends its three cyclic
messages at the interval that it has stored. So canvolt changes the interval and
mask of a silent module while it reads it, and then restores them.

A module that already sends all three messages is left alone, and canvolt waits
for it. It is made faster only when more is needed: for *log --poll*,
*monitor --interval* and *health*, and to 1 s or less for *wait* and
*check --fail-fast*.

Before the change, canvolt writes the module's own setting to a file; see FILES
in *canvolt*(1). This has three effects:

- Several canvolt programs can read a module at once. The last one to end
  restores the setting.
- *read*, *check* and *set* report the module's own setting, never the temporary
  one. A setting that you make meanwhile stays. If it makes the module silent, a
  running reader turns it on again, and restores your new setting at its end.
- If canvolt is killed, the next run that finds the module restores the setting,
  and says so. *--passive* and *--dry-run* do not.

Programs share this file only if they run as the same user, and give the bus the
same name. A log of the raw frames shows the temporary setting, as it shows every
other frame.

# LIMITS

The taps come in two messages, a third of the interval apart, which shows in
*tap_spread_V* during a fast charge.

Taps do not fit the total, for *check*, when three rounds in a row show sections
that differ by more than 10 V, which is the highest *peak-delta-limit*.

# ASSUMPTIONS

Checked only against the document. Someone with a module can confirm these:

- Cyclic values are little-endian, like the commands; so are the board serial's
  date and number. Cyclic 3 has 0.05 V a bit. canvolt tests both on every
  cyclic message: it holds the values against their ranges, and cyclic 3 against
  the taps. If they do not fit, it prints a hint, and *check* fails.
- The bit rate is sent in kbit/s.
- Restart alternatives are bit numbers: warm 01, latches 08, cold 80.
- Software bytes 04 03 01 are version 1.34; hardware letters come last first.
- Service 4 is only the rescue identifier, 7FC or 1FFFFFFC.
- A node has 22 bits; the document's 0x3FFFFFF has one F too many.
- After a restart, LoadDefault is taken for 2.0 s and silence lasts 2.4 s. The
  defaults take effect at the restart after that.
- The chip is an AT90CAN with 256-byte pages, whose top 8 KiB can be bootloader.
  That is inferred from the bit timing and the commands.
- Flash addresses past the chip's end wrap around, which is how a smaller chip
  shows. All flash commands count addresses alike, and Erase takes one page.
- A power cut leaves a module with half a firmware in its bootloader, because of
  the flags in its EEPROM, its CRC or its erased reset vector. If a bootloader
  heeds none of them, no procedure survives one.

# READINGS OF THE BOOTLOADER

Where the document can be read two ways, *flash* works under both. A simulated
module takes the harsher one with a key on its line of a bench file; see
*canvolt-bench*(5). None of this has been tried on hardware.

*boot-window=2s*
	EnterBootMode is taken for 30 s after a restart, says 7.1, but the history
	cuts that limit to 2.4 s, and appendix A to 2 s. canvolt repeats it every
	100 ms from the restart on.

*boot-time=*_TIME_
	The module hears nothing for this long after a restart, by default 150 ms.
	canvolt keeps trying for 3 s.

*cold-window*
	Only a cold restart opens that window. canvolt tries both kinds in turn.

*unchecked-start*
	Nothing says that the bootloader checks the CRC. With this key it starts a
	bad application, and the module is *dead*. canvolt starts only what it has
	read back whole, or has not touched.

*read-empties-buffer*
	As on an AVR, reading flash empties the page buffer. Between two fills,
	canvolt reads only the EEPROM.

*plain-buffer*
	The page buffer is never emptied. canvolt fills every word, also of FF.

*word-addresses*
	Flash addresses count words. canvolt tells by overlapping reads.

*crc-in-flash*
	The CRC is stored in the application's last word. *--verify* and a second
	run allow for that when they compare.

*any-id*
	The bootloader takes commands for every module ID. canvolt allows only one
	module in its bootloader on a bus.

*flash-kib* and *page-size* (256) give the simulated chip other sizes.

The tests put a lost, a late and a repeated frame, a power cut, a kill and Ctrl-C
at every frame of a small write, under each combination of *boot-window=2s*,
*read-empties-buffer* and *unchecked-start*. Under each of the 512 combinations
of all nine keys, they put one of these faults at a random frame. Every run
must succeed, or leave a module that a second run repairs.

# EXAMPLES

```
echo canvolt-bench 1 >harsh.bench
echo maxwell:1 boot-window=2s unchecked-start read-empties-buffer >>harsh.bench
canvolt flash sim:harsh.bench maxwell:1 --read harsh.hex --chip at90can128
```

# SEE ALSO

*canvolt*(1), *canvolt-flash*(1)
