canvolt-maxwell(7)

# NAME

canvolt-maxwell - Maxwell BMOD0063 P125 ultracapacitor modules

# DESCRIPTION

A maxwell module has 48 cells, and measures the voltage at a tap after every
eighth cell. It comes from the factory at 250k, with ID 0, and sends nothing by
itself.

```
$ canvolt read sim maxwell:1
... maxwell:1     reading  alarms=none voltage_V=108.80 temperature_C=28 ...
```

# ADDRESS

In *maxwell:3*, the number is the module ID, from 1 to 15. A new module has ID
0, and reports only its serial number.

After *maxwell@*, you can give either of two serial numbers. *serial* is that of
the circuit board: 12 hex digits, in the order in which they are sent. *label*
is the 17 characters that are printed on the module. A module with ID 0 does not
report its label. So to find a new module by its label, *set-id* gives each new
module a free ID for a moment.

# OPTIONS

Write these after *-f maxwell*, with commas between them. They tell canvolt how
the modules are configured, and change nothing.

*master-node=*_N_, *ucm-node=*_N_
	The node numbers in the identifiers of the host's frames and of the module's
	frames. The defaults are 9 and 10.

*extended*
	The modules use 29-bit identifiers.

*byte-order=big*
	Read the cyclic messages as big-endian. See ASSUMPTIONS.

# SETTINGS

Change these with *canvolt-set*(1).

*interval*
	The time for one round of the cyclic messages: *off*, or 50ms to 12750ms in
	steps of 50ms.

*mask*
	Which cyclic messages are sent: a list of *status*, *taps* and *deltas*, or
	0 to 7.

*peak-delta-limit*
	The threshold of the alarm *peak_delta*, from 0V to 10V in steps of 0.05V.
	The module acknowledges it, but it cannot be read back.

*master-node*, *ucm-node*, *extended*
	Move the module to other identifiers. A node is 0 to 15, or up to 0x3FFFFF
	with *extended=on*. This restarts the module. Afterwards, give the same
	values with *-f*.

*calibrate-tap*, *calibrate-voltage*, *calibration-key*
	Calibrate one tap, from 1 to 6, to the voltage that you have applied to it.
	Give all three together. The calibration key is not published, so ask the
	vendor.

# READING A SILENT MODULE

A module cannot be asked for a measurement. It only sends its three cyclic
messages at the interval that it has stored. So canvolt changes the interval and
mask of a silent module while it reads it, and then restores them.

A module that already sends all three messages is left alone, and canvolt waits
for it. canvolt shortens its interval only if a subcommand needs values more
often. *log --poll*, *monitor --interval* and *health* set the interval that
they need. *wait* and *check --fail-fast* need 1 s or less.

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

The taps come in two messages, a third of the interval apart. During a fast
charge, the voltage changes between them, and this shows in *tap_spread_V*.

*check* reports that the taps do not fit the total if two sections differ by
more than 10 V in three rounds in a row. That is the highest *peak-delta-limit*.

# ASSUMPTIONS

The vendor's document leaves these points open. Someone with a module can
confirm them:

- Cyclic values are little-endian, like the commands; so are the board serial's
  date and number. Cyclic 3 has 0.05 V a bit. canvolt tests both on every cyclic
  message: it compares the values with their ranges, and cyclic 3 with the taps.
  If they do not fit, it prints a hint, and *check* fails.
- The bit rate is sent in kbit/s.
- The document's kinds of restart are bit numbers, so the bytes are: warm 01,
  latches 08, cold 80.
- Software bytes 04 03 01 are version 1.34; hardware letters come last first.
- Service 4 is only the rescue identifier, 7FC or 1FFFFFFC.
- A node has 22 bits; the document's 0x3FFFFFF has one F too many.
- After a restart, the module accepts LoadDefault for 2.0 s, and is silent for
  2.4 s. The defaults take effect at the restart after that.
- The chip is an AT90CAN with 256-byte pages, whose top 8 KiB can be bootloader.
  That is inferred from the bit timing and the commands.
- Flash addresses past the chip's end wrap around, and canvolt recognises a
  smaller chip by that. All flash commands count addresses in the same way, and
  Erase erases one page.
- After a power cut during a write, the module stays in its bootloader. The
  flags in its EEPROM, its CRC or its erased reset vector tell the bootloader
  that the firmware is incomplete. If the bootloader ignores all three, no
  procedure can save the module.

# POSSIBLE BEHAVIOURS OF THE BOOTLOADER

In several places, the vendor's document can be understood in two ways. *flash*
is written to work with both. To simulate the more difficult behaviour, add one
of these keys to the module's line in a bench file; see *canvolt-bench*(5).

