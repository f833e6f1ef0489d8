canvolt-monitor(1)

# NAME

canvolt-monitor - watch a pack in a live table

# SYNOPSIS

*canvolt monitor* _SOURCE_ [_DEVICE_...]

# DESCRIPTION

*monitor* shows a pack as a table that follows the bus or the log. Each device
has a row, and each string or BMS has a total.

```
$ echo 1E040003#00000000 | canvolt monitor - -f millswood
canvolt monitor  stdin  no bus errors
DEVICE            VOLTS    AMPS   TEMP   SPREAD   AGE  ALARMS
millswood:3           -       -      -        -     -  no_battery
...
```

The ALARMS column shows everything that is wrong with a device now:

- the alarm flags that it has set, and states such as *no\_battery*;
- a value past the vendor's error limit for which it sets no flag, as *over\_voltage(by\_value)*;
- the key of each suspect value, such as *suspect\_cell\_18\_V*;
- *STALE*, if its messages are no longer fresh; see *canvolt*(1).

Alarms that have gone again follow in brackets, after the word "earlier". If the
screen is too narrow for them all, choose the row to see the whole list below.

Under a BMS is a line with its state of charge, its mode and its contactors. The
voltage of a valence module is the sum of its cells, and *cnt* marks raw counts.
A device from a DBC file shows a voltage, a current or a temperature only if you
gave a signal that role, or if the file has just one signal in that unit.

Bars show the cells or taps of the chosen device. H marks the highest, L the
lowest, and a star those that are balancing. The bus load is an estimate, as it
assumes typical bit stuffing.

The arrow, page, home and end keys choose a row, and *q* quits. If the output is
not a terminal, *monitor* prints plain snapshots.

*--interval* _TIME_
	The time between polls and between snapshots; 1 s by default.

*--passive*
	Send nothing.

*--for* _TIME_
	End after this long.

# EXAMPLES

```
canvolt monitor sim sech --for 10s
```

# SEE ALSO

*canvolt*(1)
