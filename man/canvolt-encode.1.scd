canvolt-encode(1)

# NAME

canvolt-encode - build a message's frames from values

# SYNOPSIS

*canvolt encode* _DEVICE_ _MESSAGE_ [_KEY_=_VALUE_...] [_OPTIONS_]

# DESCRIPTION

*encode* prints the frames of any message of a family or of a DBC file, in the
form that *cansend* takes. Use it to write your own controller, or to make test
frames for one. It sends nothing.

```
$ canvolt encode maxwell:3 set_interval interval_ms=500 messages=status
49F#100A01FFFFFFFF03
$ canvolt encode sech:2.10 status voltage_V=144 alarms=warning
12A#0400A00500000000
```

A frame that you send yourself is not checked by canvolt's gate. It can close a
contactor or erase a firmware, and it can be a command to another family's
device. Run *canvolt explain* on it to see who else may take it. To change a
device, prefer *set*, *set-id* and *flash*, which also confirm the change.

_DEVICE_ is an address such as *maxwell:3*, or *dbc:load* for *--dbc load.dbc*.
A family alone means its broadcast. For ioxus, *group=*_N_ then names the group,
which is 1 by default. For sech, *string=*_N_ limits the broadcast to one
string.

# VALUES

Messages and keys have the names that *decode* prints, and *canvolt explain*
_FAMILY_ lists them. A key's unit may be left out. Write values as *decode* does:

- A number is in the key's unit. It may also be in hex, or have a unit of its own,
  as in *0x32*, *4100mV*, *1s* and *250k*. *null* means that there is no sensor.
- A switch is *true* or *false*, and a state is its name.
- A list has commas between its items, as in *alarms=warning,error*.
- An ioxus or valence voltage needs its scale from *-f*. Without that, give the
  raw value, as in *voltage_counts=13*.

A key that you leave out gets a neutral value: zero in its unit, false, an empty
list, or the first state. Where zero is not allowed or would do harm, it gets the
nearest allowed value or the factory's setting. For a family's command, canvolt
says on standard error which values it chose.

A value that does not fit is refused with status 2, and the message gives the
range. A measurement between two steps is rounded, and canvolt says so. A setting
in a family's command is never rounded.

Some messages have several frames, such as *cells*. Only the frames that hold
your keys are printed. A valence frame can hold the values of several modules.
The modules before yours then get zero.

In a DBC file, a multiplexed signal sets its multiplexor, and signals that cannot
share a frame get one each. Counters and checksums are not worked out. A message
of more than 8 bytes is a CAN FD frame, and so is one that the file marks as such.

# OPTIONS

*--reply*
	A maxwell or sech command has the same name as its reply. This builds the
	reply. It is not needed if you give a key that only the reply has.

*--force*
	Allows any value that fits its bits. Without it, a command's value must be in
	the document's range, and a DBC signal's in the file's _[min|max]_.

*-f*, *--family* _FAMILY_[,_OPTION_...]
	The family's options, such as other identifiers, a byte order or a scale.

*--dbc* _FILE_
	Makes this DBC file a device; see *canvolt-dbc*(5).

*--json*
	Prints one line of JSON for each frame, with *id*, *device*, *message*,
	*data* and *frame*.

# EXAMPLES

```
canvolt encode valence:1.2 cells cell_1_V=3.3 cell_4_V=3.31 | canvolt decode -f valence
canvolt encode ioxus set_interval group=2 interval=1s
```

# SEE ALSO

*canvolt*(1), *canvolt-explain*(1), *cansend*(1)