*boot-window=2s*
	The module accepts EnterBootMode for only 2 s after a restart. Section 7.1
	says 30 s, the document's history says 2.4 s, and appendix A says 2 s.
	canvolt sends the command every 100 ms after the restart.

*boot-time=*_TIME_
	The module hears nothing for this long after a restart, by default 150 ms.
	canvolt keeps trying for 3 s.

*cold-window*
	The module accepts EnterBootMode only after a cold restart. canvolt tries
	both kinds in turn.

*unchecked-start*
	Nothing says that the bootloader checks the CRC. With this key it starts a
	bad application, and the module is *dead*. canvolt starts only what it has
	read back whole, or has not touched.

*read-empties-buffer*
	As on an AVR, reading flash empties the page buffer. Between two fills,
	canvolt reads only the EEPROM.

*plain-buffer*
	The page buffer is never emptied. canvolt fills every word, even if it is FF.

*word-addresses*
	Flash addresses count words. canvolt finds that out by reading overlapping
	ranges.

*crc-in-flash*
	The CRC is stored in the application's last word. *--verify* and a second
	run allow for that when they compare.

*any-id*
	The bootloader takes commands for every module ID. canvolt allows only one
	module in its bootloader on a bus.

*flash-kib* and *page-size* (256) give the simulated chip other sizes.

# EXAMPLES

```
echo canvolt-bench 1 >harsh.bench
echo maxwell:1 boot-window=2s unchecked-start read-empties-buffer >>harsh.bench
canvolt flash sim:harsh.bench maxwell:1 --read harsh.hex --chip at90can128
```

; scripts/family-pages writes the text from here on. Change the family's glossary.cpp, and not this.

# ALARMS

The text of this section and the next two is what *canvolt explain maxwell*
prints. The place in parentheses refers to this source: Maxwell Technologies CAN
Communication Specification for the BMOD0063 P125, firmware 1.34. Where an alarm
has no threshold or no remedy, the source gives none.

*low_temperature* (warning; 5.1.1 and 8.1)
	The module is cold, and is nearing its minimum temperature. Threshold:
	temperature_C below -30. The flag is off for the first 5 s after a start.

*under_temperature* (error; 5.1.2 and 8.1)
	The module is colder than its minimum temperature. Threshold: temperature_C
	below -40. The flag is off for the first 5 s after a start. Remedy: Let the
	module warm up before you use it.

*high_temperature* (warning; 5.1.1 and 8.1)
	The module is hot, and is nearing its maximum temperature. Threshold:
	temperature_C above 55. The flag is off for the first 5 s after a start.

*over_temperature* (error; 5.1.2 and 8.1)
	The module is hotter than its maximum temperature. This can damage the cells
	and shorten their life. Threshold: temperature_C above 65. The flag is off
	for the first 5 s after a start. Remedy: Do not use the module if the alarm
	lasts or keeps coming back.

*low_voltage* (warning; 5.1.1 and 8.1)
	The module's voltage is low. Any discharged module shows this. Threshold:
	voltage_V below 30.0.

*high_voltage* (warning; 5.1.1 and 8.1)
	The module's voltage is nearing its maximum, where cells can get too much
	voltage. Threshold: voltage_V above 126.6.

*over_voltage* (error; 5.1.2 and 8.1)
	The module's voltage is above its maximum. This can damage the cells and
	shorten their life. Threshold: voltage_V above 134.0. Remedy: Do not use the
	module if the alarm lasts or keeps coming back.

*half_low_voltage* (warning; 5.1.2 and 8.1)
	The voltage of the first 24 cells is low. Threshold: tap_3_V below 5.0.

*half_high_voltage* (warning; 5.1.2 and 8.1)
	The voltage of the first 24 cells is nearing its maximum. Threshold: tap_3_V
	above 63.3.

*half_over_voltage* (error; 5.1.2 and 8.1)
	The voltage of the first 24 cells is above its maximum. This can damage the
	cells and shorten their life. Threshold: tap_3_V above 67.0. Remedy: Do not
	use the module if the alarm lasts or keeps coming back.

*peak_delta* (error; 5.1.2, 6.11 and 8.1)
	The module is out of balance. Its six sections of eight cells differ too
	much in voltage. Threshold: peak_delta_V above 3.0. That is the default,
	which canvolt set changes with peak-delta-limit. Remedy: Condition the
	module, to balance its cells. If the alarm keeps coming back, balance it
	more often or stop using it.

*service_request* (error; 5.1.2)
	The module asks for service. It does so along with over_voltage,
	half_over_voltage, over_temperature and under_temperature.

*peak_delta_latched* (error; 5.1.1 and 8.1)
	peak_delta has been set since this flag was last cleared. Threshold:
	peak_delta_V above 3.0. That is the default, which canvolt set changes with
	peak-delta-limit. Remedy: Clear the flag with the restart command, as
	canvolt reset --clear-latches does.

