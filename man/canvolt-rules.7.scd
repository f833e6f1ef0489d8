canvolt-rules(7)

# NAME

canvolt-rules - the safety rules that hold for all subcommands

# DESCRIPTION

Energy-storage modules hold lethal energy, and a wrong frame can make one
unusable. This page lists what canvolt does to protect your devices, your files
and your measurements. It also says where that protection ends.

# CONSENT

canvolt asks before it does something that is dangerous or hard to undo. If
standard input is not a terminal, it cannot ask, so it refuses:

```
$ canvolt reset sim maxwell:3 --factory
canvolt: this erases the ID, nodes, bit rate and interval of maxwell:3; add --yes to go ahead
$ echo $?
1
```

It asks before it writes firmware, loads factory settings, calibrates a maxwell
module, starts a sech module's bootloader, or moves a valence contactor. Give
*--yes* to agree in advance, or *--dry-run* to see the frames without sending
them.

# CONFIRMED CHANGES

A subcommand that changes a device prints one record for each change:

```
$ canvolt set-id sim ioxus:1.1 1.7
sim  ioxus:1.7     set_id  serial=17 setting=address was=ioxus:1.1 now=ioxus:1.7 verified=true
```

*was* is null if the old value cannot be read. *verified* is true only if the
device has confirmed the change. Some protocols offer no way to confirm. Then
*verified* is false, and *reason* says why. If a device should confirm a change
and does not, the run ends with an error.

Only one canvolt process at a time may change devices on an interface. A second
one says which process is busy there, and waits for up to 10 s.

# THE GATE

The families use some of the same CAN identifiers. So a harmless question to one
device can be a command to a device of another family, and so can the answer.
These conflicts are known:

[[ *This frame*
:< *Is also*
|  an ioxus request or command to group _G_, for an odd module number or for all
:  a command to sech _G_.2 or _G_.12 to change its automatic sending
|  a sech service request on 600 or 610
:  the status of a charger, to valence BMS 2 or 1
|  a sech service request on 618
:  the control message of brusa charger 1.1
|  the cell voltages of sech 4.2, 4.4 or 4.6
:  a request to valence BMS 2, 3 or 4 to close the charge contactor
|  the cell voltages of sech 8.7, 8.15, 9.7 and so on
:  a command to maxwell modules, such as a change of their nodes

The gate is the check that canvolt makes before it sends a frame. It works out
which other device the frame, or an answer to it, could change. Then it finds
out whether that device is on the bus. If the device always sends, canvolt
listens for it. If it can be silent, canvolt asks for it five times within
*--timeout*, and twice more before each later round of polling.

The frame is sent only if that device is absent, and if no foreign node has been
heard on the frame's identifier. Otherwise this happens:

- If the family offers another way to the same result, canvolt uses that. The
  family's page describes it.
- A question is skipped, and standard error names the device that is in the way.
  The device that could not be asked is then not found. *check* says so, and does
  not claim that it is absent.
- A command is refused with exit status 1.

The gate protects all families, also those that you leave out with *-f*. If *-f*
moves a family to other identifiers, its default identifiers stay protected,
because a new module uses them. A receive filter, as in *can0,100:700*, hides
nothing from the gate or from a subcommand that waits for an answer. It only
selects which devices are listed and which frames are traced.

## What the gate cannot do

- *replay* does not use the gate, so it can send such a frame. It has a weaker
  check of its own; see *canvolt-replay*(1).
- *sim* sends what its simulated devices would send. *encode* only prints
  frames, and nothing checks them when you send them yourself.
- The gate misses a device that is switched on between the check and the frame.
- It misses a device on identifiers that are neither the defaults nor given with
  *-f*.
- It misses another maker's device that only listens.

# TEMPORARY SETTINGS

A subcommand that reads devices leaves them as it found them. But a maxwell module
cannot be asked for a measurement. To read a silent one, canvolt turns on its
cyclic messages, and restores its setting afterwards. If canvolt is killed, the
next run that finds the module restores the setting. See *canvolt-maxwell*(7).

With *--passive*, canvolt sends nothing at all. *decode* and *stats* never send,
and *log* sends only with *--poll*. *canvolt-links*(7) says when the interface
itself is changed.

After SIGINT (Ctrl-C), SIGTERM, SIGHUP or SIGQUIT, canvolt first undoes its
temporary changes. For example, it locks a module again. A subcommand that
normally runs until you stop it then exits with its usual status. Any other
subcommand is ended by the signal. A third signal ends canvolt at once, without
undoing anything. *log -o* is an exception: SIGHUP makes it reopen its file.

# OUTPUT FILES

Before a subcommand starts, canvolt checks each file that it is told to write. It
keeps the file and exits with status 2 in these cases:

- The file is also an input of this run, under any name.
- Two options name the same file.
- The file exists and holds another kind of content. For example, a report may
  replace a report or a plot, and a trace may replace a candump log.

So two swapped arguments do not destroy a log:

```
$ canvolt check result.xml --junit pack.log
canvolt: --junit would overwrite pack.log, which is a log; check the order of the arguments, or remove the file first
$ echo $?
2
```

canvolt looks at the content of the file, and not at its name. It always
replaces an empty file, or a text that has at most one number in it. *log -o*
and *--record* append to their files. *flash* never overwrites a file.

# SUSPECT VALUES

A faulty module can send a number that its sensor cannot really measure. For
example, a broken sense wire puts the voltage of two cells on one input:

```
$ echo 42A#0501002000000050 | canvolt decode -f sech 2>/dev/null
42A       sech:2.10     cells               cell_16_V=2.5000 cell_17_V=0.0000 cell_18_V=null suspect_cell_18_V=6.2500
```

The normal key is then null, so a script cannot mistake the number for a
measurement. The number appears under the same key with *suspect\_* in front, and
standard error gives the reason. The other values and the alarms of the frame
are kept.

If values contradict each other, such as a minimum above its maximum, all of them
are suspect. This rule is the same in every subcommand and output format, with or
without *-f*, and in the library.

# FRESHNESS

A value is fresh for 3.5 periods of the message that carried it, so two frames in
a row may be lost. This time is the message's timeout. After it, the value is
stale. *read* then shows null, *monitor* shows STALE, a table has an empty cell, a
plot has a gap, and *check* fails.

[[ *The period of the message*
:< *Timeout*
|  is given by the vendor, a DBC file or a rack file
:  3.5 periods, and at least 0.5 s
|  is a setting, so canvolt learns it from the bus
:  3.5 periods, and at least 2 s
|  is not known yet, because the message has come only once
:  30 s at most

A device that sends by itself is expected to keep the fastest steady period that
it has shown since its last restart or change of interval. So the dropouts of a
loose connector are never learnt as its period. A sech module's live count also
shows how many messages were missed. A device that is polled is expected at the
host's usual interval.

Settings and identities, such as a serial number, never become stale. In a log
without times, canvolt counts the family's other frames instead of seconds.

# SEE ALSO

*canvolt*(1), *canvolt-evidence*(7)
