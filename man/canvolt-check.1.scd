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

A pass needs proof. Each family declares the messages that a verdict needs, and
each message is held to its own period; see FRESHNESS in *canvolt*(1). The one
that carries a device's alarms must come, however short the log. One that is
slow, or comes only when it is asked for or turned on, is missed only once it is
due, and until then the result's *not_seen* names it.

[[ *check*
:[ Fails when
|  *missing*, *count*
:  a named device is not there, or there are too few or too many
|  *duplicate*, *unassigned*, *lost*, *bootloader*
:  a device is in that state
|  *alarm*
:  one was active at any time, even in a frame that is otherwise impossible
|  *no_data*
:  a needed message or a limit's key never came, or gave no usable value
|  *silent*
:  a device or a needed message stopped or paused
|  *unreadable*
:  a needed message was cut short, impossible, or had an unlisted scale
|  *two_senders*
:  somebody else sends on a needed message's identifier, or an ioxus or maxwell module's frames come in pairs whose voltages differ by 1% or more
|  *frozen*, *count*, *cell_sum*
:  a device's own words do not add up: its live count, its number of modules, its cells or taps against its total
|  *limit*, *firmware*
:  see below
|  *bus_error*, *incomplete*
:  the source has error frames, damage or a recorded loss
|  *clock_step*
:  the logger's clock jumped forward, so that nothing shows the log to be whole

A multiplexed message of a DBC is held to its cycle time as a whole, and each of
its pages to the period that the bus shows. A page that has come only once
stands, while the message goes on, for 30 s or for 3.5 turns of all pages.

A log without times, or with one time for all frames, cannot show a pause of a
whole family, and *not_seen* says so. There, and in a log that runs faster than
the device can send, a message that came unasked five times is missed after seven
of its usual gaps, counted in the device's other messages.

A device that joins late is judged from then on, and *not_seen* says so. One none
of whose frames can be read is not found: use *--count*, or name the devices, to
miss none.

*--rack* _RACK_, *--serials* _FILE_
	Pass only if exactly the modules of this rack file are there, in their slots,
	with its settings, firmware and limits; see *canvolt-rack*(5). The file's
	intervals replace the learnt ones. It is the check that *canvolt-apply*(1) ends
	with, and that page lists its findings. What a log does not show, such as a
	label that nobody asked for, is listed under *not_seen*.

*--count* _N_
	The number of devices. A valence BMS counts by its modules.

*--min* _KEY_=_VALUE_, *--max* _KEY_=_VALUE_
	On any number that *canvolt-read*(1) shows, and on a sech string's
	*string_voltage_V* and *string_modules*. The worst value in the window
	counts. Every family that is judged must give the key throughout. It fails
	if it never came, went stale, could not be read, has no sensor, came as
	counts of an unproved scale, or stood at the end of its sensor's range with
	the limit beyond.

*--firmware* _V_
	A valence module's firmware counts only where the module is named.

*--ignore-alarm* _NAME_
	For an expected one, such as *low_voltage* on an empty module.

*--silence* _TIME_
	The longest pause of a device, in place of what FRESHNESS allows. A message
	that is slower by nature keeps its own allowance.

*--junit* _FILE_
	A test case for each device, named with its bus if there are several. A run
	that does not finish leaves an error there, never an earlier pass.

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
