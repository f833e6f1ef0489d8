canvolt-check(1)

# NAME

canvolt-check - pass or fail a pack

# SYNOPSIS

*canvolt check* _SOURCE_ [_DEVICE_...] [_OPTION_...]

# DESCRIPTION

*check* tells a script whether the modules on a bus, or in a log, are healthy.

```
$ canvolt check sim sech --count 2 --max cell_spread_V=0.2
-             result  passed=true devices=2 findings=0
$ canvolt check sim sech --max cell_spread_V=0.05
... sech:2.10     finding  check=limit serial=4711 key=cell_spread_V value=... limit=0.05 reason="cell_spread_V was ..., and must be at most 0.05"
-             result   passed=false devices=2 findings=1
$ echo $?
1
```

It prints a *finding* record for each fault, and then one *result* record. A
finding has the time, the device, a *check* word and a *reason*. Where they apply
it also has *serial*, *key*, *value* and *limit*. The exit status is 0 for a pass,
1 if there are findings, and 3 if there is no device at all.

A pass needs proof, so missing or stale data is a finding. The result's key
*not_seen* lists what canvolt could not test on this source. Read it before you
trust a pass.

On a live bus, *check* finds the devices, takes one full reading, and then polls
them for the time given with *--for*. An alarm or a dropout is printed when it
occurs. A limit's worst value comes at the end. If you stop the run with Ctrl-C,
it prints what it has found and a *stopped* finding, so a stopped run never
passes.

# OPTIONS

*--count* _N_
	There must be this many devices. For a valence BMS, its modules are counted.
	If none of a device's frames can be decoded, *check* does not see it. Use
	*--count*, or name the devices, to catch that.

*--min* _KEY_=_VALUE_, *--max* _KEY_=_VALUE_
	A limit on any number that *canvolt-read*(1) shows, or on a sech string's
	*string_voltage_V* and *string_modules*. The worst value of the run counts.
	Every family in the test must report the key for the whole run.

	The limit also fails if there is no reliable value. That is the case if the
	key never came, became stale, could not be read or has no sensor. It is also
	the case if the value came as counts of an unknown scale, or was at the end
	of its sensor's range.

*--firmware* _V_
	Each device must have this version. A valence module's firmware counts only
	if you name the module.

*--ignore-alarm* _NAME_
	This alarm is expected, such as *low_voltage* on an empty module. canvolt
	then also ignores the vendor's limit behind this alarm, and a summary flag
	that is set along with it.

*--silence* _TIME_
	The longest that a device may send nothing, in place of the usual timeout. A
	message that is slower by design keeps its own timeout.

*--for* _TIME_
	Watch for this long. On a live bus, *check* looks for further devices every
	10 s and shortly before the end. A device that joins late is judged from then
	on, and *not_seen* says so.

*--fail-fast*
	Stop at the first alarm, dropout or broken limit. Messages and devices that
	have not come by then are not reported.

*--passive*
	Send nothing. Only devices that send by themselves are tested.

*--rack* _RACK_, *--serials* _FILE_
	Pass only if exactly the modules of this rack file are there, in their
	slots, with its settings, firmware and limits; see *canvolt-rack*(5).
	Timeouts are calculated from the file's intervals. It is the check that
	*canvolt-apply*(1) ends with, and that page lists its findings. What a log
	does not show, such as a label that nobody asked for, is listed under
	*not_seen*.

*--junit* _FILE_, *--report* _FILE_, *--record* _FILE_, *--tag* _KEY_=_VALUE_
	Also write the verdict as JUnit XML, as an HTML page or as a line of JSON; see
	*canvolt-record*(5).

*canvolt*(1) describes the common options.

# FINDINGS

