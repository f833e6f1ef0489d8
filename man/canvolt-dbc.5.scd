canvolt-dbc(5)

# NAME

canvolt-dbc - how canvolt reads a DBC file

# SYNOPSIS

*--dbc* _FILE_[*,bus=*_NAME_][*,*_ROLE_*=*_SIGNAL_]...

# DESCRIPTION

*--dbc* makes the messages of a DBC file one more device, such as a shunt or a
cycler. _load.dbc_ is *dbc:load*, and a bare *dbc* is all such devices. A
record's *message* and its keys are the file's own names, so limits and plots
take signal names. canvolt sends nothing to such a device.

The option can be repeated, for more files or for one file on more buses. With
*bus=*_NAME_ the file is used only on that bus. A frame on one of its
identifiers is always decoded by the file, even if a built-in family could read
it. If two files have the same identifier, the first one is used, and a note
says so. *-f dbc* turns off every built-in family.

# ROLES

A DBC file does not say which signal is the voltage of a module, and which is
only its charge limit. Give the signals roles, and the module works like a
built-in family in every subcommand that reads values.

```
$ canvolt decode tests/data/bms.log --dbc tests/data/bms.dbc,voltage=PackVolts
1700000000.000000  can0  500       dbc:bms       Pack                PackVolts=16550[mV] PackAmps=-2500[mA] PackTemp=25[degC] Charge=80.5[%] voltage_V=16.550
...
```

Write the roles after the name of the file, with commas between them:

*voltage=*_SIGNAL_
	The signal also appears as *voltage_V*. Its unit may be V, mV or kV.

*current=*[*-*]_SIGNAL_
	The signal also appears as *current_A*. Its unit may be A, mA or kA. canvolt
	counts a charging current as positive. If the module counts the other way,
	put *-* before the name.

*temperature=*_SIGNAL_
	The signal also appears as *temperature_C*. Its unit may be degC, K or degF.

*soc=*_SIGNAL_
	The state of charge. The signal also appears as *soc_pct*.

*cells=*_PATTERN_
	The signals also appear as *cell_1_V*, *cell_2_V* and so on. They may be
	spread over several messages, or multiplexed. The numbers in their names give
	their order, and the first is cell 1 even if it is named _Cell0_. If several
	messages use the same names, the number in the name of the message counts
	first. A signal that is not a voltage, or has no number, is left out with a
	note.

*alarms=*_PATTERN_
	Each of these signals is an alarm when it is not 0. Its name is then listed
	under *alarms*, and *--ignore-alarm* takes that name.

*storage=capacitor*|*battery*
	Tells *canvolt-health*(1) how to measure the module.

A _PATTERN_ may have *\**, *?* and *[0-9]*, as in the shell, so put it in quotes.
You can repeat *cells=* and *alarms=* to add more signals. A multiplexor that
fits a pattern is left out. Write
_Message.Signal_ if several messages have a signal of that name. Letter case
does not count. A role that fits no signal is an error, which lists the nearest
names.

The signals keep their own names too. If a signal has no unit, canvolt looks at
the end of its name, as in _Cell1_mV_. Otherwise it assumes the common unit and
says so. A value that the file names, such as "no sensor", is null under the
common key. So is the highest count of an unsigned signal of 16 bits or more,
such as FFFF, which many modules send for "not available". A state of charge may
use that count.

*check* requires every message that has a role, and each of its multiplexed
pages, unless *GenMsgSendType* says that the message is not cyclic. *--count*
counts the device as a module, unless its only role is the current, as for a
shunt. canvolt does not compare the sum of the cells with the voltage, since the
file does not say how the cells are connected.

*A DBC file gives canvolt no limits.* A cell at 0 V passes *check* unless the
module raises an alarm, or you give a limit such as *--min cell_min_V=2.5*. While
one cell is null, a limit on *cell_min_V*, *cell_max_V* or *cell_spread_V* fails.
If the file describes more cells than the module has, name only those that it
has in *cells=*.

A frame that is too short for a signal with a role fails *check*, unless that
signal is a cell or a float. A frame with no data at all is taken for a request.

Without roles, canvolt does not guess. *monitor* shows a voltage, current or
temperature only if the file has just one signal of that kind. *check* says
under *not_seen* that it judged no alarms.

One signal cannot be several cells. Some modules send a cell's number in one
signal and its voltage in another. Describe those in the file as a multiplexor
with one signal for each cell.

## Storing roles in the file

