canvolt-apply(1)

# NAME

canvolt-apply - make a bus match a rack file, and check it

# SYNOPSIS

*canvolt apply* _BUS_ _RACK_ [*--serials* _FILE_] [*--for* _TIME_] [*--yes*]

# DESCRIPTION

You state in a rack file what should be on the bus; see *canvolt-rack*(5).
*apply* gives each module its address, firmware, bit rate and settings, and ends
with *canvolt check --rack*. Here it commissions two new maxwell modules.
_labels.txt_ says which module is in which slot, and _new.bench_ simulates them:

```
$ cat rack.toml
canvolt-rack = 1
[[modules]]
devices = ["maxwell:1", "maxwell:2"]
$ cat labels.txt
M12530P08360D0102
M12530P08360D0101
$ cat new.bench
canvolt-bench 1
maxwell:0 serial=015E20440100 label=M12530P08360D0101
maxwell:0 serial=015E20440200 label=M12530P08360D0102
$ canvolt apply sim:new.bench rack.toml --serials labels.txt
sim  maxwell:1     apply  serial=015E20440200 setting=address was=maxwell:0 now=maxwell:1 verified=true
sim  maxwell:2     apply  serial=015E20440100 setting=address was=maxwell:0 now=maxwell:2 verified=true
-             result  passed=true devices=2 findings=0
```

It prints an *apply* record for each change, then a *finding* for each fault, and
then the *result*. On a terminal it also shows the step that it is at. The exit
status is 0 for a pass, 1 for findings, and 3 if there is no device at all.

# WHAT IT DOES

. It looks for the modules at the file's bit rate. If some are missing, it looks
  at their factory rate, and then at the rate that the link had.
. It compares them with the file. To read the label of a fresh maxwell module,
  it gives the module an ID for a moment.
. If a module is wrong, missing, extra or scanned twice, it lists every mismatch
  with the labels that it found, and stops. It also stops if a firmware is wrong
  and the file names no image. Nothing has been changed at this point.
. It changes the addresses, the bit rate, the firmware and the settings, in this
  order, and only where they differ. The link stays at the file's rate.
. It checks the rack.

For sech, millswood, valence and brusa it sets what can be set over CAN. It
cannot change their address, bit rate or firmware, so it reports a wrong one as
a mismatch.

A correct rack gets no frame that changes a device, with two exceptions. A
setting that cannot be read back is sent every time. A maxwell module that sends
nothing by itself is turned on for the check, and then off again.

# IOXUS MODULES

All ioxus modules ship at the address 1.1, so connect them one at a time, when
*apply* asks for each slot. It gives the module its address and asks for the next.
So a wrong module stops the run only when its turn comes. If the bit rate
changes, *apply* asks for one power cycle at the end.

A module saves a new *module-voltage* only when its power is cycled. So *apply*
sets it before that power cycle. If the bit rate does not change, there is none,
and *not_seen* says so. Cycle the power, and run *check --rack*.

Avoid *ioxus:1.1* as a slot, or list it first. Its module then waits at another
address while the others are connected.

# REPLACING A MODULE

If there is one fresh module and one empty slot, *apply* needs no serials. If the
rack file has *serials*, put the new label there first.

canvolt never sends at one bit rate while a device sends at another, because that
destroys the other's frames. So it cannot find a spare at its factory rate on a
running bus of another rate. It then reports the module as missing and changes
nothing. Connect the spare alone, prepare it, and put it into the rack:

	canvolt set-id can0 maxwell:0 7 --bitrate 250k++
canvolt set-baud can0 maxwell:7 500k --bitrate 250k

When all slots are filled at the file's rate, canvolt does not look at other
rates.

# AFTER A KILL OR A POWER CUT

Run the same command again. It finishes the job, also when the rack was left at
two bit rates or with a module in its bootloader. Use the same machine and user,
because canvolt keeps its journal of an unfinished flash or ioxus address there;
see FILES in *canvolt*(1).

Before it changes the bit rate, *apply* stops the modules' cyclic messages, and
it starts them again afterwards. If the run is killed in between, a module gets
its *interval* back only if the rack file states it.

# OPTIONS

*--serials* _FILE_
	One label or board serial on each line, in slot order. *-* is standard
	input, where a barcode scanner can type them. Several fresh maxwell modules
	need this, or *serials* in the rack file.

*--for* _TIME_
	How long to wait for each ioxus module and for the power cycle. The default
	is 2 minutes. To watch a rack for longer, run *check --rack --for* afterwards.

*--yes*
	Flash without asking. Without it, *apply* asks before its first change, or
	refuses if there is no terminal. Each flash saves a backup in the current
	folder. Read the warning in *canvolt-flash*(1).

*--dry-run*
	Change nothing, and list the mismatches and the changes that can be foreseen.
	A dry run cannot read the labels of fresh modules, so it only counts them.
	It prints no frames that depend on a new address or bit rate.
	It leaves out the check, and so gives no result.

*--record* _FILE_, *--tag* _KEY_=_VALUE_, *--junit* _FILE_, *--report* _FILE_
	Keep the result in files; see *canvolt-record*(5).

*canvolt*(1) describes the common options.

# FINDINGS

These come in addition to those of *canvolt-check*(1).

[[ *check*
:< *Meaning*
|  *missing*
:  no module was found for a slot
|  *extra*
:  a device belongs in no slot
|  *serial*
:  the module in a slot is another one than stated
|  *repeated_serial*
:  one serial was given for two slots
|  *address*, *bitrate*, *setting*
:  a module of the rack differs from the file in this

# A STATION

A complete station is installed in _/usr/share/doc/canvolt/examples/station_, and
is in _man/examples/station_ of the source. Its script runs *apply*, waits for
the rack to be charged, checks it for a minute, and records each step in
_shift.jsonl_. To rehearse it without hardware, copy the folder and run:

	sh station.sh sim:rehearsal.bench R1 < labels.txt

This command then prints the shift's yield. A rack counts as good if its last
step was a *check* that passed. Faults of the station itself are left out.

	jq -s 'map(select(.outcome != "error")) | group\_by(.tags.rack) | map(last)++
| {racks: length, good: map(select(.command == "check" and .outcome == "pass")) | length}' shift.jsonl

# SEE ALSO

*canvolt-rack*(5), *canvolt-check*(1), *canvolt-wait*(1), *canvolt-flash*(1)
