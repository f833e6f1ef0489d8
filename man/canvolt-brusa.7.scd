canvolt-brusa(7)

# NAME

canvolt-brusa - Brusa NLG5 chargers of a Valence U-BMS

# DESCRIPTION

A valence BMS can control up to four brusa chargers. canvolt only listens to
them. It sends nothing on the identifier of a control message while the charger
or its BMS is on the bus.

```
$ canvolt read sim brusa:1.1
... brusa:1.1     reading  alarms=none voltage_V=220.9 current_A=12.00 ...
```

# ADDRESS

In *brusa:1.2*, the numbers are the BMS and the charger, each from 1 to 4.

# ASSUMPTIONS

- The Valence document gives only the identifiers. It has two rows for charger
  2, and canvolt takes the second for charger 3.
- The layouts of the values are those on which two open-source projects agree:
  eagletrt's handcart-sw, and GEVCU. The flags follow handcart-sw alone.

*canvolt-evidence*(7) says which of this a real capture confirms.

; scripts/family-pages writes the text from here on. Change the family's glossary.cpp, and not this.

# ALARMS

The text of this section and the next two is what *canvolt explain brusa*
prints. The place in parentheses refers to this source: public drivers for the
NLG5, under the signal names that they use; Brusa's own document was not
available. Where an alarm has no threshold or no remedy, the source gives none.

*error* (error; NLG5_S_ERR)
	The charger has an error, and gives no power. The message errors names the
	cause. Remedy: The controller clears stored errors by setting clear_errors
	and then resetting it.

*warning* (warning; NLG5_S_WAR)
	The charger has a warning, such as a limit on its power. The message errors
	names the cause.

*output_over_voltage* (error; NLG5_E_OOV)
	The voltage at the output is too high. Remedy: Only switching the charger
	off and on clears this error.

*mains_over_voltage_1* (error; NLG5_E_MOV_I)
	The mains voltage is too high, by the first of two checks.

*mains_over_voltage_2* (error; NLG5_E_MOV_II)
	The mains voltage is too high, by the second of two checks.

*short_circuit* (error; NLG5_E_SC)
	The power stage has a short circuit. Remedy: Only switching the charger off
	and on clears this error.

*implausible_output_voltage* (error; NLG5_E_P_OM)
	The measurement of the output voltage is not plausible.

*implausible_mains_voltage* (error; NLG5_E_P_MV)
	The measurement of the mains voltage is not plausible.

*output_fuse* (error; NLG5_E_OF)
	The output fuse has failed.

*mains_fuse* (error; NLG5_E_MF)
	The mains fuse has failed.

*battery_polarity* (error; NLG5_E_B_P)
	The battery is connected the wrong way round. Remedy: Only switching the
	charger off and on clears this error.

*capacitor_sensor* (error; NLG5_E_T_C)
	The temperature sensor of the primary capacitors has failed.

*power_stage_sensor* (error; NLG5_E_T_POW)
	The temperature sensor of the power stage has failed.

*diode_sensor* (error; NLG5_E_T_DIO)
	The temperature sensor of the diodes has failed.

*transformer_sensor* (error; NLG5_E_T_TR)
	The temperature sensor of the transformer has failed.

*external_1_sensor* (error; NLG5_E_T_EXT1)
	External temperature sensor 1 is enabled and has failed.

*external_2_sensor* (error; NLG5_E_T_EXT2)
	External temperature sensor 2 is enabled and has failed.

*external_3_sensor* (error; NLG5_E_T_EXT3)
	External temperature sensor 3 is enabled and has failed.

*flash_checksum* (error; NLG5_E_F_CRC)
	The flash memory has a wrong checksum.

*nvsram_checksum* (error; NLG5_E_NV_CRC)
	The memory for the calibration, the identifiers and the charging profile has
	a wrong checksum.

*system_eeprom_checksum* (error; NLG5_E_ES_CRC)
	The system EEPROM has a wrong checksum.

*power_eeprom_checksum* (error; NLG5_E_EP_CRC)
	The power EEPROM has a wrong checksum.

*watchdog* (error; NLG5_E_WDT)
	The charger's watchdog has triggered.

*initialisation* (error; NLG5_E_INIT)
	The charger could not initialise itself.

*can_timeout* (error; NLG5_E_C_TO)
	The control message has stopped coming. Threshold: None came for more than
	300 ms.

*can_off* (error; NLG5_E_C_OFF)
	The charger has left the bus. Threshold: Its CAN controller's count for
	sending is above 255.

*can_transmit_overflow* (error; NLG5_E_C_TX)
	The charger has trouble sending frames. Threshold: Its CAN controller's
	count for sending is above 127.

*can_receive_overflow* (error; NLG5_E_C_RX)
	The charger has trouble receiving frames. Threshold: Its CAN controller's
	count for receiving is above 127.

*battery_temperature_stop* (error; NLG5_E_SDT_BT)
	The charger made an emergency stop because the battery's temperature passed
	its limit. Threshold: The limit is one of the protective features in the
	vendor's ChargeStar software. Remedy: Only switching the charger off and on
	clears this error.

*battery_voltage_stop* (error; NLG5_E_SDT_BV)
	The charger made an emergency stop because the battery's voltage passed its
	limit. Threshold: The limit is one of the protective features in the
	vendor's ChargeStar software. Remedy: Only switching the charger off and on
	clears this error.

