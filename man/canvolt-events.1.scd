canvolt-events(1)

# NAME

canvolt-events - list what happened and when: alarms, dropouts, commands

# SYNOPSIS

*canvolt events* _SOURCE_ [_DEVICE_...] [*--from* _TIME_] [*--to* _TIME_] [*--for* _TIME_] [*--passive*]

# DESCRIPTION

*events* turns a long log into the few lines that say what changed. It also
follows a live bus or a pipe, and prints each event about a second after it
happened. Here a simulated module gets too hot and is then unplugged:

```
$ cat hot.bench
canvolt-bench 1
sech:2.1
at 20s sech temperature=90
at 45s sech temperature=25
at 60s sech unplug
$ TZ=UTC canvolt events sim:hot.bench --for 70s
2023-11-14 22:13:20.707  sim  sech:2.1      appeared
...
2023-11-14 22:13:40.545  sim  sech:2.1      alarm_on   temperature_error
...
2023-11-14 22:14:05.544  sim  sech:2.1      alarm_off  temperature_error (after 25.0 s)
...
2023-11-14 22:14:19.930  sim  sech:2.1      silent
```

Text shows local dates. If the log does not count from 1970, it shows the log's
seconds. To see the values around an event, give its time to *--from* of
*canvolt-decode*(1) or *canvolt-plot*(1).

With _DEVICE_, only those devices' events are shown, and those of the bus itself.
The exit status is 0 whatever happened; *canvolt-check*(1) passes or fails a pack.
It is 3 if a named device is absent, or if there is no device and no event.

# OPTIONS

*--from* _TIME_, *--to* _TIME_
	Only the events in this part of a log; see *canvolt*(1). Alarms that are
	already active at *--from* are named on standard error.

*--for* _TIME_
	End after this long. Without it, a live bus is followed until Ctrl-C.

*--passive*
	Send nothing. Without it, the devices on a live bus are asked for their data
	once a second, as *canvolt-monitor*(1) does. These questions are not listed
	as events.

*canvolt*(1) describes the common options.

# EVENTS

Each record has the key *event*, with one of these values.

*appeared*
	The device's first report.

*alarm_on*, *alarm_off*
	The device set or cleared the flag *alarm*. *duration_s* is how long it was
	set. An alarm that is still set at the end has no *alarm_off*. The states
	*no_battery*, *opening_request* and *lost* count as alarms too. Values are
	not compared with limits here; *canvolt-check*(1) does that.

*silent*, *back*
	Nothing came from the device for longer than the timeout of its fastest
	message; see FRESHNESS in *canvolt-rules*(7). *silent* has the time of its
	last report before the gap, and *back* has *duration_s*. When a BMS drops
	out, its modules get no events of their own. A log without times has no
	dropouts.

*restart*
	The device acknowledged a restart, entered or left its bootloader, or began
	its live count again. *reason* says which. canvolt assumes that a live count
	starts at 0. Most families show no other sign of a restart, so a power cut
	can look like a dropout only.

*command*
	A host sent a frame that changes a device. *command* is the message's name,
	and its values follow. Questions are not listed.

*bus_error*
	An error frame. *errors* names what it reports.

*loss*
	Frames are missing here. A controller overflowed, the logger noted a loss,
	or a line of the log is damaged.

# REPEATED EVENTS

An alarm is flapping when it starts for the third time, each time within 60 s of
its last end. It is then shown as one *alarm_on* at its first start and one
*alarm_off* at its last end. Both have *count*, the number of starts, and
*duration_s* covers the whole stretch. Dropouts are combined in the same way.

A command, bus error, loss or restart that repeats within 60 s is shown once,
with *count* and *duration_s*. A command with other values is a new event. If
its values keep changing faster than once a second, the rest is one event with
*varied=true* and the last values.

On a live bus, a line that is printed cannot be taken back. So the first three
starts of a flapping alarm are printed as they come. Its *alarm_off* with the
total follows when it has been off for 60 s. Whatever keeps repeating is summed
up once a minute. These lines, and *silent*, are printed late with the time at
which they happened, so they can follow a later event. The same can happen in a
log with more than 4,096 events.

# SEE ALSO

*canvolt*(1), *canvolt-check*(1), *canvolt-explain*(1), *canvolt-stats*(1)
