canvolt-set-baud(1)

# NAME

canvolt-set-baud - change devices' bit rate

# SYNOPSIS

*canvolt set-baud* _BUS_ _DEVICE_ _RATE_

# DESCRIPTION

*set-baud* moves maxwell or ioxus modules to 125k, 250k or 500k.

```
$ printf 'canvolt-bench 1\\nmaxwell:1\\n' > one.bench
$ canvolt set-baud sim:one.bench maxwell 500k
sim  maxwell:1     set_baud  serial=015E20440001 setting=bitrate was=250k now=500k verified=true
```

It scans first, and refuses to leave other devices at the old rate. With *--force*
it goes on, and warns that the bus then has two rates.

It also looks for a device with the same address at the new rate, and refuses if
there is one, even with *--force*. This protects a rack from a spare module, which
arrives at 250k. A frame at the wrong rate disturbs other devices. So canvolt first
listens for 2.2 s, and looks only if nothing is sending, or if all that it hears is
at the new rate. If it cannot look, or cannot change the link's rate, it warns and
goes on.

A maxwell module stores the rate and is restarted. The host's link then moves,
and stays, if every module answers there. If one does not, all go back, and the
error says which is at which rate. The permission to change the link is checked
before any module is changed.

An ioxus module takes the rate at its next power cycle, so *verified* is false.
With *--wait*, canvolt waits for the power cycle, for *--for* _TIME_ or two
minutes, moves the link and confirms.

A virtual interface has no rate. canvolt says so and goes on, and *verified* is
false.

# SEE ALSO

*canvolt*(1)