*canvolt dbc --dbc* writes a copy of the file with the roles as attributes, so
that a team states them once. A role on the command line replaces the stored
role of the same kind. Any DBC editor can set the attributes too:

	BA\_ "CanvoltStorage" "battery";++
BA\_ "CanvoltRole" SG\_ 1280 PackVolts "voltage";

The values of *CanvoltRole* are _voltage_, _current_, _-current_, _temperature_,
_soc_, _cell_ and _alarm_.

# VALUES

Integers
	Signed or not, in either byte order, of 1 to 64 bits, anywhere in a frame of
	up to 64 bytes. Factor and offset are applied in decimal, exactly, so a value
	has as many decimals as they have.

Floats
	Of 32 or 64 bits, by *SIG_VALTYPE\_*, with the fewest digits that give the
	same float. NaN and infinity are null. SavvyCAN's marks *@2*, *@3*, *@5* and
	*@6* are read too.

Value tables
	A raw value that *VAL\_* names is shown as that text. If the signal has no
	unit and no scale, and the table names 0 or 1, it is an enumeration, and
	limits and plots use its number. Otherwise the text is a code such as "no
	sensor", and no measurement. For a signed signal, the table may give a value
	without its sign, such as 255 for -1. Limits and plots then use 255 too.

Multiplexing
	Simple, and extended by *SG_MUL_VAL\_*, with ranges and up to 16 levels. A
	record has the multiplexors and the signals that they select.

Short frames
	A signal that the frame does not hold whole is null, so a limit on it fails.

Units
	Text output has them in brackets after the number, and *--csv* in its _unit_
	column. JSON has the numbers alone.

Decoding does not use the range _[min|max]_, since tools fill it in too
carelessly. *encode* keeps to it, unless you give *--force*.

# NAMES

*SystemSignalLongSymbol* and *SystemMessageLongSymbol* replace the short names.
A signal named _time_, _bus_, _id_, _device_, _message_ or _request_ has the key
_Message.time_, and so on. So has a signal that is named like a common key of
its message, such as _voltage_V_. If several messages have a signal of the same
name, it is written in that way too wherever all of a device's values appear
together, as in a table. A second message of one name becomes _Message\_2_, and
a note says so.

# CYCLE TIMES

*GenMsgCycleTime* says how long a message's values are fresh, unless
*GenMsgSendType* says that it is sent only on events or while active. Without
it, the period is learnt from the bus. A message that never comes does not fail
*check*, since a file often describes a whole network. To require such a
message, put a limit on one of its signals.

# J1939

A message is J1939 if its *VFrameFormat* is _J1939PG_, or if it has none and the
file's *ProtocolType* is _J1939_. It then matches its PGN at any priority, for
any destination and from any source. If several messages fit, the one with the
most similar identifier is used. A frame that two messages fit equally well is
not decoded. Several sources of one message count as one device; a note says so,
and *id* tells them apart. *--influx* gives each source its own series, with the
tag *source*. Messages that a transport protocol splits over several frames are
not decoded.

# FORM AND FAULTS

The file may be UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends. In
another code page the values are right, but letters outside ASCII are not. The
header, the semicolons and the mark for 29 bits on an identifier above 7FF may
be missing. Comments may run over lines, and a statement may come before the
message that it is about. Unknown sections are skipped, and so are
statements about messages and signals that the file does not have. A
*SIG_VALTYPE\_* or *SG_MUL_VAL\_* for a signal that its message lacks gets a note,
since a misspelt name there leaves the real signal misread.

A faulty signal or message is named with its line on standard error and skipped,
and the rest works. These are faults:

- a line that cannot be read;
- a signal that ends beyond its message's length, has a factor of 0, or lacks
  its multiplexor;
- a second signal of one name in a message, or a second message on one identifier;
- signals under a *BO\_* line that is mistyped or commented out.

canvolt names the first 100 faults, and counts the rest. A file without any
message is an error.

# LIMITS

[[ Files
:[ 64, of 32 MiB each
|  Messages in a file
:  20,000
|  Signals in a message
:  8,192
|  Cells, or alarms, of a module
:  2,048
|  A name, a unit or a value's text
:  cut to 256 bytes
|  A factor or an offset
:  cut to 18 digits
|  A scaled float, or a scale beyond 1e±40
:  rounded to 9 or 15 digits, where 18 do not hold it

# SEE ALSO

*canvolt*(1), *canvolt-decode*(1), *canvolt-dbc*(1)