[[ *check*
:< *Meaning*
|  *missing*, *count*
:  A named device is not there, or there are too few or too many.
|  *duplicate*, *unassigned*, *lost*, *bootloader*
:  A device is in that state.
|  *alarm*
:  An alarm was active at some time.
|  *limit*, *firmware*
:  A value broke your limit or the vendor's error limit, or the version differs.
|  *no_data*
:  A required message or a limit's key gave no usable value.
|  *silent*
:  A device or a required message stopped or paused.
|  *unreadable*
:  A value is one that no sensor can give, a temperature sensor came off, or a required message was cut short.
|  *two_senders*
:  Several devices seem to share one address.
|  *frozen*
:  A module's live count, which should go up in each message, does not change.
|  *cell_sum*
:  The cells or taps do not fit the total.
|  *contradiction*
:  The frames disprove an option of *-f*, or an assumption in the family's page.
|  *bus_error*, *incomplete*
:  The source has error frames, damage or a recorded loss.
|  *clock_step*
:  The logger's clock jumped forward, so the log may have a hole.
|  *stopped*
:  The run was stopped before its end.

# ALARMS AND ERROR LIMITS

Where the vendor gives a threshold for an alarm, the finding has it under
*limit*. The worst value of the key behind it is under *reading*, and the key's
name under *reading_key*. Some flags only summarise or remember another alarm,
as a sech module's *error* does. They get no finding of their own while that
other alarm has one. *canvolt-explain*(1) gives each alarm's meaning and remedy.

A value past the vendor's error limit fails even if the device sets no flag. If
your module is configured for more, give your own limit for that key in the same
direction: *--max voltage_V=150* replaces sech's 148 V, and *--min voltage_V=100*
does not. A limit on *tap_spread_V* also replaces maxwell's on *peak_delta_V*.

# LOOSE WIRES

A temperature sensor has come off if *temperature_C* was a number and then turns
null. It has also come off if the value leaps to or from an end of the sensor's
range, by more than 15 °C plus 1 °C for each second between the two frames. A
sensor that was never there fails only a limit on its key.

A tap with an open sense wire gives a *cell_sum* finding that names the tap.
*check* reports a tap that is further from its share of the total than an
imbalance can explain. For maxwell that is 10 V between two sections. Ioxus
states no such figure, so canvolt takes half of a section's rated voltage, which
is 4 V in a 48 V module. An open wire in a nearly empty module does not show.

# TIMEOUTS

Each family has messages that a device must send, and each message has a
timeout; see FRESHNESS in *canvolt-rules*(7). The message with the device's
alarms must always come, however short the log is.

Other messages may be slow, or come only when a host asks for them or turns them
on. Such a message fails the test only when it is overdue. Until then,
*not_seen* lists it. *not_seen* also lists a device that has sent only once.

A multiplexed message of a DBC file must come within the file's cycle time, with
any value of its multiplexor. Each single value must come at the period that
canvolt learns from the bus.

A log without times cannot show a pause of a whole family, and *not_seen* says so.
In such a log, and in one that was replayed too fast, *check* counts the device's
other messages instead of seconds.

# UNDER LOAD

A module's values come in several frames, and the load can change between two of
them. *check* allows for that:

- The cells or taps are compared with the total voltage. A difference counts
  only if it is there in three rounds in a row, in the same direction.
- *cell_spread_V* and *tap_spread_V* can look too large when the load changes
  between two frames. The part that a change of load could explain counts only
  if it lasts for three rounds, and does not swing back and forth as ripple
  does. The rest counts at once. So under load, the result can be a little lower
  than the true spread. A maxwell module's own *peak_delta_V* counts in full.
- A sech module does not measure its cells below 30 V. *not_seen* lists that
  time. The module then fails a limit on the cells only if the total, divided by
  the number of cells, breaks that limit. A module that does not measure them
  above 30 V fails.

Ripple whose frequency is almost exactly a multiple of the message rate looks like
a lasting difference. It can give a *cell_sum* finding if the run is too short to
see the difference change its sign. It can also fail a tight limit on a spread.

Two modules at one address whose frames are evenly spaced look like one module
under a pulsed load. *check* reports them if their voltages stay 4 % apart for 40
frames, and two steps of the load move both alike. One module gives the same
finding if its load steps and also pulses exactly in time with its frames.

# SEVERAL DEVICES AT ONE ADDRESS

Sech modules are told apart by their live counts. For the other families,
*check* looks at the voltage, or at a valence device's state of charge. It
reports two senders in either of these cases:

- The value keeps jumping by more than a fifth of the rating.
- The value alternates between two levels at least 1 % apart, in frames that
  come at uneven times.

So in a log, two modules with nearly the same voltage pass as one. On a live
bus, *check* sees their two serial numbers, if the family has serial numbers.

# SEE ALSO

*canvolt*(1), *canvolt-wait*(1), *canvolt-health*(1), *canvolt-explain*(1)
