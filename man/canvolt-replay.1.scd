canvolt-replay(1)

# NAME

canvolt-replay - send a log's frames with their timing

# SYNOPSIS

*canvolt replay* [_OPTION_...] _BUS_ [_FILE_...]

# DESCRIPTION

*replay* sends the frames of a log onto a bus, at the times that the log gives.
Use it to show a recorded fault to your own controller. With no _FILE_ it reads
standard input.

It prints nothing if all goes well. Here the log holds a command that would
change a module, so *replay* holds that frame back. The bus is a simulated
serial adapter:

```
$ cat commands.log
(0.000000) can0 1E000003#3D41
(0.100000) can0 49F#100A01FFFFFFFF03
$ canvolt sim pty:adapter >/dev/null 2>&1 & until [ -e adapter ]; do sleep 0.1; done
$ canvolt replay slcan:adapter commands.log --bitrate 250k
canvolt: held back 1 frame that would change a device: maxwell:3 set_interval; --allow-commands sends them
$ kill $!; wait
```

If the log has one bus, its name in the log does not matter. If it has several,
give a pair for each, as for canplayer. *vcan0=can0* sends the log's can0 on
vcan0.

Each frame's time counts from the start of the replay, so delays do not add up.
If the transmit queue is full, *replay* waits. Error frames are never sent.

It is an error if a frame cannot be sent, as on a listen-only interface or when
no device acknowledges it. Some serial adapters cannot report that; see
*canvolt-slcan*(7).

# OPTIONS

*--speed* _FACTOR_
	Play faster or slower. 2 is twice as fast, and 0.5 is half as fast.

*--loop* _N_|forever
	Play the log _N_ times, or until you stop it.

*--skip-gaps* _TIME_
	Leave out the pauses that are longer than this.

*--gap* _TIME_
	Ignore the log's times, and wait this long between two frames. For a log
	without times, the default is 1 ms.

*-t*, *--no-timing*
	Ignore the log's times, and send as fast as the bus takes the frames.

*-d*, *--device* _DEVICE_
	Send only the frames from or to this device. It can be repeated.

*--allow-commands*
	Also send the frames that change devices. See SAFETY.

*canvolt*(1) describes the common options, such as *--from* and *--to*.

# SAFETY

A log can hold commands that erase firmware or close a contactor. *replay* holds
such frames back and reports them, unless you give *--allow-commands*. It knows
commands on other identifiers than the default ones only if you state those with
*-f*.

It also holds back a frame that it cannot decode, if a device might take it for
a command. An example is a command that is padded or cut short. This can affect
another maker's frames on the same identifiers. Describe those with *--dbc*, and
they are sent.

Nothing is held back on the simulator, or on a vcan interface. The exception is
a vcan from which *cangw*(1) forwards frames to another kind of interface.
canvolt cannot see a program that forwards frames, such as cannelloni.

*replay can still send a dangerous frame.* It judges a frame by its meaning in
the log, and does not look at which devices are on _BUS_. For example, a request
to ioxus:1.1 is harmless, so it is sent. But a sech:1.2 on the bus takes the
same frame for a change of its automatic sending.

So before you replay onto other devices than those in the log, read the list of
conflicts under THE GATE in *canvolt-rules*(7). Select the frames with
*--device*, or with a filter such as *can0,012~7FF*.

# EXAMPLES

```
canvolt replay vcan0 pack.log --speed 10 --loop 2
```

# SEE ALSO

*canvolt*(1), *canvolt-log*(1), *canvolt-links*(7), *canvolt-rules*(7)
