canvolt-ioxus(7)

# NAME

canvolt-ioxus - Ioxus iMOD X-Series CAN extension modules

# DESCRIPTION

An ioxus module measures its voltage at six taps. It comes from the factory at
125k, with the address 1.1, and sends nothing by itself.

```
$ canvolt read sim ioxus:1.50
... ioxus:1.50    reading  alarms=none voltage_V=34.699 temperature_C=27 ...
```

# ADDRESS

In *ioxus:1.50*, the numbers are the group, from 0 to 15, and the module, from 1
to 254.

The serial number is only one byte, shown in decimal, so two modules can have
the same one. Before a change, canvolt therefore also counts the replies, to
make sure that only one module has the address.

# OPTIONS

Write these after *-f ioxus*, with commas between them. They change nothing in
the module.

*module-voltage=*_VOLTS_
	The module's rated voltage, which selects the scale of all its voltages. A
	module reports this in its message *settings*. Until that comes, canvolt
	uses your value, or prints counts if you give none.

*byte-order=big*
	Read the voltages as big-endian. See ASSUMPTIONS.

# SETTINGS

Change these with *canvolt-set*(1).

*interval*
	The time between broadcasts of *status*: *off*, or 100ms to 25500ms in steps
	of 100ms. canvolt confirms it by listening, which takes up to half a minute
	for *off*.

*sample-interval*
	The time between measurements: *off*, or 50ms to 12750ms in steps of 50ms.
	With *off*, the module measures when it is asked. This setting cannot be
	confirmed.

*module-voltage*
	The rated voltage: 16, 32, 48, 64, 80, 96, 112 or 128. The vendor says that
	a power cycle saves it.

# LIMITS

Readings above 2800 counts (102 V) are less accurate, and temperatures are
measured only from -11 to 110 °C. New firmware needs a hardware programmer.

Group _G_ shares its identifiers with the sech modules _G_.2 and _G_.12. They
take a request to an odd module number for a change of their automatic sending.
Sech _G_.2 does the same with a request to the whole group. So canvolt looks for
those two first. If one is there, it can reach only modules with even numbers.
If _G_.2 is there, you must also name the modules, or find them with
*scan --thorough*.

Valence BMS 1, 3 and 4 send on identifiers of groups 12 and 13. A BMS with 15
modules or more also sends on one of group 6. See THE GATE in
*canvolt-rules*(7).

# ASSUMPTIONS

The vendor's document leaves these points open. Someone with a module can
confirm them:

- 16-bit values are little-endian, like the passwords. A count above 4095 points
  to the other order. canvolt then prints a hint, and *check* fails. It does the
  same if a module states another rating than *module-voltage* does.
- The unlock level is in either nibble of byte 3 of message 2.
- The document contradicts itself in places. canvolt assumes that set module ID
  is 41, unlock is DF, the code for 96 V is 80, the sample interval counts 50 ms
  steps, and frames have 8 bytes.

; scripts/family-pages writes the text from here on. Change the family's glossary.cpp, and not this.

# ALARMS

The text of this section and the next two is what *canvolt explain ioxus*
prints. The place in parentheses refers to this source: Ioxus iMOD X-Series CAN
extension module, document 1-0005, revision 2.7. Where an alarm has no threshold
or no remedy, the source gives none.

*over_temperature* (Module Data Messages, and Safety)
	The module reports too high a temperature. The document only names the flag,
	as OT Alarm. Remedy: The document has only its general safety rule: do not
	run a module above its rated voltage or temperature.

*over_voltage* (Module Data Messages, and Safety)
	The module reports too high a voltage. The document only names the flag, as
	OV Alarm. Remedy: The document has only its general safety rule: do not run
	a module above its rated voltage or temperature.

# KEYS

*voltage_V* (Voltage Data Scaling)
	The voltage of the whole module, which is tap 6. It is accurate to 2 % plus
	10 counts, and less so above 102 V. While the scale is not known, the key is
	voltage_counts.

