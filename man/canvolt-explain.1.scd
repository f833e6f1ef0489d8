canvolt-explain(1)

# NAME

canvolt-explain - say what a frame, an alarm, a key or a message means

# SYNOPSIS

*canvolt explain* _FRAME_ [*-f* _FAMILY_] [*--dbc* _FILE_] [*--json*]++
*canvolt explain* _FAMILY_ [_NAME_...] [*--json*]

# DESCRIPTION

*explain* answers two questions that would otherwise need the vendor's document:
what do these bytes mean, and what does this alarm mean? It uses no bus.

```
$ canvolt explain 509#00100041C409E204
509#00100041C409E204

maxwell:1 status: likely
  Cyclic message 1, with the voltage, the middle tap, the temperature and the
  alarms.
  KEY            BYTES  HEX    RAW   SCALE            VALUE
  voltage_V      5,4    09 C4  2500  0.05 V           125.00
  tap_3_V        7,6    04 E2  1250  0.05 V           62.50
  temperature_C  3      41     65    1 C, offset -40  25
  alarms         0,1    00 10                         peak_delta
  * peak_delta: The module is out of balance. Its six sections of eight cells
    differ too much in voltage.
```

```
$ canvolt explain maxwell over_voltage
maxwell alarm over_voltage (error)
  Meaning:   The module's voltage is above its maximum. This can damage the
             cells and shorten their life.
  Threshold: voltage_V above 134.0.
  Remedy:    Do not use the module if the alarm lasts or keeps coming back.
  Messages:  status
  Section:   5.1.2 and 8.1
  Source:    Maxwell Technologies CAN Communication Specification for the
             BMOD0063 P125, firmware 1.34
```

# FRAMES

Paste the frame as you have it. Quote it if it has characters that the shell
would use. These are all the same frame:

	12A#0100A0051917002C++
cansend can0 12A#0100A0051917002C++
can0 12A [8] 01 00 A0 05 19 17 00 2C++
0x12A 01 00 A0 05 19 17 00 2C++
12A 8 1 0 A0 5 19 17 0 2C++
Standard ID: 0x12A DLC: 8 Data: 0x01 0x00 0xA0 0x05 0x19 0x17 0x00 0x2C++
CAN ID: 0x12A Data: 0x01 00 A0 05 19 17 00 2C

One line of any text log in *canvolt-formats*(5) works too, if it needs no
header. A single digit after the identifier is a length, if that many bytes
follow. The first line of the output shows how the frame was understood. With *-*
in place of the frame, each line of standard input is explained, up to 1 MiB.

The families' identifiers overlap, so a frame can have several interpretations.
They are printed best first, each with one of these words:

*declared*
	A file that you gave with *--dbc* describes the frame.

*likely*
	Its fixed bytes are right, and its values agree with each other.

*possible*
	It fits, but another maker's frame could look the same.

*unlikely*
	It has a value or a fixed byte that a working device does not send. The
	reason is given. A faulty device may still be the sender.

*ruled out*
	The family uses this identifier, but not with this length or these bytes.

One frame cannot prove who sent it. *decode* and *scan* use the earlier frames on
the bus too, so they can come to another result.

In the table, *BYTES* counts from 0. For a number in several bytes, the most
significant comes first, so *5,4* is little-endian, and *HEX* reads as one number.
*VALUE* is *RAW* times *SCALE*, plus any offset.

# ALARMS, KEYS AND MESSAGES

_FAMILY_ alone lists all its alarms, keys and messages with their meaning. A
_NAME_ adds the vendor's threshold, the vendor's remedy, and the section of the
vendor's document. Where the document gives no threshold or remedy, *explain*
says so. The same text is in the family's page, such as *canvolt-maxwell*(7).

Write the name as canvolt prints it, such as *cell_17_V*. Letter case does not
matter, and a key's unit may be left out. With no _FAMILY_, the name is looked up
in all of them.

# OPTIONS

*-f*, *--family* _FAMILY_[,_OPTION_...]
	Tries only this family. Its options apply, such as other identifiers, a byte
	order or a scale; see the family's page.

*--dbc* _FILE_
	Also reads the frame by this DBC file; see *canvolt-dbc*(5).

*--json*
	Prints one line of JSON for each interpretation or name.

	An interpretation has *frame*, *device*, *message*, *request*, *likelihood*,
	*reason*, *meaning* and *notes*. Its *values* are those that *decode* prints.
	Each of its *fields* has *key*, *value*, *bytes*, *bits*, *hex*, *raw*,
	*scale*, *offset*, *unit* and *meaning*.

	A name has *family*, *kind*, *name*, *meaning*, *section*, *source*, and
	either *keys* or *messages*. An alarm also has *severity*, *threshold* in
	words, *thresholds* as numbers, and *remedy*. *summary* names the flag that
	is set along with it, and *latch_of* the alarm that a latched flag remembers.
	What the document does not give is null.

# EXIT STATUS

0 if the frame or name was explained, 3 if no family can read the frame, and 2
if the text is neither a frame nor a known name.

# SEE ALSO

*canvolt*(1), *canvolt-decode*(1), *canvolt-encode*(1)
