canvolt-sech(7)

# NAME

canvolt-sech - SECH 144 V ultracapacitor modules

# DESCRIPTION

A sech module measures each of its 48 cells. Its address and bit rate can be set
only with the vendor's tool.

```
$ canvolt read sim sech:2.10
... sech:2.10     reading  alarms=none voltage_V=124.5 temperature_max_C=29 temperature_min_C=27 ...
```

# ADDRESS

In *sech:2.10*, the numbers are the string and the module, each from 1 to 15.
*sech:0.0* is a module that has no ID yet. It reports only its serial number,
which is shown in decimal.

# OPTIONS

Write these after *-f sech*, with commas between them. They tell canvolt how the
modules are configured, and change nothing.

*offset=*_N_
	The number that the modules add to every identifier. The default is 0.

*extended*
	The modules use 29-bit identifiers.

# NOTES ON THE VALUES

*error_code* is the code of the last error, and stays after the error has gone.
So *check* accepts a code that was there from the start. If the code changes to
anything but 0, *check* reports the alarm *error*.

Below 30 V, *cells_measured* is false and the cell values are no measurements.
They are null in every subcommand, and *plot* leaves them out.

canvolt sends data requests to one module at a time, since the document promises
broadcasts only for service requests. If another controller broadcasts a data
request to a string or to all modules, it is decoded.

# SETTINGS

Change these with *canvolt-set*(1). Take care if your own controller relies on
the module's automatic messages.

*automatic*
	Which messages the module sends without being asked: *on*, *off*, or a list
	of *status*, *cell_summary*, *details* and *cells*.

*cycle*
	The time between them, from 50ms to 10000ms in steps of 10ms.

These settings cannot be read back, so canvolt confirms them by listening. It
refuses to change them while another host polls the module, because it could not
tell replies from automatic messages.

One frame sets both. If you give only one, canvolt first listens to find out the
other. That takes up to four cycles, or 11 s if the module sends nothing. For a
silent module, *cycle* alone turns on all messages, and *automatic* alone uses
500 ms.

# LIMITS

The vendor has not published how to set the ID, the bit rate or the parameters.
Use its ESM Configuration tool for these. The bootloader's protocol is not
published either.

Some of this family's identifiers are commands to other families, so the gate
holds them back; see *canvolt-rules*(7).

- If valence BMS 1 or brusa charger 1.1 is on the bus, some modules of string 1
  cannot be restarted. canvolt still finds them, by a data request, and gets
  their serial numbers by the broadcast on 600.
- If BMS 2 or charger 2.1 is on the bus, canvolt cannot send that broadcast. It
  then cannot find modules that have no ID.
- At some addresses, the cell voltages are commands to a valence BMS or to
  maxwell modules. If such a device is on the bus, canvolt reads everything
  except the cells.

# ASSUMPTIONS

The vendor's document leaves these points open. Someone with a module can
confirm them:

- The offset is added to the identifier.
- The high byte of the module state is 0. If it is not, canvolt marks all
  numbers in that frame as suspect.
- A restart is either answered, or followed by at least 0.4 s of silence.

; scripts/family-pages writes the text from here on. Change the family's glossary.cpp, and not this.

# ALARMS

The text of this section and the next two is what *canvolt explain sech* prints.
The place in parentheses refers to this source: SECH 144 V module, user manual,
version 2. Where an alarm has no threshold or no remedy, the source gives none.

*warning* (warning; 4.3.5 and table 4-5)
	At least one warning is set. Remedy: Ask for the message details, which
	names the cause.

*error* (error; 4.3.5 and table 4-5)
	At least one error is set. Remedy: Ask for the message details, which names
	the cause.

*voltage_warning* (warning; 4.2.6 and table 4-8)
	The module's voltage is above its warning threshold. Threshold: voltage_V
	above 143.0. That is the default, which the vendor's tool changes with the
	parameter Limit UModule Warning. Remedy: The document has only its general
	rule, in sections 5 and 6: do not run a module above its rated voltage or
	temperature.

