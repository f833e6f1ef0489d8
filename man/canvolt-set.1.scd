canvolt-set(1)

# NAME

canvolt-set - show or change any other setting

# SYNOPSIS

*canvolt set* _BUS_ _DEVICE_ [_KEY_=_VALUE_...]

# DESCRIPTION

With no key, it lists the family's keys, their ranges and the values that can be
read. The family's page describes them. Values take units, as in *500ms* and
*3.0V*. One that is out of range or between steps is refused with the nearest
valid ones. Keys that are not given keep their values. A change that would also
change a device of another family is refused; see *canvolt-scan*(1).

*--for* _TIME_
	How long to keep up a valence *mode*; by default until Ctrl-C. It ends
	at once, with status 1, if another controller speaks to the BMS.

# EXAMPLES

```
canvolt set sim maxwell:1 interval=500ms mask=7
canvolt set sim valence:1 mode=charge --for 10min --yes
```

# SEE ALSO

*canvolt*(1)
