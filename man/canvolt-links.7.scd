canvolt-links(7)

# NAME

canvolt-links - what canvolt does to a SocketCAN interface

# WHAT CHANGES

A link is left as it was found, also after an error or a signal, but for what
was asked for: after *--bitrate* _RATE_, a *--bitrate auto* that finds one, or a
*set-baud* that succeeds, it stays up at that rate. It keeps its sample point as
nearly as the controller can, its modes and its *restart-ms*. A link that goes
back gets its exact bit timing again. Any change needs CAP_NET_ADMIN.

A controller cannot make every rate exactly: with a clock of 8 MHz, 300k becomes
296296. A link that already has the nearest rate is accepted as it is, without a
restart and without privileges.

After *slcand -s*, the kernel does not know the link's rate, so it could not be
put back. Whatever would move it for a while is refused. *--bitrate auto* then
only tries the link as it is. *--bitrate* _RATE_ sets it for good.

# LISTEN-ONLY LINKS

The kernel takes frames for such a link and drops them, so canvolt sends none.

[[ *Subcommand*
:[ *Without --bitrate*
:[ *With --bitrate*
|  *log*, *decode*, any with *--passive*
:  listens
:  listens; the mode stays
|  *scan*, *read*, *check*, *monitor*, *plot*
:  listens, and says so
:  leaves the mode until it ends
|  *replay*, *sim*, any that changes a device
:  exits 4
:  leaves the mode until it ends

# FINDING THE RATE

A node at a wrong rate destroys other nodes' frames, so *--bitrate auto* goes in
these steps, and stops at the first frame that it hears:

. Listen for 1.1 s on the link as it is. This needs no privileges.
. Listen as long at 250k, 500k, 125k and 1M, in listen-only mode. A rate that
  the controller refuses is skipped.
. If there were errors, somebody talks: listen for 5 s at each, and send nothing.
. Otherwise listen at 100k and 50k too, and then scan at each of the four.
  *log*, *decode* and *--passive* leave out this step.

Some adapters have no listen-only mode, such as the Kvaser Leaf Light. Behind the
kernel's slcan driver the mode cannot be trusted: a CANable stays closed in it,
and the bus seems silent. In both cases canvolt warns, and then listens in normal
mode. That disturbs a running bus, so state the rate if the bus is in service.

Most adapters report no errors at a wrong rate. To them a bus seems silent if it
talks less than once a second, or at none of these rates.

# SENDING

A frame counts as sent when the kernel echoes it. If none leaves for 1 s, or for
5 s while others talk, nobody acknowledges: exit 3. A frame that the kernel
drops, as on a vxcan whose peer is down, is exit 4. So is bus-off, unless
*restart-ms* brings the link back.

Behind the kernel's slcan driver, an echo only means that the serial port has
taken the frame. canvolt sends no faster than the wire can take the frames, so
that the adapter drops none. It assumes 125k if the kernel does not know the rate.
*replay* says that nothing confirms its frames.

Frames outlive their program in the interface's queue, and go out once a node
acknowledges. canvolt therefore restarts a link on which it leaves any, and says
so; a *candump*(1) on that link ends there, unless it has *-D*. Without
CAP_NET_ADMIN it prints the command that does it. To keep such frames few, only
one is queued until a first has got through.

# LOSSES AND TIME

Frames for which the socket had no room are counted. A controller's overrun,
the error frame *20000004#0001*..., counts as one lost frame or more, whatever
the filters are, and also when it is read from a log.

Frames carry the wall clock's time, as under candump. Timeouts, *--for*, and the
spans of *log* use a clock that cannot be set, so they hold when a machine
without a clock battery gets its time from the network.

# WHAT WAS CHECKED

Linux 6.1 under emulation, with SJA1000 controllers, vcan, vxcan, the gateway and
slcan. That wire has no bit rates and no errors; the search for the rate was
checked on the simulator. Nothing was run on hardware.

# SEE ALSO

*canvolt*(1), *canvolt-slcan*(7), *ip-link*(8)
