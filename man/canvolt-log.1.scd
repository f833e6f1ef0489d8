canvolt-log(1)

# NAME

canvolt-log - record or convert frames, in candump's log format

# SYNOPSIS

*canvolt log* [_OPTION_...] [_SOURCE_...]

# DESCRIPTION

*log* records a bus for as long as you need, and counts any frames that are
lost. It also converts a log from any format in *canvolt-formats*(5), or cuts
out a part of it:

```
$ canvolt log pack.log --from 10s --count 3
(1700000010.002250) sim 611#04EE08FC08B104B0
(1700000010.002738) sim 612#00A0C78A00000000
(1700000010.003226) sim 613#019F0127F556F556
```

The sources are one or more interfaces, *any* for all interfaces, one serial
adapter (see *canvolt-slcan*(7)), or logs. If an interface goes down or is
unplugged, *log* waits until it is back.

*log* sends nothing unless you give *--poll*. On a listen-only interface it
never sends, and *--bitrate* leaves the interface in that mode.

# OPTIONS

*-o*, *--output* _FILE_
	Append to this file instead of printing. An existing file must be a candump
	log. The format is always candump's, whatever the name ends in. SIGHUP makes
	canvolt reopen the file.

*-z*, *--gzip*
	Compress the output. This is the default if the name ends in _.gz_.

*--rotate-size* _SIZE_
	Start a new file at this size, such as *100M*. The old _pack.log_ is renamed
	to _pack.000001.log_, the next one to _pack.000002.log_, and so on. Only one
	logger can write a file that rotates. A second one exits with status 4.

*--rotate-time* _TIME_
	Start a new file at each multiple of _TIME_ on the log's clock. With *1h*,
	that is at each full hour. If the existing file is from an earlier period,
	or the clock has been set back, it is rotated at the first frame.

*--keep* _N_
	Keep only the newest _N_ rotated files, and delete the others.

*--around-alarm* _BEFORE_,_AFTER_
	Keep only the frames around the start of each alarm, as in *30s,10s*. The
	part before an alarm holds up to 640,000 frames.

*--poll* _INTERVAL_
	Ask silent devices for their data at this interval. canvolt looks for new
	devices every 10 s.

*-d*, *--device* _DEVICE_
	Keep only the frames from or to this device. It can be repeated. With
	*--dbc*, you can name the device of a DBC file.

*-c*, *--count* _N_
	End after this many frames.

*--for* _TIME_
	End after this long.

*--no-comments*
	Write only frames, and no lines that start with *#*. canplayer ignores such
	lines, but log2long and python-can stop at them. A loss is then marked with
	the error frame *20000004#0001000000000000*, and its count is only on
	standard error.

*canvolt*(1) describes the common options. *--from* and *--to* also work on a
live bus here.

# LOST FRAMES

A slow disk does not hold up the receiving. Each interface has a queue of
32 MiB, which is more than 30 s of a full bus at 1 Mbit/s.

If frames are lost anyway, canvolt writes a line that starts with *# lost*,
reports the loss on standard error, and exits with status 1 at the end. It does
the same for an overrun of the CAN controller, for an unplugged adapter, and for
damage in a log that it converts. *check* and *decode --strict* fail on such a
log.

# POWER CUTS AND FULL DISKS

Frames reach the file within 20 ms, or within 0.5 s with gzip. canvolt writes
only whole lines and whole gzip blocks. If the disk is full, it exits with
status 4.

A power cut can leave a gzip file unfinished. The next run renames that file as
a rotated one, and starts a new file. With *--no-comments*, it does the same
with a file that ends in half a line.

# RUNNING AS A SERVICE

The systemd unit *canvolt-log@can0* records into _/var/log/canvolt_. It starts a
new file each hour, and keeps 168 files, which is one week.

If the name of the interface has a hyphen, use the escaped name of the unit.
Otherwise systemd cannot start it when the interface appears. This command
prints that name:

	systemd-escape --template=canvolt-log@.service can-pack

# EXAMPLES

```
canvolt log can0 -o faults.log --around-alarm 30s,10s --poll 1s
canvolt log pack.log --from 10s --to 20s -d valence:1.2
```

# SEE ALSO

*canvolt*(1), *canvolt-replay*(1), *canvolt-formats*(5), *canvolt-links*(7)
