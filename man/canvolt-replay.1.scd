canvolt-replay(1)

# NAME

canvolt-replay - send a log's frames with their timing

# SYNOPSIS

*canvolt replay* _BUS_ [_FILE_...]

# DESCRIPTION

Deadlines count from the start, so lateness does not build up. A full transmit
queue is waited out. Error frames are never sent. One _BUS_ takes a log of one
bus, whatever that was called. For several, give canplayer's pairs, such as
*vcan0=can0*, which sends the log's can0 on vcan0.

On every bus that can lead to hardware, frames that would change a device are
held back and reported, unless *--allow-commands* is given. Only the simulator
and vcan are exempt, and not a vcan from which *cangw*(1) has a route to anything
else. A program that forwards frames, such as cannelloni, cannot be seen.
Commands on identifiers that are not the defaults are known only with *-f*.
A frame that no family can read is also held back if a device might take it for a
command, such as one that is padded or cut short. That can hit a stranger's frames
on the same identifiers; *--dbc* makes them readable.

A frame is judged by what it meant in the log, not by who is on _BUS_. The gate
of *canvolt-scan*(1) does not apply: its questions would add frames to the replay
and hold up others. So a request to ioxus:1.1 goes out, and a sech:1.2 that was
not in the log takes it for a change of its automatic sending. Before a replay
onto other devices than those of the log, see BYSTANDERS in that page, and choose
frames with *--device* or a filter, as in *can0,012~7FF*.

It is an error if a frame did not leave: on a listen-only link, or if nobody
acknowledges. See *canvolt-links*(7), and *canvolt-slcan*(7) for what a serial
adapter cannot tell.

*--speed* _FACTOR_; *--loop* _N_|forever; *-t*, *--no-timing*
	As they say.

*--skip-gaps* _TIME_
	Leave out longer pauses.

*--gap* _TIME_
	Between frames, in place of their times. A log without times gets 1 ms.

*--from*, *--to*, *--device*, *--dbc*
	As in *canvolt-log*(1).

# EXAMPLES

```
canvolt replay vcan0 pack.log --speed 10 --loop 2
```

# SEE ALSO

*canvolt*(1)
