canvolt-formats(5)

# NAME

canvolt-formats - the log formats that canvolt reads

# DESCRIPTION

Every subcommand that reads a log takes any of the formats below. canvolt
recognises the format by the file's content, and never loads a file whole. For
any other text with one frame on each line, give a pattern; see LINE PATTERNS.

```
$ echo 't=12.120 <351> 14:02:E8:03' >board.txt
$ canvolt log 'board.txt,line=t={time} <{id}> {data}'
(0000000012.120000) can0 351#1402E803
```

A file may be compressed with gzip. A text file may be UTF-8, UTF-16 or UTF-32,
with any line ending and with or without a byte-order mark. It may use lower
case, tabs, no-break spaces or decimal commas, and its header may be missing.
*canvolt-evidence*(7) says which formats were checked on real files.

# FORMATS

candump
	Log files, bare frames such as *123#0102*, and the screen output with any of
	candump's options. Each line may have a prefix from the system journal. A
	title, shell prompts and *^C* are skipped.

Vector ASC and BLF
	Events other than frames are skipped, and so are requests to send. A line
	without a time between the frames counts as damaged, unless it is a header
	or starts with *//*. If an ASC line has a message's name, the identifier is
	taken from the *ID =* at its end. Times in an ASC trigger block can count
	from the file's date or from the block's date. canvolt takes the one that
	puts the first frame nearer to the block's date.

PEAK TRC 1.0 to 3.0
	The adapter's status lines are skipped, except for overruns. A J1939
	message of more than 8 bytes is reported and skipped.

ASAM MDF 4
	Logs of CAN frames, compressed or not. They may be finalized, or unfinalized
	as a CANedge leaves them. Groups of frames are merged by time. A file that
	holds only decoded signals is refused.

BUSMASTER
	CAN and J1939 logs, in hexadecimal or decimal, with any of the three kinds
	of time.

CSS CL1000, CL2000 and CL3000
	With any of the logger's time formats and separators.

IXXAT MiniMon, Kvaser CanKing, python-can's printed form
	The text that these programs save. A CanKing frame that runs over several
	lines is reported and skipped.

Kvaser Memorator, PCAN-Explorer, CRTD, Microchip CAN BUS Analyzer, CarBus Analyzer
	Their text logs. Triggers, comments and requests to send are skipped. Times
	are those on the lines; a date in the header is not added to them. CarBus
	Analyzer's column of flags is not read, so all its frames are data frames.

Arduino prints
	What the examples of MCP_CAN, arduino-mcp2515 and FlexCAN_T4 print, and any
	line with *ID:* and *Data:*. Other text between the frames is skipped. If a
	serial monitor has put the time of day before each line, that time is used.
	Lines of bare numbers are read as identifier, length and data, with or
	without a time in front.

ZLG
	The tables of CANTest, CANPro and CANalyst's tool, in GBK or UTF-8.

Other tables
	The CSV of SavvyCAN, python-can, cabana and panda, and any table whose
	header names an identifier and data. Columns may be in any order, between
	commas, semicolons, tabs or bars. Whole numbers may end in *.0*, as pandas
	saves them. A SavvyCAN time just below 2^64 is a time just before zero.

pcap and pcapng
	With SocketCAN frames: bare, behind a Linux cooked header, or as Wireshark
	exports them. Identifiers in the wrong byte order are corrected.

The first channel of a file is called *can0*. In a format that counts from 1, a
channel 0 is also *can0* if it comes first. An identifier above 7FF is always
extended. CAN XL frames are counted and skipped. An error frame that is not from
SocketCAN becomes a *bus_error* without details.

Times are kept to the microsecond. They keep rising past midnight, and when an
adapter's counter overflows. If a log starts at a negative time, its times are
counted from its first frame.

# LINE PATTERNS

Add *,line=*_PATTERN_ to the file's name, or to *-* for standard input, and put
the whole argument in quotes. Write the pattern like one line of the file, with
these fields in place of its values. *{id}* and *{data}* are required.

*{id}*
	The identifier, with or without *0x*. It is extended if it is above 7FF, if
	*{flags}* says so, or if it has eight digits while others have fewer.

*{data}*
	The data bytes. They may be joined, or separated by blanks or one of
	*: . , - ;* and each may have *0x*. A byte that stands alone may lack its
	leading zero. *RTR* or *remote request* here makes it a remote frame.

