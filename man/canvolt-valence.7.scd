canvolt-valence(7)

# NAME

canvolt-valence - Valence U-BMS revision 2 and its modules

# ADDRESS

*valence:1* is a BMS, from 1 to 4, and *valence:1.5* one of its 55 modules. A
module's serial is year, week and number, as in 12-36-1234. The vendor's tool
puts a type such as R2-C- before that, from a table that is not published;
canvolt accepts that form and does not print it. Serial bytes that give no date
are shown in hex.

# OPTIONS

*-f valence,voltage-scale=*_1 to 4_

The bus does not state the pack voltage's scale, so without this it is counts.
*read*, *check* and *monitor* add *voltage_V* once the scale is proved: the
modules' cells give their sum, their share of the pack's current gives the number
of strings, and just one scale fits both. That takes a fairly steady load of 1.5 A a
module. If the bus disproves the scale that you state, every subcommand prints a
hint, with the right scale once that is proved, and *check* fails.

# KEYS

status
	soc_pct, mode, modules_online, modules_balancing; in charge mode also
	charge_stage and inter_balancing; alarms: module_lost, too_many_modules,
	low_capacity, soc_mismatch, vmu_timeout, sanity_error,
	discharge_precharge_failure; temperature_, voltage_ and
	current_sensor_failure; and a warning, alarm and shutdown each of
	low_temperature, over_temperature, board_over_temperature, over_voltage,
	over_current and critically_discharged, as in over_voltage_warning

info
	voltage_V, current_A, discharge_limit_A and charge_limit_A (significant in
	drive mode), opening_request, discharge_contactor_closed,
	charge_contactor_closed, insulation, alarms: insulation_fault,
	charge_precharge_failure

charge
	current_setpoint_A, voltage_setpoint_V, end_of_charge, balance_requests
	(significant in charge mode)

trace
	temperature_max_C, temperature_min_C, board_temperature_C, cell_max_V,
	cell_min_V

revision, identity
	firmware, customer_revision, bootloader, voltage_class, hardware,
	customer_code; serial, part_number

insulation_resistance, insulation_voltages
	insulation_resistance_kohm; chassis_to_negative_first_V,
	positive_to_chassis_first_V, and the same with next

a module's messages
	cell_1_V to cell_12_V, current_A, temperature_C, board_temperature_C,
	soc_pct, balancing_cells, inter_balancing, present, serial, firmware,
	alarms: sanity_error

The insulation state *invalid* is no alarm: a healthy pack that was never asked
to measure reads so. Until a module's cells have been seen, only its first four
can show as balancing. Identifier 188 is in no document and is not decoded.

# SETTINGS

*mode=*standby|charge|drive moves the contactors. canvolt asks you first, and
refuses while another controller sends the request. It passes through standby,
repeats the request every 600 ms until *--for* or a signal, and ends in standby.
Meanwhile it prints each alarm on standard error when it comes and when it goes.

A BMS can ask its controller to open the contactor. canvolt then requests standby
at once, says why, and exits 1. It does not close the contactor of a BMS that is
already asking for that.

One run can hold several BMS: give *valence* for all of them, or name them, as in
*set can0 valence:1 valence:3 mode=drive*. Their strings are in parallel. So when
one BMS asks to open, leaves the mode or goes silent, all are sent to standby.

*insulation=measure* shares its frame with the mode request, so it measures in
standby, and asks first if the BMS is in another mode. Several BMS measure one
after the other.

If another controller starts to send the request, canvolt gives way and exits 1.
It sends that BMS nothing more. Even standby would open the contactors under the
other controller's load. The terminals may then be live.

# ASSUMPTIONS

Decoding was checked against a real capture of one BMS with eight four-cell
modules. Only the document stands behind the other three BMS, more cells, the
enhanced currents, the insulation values and the settings. Also assumed:

- A revision byte is two hex digits.
- Module 55 is on 47C, 77C and 68C, one past the document's ranges, by its rule.
- The opening request is for the controller to act on. The document calls the
  next stage a shutdown without the controller's permission.
- As the author of dbus_ubms reports, a BMS in slave mode falls to standby 20 s
  after the last request, and changes mode only through standby.

# SEE ALSO

*canvolt*(1)
