canvolt-scan(1)

# NAME

canvolt-scan - list the devices on a bus or in a log

# SYNOPSIS

*canvolt scan* _SOURCE_

# DESCRIPTION

Prints a *found* record for each device, with *serial*, *firmware*, *label* and
*state*: *ok*, *unassigned*, *bootloader*, *duplicate* or *lost*. It exits 3 if
there is none. A log is scanned passively.

It changes no setting, except to restore one that a killed run has left changed; see
*canvolt-maxwell*(7). It listens first: for 0.7 s, or for 3.7 s once it hears a
valence BMS. It then asks
until several rounds bring nothing new, since replies can collide. A valence BMS
states one module's identity every 600 ms, so a scan of many shows only some
serials; *canvolt-read*(1) waits for all.

*--passive*
	Send nothing.

*--save-rack* _FILE_
	Write a rack file for what is there; see *canvolt-rack*(5). It holds the
	addresses, labels and firmware. From a live bus it also holds the bit rate and
	the settings that can be read. If a device has no address of its own or is in
	its bootloader, nothing is written and the exit status is 1.

*--thorough*
	Also ask every address in turn, and look for modules that were moved to other
	identifiers; see below. That takes about half a minute, mostly for
	millswood's 65,535 addresses.

*--bitrate* auto
	Listen first, and ask only on a bus that is silent. The link stays at the rate
	that was found, or goes back as it was. See *canvolt-links*(7) for the steps.

# WHEN NOTHING IS FOUND

If there is no device, canvolt says what it heard instead, what the likely cause
is, and what to try next. So do *read*, *check*, *health*, *monitor* and *plot*.

[[ *What was heard*
:[ *Likely cause*
|  nothing
:  no power, no connection, or modules that listen on other identifiers
|  only error frames
:  a wrong bit rate, missing termination or a wiring fault
|  only a host's requests
:  the modules are off, or have other addresses
|  unknown frames
:  other makers' devices; use *stats* to list them and *--dbc* to decode them

A maxwell module can be moved to another node, a sech module can be given an
offset, and both can use 29-bit identifiers. canvolt recognises the frames of
such modules, also beside other devices, and prints the *-f* that reads them:

```
$ for n in 1 2 3 4 5; do echo 289#00000041C409E204; done | canvolt decode 2>&1
canvolt: 5 of 5 frames not decoded; --all shows them
canvolt: heard maxwell:1 on other identifiers; to read it, use -f maxwell,ucm-node=5
```

Cyclic frames do not show everything. They do not show a maxwell module's master
node, which is needed to send to it. They do not show which part of a sech
identifier is the offset and which is the address, so canvolt takes the roundest
offset that fits. A module's reply to a question shows both.

*--thorough* therefore also asks for serial numbers on maxwell's master nodes 0
to 15, with 11 and 29 bits, and on sech's identifiers with 29 bits and no
offset. It finds a sech module with 11 bits at any offset. A silent module
elsewhere in the 29-bit range cannot be found.

These questions go out on identifiers such as 007, 087 and 107. The gate refuses
those on which it has heard another device, but it cannot know of another
maker's device that only listens there. Take such devices off the bus first.

# BYSTANDERS

The families' identifiers overlap, so a question to one can be a command to
another, and so can the answer. Every frame of every subcommand but *replay*
therefore passes a gate. It asks each family, also one that *-f* leaves out, what
its devices would make of the frame and of the answers to it. Where *-f* moves a
family to other identifiers, the default ones are still guarded against the
other families, since a new module comes with them.

[[ *Frame*
:[ *Would be taken*
|  ioxus request or command to group _G_, for an odd module or for all
:  by sech _G_.2 or _G_.12 for a change of its automatic sending
|  sech service request on 600 or 610
:  by valence BMS 2 or 1 for its charger's status
|  sech service request on 618
:  by brusa charger 1.1 for its control message
|  cell voltages of sech 4.2, 4.4 or 4.6
:  by valence BMS 2, 3 or 4 for a request to close the charge contactor
|  cell voltages of sech 8.7, 8.15, 9.7 and so on
:  by maxwell modules for commands, such as a change of their nodes

If a device would be changed, the gate finds out whether it is there. One that
always talks is listened for; one that can be silent is asked five times within
*--timeout*, and twice more before each later round of polling. The frame goes
out only if the device is absent, and if no foreign node was heard on its identifier.

Otherwise canvolt takes another way where there is one; see the family's page.
A question that is left out is named on standard error, with the bystander. A
device that cannot be asked is not found, which *check* tells from one that is
absent. A command that is barred is refused with status 1.

*scan* itself shows a question that a listed device keeps from being asked in that
device's record. A valence BMS has *blocks="ioxus on 0C2"*, because ioxus group 12
cannot be asked beside it. The warning on standard error then comes only with
*--thorough*, or if a module at its factory address could be missed.

A receive filter chooses which devices are listed and what is traced. It hides
nothing from the gate, or from a procedure that waits for an answer.

The gate cannot know of a device that is switched on between its question and
the frame, or of one that has other identifiers than the default ones or those
of *-f*. All this was checked in simulation only, with each command beside each
device of another family that shares an identifier on which one of them listens.

# EXAMPLES

```
canvolt scan sim
canvolt scan can0 --bitrate auto --json
```

# SEE ALSO

*canvolt*(1)
