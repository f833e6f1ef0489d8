canvolt-rack(5)

# NAME

canvolt-rack - the file that says what should be on a bus

# DESCRIPTION

A rack file lists the modules of one bus, with their firmware, settings and
limits. *canvolt apply* makes the bus match it, and *canvolt check --rack* tests
whether it does.

The quickest way to a first file is to save a rack that is right:

```
$ cat good.bench
canvolt-bench 1
maxwell:1 label=M12530P08360D0101 interval=10 mask=7
$ canvolt scan sim:good.bench --save-rack good.toml > /dev/null
$ cat good.toml
canvolt-rack = 1
bitrate = "250k"

[[modules]]
devices = ["maxwell:1"]
serials = ["M12530P08360D0101"]
firmware = "1.34"
set = { interval = "500ms", mask = 7 }
```

Delete the *serials* line to use the file for other racks of the same kind, and
add your limits. A saved file has no limits and ignores no alarm.

# FORMAT

The file is TOML. This one uses every key:

```
canvolt-rack = 1
bitrate = "500k"

[[modules]]
devices = ["maxwell:1", "maxwell:2"]
serials = ["M12530P08360D0101", "M12530P08360D0102"]
firmware = "1.35"
image = "ucm-1.35.hex"
chip = "at90can128"
set = { interval = "500ms", mask = 7 }
min = { voltage_V = 100 }
max = { tap_spread_V = 0.5 }
ignore-alarms = ["low_voltage"]
```

An unknown key, a wrong value or a list of the wrong length is refused with its
line and exit status 2, before anything is sent.

*canvolt-rack*
	The format's version, which is 1.

*bitrate*
	The rate of the finished rack. Without it, canvolt works at the link's rate
	and changes no module's rate.

*[[modules]]*
	Starts a group of modules of one family that need the same firmware,
	settings and limits. A file can have several groups. Slots are numbered from
	1, in the order of the file.

Each group needs *devices*. Its other keys are optional.

*devices*
	The address of each slot, as *scan* shows it. For valence, list the BMS. If
	you list any of its modules too, they must be exactly the ones that it has.

*serials*
	One label or board serial for each device. *""* accepts any module in that
	slot. *--serials* replaces this key.

*firmware*
	The version that each module must have, in quotes.

*image*, *chip*
	For maxwell: the Intel HEX or S-record file that *apply* writes to a module
	with another version, and the processor. The path is relative to the rack
	file. Read *canvolt-flash*(1) first.

*set*
	Settings, with the keys and values of *canvolt-set*(1). See below.

*min*, *max*
	Limits, as for *--min* and *--max* of *canvolt-check*(1).

*ignore-alarms*
	Alarms that are expected, such as *low_voltage* on an empty module.

# SETTINGS

A rack file holds configuration only. It refuses the valence keys *mode* and
*insulation* and the maxwell calibration keys, so a file can never close a
contactor. A setting that the file does not name is left as it is.

[[ *Family*
:< *Keys*
:< *How canvolt compares them*
|  maxwell
:  interval, mask
:  It asks the module. A fresh module needs both keys to send anything.
|  maxwell
:  master-node, ucm-node, extended
:  The module must answer on these identifiers. You need no *-f* for them.
|  maxwell
:  peak-delta-limit
:  It cannot be read back.
|  ioxus
:  module-voltage
:  It asks the module. 96, 112 and 128 look the same.
|  ioxus
:  interval
:  It times the module's messages.
|  ioxus
:  sample-interval
:  It cannot be read back.
|  sech
:  automatic, cycle
:  It times the module's messages.
|  millswood
:  balancing
:  It asks the balancer.

*apply* sends a setting that cannot be read back in every run, and the result
lists it under *not_seen*.

Timing takes four periods, for all modules at once, and accepts a period that is
within 5 %. To prove that sending is *off*, canvolt listens for the family's
longest period: 28 s for ioxus and 11 s for sech. It cannot time a module that
another host polls.

# THE LIST OF SERIALS

*--serials* _FILE_ has one label or board serial on each line, in slot order, as
a barcode scanner types them. Leave out the slots of millswood and brusa, which
state no serial. Empty lines, and lines that start with *#*, are skipped.

With *-*, canvolt reads standard input. On a terminal it asks for each slot in
turn, and goes on after the last one.

# LIMITS

Each of the two files may have 256 KiB. A rack may have 2048 slots. The rack
file may contain 8192 dots (.), which limits how deeply its keys can be nested.
Both files may be UTF-8, UTF-16 or Windows-1252, with any line ending.

# SEE ALSO

*canvolt-apply*(1), *canvolt-check*(1), *canvolt-scan*(1)
