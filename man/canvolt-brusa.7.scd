canvolt-brusa(7)

# NAME

canvolt-brusa - Brusa NLG5 chargers of a Valence U-BMS

# ADDRESS

*brusa:1.2* is BMS and charger, each from 1 to 4. canvolt only listens to them,
and sends nothing on the identifier of a control message while the charger or its
BMS is on the bus.

# KEYS

status
	hardware_enabled, state, limited_by, alarms: error, warning

actual
	voltage_V and current_A (its output), mains_voltage_V, mains_current_A

limits
	control_pilot_limit_A, power_indicator_limit_A, auxiliary_voltage_V,
	external_charge_Ah, booster_current_A

temperatures
	power_stage_temperature_C, external_1_temperature_C to
	external_3_temperature_C (null at -273.0)

errors
	alarms: output_over_voltage, mains_over_voltage_1 and 2, short_circuit,
	implausible_output_voltage, implausible_mains_voltage, output_fuse,
	mains_fuse, battery_polarity; capacitor_, power_stage_, diode_, transformer_
	and external_N_sensor; flash_, nvsram_, system_eeprom_ and
	power_eeprom_checksum; watchdog, initialisation, can_timeout, can_off,
	can_transmit_overflow, can_receive_overflow; battery_temperature_,
	battery_voltage_, amp_hours_ and charging_time_stop; limited_by_low_mains,
	limited_by_low_battery, limited_by_temperature, command_out_of_range,
	no_control_message, led_driver, safe_charging_mode

control
	enable, clear_errors, ventilation_request, mains_request,
	mains_current_limit_A, voltage_setpoint_V, current_setpoint_A

# ASSUMPTIONS

The Valence document gives only the identifiers, and its second row for charger 2
is taken as charger 3. The values' layouts are those on which eagletrt's
handcart-sw and GEVCU agree; the flags are from the former. All but *control*
were checked against a real capture of one idle charger at position 1.1.

# SEE ALSO

*canvolt*(1)
