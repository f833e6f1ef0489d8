canvolt-links(7)

# NAME

canvolt-links - what canvolt does to a SocketCAN interface

# DESCRIPTION

A link is a CAN interface of the Linux kernel, such as *can0*. You can set it up
yourself:

	ip link set can0 up type can bitrate 250000

Or give canvolt *--bitrate 250k*, or *--bitrate auto* if you do not know the
rate. Any change to a link needs root, or the capability CAP_NET_ADMIN. For a
serial adapter without a kernel driver, see *canvolt-slcan*(7).

# WHAT CHANGES

canvolt leaves a link as it found it, also after an error or a signal. It
restores the exact bit timing. The link stays up at a new rate only if you have
asked for that:

- after *--bitrate* _RATE_;
- after a *--bitrate auto* that finds the rate;
- after a successful *set-baud*, or an *apply* whose rack file has a bit rate.

At the new rate, the link keeps its modes and its *restart-ms*. It keeps its
sample point as nearly as the controller allows.

A controller cannot make every rate exactly. With a clock of 8 MHz, 300k becomes
296296. If a link already has the nearest possible rate, canvolt uses it as it
is, and needs no privileges.

If you made the link with *slcand -s*, the kernel does not know its rate, so
canvolt could not restore it. canvolt therefore refuses any temporary change of
rate on such a link, and *--bitrate auto* tries only the present rate.
*--bitrate* _RATE_ still sets a new rate permanently.

# LISTEN-ONLY LINKS

The kernel drops the frames that a program sends on a listen-only link, and
reports no error. So canvolt sends none while the link is in that mode.

[[ *Subcommand*
:[ *Without --bitrate*
:< *With --bitrate*
|  *log*, *decode*, any with *--passive*
:  listens
:  listens; the mode stays on
|  *scan*, *read*, *check*, *monitor*, *plot*
:  listens, and says so
:  turns the mode off while it runs
|  *replay*, *sim*, any that changes a device
:  exits with status 4
:  turns the mode off while it runs

# FINDING THE RATE

A node at a wrong rate destroys the frames of other nodes. So *--bitrate auto*
listens before it sends. It takes these steps, and stops at the first frame that
it hears:

. It listens for 1.1 s on the link as it is. This needs no privileges.
. It listens for 1.1 s each at 250k, 500k, 125k and 1M, in listen-only mode. It
  skips a rate that the controller refuses.
. If there were errors, some device is sending. canvolt then listens for 5 s at
  each rate, and sends nothing.
. If there were no errors, it listens at 100k and 50k too. Then it asks for
  devices at 250k, 500k, 125k and 1M. *log*, *decode* and *--passive* skip this
  step.

Some adapters have no listen-only mode, such as the Kvaser Leaf Light. With the
kernel's slcan driver the mode is unreliable: a CANable stays closed, so the bus
seems silent. In both cases canvolt prints a warning, and listens in normal
mode. That disturbs a running bus, so state the rate if the bus is in service.

Most adapters report no errors at a wrong rate. With those, a bus seems silent
if its devices send less than once a second, or use none of these rates. canvolt
then sends its questions.

# SENDING

A frame counts as sent when the kernel echoes it back. These things can go wrong:

[< *Problem*
:[ *Exit status*
|  No device acknowledges: no frame leaves for 1 s, or for 5 s while others are sending.
:  3
|  The kernel drops the frame, as on a vxcan whose peer is down.
:  4
|  The controller goes bus-off, and *restart-ms* does not bring it back.
:  4

With the kernel's slcan driver, an echo only means that the serial port has
taken the frame. canvolt then sends no faster than the wire can carry the
frames, so that the adapter drops none. It assumes 125k if the kernel does not
know the rate. *replay* warns that its frames are not confirmed.

Unsent frames stay in the interface's queue after the program has ended. They
would go out later, when you connect a device. So if canvolt leaves any, it
restarts the link and says so. That ends a *candump*(1) on the same link, unless
it runs with *-D*. Without CAP_NET_ADMIN, canvolt prints the command for the
restart instead. It queues only one frame until a first frame has got through.

# LOST FRAMES AND TIME

canvolt counts the frames for which its socket had no room. It counts an overrun
of the controller as at least one lost frame. An overrun is the error frame that
starts with *20000004#0001*. It counts whatever your filters are, and also when
it is read from a log.

Frames have the time of the system clock, as with candump. Timeouts, *--for* and
the time spans of *log* use a clock that cannot be set. So they stay correct
when a machine without a clock battery gets its time from the network.

# SEE ALSO

*canvolt*(1), *canvolt-slcan*(7), *canvolt-evidence*(7), *ip-link*(8)