*amp_hours_stop* (error; NLG5_E_SDT_AH)
	The charger made an emergency stop because the charge that it gave passed
	its limit. Threshold: The limit is one of the protective features in the
	vendor's ChargeStar software. Remedy: Only switching the charger off and on
	clears this error.

*charging_time_stop* (error; NLG5_E_SDT_CT)
	The charger made an emergency stop because the charging time passed its
	limit. Threshold: The limit is one of the protective features in the
	vendor's ChargeStar software. Remedy: Only switching the charger off and on
	clears this error.

*limited_by_low_mains* (warning; NLG5_W_PL_MV)
	The charger gives less power because the mains voltage is low.

*limited_by_low_battery* (warning; NLG5_W_PL_BV)
	The charger gives less power because the battery's voltage is low.

*limited_by_temperature* (warning; NLG5_W_PL_IT)
	The charger gives less power because it is too hot inside.

*command_out_of_range* (warning; NLG5_W_C_VOR)
	A value in the control message is out of range. The charger uses the nearest
	value that it can.

*no_control_message* (warning; NLG5_W_CM_NA)
	The control message is not active.

*led_driver* (warning; NLG5_W_OD)
	The charger can no longer drive its LEDs. It can still charge.

*safe_charging_mode* (warning; NLG5_W_SC_M)
	The charger is very cold, and limits its primary current to 3.95 A.
	Threshold: One of its four internal sensors reads -18 degrees Celsius or
	less.

# KEYS

*voltage_V* (NLG5_OV_ACT)
	The voltage at the charger's output.

*current_A* (NLG5_OC_ACT)
	The current from the charger into the battery.

*mains_voltage_V* (NLG5_MV_ACT)
	The mains voltage.

*mains_current_A* (NLG5_MC_ACT)
	The current that the charger draws from the mains.

*hardware_enabled* (NLG5_S_HE)
	Whether the charger is enabled by its Power On pin.

*state* (NLG5_ST)
	What is active or was detected. fan is the cooling fan. european_mains is
	230 V, us_mains_level_1 is 120 V and us_mains_level_2 is 240 V.
	control_pilot is the signal of a charging station. bypass_detection_1 and
	bypass_detection_2 together tell of a DC or AC bypass. auxiliary_charging is
	the charging of the 12 V battery.

*limited_by* (NLG5_ST)
	What limits the charger's power. output_voltage, output_current and
	mains_current are the limits that were set. power_indicator and
	control_pilot are those two inputs. The names with maximum are the charger's
	own ratings, and those with temperature name the part that is too hot.

*alarms* (NLG5_ST and NLG5_ERR)
	The alarms that are set.

*control_pilot_limit_A* (NLG5_S_MC_M_CP)
	The mains current that the charging station allows by its control pilot
	signal.

*power_indicator_limit_A* (NLG5_S_MC_M_PI)
	The mains current that the analog input Power Indicator allows.

*auxiliary_voltage_V* (NLG5_ABV)
	The voltage of the auxiliary battery.

*external_charge_Ah* (NLG5_AHC_EXT)
	The reading of the external charge counter.

*booster_current_A* (NLG5_OC_BO)
	The output current of a booster.

*power_stage_temperature_C* (NLG5_P_TMP)
	The temperature of the power stage.

*external_N_temperature_C* (NLG5_TEMP)
	The temperature at external sensor N, from 1 to 3. It is null when there is
	no sensor, which the charger shows as -273.0.

*enable* (NLG5_C_C_EN)
	Whether the charger is to charge.

*clear_errors* (NLG5_C_C_EL)
	Setting this and then resetting it clears the stored errors.

*ventilation_request* (NLG5_C_CP_V)
	Asks the charging station to turn on its ventilation.

*mains_request* (NLG5_C_MR)
	Asks the charging station to turn on the mains.

*mains_current_limit_A* (NLG5_MC_MAX)
	The highest current that the charger may draw from the mains.

*voltage_setpoint_V* (NLG5_OV_COM)
	The voltage that the charger is to give.

*current_setpoint_A* (NLG5_OC_COM)
	The current that the charger is to give.

# MESSAGES

*status* (NLG5_ST)
	The charger's state, what limits its power, and whether there is any warning
	or error. Keys: hardware_enabled, state, limited_by, alarms.

*actual* (NLG5_ACT_I)
	The voltages and currents at the mains and at the output. Keys: voltage_V,
	current_A, mains_voltage_V, mains_current_A.

*limits* (NLG5_ACT_II)
	The limits on the mains current, and three auxiliary values. Keys:
	control_pilot_limit_A, power_indicator_limit_A, auxiliary_voltage_V,
	external_charge_Ah, booster_current_A.

*temperatures* (NLG5_TEMP)
	The temperatures of the power stage and of three external sensors. Keys:
	power_stage_temperature_C, external_N_temperature_C.

*errors* (NLG5_ERR)
	Names each error and warning. Keys: alarms.

*control* (NLG5_CTL)
	From the BMS. It enables the charger, and sets its voltage and current.
	Keys: enable, clear_errors, ventilation_request, mains_request,
	mains_current_limit_A, voltage_setpoint_V, current_setpoint_A.

; The text from scripts/family-pages ends here.

# SEE ALSO

*canvolt*(1), *canvolt-explain*(1)
