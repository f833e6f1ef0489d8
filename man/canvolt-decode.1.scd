canvolt-decode(1)

# NAME

canvolt-decode - turn frames into engineering values

# SYNOPSIS

*canvolt decode* [_SOURCE_...]

# DESCRIPTION

*decode* prints the values in each frame that comes from a known device.

```
$ echo 1E000003#3D41 | canvolt decode -f millswood
1E000003  millswood:3   voltage             voltage_V=15.681
```

It reads several logs one after the other, or several interfaces at once. With no
_SOURCE_ it reads standard input. It sends nothing. Output is flushed whenever input would block.
Kernel error frames become *bus_error* records, with *errors* in words.

*-d*, *--device* _DEVICE_; *-m*, *--message* _NAME_
	Print only these devices or messages. A device that is named by its serial is
	printed from the moment that it states the serial.

*--changes*
	Print only the values that have changed since the device last sent the message.

*-a*, *--all*
	Also print the frames that were not decoded, as *unknown* records with their *data*.

*--strict*
	Exit 1 if a line is damaged or frames were lost, or if a table lacks a column
	or a sender's first values.

*--for* _TIME_
	End after this long.

*--dbc* _FILE_[*,bus=*_NAME_]
	The messages of a DBC file as one more device; see *canvolt-dbc*(5).

*--table* [*--every* _TIME_]; *--influx*
	CSV for a spreadsheet, or InfluxDB's line protocol; see below.

# DETECTION

The families share identifiers with each other and with other makers' devices.
So canvolt does not name a device because of an identifier. It looks for
evidence in the frames, separately on each bus and in each file:

- The length, the fixed bits and the ranges of the values fit the message.
- The same address sends other messages of the family, and their values agree.
- A counter counts, a question gets its answer, or the period is the documented one.

Repeating one frame adds no evidence. Frames that do not fit, values that jump
and an address that drifts count against a device. Its health does not count.

A bus with more foreign traffic needs more evidence. On a quiet bus, three frames
of one well-structured message are enough. In a vehicle it takes two kinds of
evidence, and a valence or brusa device must send two of its messages. A host's
requests count there only beside a device of their family, with a password, or
if the log marks them as sent. Some messages have too little structure to
confirm a device: sech *details*, and valence *soc*, *identity*, its flags and
its insulation values.

With *-f* _FAMILY_, frames of the right form on the family's identifiers are
decoded without evidence. Use it only if you know that the family is there.
canvolt suggests it on standard error when there is good evidence, but not enough.
It also names modules that were moved to other identifiers; see *canvolt-scan*(1).

A file is read up to 16,384 frames ahead, so that its first frames are decoded
in order. A sender that is confirmed later still gets them, out of order. On a
pipe, only a frame whose sender is unconfirmed waits, for less than a second,
and others pass it. With *-f* nothing waits.

When two senders share an identifier, standard error says so. A frame is left
out only if it can be told from the device's own frames. If both senders look
like the device, as two modules at one address do, the frames of both are
decoded.

# SUSPECT VALUES

A faulty module can send a number that its sensor cannot give. For example, an
open sense wire puts the voltage of two cells on one input:

```
$ echo 42A#0501002000000050 | canvolt decode -f sech 2>/dev/null
42A       sech:2.10     cells               cell_16_V=2.5000 cell_17_V=0.0000 cell_18_V=null suspect_cell_18_V=6.2500
```

Such a number is null under its own key, so a script never takes it for a
measurement. It is shown under the same key with *suspect\_* in front, and
standard error gives the reason. The other values and the alarms of the frame
stay. If values contradict each other, such as a minimum above its maximum, each
of them is suspect. The rule is the same in every subcommand and format, with or
without *-f*, and in the library.

# TABLE

*--table* writes CSV with a *time* column and one for each _DEVICE_*/*_KEY_, such
as _valence:1/soc_pct_. A device name that is on several buses has its bus in
front. Requests and bus errors have no column. The input must have times.

There is a row for each time at which a device spoke. With *--every*, there is
one for each multiple of _TIME_, up to the first that holds the last frame. A
row has the latest values at its time, and nothing is averaged.

Without *--every*, the table of a large rack can grow to gigabytes. When the rows
pass 100 MB, canvolt warns on standard error. For a file, that is before it has
written any of them.

A value is carried forward while it is fresh, by the same rule that *check* uses.
After that the cell is empty, as it is for null. A suspect value has a column of its own. An empty list is
*none*. A text that begins with =, +, - or @ has an apostrophe before it, so that
a spreadsheet does not run it.

From files, and from a pipe that delivers a log at full speed, the table has
every column, since the rows wait in _$TMPDIR_ until the input ends. On a bus or
a slow pipe, the header comes 3 s after the first record, and rows follow within
about a second. A column that appears later is left out and named on standard
error. To have them all, record with *canvolt log* and make the table from that.
Ctrl-C on a bus or a pipe still writes the rows so far.

A sender that is confirmed late is missing from the rows that are done by then.
A note names it, with the *-f* that has all its values.

No value is carried across a jump of the logger's clock.
Where the time goes back by more than a second, the table starts afresh under
the same header. A silence of more than 100,000 rows is skipped. A note tells of
each. The limit is 65,536 columns.

# LINE PROTOCOL

*--influx* writes a line for each record that has a value. The measurement is the
family, or a DBC's device, or *bus* for what belongs to no device. The tags are
*bus*, *device* and *message*, and *from=host* on a request. The time is in
nanoseconds. Where the input has none, the server stamps the line, and keeps
only the last of those that arrive together.

A field has one type in every run. Numbers are floats, lists are strings with
commas, and null is left out. A DBC signal's text goes to a field of its own,
such as _Mode:text_, and so do the exact digits of an integer beyond 2^53. A
backslash in a name becomes a slash.

These two commands send a log to InfluxDB 1, in parts of a size that it takes.
They were checked against version 1.6:

	curl -fsS localhost:8086/query -d 'q=CREATE DATABASE bench'

	canvolt decode pack.log --influx | split -l 5000 --filter "curl -fsS 'localhost:8086/write?db=bench' --data-binary @-"

For a live bus, have Telegraf run *canvolt decode can0 --influx* as the command
of its _inputs.execd_; that has not been tried.

# EXAMPLES

```
candump can0 | canvolt decode --json | jq .current_A
canvolt decode pack.log -f valence,voltage-scale=2 -m info --changes
canvolt decode pack.log --dbc tests/data/load.dbc --table --every 1s >pack.csv
```

# SEE ALSO

*canvolt*(1), *canvolt-dbc*(5)
