canvolt-slcan(7)

# NAME

canvolt-slcan - serial CAN adapters, without root or a kernel driver

# SYNOPSIS

*canvolt* _SUBCOMMAND_ *slcan:*_PORT_[*@*_BAUD_][,_FILTER_...] *--bitrate* _RATE_|auto

# DESCRIPTION

Wherever canvolt takes a live bus, you can give a serial adapter that uses the
slcan protocol, such as a CANable or a Lawicel CANUSB. It needs only permission
to open the port, so it works in a container and in WSL.

```
canvolt scan slcan:/dev/ttyACM0 --bitrate auto
canvolt log slcan:/dev/ttyUSB0@921600 --bitrate 250k -o pack.log
```

_PORT_
	A link in _/dev/serial/by-id_ is best, since it names the same adapter after
	replugging. Records and logs call the bus by its device, as in *ttyACM0*.

_BAUD_
	The serial line's speed, with 8N1 and no flow control; 115200 by default. An
	adapter with native USB, such as a CANable, ignores it. On a real UART,
	115200 carries only about 500 frames a second.

*--bitrate* _RATE_
	Needed on every run, since an adapter cannot be asked for its rate: 10k,
	20k, 50k, 100k, 125k, 250k, 500k or 1M. 800k is not offered, because a
	CANable takes that command for 750k. The adapter acknowledges frames, also
	under *log* and *--passive*, as an interface does.

*--bitrate* auto
	Listens at each rate, and sends only if all were silent; see
	*canvolt-links*(7). Many adapters have no working listen-only mode. With
	those, canvolt first warns and then searches in normal mode. At a wrong rate
	the adapter then destroys the frames of a running bus, so state the rate on
	a bus that is in service. A rate that the adapter refuses is skipped.

Without an adapter, *canvolt-sim*(1) plays one on a pseudo-terminal.

# FIRMWARES

The firmwares share the syntax of a frame, but the same command means different
things to them. canvolt identifies the firmware by its answers to *V* and *N*.

[[ *Firmware*
:[ *Recognised by*
:[ *Listens silently*
:[ *Confirms frames*
|  Lawicel CANUSB, CAN232
:  V1010 to V1019
:  yes, with *L*
:  yes
|  USBtin
:  V0100
:  yes, with *L*
:  yes
|  CANable 1 and 2
:  normaldotcom/canable
:  no
:  no
|  CANable 2.5 (Elmue)
:  +Board:
:  yes, with *M1*
:  no
|  WeAct USB2CANFD
:  WeAct
:  not known; *M1* is tried
:  yes
|  esp32-slcan
:  V1234
:  no
:  no
|  Arduino with MCP2515
:  V1013 and NA123
:  no
:  unless it refuses one
|  CANdapter
:  the byte 06
:  not known; *L* is tried
:  no
|  any other
:  -
:  not known; *L* is tried
:  if it answers frames and *F*

*L*, *M1*, *A1*, *X1* and *F* are commands of the slcan protocol.

A CANable with its original firmware cannot listen silently. It ignores *L*, and
it forgets *M1* when the channel is opened. After *L*, canvolt always checks
that the channel is open, because a closed channel looks like a silent bus.

canvolt sends *A1* to the CANables and the WeAct, so that they send a frame
again after it has lost arbitration. It sends *X1* to every firmware that
answers like Lawicel's, because a CAN232 passes on no frames without it. A
CAN232 stores that setting.

# SENDING

An adapter that confirms frames gets one at a time. If nobody on the bus
acknowledges them, canvolt exits 3. A refused frame is offered up to three more
times. The Arduino may send a frame that it has refused, so it gets each frame
only once. Each frame costs a round trip over USB, which limits the speed of
*replay*.

An adapter that answers no frames gets them no faster than the wire can take
them. Without confirmation, *replay* can succeed on a dead bus, and says so. A
change to a device is confirmed by reading it back, as on any bus.

A CANable 1 keeps unsent frames when its channel is closed, and sends them when
it is next opened. Replug it after a command that got no answer.

# BEHAVIOUR

The port is locked with *flock*(2) and made exclusive. A second canvolt says
which process has the port. canvolt also refuses a port that *slcand*(1) is
using. A channel that was left open is closed first, and what it had received is
dropped. The channel is closed again at the end, also after an error or a
signal.

Frames get the time at which the host read them. An adapter's own timestamps, of
4 or 8 digits, are ignored. A 29-bit frame may start with *x*, as on a CANdapter,
or have bit 31 set in its identifier. CAN FD frames of a CANable 2 are received,
and none are sent. Where the firmware reports overruns and bus errors, canvolt
asks for them with *F* twice a second.

An unreadable line counts as a lost frame, as in *canvolt-log*(1). So does a
line whose timestamp has another length than usual. But an adapter may print a
greeting: canvolt skips up to two lines before the first frame, if they do not
look like frames. If only unreadable lines come, canvolt refuses to send and
exits 4. The protocol has no checksum, so a digit that changes on the serial
line cannot be noticed.

*log* and *decode* wait for an adapter that is unplugged, and go on when its
port is back. The gap counts as a loss. Every other subcommand exits with status
4. So do these two if the port is a pseudo-terminal that you did not name by a
symbolic link.

If a Lawicel adapter restarts while its port stays open, canvolt opens its
channel again and counts a loss. If it does not answer for 4 s, canvolt exits
with status 4. With a CANable, canvolt can detect neither case.

An Arduino that resets when its port is opened misses the first run after it is
plugged in. Later runs work, since canvolt leaves DTR raised.

# SEE ALSO

*canvolt*(1), *canvolt-evidence*(7), *canvolt-links*(7), *canvolt-sim*(1)