*tap_N_V* (Voltage Data Scaling)
	The voltage at tap N, from 1 to 5. While the scale is not known, the key is
	tap_N_counts.

*temperature_C* (Temperature Data Scaling)
	The module's temperature. -11 also stands for anything colder, and 110 for
	anything hotter.

*delta_max_V* (Module Data Messages)
	The highest delta voltage, which canvolt takes to be the highest voltage
	between two neighbouring taps.

*delta_max_tap* (Module Data Messages)
	The tap, from 1 to 6, that has the highest delta voltage.

*alarms* (Module Data Messages)
	The alarms that are set.

*tap_max_V*
	The highest voltage between two neighbouring taps. canvolt works it out from
	the taps.

*tap_min_V*
	The lowest voltage between two neighbouring taps. canvolt works it out from
	the taps.

*tap_spread_V*
	tap_max_V less tap_min_V. canvolt works it out.

*serial* (Module Data Messages)
	The board's serial number. It is one byte, so two modules can have the same.

*firmware* (Module Data Messages)
	The version of the firmware.

*module_voltage* (Voltage Data Scaling)
	The rated voltage that the module is set to. It selects the scale of all
	voltages. The factory's setting is 128 V.

*unlock_level* (Unlock Level)
	0 is locked. 1 allows a new module ID or group, and 2 also a new module
	voltage. The level returns to 0 after two minutes.

*group* (Host to Module Communications)
	The group, from 0 to 15, of a command to all of its modules.

*interval_ms* (Configuration Command Messages)
	The time between broadcasts of status, in steps of 100 ms. 0 turns them off,
	and is the factory's setting.

*sample_interval_ms* (Configuration Command Messages)
	The time between measurements, in steps of 50 ms. At 0, the factory's
	setting, the module measures only when it is asked, which can make the taps
	less accurate.

*new_module* (Configuration Command Messages)
	The module ID to take.

*new_group* (Configuration Command Messages)
	The group to move to.

*bitrate* (Configuration Command Messages)
	The bit rate to take: 125k, 250k or 500k. The factory's is 125k.

# MESSAGES

*status* (Module Data Messages)
	Message 1, with the voltage, the temperature and the alarms. It is the only
	one that a module can broadcast. Keys: voltage_V, temperature_C,
	delta_max_V, delta_max_tap, alarms.

*settings* (Module Data Messages)
	Message 2, with the unlock level and the module voltage. Keys: unlock_level,
	module_voltage.

*identity* (Module Data Messages)
	Message 3, with the serial number and the firmware version. Keys: serial,
	firmware.

*taps* (Module Data Messages)
	The voltages at the six taps, in two frames. Keys: tap_N_V, voltage_V.

*get_status* (Module Data Messages)
	Asks for status.

*get_settings* (Module Data Messages)
	Asks for settings.

*get_identity* (Module Data Messages)
	Asks for identity.

*get_taps* (Module Data Messages)
	Asks for both frames of taps.

*set_interval* (Configuration Command Messages)
	Sets how often status is broadcast. The module keeps the setting without
	power. Keys: interval_ms.

*set_module_id* (Configuration Command Messages)
	Gives the module a new ID. It needs unlock level 1. All modules that share
	the old ID take the new one. Keys: new_module.

*set_group* (Configuration Command Messages)
	Moves the module to another group. It needs unlock level 1. Keys: new_group.

*set_sample_interval* (Configuration Command Messages)
	Sets how often the module measures. Keys: sample_interval_ms.

*set_bitrate* (Configuration Command Messages)
	Sets the bit rate. It takes effect at the next power cycle. Keys: bitrate.

*set_module_voltage* (Voltage Data Scaling)
	Sets the module's rated voltage. It needs unlock level 2, and a power cycle
	saves it. Keys: module_voltage.

*unlock* (Unlock Level)
	Sets the unlock level with a password. Any wrong password locks the module.
	Keys: unlock_level.

; The text from scripts/family-pages ends here.

# SEE ALSO

*canvolt*(1), *canvolt-explain*(1)
