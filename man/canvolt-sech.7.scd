canvolt-sech(7)

# NAME

canvolt-sech - SECH 144 V ultracapacitor modules

# ADDRESS

*sech:2.10* is string and module, each from 1 to 15. *sech:0.0* has no ID yet, and
tells only its serial, which is decimal.

# OPTIONS

*-f sech,offset=*_N_*,extended*

# KEYS

status (data 1)
	voltage_V, temperature_max_C, temperature_min_C, cells_measured, balancing,
	error_code, live_count, alarms: warning, error

cell_summary (data 2)
	cell_max_V, cell_min_V, cell_mean_V, highest_cell, lowest_cell

details (data 3)
	alarms: voltage_warning, cell_voltage_warning, temperature_warning,
	cell_delta_warning, cell_calibration_warning, voltage_error,
	cell_voltage_error, temperature_error, cell_delta_error,
	implausible_voltage, no_serial, internal_watchdog, external_watchdog,
	parameter_initialisation, eeprom_copy, eeprom_checksum, eeprom_access; and
	byte_N_bit_M for a bit that the document leaves out

cells (data 4)
	cell_1_V to cell_48_V

get_id, get_version, error
	serial, module_id; firmware, build, variant, module_type; command, error

*error_code* is that of the last error, and outlasts it. *check* takes a change
to any code but 0 for the alarm *error*, and passes a code that was already there.

Below 30 V, *cells_measured* is false and the cell values are no measurements.
They are null in every subcommand, and *plot* leaves them out.

canvolt sends data requests to one module at a time, since the document promises
broadcasts only for service requests. If another controller broadcasts a data
request to a string or to all modules, it is decoded.

# SETTINGS

*automatic* and *cycle* are confirmed by listening, so they are refused while
another host polls the module. A master may rely on them.

One frame sets both, and nothing reads them back. Given one key, canvolt keeps
the other by listening first: for 11 s if the module sends nothing, and for up
to four cycles if it does. If it sends nothing, *cycle* alone turns on all its
messages, and *automatic* alone takes 500 ms.

# LIMITS

Setting the ID, the bit rate and the parameters, and the bootloader's protocol,
are not published. The vendor's ESM Configuration tool does the first three.

Beside valence BMS 1 or charger 1.1, some service identifiers of string 1 are
barred. Those modules are found by a data request, and tell their serials to the
broadcast on 600, but cannot be restarted. BMS 2 or charger 2.1 bars that
broadcast, and with it the search for modules that have no ID.

The cell voltages of some modules are commands to a valence BMS or to maxwell
modules; *canvolt-scan*(1) lists them. Beside those, all but the cells is read.

# ASSUMPTIONS

Checked only against the document. Someone with a module can confirm these:

- The offset is added to the identifier.
- The high byte of the module state is 0; in a frame with another, all numbers are suspect.
- A restart is either answered, or followed by at least 0.4 s of silence.

# SEE ALSO

*canvolt*(1)
