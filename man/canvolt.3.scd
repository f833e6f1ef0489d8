canvolt(3)

# NAME

canvolt - decode, configure and check energy-storage modules from a C++ program

# SYNOPSIS

```
#include <canvolt/canvolt.hpp>

canvolt::api::Bus bus{"can0"};
for (const auto& found : bus.scan())
    if (const auto volts = bus.read(found.device).at(0).number("voltage_V"))
        std::cout << found.device << ' ' << *volts << " V\\n";
bus.set_id("ioxus:1.1", "1.7");
```

With CMake:

```
find_package(canvolt 0.2 REQUIRED)
target_link_libraries(station PRIVATE canvolt::canvolt)
```

Or with pkg-config:

```
c++ -std=c++17 station.cpp $(pkg-config --cflags --libs canvolt)
```

# DESCRIPTION

The library is the code that the subcommands run. Its results are their records,
with the same devices, messages and keys as under *--json*. The header states
what each function costs, how long its arguments must live, and how it fails.
_man/examples/library_ in the source is a whole test station. Give it *sim:*_FILE_
as its bus to try it without hardware.

The library prints nothing and installs no signal handler. It needs C++17. It is
static, and links with zlib and libsocketcan, so install their development
packages. A program that uses only *Decoder* needs neither.

All names below are in *canvolt::api*.

*Decoder*
	Turns frames that you already have into records. Give it a callback, and
	*feed* it the frames of one bus. It does no I/O.

*read_log*
	Decodes a file in any format of *canvolt-formats*(5). It returns false if
	some of the file could not be read.

*Bus*
	Has *scan*, *read*, *check*, *wait*, *set_id*, *set_baud*, *unlock*, *set*
	and *apply*. Each runs the subcommand of that name and returns its records.
	Each call searches the bus afresh, which takes a second or more, so read a
	whole family or bus in one call where time matters. Every frame passes the
	gate that protects other devices; see *canvolt-rules*(7).

*Transport*
	Derive from it to put a *Bus* on an adapter that canvolt does not know. You
	write *send* and *receive*. For *set_baud* and *apply*, also write
	*set_bitrate*, and state the present rate in *Options::bitrate*.

*Options*
	The common options of *canvolt*(1), and *on_warning*. That callback gets
	each line that the command line would print on standard error.

*Record*
	*number*, *text* and *flag* look up a key. A value that is null has no
	number, so test the result before you use it.

# ERRORS

*read_log* and *Bus* throw *Error*. Its *status()* is the exit status that the
subcommand would have; see *canvolt*(1). Its *records()* are the results that
came before the failure, such as the changes that were already made.

A pack that fails *check* or *apply* is a result and not an error. Test
*flag("passed")* on the last record. *wait* returns only when its conditions hold.
It throws with status 1 on an alarm, and with status 3 when the time is up.

# VERSIONS

Version 0.1 had *Decoder*. Version 0.2 added the rest. A program that was written
for one version builds with every later one.

# SEE ALSO

*canvolt*(1)
