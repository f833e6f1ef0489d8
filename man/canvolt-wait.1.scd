canvolt-wait(1)

# NAME

canvolt-wait - wait until modules are plugged in, charged or discharged

# SYNOPSIS

*canvolt wait* _SOURCE_ [_DEVICE_...] [*--count* _N_] [*--min* _KEY_=_VALUE_]
\[*--max* _KEY_=_VALUE_] [*--ignore-alarm* _NAME_] [*--for* _TIME_]

# DESCRIPTION

*wait* lets a script go on when a pack has reached a state. Here a simulated
module is discharged after 20 s:

```
$ cat my.bench
canvolt-bench 1
sech:2.1
at 20s sech:2.1 voltage=45
$ canvolt wait sim:my.bench sech:2.1 --max voltage_V=50 --for 1min --json | jq -c '{message, voltage_V, passed}'
{"message":"reading","voltage_V":45,"passed":null}
{"message":"result","voltage_V":null,"passed":true}
```

It prints a *reading* record for each device, with the values at the moment that
the wait ended. Then come a *finding* record for each alarm or unmet condition,
and a *result* record.

[[ *Exit status*
:< *Meaning*
|  0
:  Every condition holds at once, on fresh values.
|  1
:  A device has an alarm, by the rules of *canvolt-check*(1).
|  3
:  The time ran out, or the log ended. The findings have *check=timeout*.

*Exit status 0 is no proof that a module is safe to touch.* It only shows what
the modules on the bus have reported. A sensor can be broken, a module that is
not connected is never heard, and a capacitor's voltage recovers after a
discharge. Measure with a meter, and follow the vendor's procedure.

# OPTIONS

_DEVICE_...
	Wait until these are there, and apply the other conditions only to them. A
	bare family, such as *sech*, needs at least one of its devices. By default
	all devices count, and at least one must be there.

*--count* _N_
	Wait until exactly _N_ devices are sending. For a valence BMS, its modules
	are counted. A fresh maxwell module without an address counts too.

*--min* _KEY_=_VALUE_, *--max* _KEY_=_VALUE_
	Wait until every device has at least, or at most, this value. The keys are
	those of *canvolt-check*(1). Both options can be repeated.

*--ignore-alarm* _NAME_
	This alarm is expected, such as *low_voltage* on an empty maxwell module.

*--for* _TIME_
	Give up after this long. By default, *wait* on a bus never gives up.

*--passive*
	Send nothing. Only devices that send by themselves are heard.

*--junit* _FILE_, *--report* _FILE_, *--record* _FILE_, *--tag* _KEY_=_VALUE_
	Keep the result in files; see *canvolt-record*(5).

*canvolt*(1) describes the common options.

# WHICH VALUES COUNT

A value that is missing, stale or suspect meets no limit. Neither does a value
from a module whose live count has frozen, or whose address two modules share.
Until a message's period is known, its values count for only 5 s.

A module that was heard and then went silent may still be charged. So it keeps
every limit unmet until it is back, even with *--count*. Without limits, it just
no longer counts.

The first module to answer may not be the only one. So *wait* first
finishes one search for devices, or reads 1.1 s of a log. It skips that if you
name each device and give no *--count*. Name the devices or give *--count*
whenever a missing module would matter.

# TIMING

Devices that can be asked are asked five times a second, so a change ends the
wait within half a second. For a device that only broadcasts, it takes up to one
of its periods. A maxwell module that sends less than once a second is made to
send faster until the wait ends.

The bus may be empty at the start. While a device is missing, *wait* searches
again and again, and each search takes 1.1 s or more. At other times it looks
for new devices every 10 s.

# SEE ALSO

*canvolt*(1), *canvolt-check*(1), *canvolt-apply*(1), *canvolt-record*(5)
