canvolt-scan(1)

# NAME

canvolt-scan - list the devices on a bus or in a log

# SYNOPSIS

*canvolt scan* _SOURCE_

# DESCRIPTION

Prints a *found* record for each device, with *serial*, *firmware*, *label* and
*state*: *ok*, *unassigned*, *bootloader*, *duplicate* or *lost*. It exits 3 if
there is none. A log is scanned passively.

It changes no setting. It listens first: for 0.7 s, or for 3.7 s once it hears a
valence BMS. It leaves out, and names, any question on an identifier that it
heard in use or on which a device that it found is listening. It then asks
until several rounds bring nothing new, since replies can collide. A valence BMS
states one module's identity every 600 ms, so a scan of many shows only some
serials; *canvolt-read*(1) waits for all.

*--passive*
	Send nothing.

*--thorough*
	Also ask every address in turn. That takes about half a minute, mostly for
	millswood's 65,535.

*--bitrate* auto
	Listen at 125k, 250k, 500k and 1M in listen-only mode; then ask, only at
	the rates where the bus was silent. The link stays at the rate that was
	found, or goes back as it was.

# EXAMPLES

```
canvolt scan sim
canvolt scan can0 --bitrate auto --json
```

# SEE ALSO

*canvolt*(1)
