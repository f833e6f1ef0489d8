canvolt-reset(1)

# NAME

canvolt-reset - restart a device, or load its factory settings

# SYNOPSIS

*canvolt reset* [_OPTION_...] _BUS_ _DEVICE_

# DESCRIPTION

*reset* restarts a device. With an option, it clears latched alarms or loads the
factory settings instead. Give a family as _DEVICE_ to reset all its devices.

```
$ canvolt reset sim sech:2.9
sim  sech:2.9      reset  serial=4710 setting=state was=running now=restarted verified=true
```

# OPTIONS

Choose one kind of reset. *--factory*, *--rescue* and *--bootloader* ask for
your consent, unless you give *--yes*.

*--warm*
	Restart a maxwell, sech or millswood device. This is the default.

*--cold*
	Restart a maxwell module through its bootloader.

*--clear-latches*
	Clear a maxwell module's latched alarms. These are the flags that stay set
	after their cause has gone.

*--factory*
	Give a maxwell module its factory settings: ID 0, the default nodes, 250k
	and no cyclic messages. If the bus runs at another rate, it then has two
	rates, and canvolt warns about that.

*--rescue*
	Load the factory settings of a maxwell module whose identifiers and bit rate
	you do not know. See RESCUING A MODULE.

*--bootloader*
	Restart a sech module into its bootloader.

*--for* _TIME_
	How long *--rescue* tries. The default is one minute.

*canvolt*(1) describes the common options, such as *--dry-run*.

# RESCUING A MODULE

*--rescue* sends at each bit rate in turn. It resets _every_ maxwell module on
the bus that is switched on while it runs. So connect only the module that you
want to rescue.

. Run *canvolt reset* _BUS_ *maxwell --rescue*.
. Switch the module off and on. It stores the factory settings during this start.
. Wait 3 s.
. Switch it off and on again. It now uses the factory settings.

# EXAMPLES

```
canvolt reset sim maxwell:3 --factory --yes
```

# SEE ALSO

*canvolt*(1), *canvolt-maxwell*(7), *canvolt-rules*(7)