*cell_voltage_warning* (warning; 4.2.6 and table 4-8)
	The highest cell voltage is above its warning threshold. Threshold:
	cell_max_V above 3.0. That is the default, which the vendor's tool changes
	with the parameter Limit UCell Warning. Remedy: The document has only its
	general rule, in sections 5 and 6: do not run a module above its rated
	voltage or temperature.

*temperature_warning* (warning; 4.2.6 and table 4-8)
	The highest cell temperature is above its warning threshold. Threshold:
	temperature_max_C above 60. That is the default, which the vendor's tool
	changes with the parameter Limit Temperature Warning. Remedy: The document
	has only its general rule, in sections 5 and 6: do not run a module above
	its rated voltage or temperature.

*cell_delta_warning* (warning; 4.2.6 and table 4-8)
	The highest and the lowest cell differ by more than the warning threshold.
	Threshold: cell_spread_V above 0.300. That is the default, which the
	vendor's tool changes with the parameter Limit Delta Warning.

*cell_calibration_warning* (warning; table 4-8)
	The calibration of the cell voltages is wrong, or the module sends raw
	values.

*voltage_error* (error; 4.2.6 and table 4-9)
	The module's voltage is above its error threshold. Threshold: voltage_V
	above 148.0. That is the default, which the vendor's tool changes with the
	parameter Limit UModule Error. Remedy: The document has only its general
	rule, in sections 5 and 6: do not run a module above its rated voltage or
	temperature.

*cell_voltage_error* (error; 4.2.6 and table 4-9)
	The highest cell voltage is above its error threshold. Threshold: cell_max_V
	above 3.1. That is the default, which the vendor's tool changes with the
	parameter Limit UCell Error. Remedy: The document has only its general rule,
	in sections 5 and 6: do not run a module above its rated voltage or
	temperature.

*temperature_error* (error; 4.2.6 and table 4-9)
	The highest cell temperature is above its error threshold. Threshold:
	temperature_max_C above 65. That is the default, which the vendor's tool
	changes with the parameter Limit Temperature Error. Remedy: The document has
	only its general rule, in sections 5 and 6: do not run a module above its
	rated voltage or temperature.

*cell_delta_error* (error; 4.2.6 and table 4-9)
	The highest and the lowest cell differ by more than the error threshold.
	Threshold: cell_spread_V above 0.600. That is the default, which the
	vendor's tool changes with the parameter Limit Delta Error.

*implausible_voltage* (error; 4.2.2, 4.2.6 and table 4-9)
	The cells do not add up to the module's voltage. The vendor takes this for a
	fault of the measurement, such as one cell that is not measured. Threshold:
	The sum of the cells differs from voltage_V by more than 1.8 V. The
	parameter Limit UMeasure Plaus in the vendor's tool changes that.

*no_serial* (error; table 4-9)
	The module has not been given its serial number, or the number of its
	circuit board.

*internal_watchdog* (error; 4.2.2 and table 4-10)
	The monitor's internal watchdog has triggered.

*external_watchdog* (error; 4.2.2 and table 4-10)
	The monitor's external watchdog has triggered.

*parameter_initialisation* (error; 4.2.2 and table 4-10)
	The monitor could not initialise its parameters.

*eeprom_copy* (error; 4.2.2 and table 4-10)
	The monitor could not copy the data from its EEPROM when it started.

*eeprom_checksum* (error; 4.2.2 and table 4-10)
	The data in the monitor's EEPROM has a wrong checksum.

*eeprom_access* (error; 4.2.2 and table 4-10)
	The monitor could not access its EEPROM.

*byte_N_bit_M* (table 4-7)
	A bit of details is set that the document does not list. Bytes 2 and 3 hold
	warnings, 4 and 5 errors, and 6 and 7 system errors.

# KEYS

*voltage_V* (table 4-4)
	The voltage of the whole module.

*temperature_max_C* (4.2.1 and table 4-4)
	The highest of the four cell temperatures that are measured.

*temperature_min_C* (4.2.1 and table 4-4)
	The lowest of the four cell temperatures that are measured.

