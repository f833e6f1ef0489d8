canvolt-set-baud(1)

# NAME

canvolt-set-baud - change devices' bit rate

# SYNOPSIS

*canvolt set-baud* [_OPTION_...] _BUS_ _DEVICE_ _RATE_

# DESCRIPTION

*set-baud* changes the bit rate of maxwell or ioxus modules to 125k, 250k or
500k. Give a family as _DEVICE_ to change all its modules.

```
$ cat one.bench
canvolt-bench 1
maxwell:1
$ canvolt set-baud sim:one.bench maxwell 500k
sim  maxwell:1     set_baud  serial=015E20440001 setting=bitrate was=250k now=500k verified=true
```

A maxwell module stores the rate, and canvolt restarts it. canvolt then sets the
host's interface to the new rate. If every module answers, the interface stays
at that rate. If one does not answer, canvolt moves all of them back, and the
error says which module is at which rate. canvolt checks that it may change the
interface before it changes any module.

An ioxus module uses the new rate only after its next power cycle. So *verified*
is false, unless you give *--wait*.

A virtual interface, such as vcan, has no bit rate. canvolt says so and changes
the modules, but *verified* is false.

# OPTIONS

*--force*
	Go on even if other devices stay at the old rate. canvolt then warns that
	the bus has two rates. Without this option, it refuses.

*--wait*
	Wait until you have switched the ioxus modules off and on. Then set the
	interface to the new rate, and confirm the change.

*--for* _TIME_
	How long *--wait* waits. The default is two minutes.

*canvolt*(1) describes the common options, such as *--dry-run*.

# ADDRESS CONFLICTS AT THE NEW RATE

A spare maxwell module arrives at 250k. If you move it to the rate of a rack,
its address may already be in use there. So canvolt looks for a device with the
same address at the new rate. If there is one, it refuses, even with *--force*.

A frame at the wrong rate disturbs other devices. So canvolt first listens for
2.2 s. It looks at the new rate only if the bus is silent, or if all traffic is
at the new rate. If it cannot look, or cannot change the interface's rate, it
prints a warning and goes on. It can miss an ioxus module that sends less often
than every 2.2 s.

# SEE ALSO

*canvolt*(1), *canvolt-apply*(1), *canvolt-links*(7)
