canvolt-stats(1)

# NAME

canvolt-stats - count each identifier's frames, and the bus load

# SYNOPSIS

*canvolt stats* _SOURCE_ [*--for* _TIME_] [*--bitrate* _RATE_] [*--from* _TIME_] [*--to* _TIME_]

# DESCRIPTION

*stats* shows what is on a bus: which identifiers there are, how often each
comes, and how full the bus is. It works on any log or live bus, whether canvolt
knows the devices or not. It sends nothing, so a device that only answers
questions does not show; *canvolt-scan*(1) finds those. This counts the
simulator's identifiers from 610 to 61F:

```
$ canvolt stats sim,610:7F0
sim  610       brusa:1.1     identifier          frames=100 period_ms=99.986 jitter_ms=1.550 longest_gap_ms=105.999 length=4
sim  611       brusa:1.1     identifier          frames=100 period_ms=99.925 jitter_ms=2.378 longest_gap_ms=106.842 length=8
...
sim  -             bus  frames=315 load_pct=1.39 error_frames=0 identifiers=5 duration_s=10.000 bitrate=250k
```

# OPTIONS

*--for* _TIME_
	Count for this long. A live bus is counted for 10 s by default, and Ctrl-C
	ends that early. A log is read to its end by default.

*--bitrate* _RATE_
	The bit rate from which the load is calculated. A log and a virtual
	interface have none of their own. On a real interface the link's rate is
	used by default, and this option sets the link first.

*canvolt*(1) describes the common options. *-f* and *--dbc* change only which
devices are named.

# OUTPUT

First comes an *identifier* record for each identifier on each bus, in the order
of the identifiers.

*id*, *frames*
	The identifier, and how many frames had it. Remote frames have a record of
	their own, with *remote=true*.

*period_ms*, *jitter_ms*
	The mean time between two frames, and its standard deviation. They are null
	without times, or with too few frames.

*longest_gap_ms*
	The longest time between two frames.

*dropouts*
	How many gaps were longer than about 3.5 times the median gap. It is left
	out if there were none. Dropouts are not part of the period and the jitter.
	If there are three or more such gaps and they fill most of the time, the
	message comes in bursts. Then none counts as a dropout.

*length*, *length_min*
	The number of data bytes. If it varies, these are the largest and the
	smallest.

*device*
	The device that sends the frames or, with *request*, that they are for. If
	several share the identifier, it is their group or family. It is empty for a
	device that canvolt does not know.

Then comes a *bus* record for each bus.

*frames*, *error_frames*, *identifiers*
	The counts. Error frames are not part of *frames*.

*load_pct*, *bitrate*, *duration_s*
	The share of the time that the frames took, at that bit rate, over that
	duration. Stuff bits are estimated as a tenth of each frame, so the true
	load can be about a tenth of this figure higher or lower. Only frames that
	pass the source's filters count. The load is null if the bit rate is
	unknown, or if CAN FD frames switch to a second rate.

# LIMITS

The first 4,096 identifiers are listed. The frames of any others count towards
their bus, and *unlisted_frames* says how many they are.

# SEE ALSO

*canvolt*(1), *canvolt-events*(1), *canvolt-scan*(1)
