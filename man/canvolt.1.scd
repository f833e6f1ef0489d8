canvolt(1)

# NAME

canvolt - tools for energy-storage modules on a CAN bus

# SYNOPSIS

*canvolt* _SUBCOMMAND_ [_ARGUMENTS_]++
*canvolt help* [_SUBCOMMAND_]

# DESCRIPTION

canvolt reads, configures and tests ultracapacitor modules, battery modules and
their chargers. It works on a live CAN bus, on a log, or on its own simulator,
which is called *sim*:

```
$ canvolt scan sim -f sech
sim  sech:2.9      found  state=ok serial=4710 firmware=1.4
sim  sech:2.10     found  state=ok serial=4711 firmware=1.4
```

If you are new here, start with the guide. It is _guide.md_ in
_/usr/share/doc/canvolt_, and _man/guide.md_ in the source. This page describes
what all subcommands have in common.

*Nothing in canvolt has been run on hardware.* *canvolt-evidence*(7) says what was
checked, and how. *canvolt-rules*(7) has the safety rules.

# SUBCOMMANDS

[[ *canvolt-scan*(1)
:< list the devices on a bus or in a log
|  *canvolt-read*(1)
:  take one full reading of each device
|  *canvolt-monitor*(1)
:  watch a pack in a live table
|  *canvolt-stats*(1)
:  count each identifier's frames, and the bus load
|  *canvolt-decode*(1)
:  turn frames into engineering values
|  *canvolt-explain*(1)
:  say what a frame, an alarm or a key means
|  *canvolt-encode*(1)
:  build a message's frames from values
|  *canvolt-events*(1)
:  list alarms, dropouts and commands with their times
|  *canvolt-plot*(1)
:  draw a log as one SVG
|  *canvolt-dbc*(1)
:  write a DBC file for other CAN tools
|  *canvolt-apply*(1)
:  make a bus match a rack file, and check it
|  *canvolt-wait*(1)
:  wait until modules are plugged in, charged or discharged
|  *canvolt-check*(1)
:  pass or fail a pack
|  *canvolt-health*(1)
:  measure capacitance, resistance, and weak or leaking cells
|  *canvolt-set-id*(1)
:  give devices their addresses
|  *canvolt-set-baud*(1)
:  change devices' bit rate
|  *canvolt-set*(1)
:  show or change any other setting
|  *canvolt-unlock*(1)
:  open a device's protected settings for a while
|  *canvolt-reset*(1)
:  restart a device, or load its factory settings
|  *canvolt-flash*(1)
:  load, compare or save firmware
|  *canvolt-log*(1)
:  record or convert frames
|  *canvolt-replay*(1)
:  send a log's frames with their timing
|  *canvolt-sim*(1)
:  put simulated devices on a bus

# FAMILIES

A family is one vendor's kind of device. Its page has its addresses, options,
settings, alarms and keys, and what canvolt assumes where the vendor says nothing.

[[ *canvolt-maxwell*(7)
:< Maxwell ultracapacitor modules
|  *canvolt-ioxus*(7)
:  Ioxus ultracapacitor modules
|  *canvolt-sech*(7)
:  SECH ultracapacitor modules
|  *canvolt-millswood*(7)
:  the Millswood battery balancer
|  *canvolt-valence*(7)
:  the Valence battery management system (BMS) and its modules
|  *canvolt-brusa*(7)
:  Brusa chargers of a Valence BMS

# OTHER PAGES

[[ *canvolt-rules*(7)
:< consent, the gate, output files, suspect and stale values
|  *canvolt-links*(7)
:  SocketCAN interfaces, and finding the bit rate
|  *canvolt-slcan*(7)
:  serial adapters
|  *canvolt-formats*(5)
:  log formats
|  *canvolt-dbc*(5)
:  other devices, described by a DBC file
|  *canvolt-rack*(5)
:  the rack file
|  *canvolt-record*(5)
:  test records, JUnit files and reports
|  *canvolt-curves*(5)
:  files from cyclers
|  *canvolt-bench*(5)
:  the simulator's file
|  *canvolt*(3)
:  the C++ library
|  *canvolt-evidence*(7)
:  what has been checked
|  *canvolt-figures*(7)
:  speed, memory and timing

# ARGUMENTS

_BUS_
	Something that canvolt can send to. It is one of these:

	- A SocketCAN interface, such as *can0*.
	- *slcan:*_PORT_, a serial adapter.
	- *sim*, the built-in simulated devices. They forget all changes when the
	  run ends.
	- *sim:*_FILE_, simulated devices that keep their state in a bench file.
	- A file that was recorded with *--trace*. canvolt then plays the devices'
	  side: each request gets the replies that were recorded for it. Any other
	  request gets no reply.

_SOURCE_
	Something that canvolt can read frames from: a _BUS_, a log, or *-* for
	standard input. As a _SOURCE_, a trace is read like any other log. If an
	interface and a file have the same name, canvolt takes the interface; write
	*./can0* for the file.

	A _BUS_ or _SOURCE_ can have candump's filters after its name, as in
	*can0,100:700*. Error frames always pass, unless you give a filter of the
	form *#*_MASK_.

_DEVICE_
	A device by its address, as in *sech:2.10*, or by its serial number, as in
	*sech@4711*. A family alone, as in *sech*, means all its devices. Numbers
	are decimal, or hexadecimal after *0x*. Any name that canvolt prints is
	valid input.

_TIME_
	A number of seconds, or a number with *ms*, *s*, *min*, *h* or *d*, as in
	*500ms*.

# OPTIONS

These options mean the same in every subcommand that has them.
*canvolt help* _SUBCOMMAND_ lists the options that it has.

*-f*, *--family* _FAMILY_[,_KEY_[=_VALUE_]...]
	Work only with this family. It can be repeated. The keys state what the bus
	does not show, as in *-f valence,voltage-scale=2*. Each family's page lists
	them.

	When canvolt only listens, *-f* also turns off detection for this family. It
	decodes every frame that fits, unless the frame is known to come from
	another family's device.

*--dbc* _FILE_[*,bus=*_NAME_]
	Decode the messages of a DBC file, as one more device. It can be repeated. See
	*canvolt-dbc*(5).

*--from* _TIME_, *--to* _TIME_
	Use only a part of a log. The part includes the first time, but not the
	second. Write a time since the log's first frame (*90s*), a time in seconds
	as the log shows it, or a local date and time (*2026-01-31T12:00*).

	*--for* then counts from *--from*. The frames before *--from* are used only
	to detect the devices. Damage outside the part does not count.

*--json*, *--csv*
	Print JSON Lines or CSV instead of text. See OUTPUT.

*--bitrate* _RATE_|auto
	Set the interface to this bit rate first, such as *250000* or *250k*. This
	needs root or CAP_NET_ADMIN, unless the interface is already up at that
	rate. *auto* finds the rate; see *canvolt-links*(7).

*--timeout* _SECONDS_
	How long to wait for one reply. The default is 0.2. A question is asked up
	to four times.

*--trace* _FILE_
	Record every frame that is sent or received, as a candump log. Each line
	ends in T for sent, or R for received. An earlier trace in this file is
	overwritten.

*-n*, *--dry-run*
	Change nothing. canvolt still sends its questions, but only prints the
	frames that would change a device, as *would_send* records. If the real run
	would repeat a frame until it gets an answer, that frame is printed once. If
	the next frames depend on a change having been made, the dry run stops there
	and says so.

*-y*, *--yes*
	Agree in advance to a dangerous step, such as writing firmware or closing a
	contactor. Without it, canvolt asks on a terminal and refuses in a script.

*--help*, *--version*
	Print a summary of the options, or canvolt's version.

*--completions* bash|zsh|fish
	Print the script that gives this shell its tab completion. The package
	installs these.

# OUTPUT

Results go to standard output. Hints, progress and errors go to standard error.

Each result is a record: one line about one device. Here is one record in the
three formats:

```
$ head -1 tests/data/balancer.log > one.log
$ canvolt decode one.log -f millswood
1700000000.250000  can0  1E000003  millswood:3   voltage             voltage_V=15.681
$ canvolt decode one.log -f millswood --json
{"time":1700000000.250000,"bus":"can0","id":"1E000003","device":"millswood:3","message":"voltage","voltage_V":15.681}
$ canvolt decode one.log -f millswood --csv
time,bus,device,message,signal,value,unit
1700000000.250000,can0,millswood:3,voltage,voltage_V,15.681,V
```

The time and the bus are left out if the input has none. A request from a host
has *>* before its name in text, and *"request":true* in JSON. Text is coloured
on a terminal, unless NO_COLOR is set. CSV has one row for each value. There,
null is an empty cell, and a list has blanks between its items.

A key ends in its unit, and means the same in every family:

[[ *voltage_V*
:< the voltage of the whole device
|  *current_A*
:  the current; it is positive while the device is charged
|  *soc_pct*
:  the state of charge
|  *temperature_C*, *temperature_max_C*, *temperature_min_C*
:  the temperature of the cells
|  *board_temperature_C*
:  the temperature of the electronics
|  *cell_N_V*, *cell_max_V*, *cell_min_V*
:  the voltage of cell N, of the highest cell and of the lowest
|  *tap_N_V*
:  the voltage from the negative terminal to tap N; tap 6 is *voltage_V*
|  *alarms*
:  the names of the active warnings and faults
|  *serial*, *firmware*, *unlock_level*
:  the serial number, the firmware's version, and how far the device is unlocked

A number has as many decimals as the device measures. A value is null if the
device reports that its sensor is absent. If the scale of a value is unknown,
canvolt prints the raw number, as in *voltage_counts*. It never guesses the
volts.

# EXIT STATUS

[[ 0
:< Success.
|  1
:  A check failed, or canvolt refused to do something unsafe.
|  2
:  The command line is wrong.
|  3
:  A device did not answer, or no device acknowledges frames.
|  4
:  An interface or a file could not be used.
|  5
:  The device cannot do that over CAN.

*canvolt-rules*(7) says what happens after Ctrl-C and other signals.

# TERMS

bench
	A set of simulated devices, or the file that describes them.

cyclic message
	A message that a device sends at a fixed interval, without being asked.

finding
	One reason why a pack fails a test.

foreign traffic
	Frames from devices that canvolt does not know.

gate
	The check that keeps a frame from changing a device that it is not meant for.

host
	The computer or controller that sends requests to the devices.

label
	The serial number that is printed on a maxwell module.

link
	A CAN interface of the Linux kernel.

pack
	All the devices on one bus.

rack
	A pack whose modules are listed in a rack file. Each place in that list is a
	slot.

stale
	Too old to be trusted, because the message has stopped coming. The opposite
	is fresh.

string
	Modules that are connected in series.

suspect value
	A number that the device's sensor cannot really have measured.

tap
	A measuring point between two groups of cells. The cells between two
	neighbouring taps are a section.

# LIMITS

canvolt refuses larger inputs with exit status 4. The limits of logs and DBC
files are in *canvolt-formats*(5) and *canvolt-dbc*(5).

[< Devices at once (*decode* has no limit)
:[ 2,048
|  A firmware image
:  9 MiB
|  A baseline for *health*
:  64 MiB
|  A plan for *set-id*
:  1 MiB
|  A bench file
:  8 MiB and 512 devices
|  A trace that is used as a bus
:  2,000,000 frames

# FILES

_$XDG_STATE_HOME/canvolt_, by default _~/.local/state/canvolt_
	The journals with which a second run of *apply*, *set-id* or *flash*
	finishes an interrupted one. While canvolt reads a maxwell module, it also
	keeps the module's own interval here, so that it can restore it.

# SEE ALSO

*candump*(1), *jq*(1), *ip-link*(8)
