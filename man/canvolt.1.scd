canvolt(1)

# NAME

canvolt - tools for energy-storage modules on a CAN bus

# SYNOPSIS

*canvolt* _SUBCOMMAND_ [_ARGUMENTS_]++
*canvolt help* [_SUBCOMMAND_]

# DESCRIPTION

Each subcommand has a page of its own, such as *canvolt-decode*(1): *decode*,
*explain*, *encode*, *scan*, *read*, *set-id*, *set-baud*, *unlock*, *set*, *reset*, *flash*, *log*,
*replay*, *apply*, *check*, *wait*, *health*, *monitor*, *stats*, *events*, *plot*, *dbc* and *sim*.

Each family has a page with its keys, options and assumptions, such as
*canvolt-sech*(7): *maxwell*, *ioxus*, *sech*, *millswood*, *valence* and
*brusa*.

Nothing in canvolt has been run on hardware. Decoding of valence and brusa was
checked against real captures. All else was checked against the vendors'
documents and a simulator written from them.

# ARGUMENTS

_BUS_
	A SocketCAN interface (*canvolt-links*(7)); *slcan:*_PORT_, a serial adapter
	(*canvolt-slcan*(7)); *sim*, the built-in simulated bench; *sim:*_FILE_, a
	bench that keeps its state (*canvolt-bench*(5)); or a file recorded with
	*--trace*. A trace plays the devices' side: each request gets its recorded
	replies, and one that was never recorded gets none.

_SOURCE_
	A _BUS_, a log (*canvolt-formats*(5)), or *-* for standard input. A trace is
	read as the log that it is. An interface wins over a file of the same name;
	*./can0* names the file. Both _BUS_ and _SOURCE_ take candump's filters, as
	in *can0,100:700*. Error frames pass unless a *#*_MASK_ filter says
	otherwise.

_DEVICE_
	_family_*:*_address_, _family_*@*_serial_, or a bare _family_ for all of
	it. Numbers are decimal, or hexadecimal after *0x*. What canvolt prints is
	valid input.

_TIME_
	Seconds, or a number with *ms*, *s*, *min*, *h* or *d*.

# OPTIONS

*-f*, *--family* _FAMILY_[,_KEY_[=_VALUE_]...]
	Only this family; it can be repeated. The keys state what the bus cannot
	tell. Where canvolt only listens, a named family's frames are taken without
	evidence, unless they are known to come from another family's device.

*--dbc* _FILE_[*,bus=*_NAME_]
	The messages of a DBC file as one more device; it can be repeated. See
	*canvolt-dbc*(5).

*--from* _TIME_, *--to* _TIME_
	Use only a part of a log: from the first time up to, but not including, the
	second. Every subcommand that reads a log takes them. Write a span from the
	log's first frame (*90s*), a time in seconds as the log shows it, or a local
	date and time (*2026-01-31T12:00*). *--for* then counts from *--from*. The
	frames before *--from* only help to detect the devices, and damage outside the
	part does not count.

*--json*, *--csv*
	See OUTPUT.

*--bitrate* _RATE_
	Set the link first, to _250000_ or _250k_. This needs CAP_NET_ADMIN, unless
	the link is up at that rate. *auto* finds the rate; see *canvolt-links*(7).

*--timeout* _SECONDS_
	How long to wait for one reply; 0.2 by default. A question is asked up to
	four times.

*--trace* _FILE_
	Record every frame sent and heard, as a candump log with T or R at the end
	of each line. An earlier trace is overwritten; see OUTPUT FILES.

*-n*, *--dry-run*
	Send only requests that change nothing. Print the frames that the real run would
	send to change a device, as *would_send* records. A frame that the real run
	repeats until it is answered is printed once. Where the next frames depend on a
	change having been made, the dry run stops and says so.

*-y*, *--yes*
	Agree to what loses settings or moves contactors. Without it, canvolt asks
	on a terminal and refuses in a script.

*--help*, *--version*, *--completions* _bash_|_zsh_|_fish_
	Print that, and exit.

