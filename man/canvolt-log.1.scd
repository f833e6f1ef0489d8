canvolt-log(1)

# NAME

canvolt-log - record or convert frames, in candump's log format

# SYNOPSIS

*canvolt log* [_SOURCE_...] [*-o* _FILE_]

# DESCRIPTION

Records interfaces, *any*, or one serial adapter (see *canvolt-slcan*(7)); or
converts logs. It outlasts an interface that
goes down or is unplugged. It sends nothing without *--poll*, and
nothing at all on a listen-only link, which *--bitrate* leaves in that mode.

Receiving runs apart from writing, through a queue of 32 MiB for each interface:
more than 30 s of a full 1 Mbit/s bus. What is lost anyway is counted in a line
that starts with *# lost*, on standard error, and by exit 1. So is an overrun of the
controller, an adapter that was unplugged, and damage in a converted log.
*check* fails such a log, and so does *decode --strict*.

Frames reach the file within 20 ms, or 0.5 s with gzip, in whole lines and whole
gzip members. A full disk exits 4.

*-o*, *--output* _FILE_
	Appended to, never truncated; a file that is no candump log is refused.
	The name chooses no other format. SIGHUP reopens it. A gzip file that a power
	cut has left unfinished is first rotated away.

*--no-comments*
	Write only frames: canplayer ignores lines with *#*, but log2long and
	python-can stop there. A loss is marked with the error frame of an overrun,
	*20000004#0001000000000000*; its count is only on standard error. A file that
	ends in half a line is first rotated away.

*-z*, *--gzip*
	The default for a name in _.gz_.

*--rotate-size* _SIZE_, *--rotate-time* _TIME_, *--keep* _N_
	_pack.log_ becomes _pack.000001.log_, and so on up. Times are multiples of
	_TIME_ on the log's clock, also across restarts: a file from an earlier period
	is rotated at the first frame. So is one whose clock has been set back.
	A file that rotates can have only one logger; a second one exits 4.

*--around-alarm* _BEFORE_,_AFTER_
	Keep only the traffic around each alarm that begins. _BEFORE_ holds up to
	640,000 frames.

*--poll* _INTERVAL_
	Scan, and ask silent devices for their data; scan again every 10 s.

*-c*, *--count* _N_; *--for* _TIME_
	End there.

*--from* _TIME_, *--to* _TIME_
	A span from the first frame (*90s*), the log's own seconds, or a local date
	(*2026-01-31T12:00*).

*-d*, *--device* _DEVICE_
	Only frames from or for this device.

*--dbc* _FILE_
	Makes a DBC file's messages one more device, for *--device*.

The systemd unit *canvolt-log@can0* records into _/var/log/canvolt_, in a file an
hour, and keeps 168. For an interface with a hyphen in its name, use the escaped
name, so that systemd can start the unit when the interface appears.
*systemd-escape --template=canvolt-log@.service can-pack* prints it.

# EXAMPLES

```
canvolt log can0 -o faults.log --around-alarm 30s,10s --poll 1s
canvolt log pack.log --from 10s --to 20s -d valence:1.2
```

# SEE ALSO

*canvolt*(1), *canvolt-links*(7)
