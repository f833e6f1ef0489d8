canvolt-ioxus(7)

# NAME

canvolt-ioxus - Ioxus iMOD X-Series CAN extension modules

# ADDRESS

*ioxus:1.50* is group (0 to 15) and module (1 to 254). Every module ships as 1.1.
The serial is one byte, in decimal, so two modules can share it; before a change,
canvolt counts replies as well.

# OPTIONS

*-f ioxus,module-voltage=*_VOLTS_*,byte-order=big*

Voltages are counts until message 2 gives the scale. *module-voltage* stands in
for that, and yields to it.

# KEYS

status (message 1)
	voltage_V, temperature_C, delta_max_V, delta_max_tap, alarms: over_voltage,
	over_temperature

settings (message 2)
	unlock_level, module_voltage

identity (message 3)
	serial, firmware

taps
	tap_1_V to tap_5_V, voltage_V

# SETTINGS

*interval* is confirmed by listening, which takes up to half a minute for *off*.
*sample-interval* cannot be confirmed. *module-voltage* is saved by a power
cycle, says the vendor.

# LIMITS

Readings above 2800 counts (102 V) are less accurate, and temperatures stop
at -11 and 110. Firmware goes in through a hardware programmer.

Group _G_ shares its identifiers with sech modules _G_.2 and _G_.12, which take an
odd module number for a change of their automatic sending. So does _G_.2 with the
question to a whole group. canvolt looks for those two first. Beside them, only
modules with even numbers can be reached, and beside _G_.2 only by naming them or
by *scan --thorough*. Valence BMS 1, 3 and 4 send on identifiers of groups 12
and 13, and any with 15 modules or more on one of group 6.

# ASSUMPTIONS

Checked only against the document. Someone with a module can confirm these:

- 16-bit values are little-endian, like the passwords. A count above 4095 points
  to the other order. canvolt then prints a hint, and *check* fails. It does the
  same if a module states another rating than *module-voltage* does.
- The unlock level is in either nibble of byte 3 of message 2.
- Despite the document's typos: set module ID is 41, unlock is DF, the code for
  96 V is 80, the sample interval counts 50 ms steps, and frames have 8 bytes.

# SEE ALSO

*canvolt*(1)
