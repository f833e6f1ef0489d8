canvolt-monitor(1)

# NAME

canvolt-monitor - watch a pack in a live table

# SYNOPSIS

*canvolt monitor* [_OPTION_...] _SOURCE_ [_DEVICE_...]

# DESCRIPTION

*monitor* shows a pack as a table that follows the bus or the log. Each device
has a row, and each string or BMS has a total.

```
$ canvolt monitor sim sech --for 5s | tail -n 6
canvolt monitor  sim  250k  ... frames/s  load ...  no bus errors
DEVICE            VOLTS    AMPS   TEMP   SPREAD   AGE  ALARMS
sech:2.9          124.8       -     31   0.0119  0.4s
sech:2.10         124.7       -     29   0.0696  0.4s
  string 2        249.5                  0.0696        (2 modules)
```

SPREAD is the highest cell voltage less the lowest. For a module with taps, it
compares the sections between the taps. AGE is the time since the device last
sent its values.

The ALARMS column shows everything that is wrong with a device now:

- the alarm flags that it has set, and states such as *no\_battery*;
- a value past the vendor's error limit, if the device sets no flag for it, such
  as *over\_voltage(by\_value)*;
- the key of each suspect value, such as *suspect\_cell\_18\_V*;
- *STALE*, if its messages are no longer fresh; see *canvolt-rules*(7).

The column also has the faults that *canvolt-check*(1) finds in a series of frames,
such as *two\_senders*, *cell\_sum(tap\_2\_V)* for an open sense wire, and
*unreadable(temperature\_C)* for a loose thermistor. These stay until the run ends.

Alarms that have gone again follow in brackets, after the word "earlier". If the
screen is too narrow for them all, select the row to see the whole list below.

Under a BMS is a line with its state of charge, its mode and its contactors. The
voltage of a valence module is the sum of its cells, and *cnt* marks raw counts.
A device from a DBC file shows a voltage, a current or a temperature only if you
gave a signal that role, or if the file has just one signal in that unit.

Bars show the cells or taps of the selected device. H marks the highest, L the
lowest, and a star those that are balancing. The bus load is an estimate, as it
assumes typical bit stuffing.

The arrow, page, home and end keys select a row, and *q* quits. If the output is
not a terminal, *monitor* prints plain snapshots.

# OPTIONS

*--interval* _TIME_
	How often to ask the devices for their values, and to print a snapshot. The
	default is 1 s.

*--passive*
	Send nothing. Only devices that send by themselves are shown.

*--for* _TIME_
	End after this long.

*canvolt*(1) describes the common options.

# SEE ALSO

*canvolt*(1), *canvolt-events*(1), *canvolt-explain*(1)
