canvolt-plot(1)

# NAME

canvolt-plot - draw a log as one SVG

# SYNOPSIS

*canvolt plot* _SOURCE_ *-o* _FILE_

# DESCRIPTION

*plot* draws the voltages, currents, temperatures, cells and alarms of a log or a
bus in one picture.

```
$ canvolt plot sim --for 1min -d sech -o cells.svg
```

The cells of a family are drawn as one band, from the lowest to the highest. So
are other values if a panel has more than eight curves; a BMS stays apart from
its modules. Up to four outlying cells are named. An outlier is 20 mV or more
from its module's median, and four times as far as the module's cells usually are.

A curve has a gap wherever its value was not fresh, by the same rule that *check*
uses. A suspect value (see *canvolt-decode*(1)) also leaves a gap, and is listed
with the alarms. To draw its numbers, name its key, as in *-k suspect\_cell\_18\_V*.

The time axis has 512 to 1,024 slots. Each shows its lowest and highest value,
so a spike stays visible however long the log is. A jump of the logger's clock is
marked with a dotted line, and takes no room. Very large or small values are
drawn in a power of ten, which the panel's title gives.

*-o*, *--output* _FILE_
	Write the SVG to this file. By default it goes to standard output.

*-k*, *--key* _KEY_
	Draw these keys of *canvolt-decode*(1) instead of the usual ones, up to six,
	each in its own panel. If several messages of a DBC use the name, each has a
	curve, and each unit has a panel.

*-d*, *--device* _DEVICE_
	Draw only this device. It can be given more than once.

*--title* _TEXT_
	The heading of the picture. By default it is the name of the source.

*--for* _TIME_
	Watch for this long. A live bus needs it, and is polled every second.

*--passive*
	Send nothing on a live bus.

# EXAMPLES

```
canvolt plot pack.log -o pack.svg -k current_A,soc_pct
```

# SEE ALSO

*canvolt*(1)
