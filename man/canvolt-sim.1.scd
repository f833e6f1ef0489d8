canvolt-sim(1)

# NAME

canvolt-sim - put simulated devices on a bus or a pseudo-terminal

# SYNOPSIS

*canvolt sim* _BUS_ [_BENCH_]++
*canvolt sim* *pty*[*:*_LINK_] [_BENCH_] [*--adapter* _KIND_]++
*canvolt sim* *--power-cycle* _BENCH_

# DESCRIPTION

*sim* lets another program, such as your own controller, talk to simulated
devices. It runs a bench (see *canvolt-bench*(5)) in real time, until a signal or
*--for* _TIME_, and then saves the devices' state. If you have edited the bench
file meanwhile, it is left alone, and the state goes to _BENCH_*.last-run*.

SIGUSR1 cycles the devices' power. On a virtual interface they hear at any bit
rate. *--power-cycle* switches the devices of a bench that is not running off
and on.

_BUS_ is an interface, or a serial adapter with *--bitrate*.

With *pty*, the simulator is itself a serial adapter, with the bench behind it,
on a new pseudo-terminal. That needs no CAN in the kernel. It prints the _BUS_ to
give to other subcommands; python-can and *slcand*(1) take the same port. _LINK_
is made a symbolic link to it until the end. The program on the port sets the
bit rate, and only devices at that rate hear it and are heard.

*--adapter* lawicel|canable
	Which kind it plays; see *canvolt-slcan*(7). The default is lawicel.

# CHANGING DEVICES WHILE THEY RUN

*sim* reads changes from its standard input, one on each line, such as
*sech:2.10 voltage=40* or *sech:2.10 unplug*. They are written like the *at* lines
of *canvolt-bench*(5). Without *at* _TIME_ in front, a change acts at once. It lasts
until *sim* ends.

A line that cannot be carried out gets a warning and changes nothing. *sim* goes
on after the end of the input, and does not read the terminal while it is a
background job.

# EXAMPLES

```
canvolt sim vcan0 my.bench
canvolt sim --power-cycle my.bench
```

```
canvolt sim pty:adapter & until [ -e adapter ]; do sleep 0.1; done
canvolt read slcan:adapter sech:2.10 --bitrate 250k
kill $!; wait
```

# SEE ALSO

*canvolt*(1), *canvolt-slcan*(7)
