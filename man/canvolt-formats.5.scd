canvolt-formats(5)

# NAME

canvolt-formats - the log formats that canvolt reads

# DESCRIPTION

A format is told by its content, and read in constant memory. Each may be in
gzip. Text may have any line ending, a byte-order mark, UTF-16 or UTF-32, lower
case, tabs or no-break spaces.

candump
	Logs, bare frames, and the screen output of any options. A title, shell
	prompts and *^C* are passed over; CAN XL lines are counted. *-tz* and *-td*
	look alike: stamps that often get smaller are taken as gaps and added up. On
	a live pipe, the first few may come before that shows.

Vector ASC and BLF
	Channel 1 is *can0*. Events other than frames are passed over.

PEAK TRC 1.0 to 2.1
	Bus 1 is *can0*. The adapter's status lines are passed over.

SavvyCAN and python-can CSV
	With commas, semicolons or tabs.

pcap and pcapng
	With SocketCAN frames: bare, behind a Linux cooked header, or as Wireshark
	exports them.

Dates in *candump -tA*, ASC, BLF and TRC have no zone, and are read as local
time; set TZ to the writer's. Error frames from Vector, PEAK and CSV files become
a plain *bus_error*. Times are kept to the microsecond.

A damaged line is reported with its file and line, and skipped. A file that is
cut off gives the frames before the cut, and says so. A last line such as
*351#0100* without a line end may have been cut between two bytes. It counts
only if its identifier's earlier frames had that length, or if it is one bare
frame alone.

# SEE ALSO

*canvolt*(1)
