canvolt-read(1)

# NAME

canvolt-read - take one full reading of each device

# SYNOPSIS

*canvolt read* [_OPTION_...] _SOURCE_ [_DEVICE_...]

# DESCRIPTION

*read* collects everything that a device can report, and prints it as one
*reading* record. Alarms come first, then the measurements, then the settings
and the identity. If you name no _DEVICE_, it reads all of them.

```
$ canvolt read sim millswood:3
... sim  millswood:3   reading  alarms=none voltage_V=20.075 temperature_C=27 cell_max_V=4.021 cell_min_V=4.009 cell_spread_V=0.012 ...
$ canvolt read sim sech:2.10 --json | jq .lowest_cell
17
```

On a terminal, each device is shown as a block of lines. *canvolt-explain*(1)
gives the meaning of each key.

On a live bus, *read* asks the devices that do not send by themselves. It turns
on the cyclic messages of a silent maxwell module, and restores its setting
afterwards; see *canvolt-rules*(7). Nothing else is changed.

From a log, the reading has the last values. A value that is no longer fresh at
the end of the log is null, and the key *stale* names its message.

If the frames show that several devices share an address, *read* warns on
standard error that the reading may mix their values. That takes a series of
frames, so a short reading on a live bus can miss it.

# OPTIONS

*--passive*
	Send nothing. The reading has only what the devices send by themselves.

*canvolt*(1) describes the common options.

# VALUES THAT CANVOLT CALCULATES

*cell_max_V*, *cell_min_V*, *cell_spread_V*
	The highest cell voltage, the lowest, and their difference.

*tap_max_V*, *tap_min_V*, *tap_spread_V*
	The same for the voltages between neighbouring taps. The taps come in
	several frames. If the load changed between those frames, canvolt uses the
	values that the module has calculated itself. If the module sends none,
	these keys are null.

*voltage_V* of a valence BMS
	The BMS sends only *voltage_counts*. canvolt adds the volts when the
	modules' cells prove the scale; see *canvolt-valence*(7).

# EXIT STATUS

A device that has no address, shares its address or is in its bootloader cannot be
read. Its record has a *state* and no values. If you named that device, the exit
status is 1.

The exit status is 3 if a named device is missing, or if a part of a reading did
not come. It is also 3 if the source has no measurement at all, such as a log
with only serial numbers.

An alarm does not change the exit status. Use *canvolt-check*(1) to pass or fail
a pack.

# SEE ALSO

*canvolt*(1), *canvolt-check*(1), *canvolt-monitor*(1)
