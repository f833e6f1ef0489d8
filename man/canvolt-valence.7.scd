canvolt-valence(7)

# NAME

canvolt-valence - Valence U-BMS revision 2 and its modules

# DESCRIPTION

A valence BMS manages up to 55 battery modules, and switches their contactors.
It sends its values and those of its modules without being asked.

```
$ canvolt read sim valence:1.1 -f valence,voltage-scale=1
... valence:1.1   reading  alarms=none current_A=0.00 soc_pct=67.5 temperature_C=28.03 ...
```

# ADDRESS

*valence:1* is a BMS, from 1 to 4. *valence:1.5* is its module 5.

A module's serial number is the year, the week and a number, as in 12-36-1234.
The vendor's tool puts a type such as R2-C- in front. canvolt accepts that form,
but cannot print it, because the table of types is not published. If the bytes
of a serial number give no valid date, they are shown in hex.

# OPTIONS

*-f valence,voltage-scale=*_N_
	The volts for one count of the pack's voltage, from 1 to 4. The bus does not
	state this. Without the option, canvolt prints *voltage_counts*.

*read*, *check* and *monitor* can work out the scale, and then add *voltage_V*.
They add up the modules' cell voltages, and get the number of strings from each
module's share of the pack's current. That needs a fairly steady load of 1.5 A
for each module, and exactly one scale must fit.

If the bus shows that your scale is wrong, every subcommand prints a hint, and
*check* fails. The hint gives the right scale once that is known.

# NOTES ON THE VALUES

The insulation state *invalid* is not an alarm. A healthy pack reports it until
it is asked to measure. Until a module's cells have been seen, only its first
four can show as balancing. Identifier 188 is in no document and is not decoded.

# SETTINGS

Change these with *canvolt-set*(1).

*mode=*standby|charge|drive
	Opens or closes the contactors. canvolt asks for your consent, and refuses
	while another controller is sending mode requests. It first requests
	standby, and then your mode. It repeats that request every 600 ms, until
	*--for* ends or you stop it. Then it requests standby again. Meanwhile it
	prints each alarm on standard error when it comes and when it goes.

*insulation=measure*
	Measures the insulation resistance. This request shares its frame with the
	mode request, so canvolt measures in standby. It asks for your consent if
	the BMS is in another mode. Several BMS measure one after the other.

A BMS can ask its controller to open the contactor. canvolt then requests standby
at once, says why, and exits 1. It does not close the contactor of a BMS that is
already asking for that.

One run can control several BMS: give *valence* for all of them, or name them,
as in *set can0 valence:1 valence:3 mode=drive*. Their strings are in parallel.
So when one BMS asks to open, leaves the mode or goes silent, all are sent to
standby.

If another controller starts to send the request, canvolt stops and exits with
status 1. It sends nothing more to that BMS, because even a request for standby
would open the contactors under the other controller's load. The terminals may
then be live.

# ASSUMPTIONS

The vendor's document leaves these points open. Someone with a BMS can confirm
them:

- A revision byte is two hex digits.
- Module 55 is on 47C, 77C and 68C, as the document's formula gives. Its ranges
  end one identifier earlier.
- When the BMS sends an opening request, the controller must act on it. The
  document describes the next stage as a shutdown without the controller's
  permission.
- As the author of dbus_ubms reports, a BMS in slave mode falls to standby 20 s
  after the last request, and changes mode only through standby.

; scripts/family-pages writes the text from here on. Change the family's glossary.cpp, and not this.

# ALARMS

The text of this section and the next two is what *canvolt explain valence*
prints. The place in parentheses refers to this source: Valence U-BMS revision
2, CANbus specification 0.6. Where an alarm has no threshold or no remedy, the
source gives none.

*low_temperature_warning* (warning; U-BMS_VMU_STATUS)
	The battery is too cold. This is the first of three stages.

*low_temperature_alarm* (error; U-BMS_VMU_STATUS)
	The battery is too cold. This is the second of three stages.

*low_temperature_shutdown* (error; U-BMS_VMU_STATUS)
	The BMS has shut down because the battery is too cold.

*over_temperature_warning* (warning; U-BMS_VMU_STATUS)
	A module or its circuit board is too hot. This is the first of three stages.
	Threshold: temperature_max_C above 55, or board_temperature_C above 80.

