canvolt-decode(1)

# NAME

canvolt-decode - turn frames into engineering values

# SYNOPSIS

*canvolt decode* [_OPTION_...] [_SOURCE_...]

# DESCRIPTION

*decode* prints the values in each frame that comes from a known device. Each line
has the time, the bus, the identifier, the device, the message and the values:

```
$ canvolt decode tests/data/balancer.log
1700000000.250000  can0  1E000003  millswood:3   voltage             voltage_V=15.681
1700000000.251000  can0  1E080003  millswood:3   cells               cell_1_V=3.920 cell_2_V=3.922 cell_3_V=3.918 cell_4_V=3.921
```

It reads several logs one after the other, or several interfaces at once. With
no _SOURCE_ it reads standard input, so you can pipe *candump*(1) into it. It
prints its output as soon as the input pauses, so the next program in a pipe
gets it at once.

*decode* sends nothing. It therefore shows no values of a device that only
answers questions; use *canvolt-read*(1) for those. An error frame becomes a
*bus_error* record, with its causes in words under *errors*. An impossible
number is shown as a suspect value; see *canvolt-rules*(7).

# OPTIONS

*-d*, *--device* _DEVICE_
	Print only this device. It can be repeated. If you name a device by its serial
	number, it is printed from the moment when it sends that number.

*-m*, *--message* _NAME_
	Print only this message, such as *status*. It can be repeated.

*--changes*
	Print only the values that have changed since the device last sent the
	message.

*-a*, *--all*
	Also print the frames that were not decoded, as *unknown* records with their
	*data*.

*--strict*
	Exit with status 1 if a line of the log is damaged or frames were lost. With
	*--table*, also do so if a column or a device's first values had to be left
	out.

*--for* _TIME_
	End after this long.

*--table*
	Write CSV for a spreadsheet, with one column for each value. See TABLE.

*--every* _TIME_
	With *--table*, write a row at this interval.

*--influx*
	Write InfluxDB's line protocol. See INFLUXDB.

*canvolt*(1) describes the common options, such as *-f*, *--dbc*, *--from* and
*--json*.

# DETECTION

The families share identifiers with each other and with other makers' devices.
So an identifier alone does not tell canvolt which device sent a frame. It looks
for evidence in the frames, separately on each bus and in each file:

- The length, the fixed bits and the ranges of the values fit the message.
- The same address sends other messages of the family, and their values agree.
- A counter goes up, a question gets its answer, or the period is the documented
  one.

Repeating one frame adds no evidence. Frames that do not fit, values that jump
and an address that keeps changing are evidence against a device. Alarms are not,
so a faulty device is found too.

The more foreign traffic a bus has, the more evidence canvolt needs. On a quiet
bus, three frames of one message with a clear structure are enough. In a
vehicle, it needs two kinds of evidence, and a valence or brusa device must send
two of its messages. There, a host's request is decoded only if a device of its
family is present, if the request has a password, or if the log marks it as
sent.

Some messages have too little structure to prove that a device is there. These are
sech's *details*, and valence's *soc*, *identity*, flags and insulation values.

With *-f* _FAMILY_, canvolt needs no evidence. It decodes every frame of the
right form on the family's identifiers, so use it only if you know that the
family is there. When there is good evidence but not enough, canvolt suggests
*-f* on standard error. It also reports modules that were moved to other
identifiers; see *canvolt-scan*(1).

## The order of the output

canvolt needs a few frames to recognise a device. In a file it looks up to 16,384
frames ahead, so the device's first frames are printed in their place. If it
recognises a device only later, it prints those first frames then, out of order.

On a pipe, a frame from a sender that is not yet recognised waits for less than a
second. Other frames are printed meanwhile. With *-f*, no frame waits.

## Two senders on one identifier

Standard error reports this. canvolt skips the other sender's frames only if it
can tell them from the device's own. If both senders look like the device, as
two modules at one address do, it decodes the frames of both.

# TABLE

```
$ canvolt decode tests/data/balancer.log --table
time,millswood:3/cell_1_V,millswood:3/cell_2_V,millswood:3/cell_3_V,millswood:3/cell_4_V,millswood:3/voltage_V
1700000000.250000,,,,,15.681
1700000000.251000,3.920,3.922,3.918,3.921,15.681
```

The input must have times. Each column is named _DEVICE_*/*_KEY_. If the same
device name is on several buses, the name of the bus comes first. A suspect
value has a column of its own. Requests and bus errors have none. The limit is
65,536 columns.

There is a row for each time at which a device sent something. For a large rack
that can be gigabytes, so canvolt warns when the rows pass 100 MB. For a file, the
warning comes before any row is written. With *--every*, there is a row for each
multiple of _TIME_ instead, until the last frame is included.

A row has the latest values at its time. Nothing is averaged. A value is
repeated in later rows while it is fresh; see *canvolt-rules*(7). A stale or
null value is an empty cell, and an empty list is *none*. A text that begins
with =, +, - or @ gets an apostrophe in front, so that a spreadsheet does not
take it for a formula.

From a file, or from a pipe that delivers a log at full speed, the table has every
column. canvolt keeps the rows in _$TMPDIR_ until the input ends.

On a live bus or a slow pipe, the header is written 3 s after the first record.
Each row then follows within about a second, and Ctrl-C writes the remaining
rows. A value that first appears after the header gets no column, and standard
error names it. To get every column, record with *canvolt log* and make the
table from the log.

Standard error also reports these cases:

- A device was recognised late, so it is missing from the earlier rows. The note
  gives the *-f* that includes all its values.
- The logger's clock jumped. No value is repeated across the jump. If the time
  goes back by more than a second, the rows start again under the same header.
- A silence would fill more than 100,000 rows. These rows are skipped.

# INFLUXDB

```
$ canvolt decode tests/data/balancer.log --influx -m voltage
millswood,bus=can0,device=millswood:3,message=voltage voltage_V=15.681 1700000000250000000
```

There is a line for each record that has a value. The measurement is the family,
the device of a DBC file, or *bus* for a record without a device. The tags are
*bus*, *device* and *message*. A request also has *from=host*.

The time is in nanoseconds. If the input has no times, the server uses its own
clock. It then keeps only the last of the lines that arrive together.

A field has the same type in every run. Numbers are floats, lists are strings
with commas, and null is left out. The text of a DBC signal goes to a field of
its own, such as _Mode:text_. So do the exact digits of an integer above 2^53. A
backslash in a name becomes a slash.

These two commands send a log to InfluxDB 1, in parts of 5,000 lines:

	curl -fsS localhost:8086/query -d 'q=CREATE DATABASE bench'

	canvolt decode pack.log --influx | split -l 5000 --filter "curl -fsS 'localhost:8086/write?db=bench' --data-binary @-"

For a live bus, give *canvolt decode can0 --influx* to Telegraf as the command
of its _inputs.execd_.

# EXAMPLES

```
candump can0 | canvolt decode --json | jq .current_A
canvolt decode pack.log -f valence,voltage-scale=2 -m info --changes
canvolt decode pack.log --dbc tests/data/load.dbc --table --every 1s >pack.csv
```

# SEE ALSO

*canvolt*(1), *canvolt-explain*(1), *canvolt-formats*(5), *canvolt-dbc*(5)
