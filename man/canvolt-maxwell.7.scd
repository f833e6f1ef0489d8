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

# LIMITS

Nothing polls a measurement, so reading a silent module sets its interval and
puts it back. A kill leaves it on. The taps come in two messages, a third of the
interval apart, which shows in *tap_spread_V* during a fast charge.

# ASSUMPTIONS

Checked only against the document. Someone with a module can confirm these:

- Cyclic values are little-endian, like the commands; so are the board serial's
  date and number. Cyclic 3 has 0.05 V a bit.
- The bit rate is sent in kbit/s.
- Restart alternatives are bit numbers: warm 01, latches 08, cold 80.
- Software bytes 04 03 01 are version 1.34; hardware letters come last first.
- Service 4 is only the rescue identifier, 7FC or 1FFFFFFC.
- A node has 22 bits; the document's 0x3FFFFFF has one F too many.
- After a restart, LoadDefault is taken for 2.0 s and silence lasts 2.4 s. The
  defaults take effect at the restart after that.
- The chip is an AT90CAN with 256-byte pages, whose top 8 KiB can be bootloader.
  That is inferred from the bit timing and the commands.
- A bootloader may not ignore other module IDs, so only one is allowed on a bus.

# SEE ALSO

*canvolt*(1)