*over_temperature_latched* (error; 5.1.1 and 8.1)
	over_temperature has been set since this flag was last cleared. Threshold:
	temperature_C above 65. Remedy: Clear the flag with the restart command, as
	canvolt reset --clear-latches does.

*over_voltage_latched* (error; 5.1.1 and 8.1)
	over_voltage has been set since this flag was last cleared. Threshold:
	voltage_V above 134.0. Remedy: Clear the flag with the restart command, as
	canvolt reset --clear-latches does.

*service_request_latched* (error; 5.1.1)
	service_request has been set since this flag was last cleared. Remedy: Clear
	the flag with the restart command, as canvolt reset --clear-latches does.

# KEYS

*voltage_V* (5.1.4)
	The voltage across all 48 cells, from 0 to 140 V.

*tap_N_V* (5.1.5 and 5.2)
	The voltage from the negative terminal to tap N, from 1 to 5. There is a tap
	after every eighth cell, so tap_3_V covers half of the module.

*temperature_C* (5.1.4)
	The temperature inside the module. -40 also stands for anything colder. It
	is null above 166 and when no sensor is connected.

*alarms* (5.1.1 and 5.1.2)
	The alarms that are set.

*peak_delta_V* (5.3.1)
	The voltage of the highest section less that of the lowest. A section is the
	eight cells between two neighbouring taps.

*delta_mean_V* (5.3.2)
	The mean voltage of four sections, without the highest and the lowest.

*delta_max_V* (5.3.3)
	The voltage of the highest section of eight cells.

*delta_min_V* (5.3.4)
	The voltage of the lowest section of eight cells.

*tap_max_V*
	The highest voltage between two neighbouring taps. canvolt works it out from
	the taps.

*tap_min_V*
	The lowest voltage between two neighbouring taps. canvolt works it out from
	the taps.

*tap_spread_V*
	tap_max_V less tap_min_V. canvolt works it out.

*firmware* (6.2)
	The version of the firmware, such as 1.34.

*hardware* (6.2)
	The version of the monitor board, as three characters.

*serial* (6.3 and 8.4)
	The serial number of the monitor board, as 12 hex digits in the order in
	which they are sent.

*board_product* (8.4)
	The product type in the board's serial number. 1 is the CAN monitor.

*board_date* (8.4)
	The date in the board's serial number, as the year and the day of the year.

*board_location* (8.4)
	The place in the board's serial number. D is San Diego.

*board_number* (8.4)
	The board's number among those of its day.

*label* (6.4 and 8.5)
	The 17 characters of the serial number on the module's label. It is null on
	a spare board that has not been given one.

*part* (6.4)
	Up to six characters of the label's serial number.

*rated_voltage_V* (8.5)
	The module's rated voltage, from its label.

*cell_capacitance_F* (8.5)
	The rated capacitance of one cell, from the label.

*label_product* (8.5)
	The product type on the label. P is a power module with active balancing.

*label_date* (8.5)
	The date on the label, as the year and the day of the year.

*label_location* (8.5)
	The place on the label. D is San Diego.

*label_number* (8.5)
	The running number at the end of the label.

*state* (4.2 and 7.11)
	Whether the module runs normally, has no module ID yet, or is in its
	bootloader.

*interval_ms* (6.9)
	The time for one round of the cyclic messages, in steps of 50 ms. 0 turns
	them off, and is the factory's setting.

*interval_period* (6.10)
	A second figure for the interval. The document gives no unit for it.

*messages* (6.9)
	The cyclic messages that are turned on, out of status, taps and deltas.

*master_node* (4.1 and 6.5)
	The node in the identifiers of the host's frames. The factory's is 9.

*ucm_node* (4.1 and 6.6)
	The node in the identifiers of the module's frames. The factory's is 10.

*extended* (6.5)
	Whether the module is to use 29-bit identifiers.

*new_module* (6.7)
	The module ID to take, from 0 to 15.

*bitrate_bps* (6.8)
	The bit rate to take: 125, 250 or 500 kbit/s. The factory's is 250.

*peak_delta_limit_V* (6.11)
	The threshold of the alarm peak_delta, from 0 to 10 V.

*channel* (6.12)
	The tap to calibrate. tap_6 is the whole module.

*reference_V* (6.12)
	The voltage that is applied to the tap during calibration.

*key* (6.12)
	Three bytes that permit calibration. The vendor does not publish them.

*kind* (6.14)
	What a restart does. warm restarts the application, cold goes through the
	bootloader, and clear_latches clears the latched alarms.

*rescue* (6)
	The command came on the identifier 7FC or 1FFFFFFC, which every module hears
	whatever its nodes are.

