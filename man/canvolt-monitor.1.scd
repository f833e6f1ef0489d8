canvolt-monitor(1)

# NAME

canvolt-monitor - watch a pack in a live table

# SYNOPSIS

*canvolt monitor* _SOURCE_ [_DEVICE_...]

# DESCRIPTION

A row for each device, and a total for each string or BMS. *STALE* marks a
device whose messages are no longer fresh; see *canvolt*(1). A
valence module's voltage is the sum of its cells; *cnt* marks counts. Bars show
the chosen device's cells or taps, with H for the highest, L for the lowest and
a star for those balancing. The bus load is an estimate, as it assumes typical
bit stuffing.

The arrow, page, home and end keys choose a row, and *q* quits. Off a terminal
it prints plain snapshots.

*--interval* _TIME_
	Between polls and between snapshots; 1 s by default.

*--passive*; *--for* _TIME_
	Send nothing; end after this long.

# EXAMPLES

```
canvolt monitor sim sech --for 10s
```

# SEE ALSO

*canvolt*(1)