*cells_measured* (4.2.6 and table 4-5)
	Whether the module measures its cells. By default it does so above 30 V.
	While this is false, the cell values are null.

*balancing* (4.2.3, 4.2.7 and table 4-5)
	Whether the module is discharging any cell to balance it. By default it does
	so for a cell above 3 V. From 100 V on, it also does so for a cell that is
	150 mV above the mean.

*error_code* (table 4-4)
	The code of the last error that occurred. The document does not list the
	codes.

*live_count* (table 4-4)
	Goes up by one with each status, and wraps after 255. While it moves, the
	values are current.

*alarms* (tables 4-5 and 4-8 to 4-10)
	The alarms that are set.

*cell_max_V* (table 4-6)
	The highest cell voltage.

*cell_min_V* (table 4-6)
	The lowest cell voltage.

*cell_mean_V* (table 4-6)
	The mean of the cell voltages.

*highest_cell* (table 4-6)
	The number of the cell with the highest voltage.

*lowest_cell* (table 4-6)
	The number of the cell with the lowest voltage.

*cell_N_V* (table 4-11)
	The voltage of cell N, from 1 to 48.

*cell_spread_V*
	The highest cell voltage less the lowest. canvolt works it out.

*serial* (table 4-15)
	The module's serial number, in decimal.

*module_id* (4.2.8 and table 4-15)
	The module's address as one number: 16 times the string, plus its number in
	the string. A new module has 0.

*firmware* (table 4-16)
	The version of the firmware.

*build* (table 4-16)
	The build number of the firmware.

*variant* (table 4-16)
	Whether the firmware is a release or a debug build.

*module_type* (table 4-16)
	A number for the type of module. The document does not list the types.

*string* (4.3.2)
	The string, from 1 to 15, of a request to all of its modules.

*messages* (table 4-3)
	The messages to send, out of status, cell_summary, details and cells.

*cycle_ms* (table 4-3)
	The time between automatic sendings, from 50 ms to 10 s. 0 turns them off.

*into* (table 4-17)
	With bootloader, the module starts its bootloader. A broadcast always gives
	a normal restart.

*command* (table 4-12)
	The command that failed.

*error* (table 4-13)
	Why a command failed. wrong_size, value_too_high and value_too_low are about
	the value that was sent. read_only, permission_denied and not_writable_now
	refuse a write. invalid_data can be a wrong service type, and
	unknown_command is a code that does not exist.

*code* (table 4-12)
	The code of a command that the document does not list.

*data* (table 4-12)
	The six data bytes of a command that the document does not list, in hex.

# MESSAGES

*status* (table 4-4)
	Data 1, with the voltage, the temperatures, and whether there is any warning
	or error. Keys: voltage_V, temperature_max_C, temperature_min_C,
	cells_measured, balancing, error_code, live_count, alarms.

*cell_summary* (table 4-6)
	Data 2, with the highest, the lowest and the mean cell voltage. Keys:
	cell_max_V, cell_min_V, cell_mean_V, highest_cell, lowest_cell.

*details* (table 4-7)
	Data 3, which names each warning and error. Keys: alarms.

*cells* (table 4-11)
	Data 4: the 48 cell voltages, in 16 frames of three. Keys: cell_N_V.

*get_data* (4.3.4)
	Asks for data messages, once. Keys: messages.

*set_automatic_sending* (4.3.4)
	Sets which data messages the module sends without being asked, and how
	often. Keys: messages, cycle_ms.

*get_id* (table 4-15)
	Asks for the module's ID and serial number. It is the only command that a
	module with ID 0 answers. Keys: serial, module_id.

*get_version* (table 4-16)
	Asks for the version of the firmware. Keys: firmware, build, variant,
	module_type.

*restart* (table 4-17)
	Restarts the module, for example after a new ID or bit rate. Keys: into.

*error* (4.3.6)
	Comes in place of the reply when a command fails. Keys: command, error.

*unknown_command*
	A command with a code that the document does not list, such as those of the
	vendor's tool. Keys: code, data.

; The text from scripts/family-pages ends here.

# SEE ALSO

*canvolt*(1), *canvolt-explain*(1)