*{time}*
	A number, a time of day, or a date with a time. A number with a fraction is
	taken as seconds. For a whole number canvolt guesses the unit and says so,
	unless the pattern has one, as in *{time} ms*, or you add *,unit=ms*.

*{len}*
	The number of data bytes, in decimal. A line with another number of bytes is
	reported as damaged, unless it is padded to eight.

*{bus}*
	The name or number of the bus.

*{dir}*
	*Rx*, *Tx*, *R* or *T*.

*{flags}*
	Any of the words *Rx*, *Tx*, *S*, *Std*, *Standard*, *X*, *E*, *Ext*,
	*Extended*, *R*, *RTR*, *Remote*, *D*, *Data*, *FD*, *BRS*, *ESI*, *Error* and
	*ErrorFrame*, or none of them.

*{number}*
	A whole number that does not matter, such as a line's index.

*{skip}*
	Text that does not matter. It runs up to the next text of the pattern, or to
	the line's end. If only a blank and another field follow it, it is one word.

Any other text in the pattern must be in the line too, in any letter case.
A blank matches any number of blanks or tabs. Numbers are hexadecimal, unless
the first lines show that they are decimal or you add *,base=dec*.

A line that does not fit is reported as damaged if it looks like a frame. Other
lines, such as a firmware's messages, are skipped and counted. If no line fits,
canvolt shows the nearest one and exits 4.

# WHAT A FILE LEAVES OPEN

Some files do not state their unit of time or their number base. canvolt then
guesses, and says so on standard error. To state these things yourself, add
options to the file's name, as in *rack.csv,unit=ms,base=dec*.

*unit=s*, *ms*, *100us*, *10us*, *us* or *ns*
	The unit of times that are plain numbers. By default, canvolt takes it from
	the header, from the program that wrote the file, or from the steps between
	the first times.

*base=hex* or *dec*
	The base of identifiers and data. By default, the first 256 lines decide. If
	they fit both bases, canvolt takes hexadecimal.

*times=absolute* or *gaps*
	*candump -tz* and *-td* look alike, but the second gives the gap since the
	previous frame. If the numbers often get smaller, canvolt takes them as gaps
	and adds them up. On a live pipe, the first few frames may be printed before
	canvolt can tell.

*zone=local* or *utc*
	The zone of a date that names none. The default is local time, so set TZ to
	the zone in which the log was written. BLF and TRC files from python-can are
	taken as UTC, which it has written since version 4.6.

*buses=1*
	The capture has only one bus. *tcpdump -i any* records all buses, and with
	the header LINUX_SLL it does not say which bus a frame came from. With
	LINUX_SLL2 it does.

*check* does not pass a log if a wrong guess could hide a fault. That is the
case when:

- the guessed unit of time is shorter than a second;
- nothing in the file shows the base;
- a table has a frame type or a flag that canvolt does not know;
- several buses may be mixed;
- a spreadsheet has rounded the times.

# DAMAGE AND LOSS

A damaged line is reported with its file and line, and skipped. A file that is
cut off gives the frames before the cut, and canvolt reports the cut. A file
that is not a log, or has no frame, gets a single error message.

A last line without a line ending, such as *351#0100*, may have been cut between
two bytes. canvolt uses it only if earlier frames with that identifier had the
same length, or if the whole input is that one bare frame.

If up to three candump lines without a time are between lines that have one,
canvolt reports them as damaged. But a log can also mix runs of candump with and
without times. canvolt assumes that if a shell prompt or a comment follows such
lines, or if the next lines have not arrived yet on a live pipe. From then on,
it reports no such lines.

If the file itself records lost frames, that counts as damage. canvolt knows
candump's *DROPCOUNT*, pcapng's dropped packets, BLF's overruns and lost events,
the overruns of ASC, TRC, MiniMon, CanKing, Memorator and FlexCAN_T4, and the
CL2000's column *Lost*.

# LIMITS

[< A line
:[ 64 KiB
|  Text before the first frame, in a file with no known header
:  1 MiB
|  A line pattern
:  256 characters
|  *{skip}* and *{number}* in one pattern
:  16
|  Buses
:  64
|  A BLF container, unpacked
:  64 MiB
|  Interfaces in a pcapng file
:  1024
|  Groups in an MDF file
:  1024
|  Transposed MDF blocks in memory at once, one for each group
:  64 MiB
|  An MDF file from a pipe or in gzip, which is copied to a temporary file
:  4 GiB

# SEE ALSO

*canvolt*(1), *canvolt-log*(1), *canvolt-evidence*(7), *canvolt-figures*(7)