# OUTPUT

Results go to standard output; hints, progress and errors go to standard error.
Text has one record a line, with *>* before a host's request. It is coloured
only on a terminal, and not under NO_COLOR. *--json* is flat JSON Lines. *--csv*
has one row a value, under _time,bus,device,message,signal,value,unit_; there,
null is an empty cell and a list has blanks between its items.

A record belongs to one device. *time* and *bus* are left out where the input
has none, and a request carries *"request":true*.

Keys end in their unit and mean the same in every family: *voltage_V*,
*current_A* (positive charges), *soc_pct*, *temperature_C*,
*temperature_max_C*, *temperature_min_C*, *board_temperature_C*, *cell_N_V*,
*cell_max_V*, *cell_min_V*, *tap_N_V* (from the negative terminal; tap 6 is
*voltage_V*), *serial*, *firmware*, *unlock_level*, and *alarms*, the names of
the active warnings and faults.

A number has the digits of its resolution. A sensor that reports itself absent
is null. A value whose scale is unknown comes as counts, as in
*voltage_counts*, never as volts.

A subcommand that changes a device prints a record for each change: *setting*,
*was* (null if it cannot be read), *now* and *verified*. Where the protocol has
no way to confirm, *verified* is false and *reason* says why. A change that
could be confirmed and was not is an error. Only one process at a time changes
devices on an interface; a second says who holds it, and waits up to 10 s.

# OUTPUT FILES

Before a subcommand starts, canvolt checks every file that it is told to write.
It exits 2 and keeps the file if that is also an input, under any name, or if two
options name the same file.

An existing file is replaced only by its own kind: a report or plot by a report
or plot, a candump log by a trace, and so on. So *check --junit a.log result.xml*,
with its arguments swapped, does not destroy the log. canvolt goes by the content
and not by the name. An empty file, or a note with at most one number in it, is
always replaced.

# FRESHNESS

Every subcommand uses one rule for how long a value is valid: 3.5 times the period
of its message, so that two frames may be lost.

[[ *The period*
:[ *The timeout*
|  is given by the vendor's document, a DBC file or a rack file
:  3.5 periods, and at least 0.5 s
|  is a setting, and is learnt from the bus
:  3.5 periods, and at least 2 s
|  is unknown, because the message has come only once
:  30 s

A device that sends by itself is held to the fastest steady period that it has
kept since its interval was last set or it was restarted. So the dropouts of a
loose connector never become its period. A sech module's live count also shows how
many messages were missed. A device that is polled is held to the host's usual gap
between requests.

Identity and settings, such as a serial or a rating, do not age. In a log without
times, the family's other frames are counted instead of seconds.

# EXIT STATUS

[[ 0
:[ done
|  1
:  failed a check, or was refused
|  2
:  bad usage
|  3
:  no answer, or nobody acknowledges frames
|  4
:  bus or file error
|  5
:  the device cannot do that over CAN

On SIGINT, SIGTERM, SIGHUP or SIGQUIT, canvolt first puts devices back as they
were. A subcommand that runs until it is stopped then exits as usual; any other
dies of the signal. The third signal ends it at once.

# LIMITS

Past these comes a refusal with status 4. Logs and DBC files have theirs in
*canvolt-formats*(5) and *canvolt-dbc*(5).

[[ Devices tracked (*decode* has no limit)
:[ 2,048
|  An image file
:  9 MiB
|  A baseline
:  64 MiB
|  A plan
:  1 MiB
|  A bench file
:  8 MiB and 512 devices
|  A trace as a bus
:  2,000,000 frames

# FILES

_$XDG_STATE_HOME/canvolt_, by default _~/.local/state/canvolt_, holds what a
second run of *apply*, *set-id* or *flash* needs to finish the first. It also holds the
own interval of each maxwell module that is being read; see *canvolt-maxwell*(7).

# SEE ALSO

*canvolt*(3), *canvolt-figures*(7), *candump*(1)
