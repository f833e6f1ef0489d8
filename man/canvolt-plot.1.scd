canvolt-plot(1)

# NAME

canvolt-plot - draw a log as one SVG

# SYNOPSIS

*canvolt plot* _SOURCE_ *-o* _FILE_

# DESCRIPTION

Draws voltage, current, temperatures, each family's cells as a band, and alarms.
More than eight curves in a panel become one band for each family, with a BMS
apart from its modules. Up to four outliers are named: cells that are 20 mV or
more from their module's median, and four times as far as its cells usually are.

The time axis has 512 to 1,024 slots, and each shows its lowest and highest
value, so no spike is lost however long the log. A band spans what its members were at
the same moment, taken between each one's samples. A value that is no longer
fresh leaves a gap; see *canvolt*(1). A step of the logger's clock is marked, and
takes no room. Very large or small values are drawn in a power of ten, which the
panel's title gives.

*-k*, *--key* _KEY_
	Up to six keys of *canvolt-decode*(1), a panel each, in place of those. A
	name that several messages of a DBC use has a curve for each, and a panel for
	each unit.

*-o*, *--output* _FILE_; *-d*, *--device* _DEVICE_; *--title* _TEXT_
	As they say.

*--for* _TIME_
	Needed on a live bus, which is polled every second unless *--passive*.

# EXAMPLES

```
canvolt plot pack.log -o pack.svg -k current_A,soc_pct
```

# SEE ALSO

*canvolt*(1)
