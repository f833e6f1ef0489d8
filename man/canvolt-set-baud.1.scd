canvolt-set-baud(1)

# NAME

canvolt-set-baud - change devices' bit rate

# SYNOPSIS

*canvolt set-baud* _BUS_ _DEVICE_ _RATE_

# DESCRIPTION

For maxwell and ioxus, at 125k, 250k or 500k. It scans first, and refuses to
leave other devices at the old rate unless *--force* is given, and then says that
the bus has two rates.

A maxwell module stores the rate and is restarted. The host's link then moves,
and stays, if every module answers there. If one does not, all go back, and the
error says which is at which rate. The permission to change the link is checked
before any module is changed.

An ioxus module takes the rate at its next power cycle, so *verified* is false.
With *--wait*, canvolt waits for the power cycle, for *--for* _TIME_ or two
minutes, moves the link and confirms.

A virtual interface has no rate. canvolt says so and goes on, and *verified* is
false.

# EXAMPLES

```
canvolt set-baud sim maxwell 500k --force
```

# SEE ALSO

*canvolt*(1)
