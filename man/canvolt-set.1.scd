canvolt-set(1)

# NAME

canvolt-set - show or change any other setting

# SYNOPSIS

*canvolt set* _BUS_ _DEVICE_... [_KEY_=_VALUE_...] [*--for* _TIME_]

# DESCRIPTION

*set* changes a device's settings, and confirms each change from the device where
that is possible. This makes a module send its three messages twice a second:

```
$ canvolt set sim maxwell:1 interval=500ms mask=7
sim  maxwell:1     set  serial=015E20440700 setting=interval was=off now=500ms verified=true
sim  maxwell:1     set  serial=015E20440700 setting=mask was=0 now=7 verified=true
```

With no _KEY_, it lists the family's settings, with their ranges and their present
values. A value that cannot be read is null. The family's page describes the
settings. If you name several devices, they must be of one family.

Values take units, as in *500ms* and *3.0V*. You can give a value exactly as
*set* prints it. A value that is out of range or between two steps is refused,
and the error names the nearest valid values. Settings that you do not name keep
their values.

A change that would also change a device of another family is refused; see THE
GATE in *canvolt-rules*(7).

# OPTIONS

*--for* _TIME_
	How long to keep a valence BMS in a *mode*. The default is until Ctrl-C. The
	run ends early, with status 1, if a BMS asks to open its contactor or
	another controller takes over; see *canvolt-valence*(7).

*canvolt*(1) describes the common options, such as *--dry-run* and *--yes*.

# EXAMPLES

```
canvolt set sim maxwell:1
canvolt set sim valence:1 mode=charge --for 10min --yes
```

# SEE ALSO

*canvolt*(1), *canvolt-apply*(1), *canvolt-rules*(7)