*over_temperature_alarm* (error; U-BMS_VMU_STATUS)
	A module or its circuit board is too hot. This is the second of three
	stages. Threshold: temperature_max_C above 65, or board_temperature_C above
	85.

*over_temperature_shutdown* (error; U-BMS_VMU_STATUS)
	The BMS has shut down because of heat, without waiting for the controller's
	permission.

*board_over_temperature_warning* (warning; U-BMS_VMU_STATUS)
	A circuit board is too hot. This is the first of three stages.

*board_over_temperature_alarm* (error; U-BMS_VMU_STATUS)
	A circuit board is too hot. This is the second of three stages.

*board_over_temperature_shutdown* (error; U-BMS_VMU_STATUS)
	The BMS has shut down because a circuit board is too hot.

*over_voltage_warning* (warning; U-BMS_VMU_STATUS)
	The highest cell voltage is too high. This is the first of three stages.
	Threshold: cell_max_V at or above 3.8.

*over_voltage_alarm* (error; U-BMS_VMU_STATUS)
	The highest cell voltage is too high, and the contactor will open.
	Threshold: cell_max_V at or above 4.0.

*over_voltage_shutdown* (error; U-BMS_VMU_STATUS)
	The BMS has shut down because a voltage is too high.

*critically_discharged_warning* (warning; U-BMS_VMU_STATUS)
	The lowest cell voltage is too low. This is the first of three stages.
	Threshold: cell_min_V at or below 2.5.

*critically_discharged_alarm* (error; U-BMS_VMU_STATUS)
	The lowest cell voltage is too low, and the contactor will open. Threshold:
	cell_min_V at or below 2.3.

*critically_discharged_shutdown* (error; U-BMS_VMU_STATUS)
	The BMS has shut down because the battery is discharged too deeply.

*over_current_warning* (warning; U-BMS_VMU_STATUS)
	The current is too high. This is the first of three stages.

*over_current_alarm* (error; U-BMS_VMU_STATUS)
	The current is too high. This is the second of three stages.

*over_current_shutdown* (error; U-BMS_VMU_STATUS)
	The BMS has shut down because the current is too high.

*low_capacity* (U-BMS_VMU_STATUS)
	The battery has little charge left. Threshold: soc_pct below 20.

*soc_mismatch* (U-BMS_VMU_STATUS)
	The modules differ too much in their state of charge. Threshold: Two modules
	differ by more than 30 %.

*module_lost* (U-BMS_VMU_STATUS)
	The BMS cannot reach at least one of its modules.

*too_many_modules* (U-BMS_VMU_STATUS)
	Too many modules are connected to the BMS.

*temperature_sensor_failure* (U-BMS_VMU_STATUS)
	A module's temperature sensor gives a value that cannot be true. Threshold:
	A module reports more than 250 or less than -100 degrees Celsius.

*voltage_sensor_failure* (U-BMS_VMU_STATUS)
	A module measures a wrong voltage, because a sensor lead has a bad
	connection.

*current_sensor_failure* (U-BMS_VMU_STATUS)
	The modules disagree about the current. Threshold: The highest or the lowest
	module current is more than 5 A from their mean.

*sanity_error* (U-BMS_VMU_STATUS, and Module sanity errors)
	A module's data has stopped changing, which points to a fault on the RS485
	line between the modules and the BMS. Both the BMS and that module show the
	alarm. Threshold: The module's highest cell, lowest cell and current have
	stayed the same for 60 s.

*vmu_timeout* (U-BMS_VMU_STATUS)
	The BMS has timed out waiting for the vehicle's controller (VMU), which is
	to send mode_request every 600 ms.

*discharge_precharge_failure* (U-BMS_VMU_STATUS)
	The precharge for discharging has failed.

*charge_precharge_failure* (U-BMS_VMU_INFO)
	The precharge for charging has failed.

*insulation_fault* (U-BMS_VMU_INFO)
	The insulation measurement has ended in the state fault.

# KEYS

*voltage_V* (U-BMS_VMU_INFO)
	The battery's voltage, measured before the contactor. One count is 1 to 4 V,
	as the BMS was configured. While that scale is not known, the key is
	voltage_counts.

*current_A* (U-BMS_VMU_INFO, and Module current)
	The current of the battery, or of one module. The battery's is positive
	while it is charged.

*soc_pct* (U-BMS_VMU_STATUS, and Module SOC)
	The state of charge of the battery, or of one module.