*command* (6.13)
	The command that failed.

*error* (6.13)
	Why a command failed. invalid_format is a wrong length or layout,
	not_implemented an unknown command, and invalid_parameter a value that is
	not allowed. program_validation_failed and eeprom_validation_failed are
	failed checks of the two memories. command_failed gives no cause.

*code*
	Byte 0 of a command that the document does not list.

*address* (7.3 to 7.8)
	A place in the flash memory or the EEPROM.

*data* (7.4 and 7.6 to 7.8)
	The bytes that were read or are to be written, in hex.

*crc* (7.9 and 7.10)
	The checksum of the flash memory. The document does not give the algorithm.

*configuration_checksum* (7.11)
	The checksum of the settings in use.

# MESSAGES

*status* (5.1)
	Cyclic message 1, with the voltage, the middle tap, the temperature and the
	alarms. Keys: voltage_V, tap_N_V, temperature_C, alarms.

*taps* (5.2)
	Cyclic message 2, with the other four taps. Keys: tap_N_V.

*deltas* (5.3)
	Cyclic message 3, which compares the six sections between the taps. Keys:
	peak_delta_V, delta_mean_V, delta_max_V, delta_min_V.

*get_version* (6.2)
	Asks for the versions of the hardware and the firmware. Keys: firmware,
	hardware.

*get_serial* (6.3)
	Asks for the board's serial number. It is the only command that a module
	with ID 0 answers. Keys: serial.

*get_label_1* (6.4)
	Asks for characters 1 to 6 of the serial number on the label. Keys: part.

*get_label_2* (6.4)
	Asks for characters 7 to 12 of the serial number on the label. Keys: part.

*get_label_3* (6.4)
	Asks for characters 13 to 17 of the serial number on the label. Keys: part.

*set_master_node* (6.5)
	Sets the node that the module listens to. It takes effect at the next
	restart. Keys: master_node, extended, serial.

*set_ucm_node* (6.6)
	Sets the node that the module sends with. It takes effect at the next
	restart. Keys: ucm_node, extended.

*set_module_id* (6.7)
	Gives the module with this board serial a new ID at once. The reply comes
	from the new ID. Keys: serial, new_module.

*set_bitrate* (6.8)
	Sets the bit rate. It takes effect at the next restart. Keys: bitrate_bps.

*set_interval* (6.9)
	Sets which cyclic messages are sent, and how often. It takes effect at once.
	Keys: interval_ms, messages.

*get_interval* (6.10)
	Asks which cyclic messages are sent, and how often. Keys: interval_ms,
	interval_period, messages.

*set_peak_delta_limit* (6.11)
	Sets the threshold of the alarm peak_delta. No command reads it back. Keys:
	peak_delta_limit_V.

*calibrate* (6.12)
	Calibrates one tap. The vendor means it for the factory, not for customers.
	Keys: channel, reference_V, key.

*restart* (6.14)
	Restarts the module, or clears its latched alarms. Keys: kind, serial.

*load_defaults* (6.1)
	Restores the factory's identifiers, bit rate and interval. The module takes
	it only in the first 2 s after a restart. Keys: serial.

*error* (6.13)
	Comes in place of the reply when a command fails. Keys: command, error.

*unknown_command*
	A command with a code that the document does not list. Keys: code.

*enter_bootloader* (7.1)
	Switches the module with this board serial to its bootloader. The module
	takes it only shortly after a restart. Keys: serial.

*enter_application* (7.2)
	Leaves the bootloader and starts the firmware.

*erase_page* (7.3)
	Erases flash memory. The vendor warns that a mistake can break the monitor
	for good. Keys: address.

*fill_word* (7.4)
	Puts two bytes into the buffer for program_page. The vendor warns that a
	mistake can break the monitor for good. Keys: address, data.

*program_page* (7.5)
	Writes the buffer to flash memory. The vendor warns that a mistake can break
	the monitor for good. Keys: address.

*read_flash* (7.6)
	Reads six bytes of flash memory. Keys: address, data.

*read_eeprom* (7.7)
	Reads one byte of the EEPROM. Keys: address, data.

*write_eeprom* (7.8)
	Writes one byte of the EEPROM. The vendor warns that a mistake can break the
	monitor for good. Keys: address, data.

*calculate_crc* (7.9)
	Asks for the checksum of the flash memory. Keys: crc.

*program_crc* (7.10)
	Stores the checksum of the flash memory. The vendor warns that a mistake can
	break the monitor for good. Keys: crc.

*bootloader_heartbeat* (7.11)
	Comes once a second while the module is in its bootloader. Keys:
	configuration_checksum.

; The text from scripts/family-pages ends here.

# SEE ALSO

*canvolt*(1), *canvolt-explain*(1), *canvolt-flash*(1)
