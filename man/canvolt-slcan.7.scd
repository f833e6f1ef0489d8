canvolt-slcan(7)

# NAME

canvolt-slcan - serial CAN adapters, without root or a kernel driver

# SYNOPSIS

*canvolt* _SUBCOMMAND_ *slcan:*_PORT_[*@*_BAUD_][,_FILTER_...] *--bitrate* _RATE_|auto

# DESCRIPTION

Every subcommand that takes a live bus takes an adapter that speaks slcan, such
as a CANable or a Lawicel CANUSB. It needs only permission to open the port, so
it works in a container and in WSL.

```
canvolt scan slcan:/dev/ttyACM0 --bitrate auto
canvolt log slcan:/dev/ttyUSB0@921600 --bitrate 250k -o pack.log
```

_PORT_
	A link in _/dev/serial/by-id_ is best, since it names the same adapter after
	replugging. Records and logs call the bus by its device, as in *ttyACM0*.

_BAUD_
	The serial line's speed, with 8N1 and no flow control; 115200 by default. An
	adapter that is a USB device of its own ignores it. On a real UART, 115200
	carries only about 500 frames a second.

*--bitrate* _RATE_
	Needed on every run, since an adapter cannot be asked for its rate: 10k, 20k,
	50k, 100k, 125k, 250k, 500k or 1M. 800k is left out because its command means
	750k to a CANable. The adapter acknowledges frames, also under *log* and
	*--passive*, as an interface does.

*--bitrate* auto
	Listens at each rate in listen-only mode, and sends only if all were silent;
	see *canvolt-links*(7). An adapter that refuses that mode is not searched
	with.

Without an adapter, *canvolt-sim*(1) plays one on a pseudo-terminal.

# THE TWO KINDS

canvolt tells them apart by whether closing the channel or setting the rate gets
an answer.

[[ *What*
:[ *Lawicel*
:[ *CANable*
|  Answers
:  CR, or BEL for a refusal
:  none
|  Listen-only
:  *L*
:  *M1*, undone with *M0*
|  Sending
:  one frame at a time, again if refused
:  no faster than the wire
|  Nobody acknowledges
:  exit 3
:  cannot be seen
|  Overruns, bus errors
:  asked for with *F* twice a second
:  cannot be seen

On a CANable, *replay* can therefore succeed on a dead bus. A change to a device
is confirmed by reading it back, as on any bus. On a Lawicel, each frame sent
costs a round trip over USB, which limits the speed of *replay*.

# BEHAVIOUR

The port is locked with *flock*(2) and made exclusive. A second program is told
who has it; a port that *slcand*(1) holds is refused. A channel that was left
open is closed first, and what it had received is dropped. The channel is closed
again at the end, also after an error or a signal, which drops unsent frames.

Frames get the time at which the host read them; an adapter's own timestamps are
passed over. CAN FD frames of a CANable 2 are received, and none are sent.

Noise before the first frame is ignored for 0.3 s. If it goes on and no frame
comes, the bus cannot be taken for silent, so sending is refused with status 4.
Any later unreadable line counts as a lost frame, as in *canvolt-log*(1). So does
one without a timestamp among lines that have one, and the reverse. The protocol
has no checksum, so a digit that changes on the serial line cannot be noticed.

*log* and *decode* wait for an adapter that is unplugged, and go on when its
port is back. Every other subcommand exits 4, and so do these two on a
pseudo-terminal that was not named by a link.

A Lawicel that restarts while its port stays is opened again, which counts as a
loss. One that falls silent for 4 s is exit 4. On a CANable neither can be seen.

An Arduino that resets when its port is opened misses the first run after it is
plugged in. Later runs work, since canvolt leaves DTR raised.

# WHAT WAS CHECKED

Nothing was run on hardware. The two kinds follow the firmwares' sources and
documents. canvolt as the host was checked against can-utils' *slcanpty* and a
scripted adapter of each kind; the simulated adapter against python-can, and
against *slcand* with the kernel's driver.

# SEE ALSO

*canvolt*(1), *canvolt-links*(7), *canvolt-sim*(1)