*mode* (VMU_U-BMS_INFO and U-BMS_VMU_STATUS)
	The mode that the BMS is in, or is asked for: standby, charge or drive. In
	standby the contactor is open.

*charge_stage* (U-BMS_VMU_STATUS)
	The stage of charging: main, equalizing or floating. It is given only in
	charge mode.

*inter_balancing* (U-BMS_VMU_STATUS, and Module inter balance)
	For a BMS in charge mode, whether balancing between modules is enabled. For
	a module, whether it is being balanced against the others.

*modules_online* (U-BMS_VMU_STATUS)
	The number of modules that the BMS is in contact with.

*modules_balancing* (U-BMS_VMU_STATUS)
	The number of modules that are being balanced against the others.

*alarms* (U-BMS_VMU_STATUS and U-BMS_VMU_INFO)
	The alarms that are set.

*discharge_limit_A* (U-BMS_VMU_INFO)
	The highest discharge current that the battery allows at its present charge
	and temperature. It applies only in drive mode.

*charge_limit_A* (U-BMS_VMU_INFO)
	The highest regenerative current that the battery allows at its present
	charge and temperature. It applies only in drive mode.

*opening_request* (U-BMS_VMU_INFO)
	Whether the BMS asks for the battery's contactor to be opened.

*discharge_contactor_closed* (U-BMS_VMU_INFO)
	Whether the discharge contactor is closed.

*charge_contactor_closed* (U-BMS_VMU_INFO)
	Whether the charge contactor is closed.

*insulation* (U-BMS_VMU_INFO)
	The state of the insulation measurement: correct, in_progress, fault or
	invalid. A healthy battery that was never asked to measure reads invalid, so
	only fault is an alarm.

*measure_insulation* (VMU_U-BMS_INFO)
	A change from false to true starts an insulation measurement.

*current_setpoint_A* (U-BMS_VMU_CHARGE)
	The current that the BMS wants from the charger. It applies only in charge
	mode.

*voltage_setpoint_V* (U-BMS_VMU_CHARGE)
	The voltage that the BMS wants from the charger. It applies only in charge
	mode.

*end_of_charge* (U-BMS_VMU_CHARGE)
	Whether charging and balancing are both complete. It turns false again when
	a cell falls below 3.4 V. It applies only in charge mode.

*balance_requests* (U-BMS_VMU_CHARGE)
	The number of modules that qualify for balancing against the others. In
	charge mode it should equal modules_balancing.

*temperature_max_C* (U-BMS_VMU_TRACE)
	The highest temperature in the battery.

*temperature_min_C* (U-BMS_VMU_TRACE)
	The lowest temperature in the battery.

*temperature_C* (Module temperature)
	The highest reading of one module's temperature sensors.

*board_temperature_C* (U-BMS_VMU_TRACE, and Module PCBA temperature)
	The temperature of a module's circuit board. For a BMS it is the highest of
	them.

*cell_max_V* (U-BMS_VMU_TRACE)
	The highest cell voltage in the battery. For one module, canvolt works it
	out from the cells.

*cell_min_V* (U-BMS_VMU_TRACE)
	The lowest cell voltage in the battery. For one module, canvolt works it out
	from the cells.

*cell_N_V* (Module cell voltages)
	The voltage of a module's cell block N. A module has 4, 6, 8 or 12 of them.

*cell_spread_V*
	The highest cell voltage less the lowest. canvolt works it out.

*balancing_cells* (Module intra-balance)
	The numbers of a module's cells that are being balanced. Until the module's
	cells have been seen, only the first four can show.

*present* (Module exists flag)
	Whether the BMS finds this module.

*present_modules* (Module exists flag)
	The numbers of the modules that the BMS finds.

*inter_balancing_modules* (Module inter balance)
	The numbers of the modules that are being balanced against the others.

*sanity_error_modules* (Module sanity errors)
	The numbers of the modules that have the alarm sanity_error.

*insulation_resistance_kohm* (Insulation resistance)
	The insulation resistance that the BMS measured.

*chassis_to_negative_first_V* (Insulation resistance)
	The first voltage of the insulation measurement from the chassis to the
	negative terminal.

*positive_to_chassis_first_V* (Insulation resistance)
	The first voltage of the insulation measurement from the positive terminal
	to the chassis.

*chassis_to_negative_next_V* (Insulation resistance)
	The second voltage of the insulation measurement from the chassis to the
	negative terminal.

