canvolt-unlock(1)

# NAME

canvolt-unlock - open a device's protected settings for a while

# SYNOPSIS

*canvolt unlock* [_OPTION_...] _BUS_ _DEVICE_

# DESCRIPTION

*unlock* prepares a module for protected commands that you send with another
program. You do not need it before *set-id*, *set* or *flash*, which unlock the
module themselves.

```
$ canvolt unlock sim ioxus:1.50 --level 2
sim  ioxus:1.50    unlock  serial=42 setting=unlock-level was=0 now=2 unlock_level=2 expires_in_s=119 verified=true
```

*expires_in_s* is the time until the module locks itself again. An ioxus module
stays unlocked for two minutes.

A maxwell module has no password. It accepts the command to enter its bootloader
only shortly after a start, so *unlock* restarts it. The vendor's document gives
30 s for that time in one place, and 2 s in another. *expires_in_s* assumes
30 s.

# OPTIONS

*--level* _N_
	For ioxus. Level 1, the default, allows a new address. Level 2 also allows a
	new *module-voltage*. Level 0 locks the module.

*canvolt*(1) describes the common options, such as *--dry-run*.

# SEE ALSO

*canvolt*(1), *canvolt-ioxus*(7), *canvolt-maxwell*(7)
