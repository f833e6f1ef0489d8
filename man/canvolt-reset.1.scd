canvolt-reset(1)

# NAME

canvolt-reset - restart a device, or load its factory settings

# SYNOPSIS

*canvolt reset* _BUS_ _DEVICE_

# DESCRIPTION

*--warm*
	Restart a maxwell, sech or millswood device. This is the default.

*--cold*
	Restart a maxwell module through its bootloader.

*--clear-latches*
	Clear a maxwell module's latched alarms.

*--factory*
	Give a maxwell module ID 0, the default nodes and 250k. It asks first. On a
	bus at another rate, that leaves two rates on one wire, and canvolt says so.

*--rescue*
	The same for modules whose identifiers and rate are unknown. It resets
	_every_ maxwell module on the bus that is powered up meanwhile, and it sends
	at each bit rate. Switch the module off and on, wait 3 s, and do so once
	more: it takes the settings after one start and uses them from the next.
	It tries for *--for* _TIME_, or a minute, and asks first.

*--bootloader*
	Restart a sech module into its bootloader. It asks first.

# EXAMPLES

```
canvolt reset sim maxwell:3 --factory --yes
```

# SEE ALSO

*canvolt*(1)
