canvolt-read(1)

# NAME

canvolt-read - take one full reading of each device

# SYNOPSIS

*canvolt read* _SOURCE_ [_DEVICE_...]

# DESCRIPTION

Prints one *reading* record for each device, with all that it can tell. Alarms
come first, then the measurements, then the settings and the identity. From a
log, these are its last values; one that is no longer fresh is null, and *stale*
names its message. On a terminal, text is a block for each device. Silent devices are asked, unless *--passive*. A
silent maxwell module's cyclic messages are turned on, and its setting is restored
afterwards; see *canvolt-maxwell*(7). Nothing else is changed.

It adds *cell_max_V*, *cell_min_V* and *cell_spread_V* where there are cells.
Where there are taps it adds *tap_max_V*, *tap_min_V* and *tap_spread_V*, which
are about the voltages between neighbouring taps. If the load changed between the
taps' frames, these three are the module's own values, or null if it sends none.
A valence BMS gets *voltage_V*
beside *voltage_counts* where its modules prove the scale; see
*canvolt-valence*(7).

A device that has no address, shares one or is in its bootloader shows its
*state* and no values; naming it exits 1. A device that is missing, or leaves
out a part of its reading, exits 3. So does a source with no measurement, such as a
log that holds only serial numbers.

# EXAMPLES

```
canvolt read sim sech:2.10 --json | jq .cell_spread_V
```

# SEE ALSO

*canvolt*(1)
