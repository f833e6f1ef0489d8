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

A file may be packed with gzip. Text may have any line ending, a byte-order mark,
UTF-16 or UTF-32, lower case, tabs, no-break spaces or decimal commas, and may
lack its header.

# FORMATS

candump
	Logs, bare frames, and the screen output of any options, also behind a
	journal's prefix. A title, shell prompts and *^C* are skipped.

Vector ASC and BLF
	Events other than frames are skipped, and so are requests to send. Among
	the frames, a line with no time is damage, unless it is a header or starts
	with *//*.
	Where an ASC line has a message's name, the *ID =* at its end gives the
	identifier. Times in an ASC trigger block count from the file's date or from the
	block's, whichever puts the first of them nearer to the block's date.

PEAK TRC 1.0 to 3.0
	The adapter's status lines are skipped, but for overruns. A J1939
	message of more than 8 bytes is reported and skipped.

ASAM MDF 4
	Bus logs, finalized or as a CANedge leaves them, plain or deflated. Groups
	of frames are merged by time. A file of signals is refused.

BUSMASTER
	CAN and J1939 logs, in either base and all three modes of time.

CSS CL1000, CL2000 and CL3000
	With any of the logger's time formats and separators.

IXXAT MiniMon, Kvaser CanKing, python-can's printed form
	As they are saved. A CanKing frame that runs over several lines is reported
	and skipped.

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
	exports them. Identifiers in the wrong byte order are turned round.

A format's first channel is *can0*, and so is a channel 0 that comes first. An
identifier above 7FF is extended, with or without its mark. CAN XL frames are
counted and skipped. Error frames from other sources than SocketCAN become a
plain *bus_error*.

Times are kept to the microsecond. They run on past midnight and past the
overflow of an adapter's counter. Negative times are counted from the first.

# LINE PATTERNS

Add *,line=*_PATTERN_ to the file's name, or to *-* for standard input, and quote
the whole for the shell. Write the pattern like one line of the file, with these
fields in place of its values. *{id}* and *{data}* are required.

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

Other text must stand in the line as it does in the pattern, in any letter case.
A blank stands for any number of blanks or tabs. Numbers are hexadecimal, unless
the first lines show that they are decimal or you add *,base=dec*.

A line that does not fit is reported as damaged if it looks like a frame. Other
lines, such as a firmware's messages, are skipped and counted. If no line fits,
canvolt shows the nearest one and exits 4.

# WHAT A FILE LEAVES OPEN

canvolt says on standard error what it has guessed. To choose, add options to the
file's name, as in *rack.csv,unit=ms,base=dec*.

*unit=s*, *ms*, *100us*, *10us*, *us* or *ns*
	For times that are plain numbers. Otherwise the header, the program's habit
	or the size of the first steps decides.

*base=hex* or *dec*
	For identifiers and data. Otherwise the first 256 lines decide, and
	hexadecimal is taken where they could be either.

*times=absolute* or *gaps*
	*candump -tz* and *-td* look alike. Stamps that often get smaller are taken
	as gaps and added up. On a live pipe, the first few may come before that
	shows.

*zone=local* or *utc*
	A date without a zone is local time; set TZ to the writer's. python-can's
	BLF and TRC files are taken as UTC, which it writes since 4.6.

*buses=1*
	*tcpdump -i any* records all buses. Its second cooked header tells them
	apart, and its first does not. This says that there was only one.

*check* does not pass on a guess that could hide a fault: a unit below a second,
a base with no evidence, a table's type or flag that canvolt does not know, buses
that may be mixed, or times that a spreadsheet has rounded.

# DAMAGE AND LOSS

A damaged line is reported with its file and line, and skipped. A file that is
cut off gives the frames before the cut, and says so. A last line such as
*351#0100* without a line end may have been cut between two bytes. It counts
only if its identifier's earlier frames had that length, or if it is one bare
frame alone. A file that is no log, or holds no frame, gets one line.

Up to three candump lines without a time, amid lines that have one, have lost
their beginning. Where a prompt or a comment follows them, or the next lines have
not been read yet, as on a live pipe, the log is taken to mix runs with and
without times, and no such line is reported from there on.

A loss that the file records counts as damage: candump's *DROPCOUNT*, pcapng's
dropped packets, BLF's overruns and lost events, the overruns of ASC, TRC, MiniMon,
CanKing, Memorator and FlexCAN_T4, and the CL2000's column *Lost*.

# LIMITS

[[ A line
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

# WHAT WAS CHECKED

[[ *Format*
:[ *Real files*
:[ *Other program*
|  candump
:  yes
:  can-utils, python-can
|  ASC, BLF
:  yes
:  python-can, tshark
|  TRC 1.0 to 2.1
:  1.0, 1.1 and 2.1
:  python-can
|  MDF 4
:  two from a CANedge
:  asammdf
|  BUSMASTER
:  yes
:  tshark
|  CL2000, MiniMon
:  yes
:  none
|  SavvyCAN's CSV, python-can's CSV and print
:  yes
:  python-can
|  pcap, pcapng
:  no
:  Wireshark's tools
|  TRC 3.0, CanKing, ZLG
:  no
:  none
|  Memorator, PCAN-Explorer, CRTD, Microchip, CarBus, Arduino
:  no
:  none

TRC 3.0, CanKing and ZLG follow lines that are quoted in at least two other
projects. Memorator follows the source of Kvaser's converter, and CRTD the
specification of the Open Vehicles project. CarBus and Microchip follow SavvyCAN's
source, and PCAN-Explorer a log that a user of python-can has quoted. A line
pattern was checked on a real capture of two Dyness batteries.

# SEE ALSO

*canvolt*(1), *canvolt-figures*(7)
