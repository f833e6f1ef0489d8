canvolt-plot(1)

# NAME

canvolt-plot - draw a log as one SVG

# SYNOPSIS

*canvolt plot* [_OPTION_...] _SOURCE_

# DESCRIPTION

*plot* draws the voltages, currents, temperatures, cells and alarms of a log or a
bus in one picture. Open the file in a web browser. In this one, a weak cell is
drawn by itself and named:

```
$ canvolt plot sim --for 1min -d sech -o cells.svg
$ grep -o 'sech:2.10 cell [0-9]*' cells.svg
sech:2.10 cell 17
```

The cells of a family are drawn as one band, from the lowest cell to the highest.
Other values become a band if their panel would have more than eight curves. A BMS
is never in the same band as its modules.

Up to four outlying cells are drawn and named. A cell is an outlier if it is
20 mV or more from its module's median, and four times as far from it as the
other cells usually are.

A curve has a gap wherever its value was stale; see *canvolt-rules*(7). A
suspect value also leaves a gap, and is listed with the alarms. To draw its
numbers, name its key, as in *-k suspect\_cell\_18\_V*.

The time axis is divided into 512 to 1,024 steps. Each step shows its lowest and
highest value, so a spike stays visible however long the log is. A jump of the
logger's clock is marked with a dotted line, and takes no room. Very large or
small values are scaled by a power of ten, which the panel's title gives.

# OPTIONS

*-o*, *--output* _FILE_
	Write the SVG to this file. By default it goes to standard output.

*-k*, *--key* _KEY_
	Draw this key, such as *current_A*, instead of the usual ones. Give up to
	six, with commas between them. Each gets its own panel. If several messages
	of a DBC file have a signal of that name, each gets a curve, and each unit
	gets a panel.

*-d*, *--device* _DEVICE_
	Draw only this device. It can be given more than once.

*--title* _TEXT_
	The heading of the picture. By default it is the name of the source.

*--for* _TIME_
	Watch for this long. A live bus needs this option. canvolt asks its devices
	for their values every second.

*--passive*
	Send nothing on a live bus.

*canvolt*(1) describes the common options, such as *--from* and *--to*.

# EXAMPLES

```
canvolt plot pack.log -o pack.svg -k current_A,soc_pct
```

# SEE ALSO

*canvolt*(1), *canvolt-decode*(1), *canvolt-events*(1)
