canvolt-dbc(5)

# NAME

canvolt-dbc - how canvolt reads a DBC file

# SYNOPSIS

*--dbc* _FILE_[*,bus=*_NAME_]

# DESCRIPTION

*--dbc* makes the messages of a DBC file one more device, such as a shunt or a
cycler. _load.dbc_ is *dbc:load*, and a bare *dbc* is all such devices. A
record's *message* and its keys are the file's own names, so limits and plots
take signal names. canvolt sends nothing to such a device.

The option can be repeated, for more files or for one file on more buses. With
*bus=*_NAME_ the file holds only on that bus. Its identifiers are the file's,
whatever detection or *-f* would make of them. Where two files share one, the
first gets it, and a note says so. *-f dbc* turns off every built-in family.

# VALUES

Integers
	Signed or not, in either byte order, of 1 to 64 bits, anywhere in a frame of
	up to 64 bytes. Factor and offset are applied in decimal, exactly, so a value
	has as many decimals as they have.

Floats
	Of 32 or 64 bits, by *SIG_VALTYPE\_*, with the fewest digits that give the
	same float. NaN and infinity are null.

Value tables
	A raw value that *VAL\_* names is shown as that text. If the signal has no
	unit and no scale, and the table names 0 or 1, it is an enumeration, and
	limits and plots use its number. Otherwise the text is a code such as "no
	sensor", and no measurement. For a signed signal the table may give the bits
	without their sign, such as 255 for -1, and that is then the state's number.

Multiplexing
	Simple, and extended by *SG_MUL_VAL\_*, with ranges and up to 16 levels. A
	record has the multiplexors and the signals that they select.

Short frames
	A signal that the frame does not hold whole is null, so a limit on it fails.

Units
	Text output has them in brackets after the number, and *--csv* in its _unit_
	column. JSON has the numbers alone.

The range _[min|max]_ is not used, since tools fill it in too carelessly.

# NAMES

*SystemSignalLongSymbol* and *SystemMessageLongSymbol* replace the short names.
A signal named _time_, _bus_, _id_, _device_, _message_ or _request_ has the key
_Message.time_, and so on. Where all of a device's values come together, as in a
table, a name that several messages use is written in that way too. A second
message of one name becomes _Message\_2_, and a note says so.

# CYCLE TIMES

*GenMsgCycleTime* says how long a message's values are fresh, unless
*GenMsgSendType* says that it is sent only on events or while active. Without
it, the period is learnt from the bus. A message that never comes is not missed,
since a file often describes a whole network; a limit on one of its signals
makes *check* need it.

# J1939

A message is J1939 if its *VFrameFormat* is _J1939PG_, or if it has none and the
file's *ProtocolType* is _J1939_. It then matches its PGN at any priority, for
any destination and from any source. The nearest identifier wins, and a frame
that two messages fit equally well is not decoded. Several sources of one
message count as one device; a note says so, and *id* tells them apart.
Transport protocols are not put together.

# FORM AND FAULTS

The file may be UTF-8, UTF-16, UTF-32 or Windows-1252, with any line ends. In
another code page the values are right, but letters outside ASCII are not. The
header, the semicolons and the mark for 29 bits on an identifier above 7FF may
be missing. Comments may run over lines, and a statement may come before the
message that it is about. Unknown sections are passed over, and so are
statements about messages and signals that the file does not have. A
*SIG_VALTYPE\_* or *SG_MUL_VAL\_* for a signal that its message lacks gets a note,
since a misspelt name there leaves the real signal misread.

A faulty signal or message is named with its line on standard error and skipped,
and the rest works. Faults are: what cannot be read, a signal beyond its
message's length, a factor of 0, a missing multiplexor, a second signal of one
name in a message, a second message on one identifier, and signals under a *BO\_*
line that is mistyped or commented out. The first 100 are named, and the rest
counted. A file without any message is an error.

# LIMITS

[[ Files
:[ 64, of 32 MiB each
|  Messages in a file
:  20,000
|  Signals in a message
:  8,192
|  A name, a unit or a value's text
:  cut to 256 bytes
|  A factor or an offset
:  cut to 18 digits
|  A scaled float, or a scale beyond 1e±40
:  rounded to 9 or 15 digits, where 18 do not hold it

# CHECKED

Twenty files from the tests of cantools and from opendbc give the same values as
canmatrix on random frames. No DBC has been used with hardware.

# SEE ALSO

*canvolt*(1), *canvolt-decode*(1), *canvolt-dbc*(1)
