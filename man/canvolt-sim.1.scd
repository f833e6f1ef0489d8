canvolt-sim(1)

# NAME

canvolt-sim - put simulated devices on a bus or a pseudo-terminal

# SYNOPSIS

*canvolt sim* _BUS_ [_BENCH_] [*--for* _TIME_]++
*canvolt sim* *pty*[*:*_LINK_] [_BENCH_] [*--adapter* _KIND_] [*--for* _TIME_]++
*canvolt sim* *--power-cycle* _BENCH_

# DESCRIPTION

*sim* lets another program, such as your own controller, talk to simulated
devices in real time. You do not need it to try canvolt's own subcommands: give
them *sim* as their bus.

Here the simulator plays a serial adapter with devices behind it, and *scan* is
the other program:

```
$ canvolt sim pty:adapter >/dev/null 2>&1 & until [ -e adapter ]; do sleep 0.1; done
$ canvolt scan slcan:adapter --bitrate 250k -f sech
...  sech:2.9      found  state=ok serial=4710 firmware=1.4
...  sech:2.10     found  state=ok serial=4711 firmware=1.4
$ kill $!; wait
```

_BENCH_ is the file that describes the devices; see *canvolt-bench*(5). Without
it, there are devices of every family. At its end, *sim* saves the devices'
state in the file. If you have edited the file meanwhile, it saves the state as
_BENCH_*.last-run* instead.

_BUS_ is an interface, or a serial adapter with *--bitrate*. On a virtual
interface, such as vcan, the devices hear every frame whatever their bit rate
is.

With *pty*, you need no CAN support in the kernel. *sim* opens a pseudo-terminal
and prints the name to give to other subcommands. python-can and *slcand*(1) can
open the same port. _LINK_ is a symbolic link to the port, which is removed at
the end. The program that opens the port sets the bit rate, and reaches only the
devices at that rate.

# OPTIONS

*--for* _TIME_
	End after this long. By default, *sim* runs until you stop it.

*--adapter* lawicel|canable
	Which kind of adapter to play on a pseudo-terminal; see *canvolt-slcan*(7).
	The default is lawicel.

*--power-cycle* _BENCH_
	Switch the devices in this file off and on, and exit. Use it between two
	runs on *sim:*_BENCH_, for a setting that needs a power cycle. For a running
	*sim*, send the signal SIGUSR1 instead.

# CHANGING DEVICES WHILE THEY RUN

*sim* reads changes from its standard input, one on each line, such as
*sech:2.10 voltage=40* or *sech:2.10 unplug*. They are written like the *at*
lines of *canvolt-bench*(5). Without *at* _TIME_ in front, a change acts at
once. It lasts until *sim* ends.

A line that cannot be carried out gets a warning and changes nothing. *sim* goes
on after the end of the input, and does not read the terminal while it is a
background job.

# EXAMPLES

```
canvolt sim vcan0 my.bench
canvolt sim --power-cycle my.bench
```

# SEE ALSO

*canvolt*(1), *canvolt-bench*(5), *canvolt-slcan*(7)
