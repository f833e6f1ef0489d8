canvolt-scan(1)

# NAME

canvolt-scan - list the devices on a bus or in a log

# SYNOPSIS

*canvolt scan* [_OPTION_...] _SOURCE_

# DESCRIPTION

*scan* shows which devices are there, with their addresses, serial numbers and
firmware. Run it first on a bus that you do not know.

```
$ canvolt scan sim
sim  maxwell:0     found  state=unassigned serial=015E20440900
sim  maxwell:1     found  state=ok serial=015E20440700 firmware=1.34 label=M12530P08360D0023
...
sim  sech:2.10     found  state=ok serial=4711 firmware=1.4
sim  millswood:3   found  state=ok
sim  valence:1     found  state=ok serial=UBMS000000001 firmware=4.3 blocks="ioxus on 0C2"
...
```

The exit status is 3 if there is no device. *state* is one of these:

[[ *ok*
:< The device has an address of its own.
|  *unassigned*
:  It has no address yet. Give it one with *canvolt-set-id*(1).
|  *duplicate*
:  Several devices have this address.
|  *bootloader*
:  It runs its bootloader and not its firmware. See *canvolt-flash*(1).
|  *lost*
:  Its BMS reports that it has lost contact with this module.

On a live bus, *scan* first listens for 0.7 s, or for 3.7 s if it hears a
valence BMS. Then it asks each family for its devices. Replies can collide, so
it repeats the questions until several rounds bring nothing new.

A valence BMS sends the identity of only one module every 600 ms. So a scan of a
large pack shows only some of the serial numbers. *canvolt-read*(1) waits for
all of them.

*scan* changes no setting, with one exception. If a killed run has left a
temporary setting in a maxwell module, *scan* restores the module's own.

# OPTIONS

*--passive*
	Send nothing. Only devices that send by themselves are found.

*--thorough*
	Also ask every address in turn, and look for modules on other identifiers.
	This takes about half a minute, mostly for millswood's 65,535 addresses.
	Read MODULES ON OTHER IDENTIFIERS first.

*--save-rack* _FILE_
	Write a rack file for what is there; see *canvolt-rack*(5). It holds the
	addresses, labels and firmware. From a live bus it also holds the bit rate and
	the settings that can be read. If a device has no address of its own or is in
	its bootloader, nothing is written and the exit status is 1.

*--bitrate* auto
	Find the bit rate. canvolt listens at each rate first, and sends only if the
	bus is silent at all of them. The interface stays at the rate that was
	found. If none is found, it goes back to its old rate. See
	*canvolt-links*(7).

*canvolt*(1) describes the common options.

# WHEN NOTHING IS FOUND

If there is no device, canvolt says what it heard instead, what the likely cause
is, and what to try next. So do *read*, *check*, *health*, *monitor* and *plot*.

[[ *What was heard*
:< *Likely cause*
|  nothing
:  no power, no connection, or modules that listen on other identifiers
|  only error frames
:  a wrong bit rate, missing termination or a wiring fault
|  only a host's requests
:  the modules are off, or have other addresses
|  unknown frames
:  other makers' devices; use *stats* to list them and *--dbc* to decode them

# QUESTIONS THAT ARE SKIPPED

canvolt does not send a question that another device would take for a command;
see THE GATE in *canvolt-rules*(7). That other device then has the key *blocks*.
In the example above, ioxus group 12 was not asked, because the valence BMS uses
its identifier 0C2.

*scan* also warns about this on standard error if you give *--thorough*, or if
it could miss a module at its factory address.

# MODULES ON OTHER IDENTIFIERS

A maxwell module can be moved to another node, a sech module can be given an
offset, and both can use 29-bit identifiers. canvolt recognises the frames of
such modules, also beside other devices, and prints the *-f* that reads them:

```
$ for n in 1 2 3 4 5; do echo 289#00000041C409E204; done | canvolt decode
canvolt: 5 of 5 frames not decoded; --all shows them
canvolt: heard maxwell:1 on other identifiers; to read it, use -f maxwell,ucm-node=5
```

Cyclic frames do not show everything. They do not show a maxwell module's master
node, which canvolt needs in order to send to it. They also do not show which
part of a sech identifier is the offset and which is the address, so canvolt
takes the roundest offset that fits. A module's reply to a question shows both.

*--thorough* therefore also asks for serial numbers on other identifiers. For
maxwell, it tries the master nodes 0 to 15, with 11 and with 29 bits. For sech,
it tries every offset with 11 bits, and no offset with 29 bits. It cannot find a
silent module anywhere else in the 29-bit range.

These questions use identifiers such as 007, 087 and 107. canvolt skips those on
which it has heard another device. But it cannot know about another maker's
device that only listens there. Take such devices off the bus first.

# EXAMPLES

```
canvolt scan can0 --bitrate auto --json
```

# SEE ALSO

*canvolt*(1), *canvolt-read*(1), *canvolt-stats*(1), *canvolt-rules*(7)