*positive_to_chassis_next_V* (Insulation resistance)
	The second voltage of the insulation measurement from the positive terminal
	to the chassis.

*firmware* (Hardware and firmware revision number)
	For a BMS, the revision of its main code. For a module, the part number,
	revision and model of its firmware.

*customer_revision* (Hardware and firmware revision number)
	The revision of the firmware's part for one customer.

*bootloader* (Hardware and firmware revision number)
	The revision of the bootloader.

*voltage_class* (Hardware and firmware revision number)
	The voltage class of the BMS: LV, HV or SHV.

*hardware* (Hardware and firmware revision number)
	The hardware revision that the firmware is made for.

*customer_code* (Hardware and firmware revision number)
	Three letters that name the customer.

*serial* (BMS, module TLA and firmware revision)
	The serial number. A module's is the year, the week and a number, as in
	12-36-1234. Bytes that give no date are shown in hex.

*part_number* (BMS, module TLA and firmware revision)
	The part number of the BMS.

# MESSAGES

*mode_request* (VMU_U-BMS_INFO)
	From the vehicle's controller, every 600 ms. It selects the mode, and so
	opens and closes the contactors. Keys: mode, measure_insulation.

*status* (U-BMS_VMU_STATUS)
	The state of charge, the mode and most alarms, every 600 ms. Keys: soc_pct,
	mode, charge_stage, inter_balancing, modules_online, modules_balancing,
	alarms.

*info* (U-BMS_VMU_INFO)
	The voltage, the current, the current limits and the contactors, every 600
	ms. Keys: voltage_V, current_A, discharge_limit_A, charge_limit_A,
	opening_request, discharge_contactor_closed, charge_contactor_closed,
	insulation, alarms.

*charge* (U-BMS_VMU_CHARGE)
	What the BMS wants from the charger. Keys: current_setpoint_A,
	voltage_setpoint_V, end_of_charge, balance_requests.

*trace* (U-BMS_VMU_TRACE)
	The extremes of temperature and cell voltage, every 600 ms. Keys:
	temperature_max_C, temperature_min_C, board_temperature_C, cell_max_V,
	cell_min_V.

*revision* (Hardware and firmware revision number)
	The versions of the BMS, about every 3 s. Keys: firmware, customer_revision,
	bootloader, voltage_class, hardware, customer_code.

*identity* (BMS, module TLA and firmware revision)
	The serial number of the BMS or of one module, in three frames. Keys:
	serial, part_number, firmware.

*insulation_resistance* (Insulation resistance)
	The result of the insulation measurement, every 3.6 s. Keys:
	insulation_resistance_kohm.

*insulation_voltages* (Insulation resistance)
	The four voltages of the insulation measurement, every 3.6 s. Keys:
	chassis_to_negative_first_V, positive_to_chassis_first_V,
	chassis_to_negative_next_V, positive_to_chassis_next_V.

*cells* (Module cell voltages)
	Up to three cell voltages of one module. The BMS sends those of three
	modules every 600 ms. Keys: cell_N_V.

*current* (Module current)
	The currents of up to three modules in each frame, every 3.6 s. Keys:
	current_A.

*temperature* (Module temperature)
	The temperatures of up to three modules in each frame, every 3.6 s. Keys:
	temperature_C.

*board_temperature* (Module PCBA temperature)
	The board temperatures of up to three modules in each frame, every 3.6 s.
	Keys: board_temperature_C.

*soc* (Module SOC)
	The state of charge of up to seven modules in each frame, every 3.6 s. Keys:
	soc_pct.

*balancing* (Module intra-balance)
	Which of cells 1 to 8 are being balanced, for up to seven modules in each
	frame. Keys: balancing_cells.

*balancing_9_to_12* (Module intra-balance)
	Which of cells 9 to 12 are being balanced. Only modules with 12 cells have
	it. Keys: balancing_cells.

*presence* (Module exists flag)
	Which modules the BMS finds, every 3.6 s. Keys: present_modules, present.

*inter_balancing* (Module inter balance)
	Which modules are being balanced against the others, every 3.6 s. Keys:
	inter_balancing_modules, inter_balancing.

*sanity* (Module sanity errors)
	Which modules have the alarm sanity_error, every 3.6 s. Keys:
	sanity_error_modules, alarms.

; The text from scripts/family-pages ends here.

# SEE ALSO

*canvolt*(1), *canvolt-explain*(1)
