canvolt-record(5)

# NAME

canvolt-record - the files that keep a verdict: --record, --junit and --report

# DESCRIPTION

*apply*, *check*, *health* and *wait* can keep their verdict in three kinds of
file. *--record* is for a production database: it appends one line of JSON for
each run, whatever the outcome. One jq command then gives a shift's yield:

```
$ canvolt check sim sech --record line.jsonl --tag shift=early > /dev/null
$ canvolt check sim sech --record line.jsonl --tag shift=early --min voltage_V=200 > /dev/null || true
$ jq -sc 'map(select(.tags.shift == "early" and .outcome != "error") | .outcome == "pass") | {tested: length, yield_pct: (100 * (map(select(.)) | length) / length)}' line.jsonl
{"tested":2,"yield_pct":50}
```

# OPTIONS

*--record* _FILE_
	Append the line. It is written whole and flushed to the disk, also when
	several stations share the file. If the file cannot be opened, the run stops
	before it sends a frame. A typing error, Ctrl-C and SIGTERM get a line too.
	SIGKILL and a power cut do not.

*--junit* _FILE_
	Write JUnit XML, with a test case for each device and one named *pack*. A
	device's case has its slot, serial, label, firmware and judged values, as
	properties and as output. If *health* could measure nothing, the case is
	skipped. With several buses, a case's name includes its bus.

*--report* _FILE_
	Write one HTML page for A4 that needs no other file. It has the verdict, the
	tags, limits, findings and changes, and each device with its slot, serial and
	last values.

*--tag* _KEY_=_VALUE_
	Put your own text into all three, such as *station=4*. It can be repeated.
	Of two tags with one key, the last counts.

An earlier pass never stays in a JUnit file or a report. At the start of a run,
and after any error, they get an error or NO VERDICT. If the disk is full, they
are emptied. None of these options overwrites a log or other data; see OUTPUT
FILES in *canvolt-rules*(7).

# THE RECORD

Later releases may add keys and causes. They keep the meaning of those below.

[[ *Key*
:< *Content*
|  *format*
:  1
|  *version*, *command*, *source*
:  canvolt's version, the subcommand, and its _SOURCE_ or _BUS_
|  *start*, *end*
:  when the run began and ended, in seconds since 1970; jq's *todate* makes a date of them
|  *tags*
:  an object of texts
|  *outcome*
:  *pass*; *fail* for a fault of the product; *error* for a fault of the station
|  *cause*
:  one of the words below; null for a pass
|  *error*
:  the message of a run that ended without a verdict, or null
|  *not_seen*
:  what the verdict does not cover, or null
|  *devices*
:  an object for each device that was found; none if there was no verdict
|  *findings*, *changes*
:  the records as *--json* prints them

Each of *devices* has these keys:

[[ *Key*
:< *Content*
|  *device*, *bus*, *serial*, *label*, *firmware*
:  null where unknown
|  *slot*
:  its place in the rack file, from 1; only with a rack file
|  *passed*
:  false if it has a finding, or if a finding about the bus, its string or its BMS leaves it unproven
|  *values*
:  the last of the readings that were judged; for *health*, also its figures. No second reading is taken.
|  *limits*
:  for each key with a limit: its *min* or *max*, and the *lowest* and *highest* value seen

# CAUSES OF A FAIL

The cause is the *check* of the first finding that shows a fault of the product.
*canvolt-check*(1), *canvolt-apply*(1) and *canvolt-health*(1) explain the words.

[[ *Cause*
:< *What is wrong*
|  *alarm*, *limit*, *uncertain*
:  a device has an alarm, or a value is not within its limit
|  *missing*, *extra*, *count*
:  the modules are not the expected ones
|  *serial*, *repeated_serial*, *address*
:  a module is the wrong one, was scanned twice, or is in another slot
|  *firmware*, *setting*, *bitrate*
:  a module's configuration is wrong
|  *duplicate*, *two_senders*, *unassigned*, *bootloader*, *lost*
:  a module cannot be used in its state
|  *silent*, *no_data*
:  a message or a value did not come
|  *suspect*, *unreadable*, *frozen*, *cell_sum*
:  what a device sent is impossible or contradicts itself
|  *timeout*
:  *wait* heard devices, but its conditions did not hold in time

# CAUSES OF AN ERROR

After an error, the product has not been judged. Repair the station and test it
again. If the station has lost frames, a device that is missing or silent proves
nothing, so the outcome is an error. An alarm or a broken limit is still a fail.

[[ *Cause*
:< *What is wrong*
|  *no_answer*
:  the bus is dead: there is no device at all, or one did not answer a command
|  *incomplete*
:  frames were lost, the log is damaged, or a setting could not be put back
|  *bus_error*, *clock_step*
:  the bus had error frames, or the logger's clock jumped
|  *io*
:  the adapter, the interface or a file could not be used
|  *usage*
:  the command line or the rack file is wrong, or fresh modules need *--serials*
|  *refused*, *unsupported*
:  canvolt would not or could not do it, for example without *--yes*
|  *stopped*
:  a signal ended the run
|  *not_measured*
:  *health* had no limit, and could measure nothing
|  *no_verdict*
:  it was a dry run

# SEE ALSO

*canvolt*(1), *canvolt-apply*(1), *canvolt-check*(1), *canvolt-health*(1),
*canvolt-wait*(1), *jq*(1)
