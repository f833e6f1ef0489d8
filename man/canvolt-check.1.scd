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
```

It prints a *finding* record for each fault, and then one *result* record. A
finding has the time, the device, a *check* word and a *reason*. Where they apply
it also has *serial*, *key*, *value* and *limit*. The exit status is 0 for a pass,
1 if there are findings, and 3 if there is no device at all.

A pass needs proof, so missing or stale data is a finding. What the source could
not show is listed in the result's *not_seen*. Read it before you trust a pass.

On a live bus, *check* finds the devices, takes one full reading, and then polls
them for the time given with *--for*. An alarm or a dropout is printed when it
occurs. A limit's worst value comes at the end. If you stop the run with Ctrl-C, it
prints what it has found and a *stopped* finding, so a stopped run never passes.

# OPTIONS

*--count* _N_
	There must be this many devices. A valence BMS counts by its modules. If none
	of a device's frames can be decoded, *check* does not see it. Use *--count*, or
	name the devices, to catch that.

*--min* _KEY_=_VALUE_, *--max* _KEY_=_VALUE_
	A limit on any number that *canvolt-read*(1) shows, or on a sech string's
	*string_voltage_V* and *string_modules*. The worst value of the run counts.
	Every family that is judged must give the key for the whole run. The limit
	fails if the key never came, went stale, could not be read or has no sensor.
	It also fails if the key came as counts with no proved scale, or if it was at
	the end of its sensor's range.

*--firmware* _V_
	Each device must have this version. A valence module's firmware counts only
	if you name the module.

*--ignore-alarm* _NAME_
	This alarm is expected, such as *low_voltage* on an empty module. That also
	covers its summary flag for the same time, and its error limit.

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
	Send nothing.

*--rack* _RACK_, *--serials* _FILE_
	Pass only if exactly the modules of this rack file are there, in their slots,
	with its settings, firmware and limits; see *canvolt-rack*(5). The file's
	intervals replace the learnt ones. It is the check that *canvolt-apply*(1) ends
	with, and that page lists its findings. What a log does not show, such as a
	label that nobody asked for, is listed under *not_seen*.

*--junit* _FILE_, *--report* _FILE_, *--record* _FILE_, *--tag* _KEY_=_VALUE_
	Also write the verdict as JUnit XML, as an HTML page or as a line of JSON; see
	*canvolt-record*(5).

# FINDINGS

[[ *check*
:[ Meaning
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
:  A value is one that no sensor can give, or a required message was cut short.
|  *two_senders*
:  Several devices seem to share one address.
|  *frozen*
:  A live count stands still.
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

Where the vendor gives a threshold for an alarm, the finding has it under *limit*.
The worst value of the key behind it is under *reading*, and the key's name under
*reading_key*. A flag that only summarises or latches another alarm, such as a
sech module's *error*, has no finding beside that alarm's. *canvolt-explain*(1)
gives each alarm's meaning and remedy.

A value past the vendor's error limit fails even if the device sets no flag. If
your module is configured for more, give your own limit for that key in the same
direction: *--max voltage_V=150* replaces sech's 148 V, and *--min voltage_V=100*
does not. A limit on *tap_spread_V* also replaces maxwell's on *peak_delta_V*.

# TIMEOUTS

Each family has required messages, and each of those has a timeout; see FRESHNESS
in *canvolt*(1). The message that carries a device's alarms must come, however
short the log is. A slow message, or one that has to be asked for or turned on, is
missed only once it is due. Until then *not_seen* names it. A device that reports
once and never again is named there too.

A multiplexed message of a DBC file is held to its cycle time as a whole. Each of
its pages is held to the period that the bus shows.

A log without times cannot show a pause of a whole family, and *not_seen* says so.
In such a log, and in one that was replayed too fast, *check* counts the device's
other messages instead of seconds.

# UNDER LOAD

A module's values come in several frames, and the load can change between two of
them. *check* allows for that:

- Cells and taps must miss their total in three rounds in a row, to the same side.
- *cell_spread_V* and *tap_spread_V* count at once as far as no change of load can
  explain them. The rest counts if it lasts for three rounds and does not swing
  back and forth as ripple does. So under load they can be a little lower than the
  true spread. A maxwell module's own *peak_delta_V* counts in full.
- A sech module does not measure its cells below 30 V. Such a stretch goes under
  *not_seen*. It fails a limit on the cells only if the total, divided by the
  number of cells, breaks that limit. A module that does not measure them above
  30 V fails.

Ripple whose frequency is almost exactly a multiple of the message rate looks like
a lasting difference. It can give a *cell_sum* finding, or fail a tight limit on a
spread.

# SEVERAL DEVICES AT ONE ADDRESS

Sech modules are told apart by their live counts. For the other families, *check*
looks at the voltage, or at a valence device's charge. It must keep jumping by more
than a fifth of the rating, or take turns between values 1% apart in frames that
come at uneven times. Two modules with nearly the same voltage pass as one in a
log. On a live bus their serials give them away, where the family has serials.

# SEE ALSO

*canvolt*(1), *canvolt-health*(1), *canvolt-explain*(1)
