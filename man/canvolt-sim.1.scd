canvolt-sim(1)

# NAME

canvolt-sim - put simulated devices on a SocketCAN interface

# SYNOPSIS

*canvolt sim* _BUS_ [_BENCH_]++
*canvolt sim* *--power-cycle* _BENCH_

# DESCRIPTION

Runs a bench (see *canvolt-bench*(5)) in real time, until a signal or *--for*
_TIME_, and then saves its state. SIGUSR1 cycles the devices' power. On a
virtual interface they hear at any bit rate. *--power-cycle* switches the
devices of a bench that is not running off and on.

# EXAMPLES

```
canvolt sim vcan0 my.bench
canvolt sim --power-cycle my.bench
```

# SEE ALSO

*canvolt*(1)
