canvolt-check(1)

# NAME

canvolt-check - pass or fail a pack

# SYNOPSIS

*canvolt check* _SOURCE_ [_DEVICE_...]

# DESCRIPTION

Prints a *finding* record for each fault, with *check*, *serial*, *key*,
*value*, *limit*, *reason* and the time, and then a *result* record. It exits 0
for a pass, 1 for findings, and 3 if there is no device at all. On a live bus it
takes one full reading and then polls for *--for* _TIME_, unless *--passive*.

These always fail: a named device that is *missing*; a device that is
*duplicate*, *unassigned*, *lost* or in its *bootloader*; an *alarm* at any
time; a device that falls *silent*; a *frozen* live count; a *bus_error*; a sech
module whose *cell_sum* is more than 1.8 V from its total; *no_data* from a
device; and an *incomplete* log.

*--count* _N_
	The number of devices. A valence BMS counts by its modules.

*--min* _KEY_=_VALUE_, *--max* _KEY_=_VALUE_
	On any number that *canvolt-read*(1) shows, and on a sech string's
	*string_voltage_V* and *string_modules*. The worst value in the window
	counts. Every family that is judged must give the key; one that never
	came, came as counts or has no sensor fails.

*--firmware* _V_
	A valence module's firmware counts only where the module is named.

*--ignore-alarm* _NAME_
	For an expected one, such as *low_voltage* on an empty module.

*--silence* _TIME_
	By default 3.5 times the device's usual pause, and at least 2 s, or 7.4 s
	for a valence module. In a log, a device heard too briefly to have a usual
	pause gets 30 s.

*--junit* _FILE_
	A test case for each device. A run that does not finish leaves an error
	there, never an earlier pass.

*--report* _FILE_
	One HTML page for A4, with no script and no other file: the verdict, the
	limits, findings and serials, and the last voltages of the cells as bars. A
	run that does not finish leaves NO VERDICT there.

# EXAMPLES

```
canvolt check sim sech --count 2 --max cell_spread_V=0.2 --junit rack7.xml
```

# SEE ALSO

*canvolt*(1), *canvolt-health*(1)
