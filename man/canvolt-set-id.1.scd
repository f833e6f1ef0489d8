canvolt-set-id(1)

# NAME

canvolt-set-id - give devices their addresses

# SYNOPSIS

*canvolt set-id* _BUS_ _DEVICE_ _NEW_++
*canvolt set-id* _BUS_ *--plan* _FILE_++
*canvolt set-id* _BUS_ _FAMILY_ [_FIRST_] *--next*

# DESCRIPTION

For maxwell and ioxus. It refuses, with nothing changed, an address that is
taken or whose identifiers another device uses, and a _DEVICE_ that is two
devices. It does the ioxus unlock and relock itself.

*--plan* _FILE_
	A CSV with the columns *device* and *new*, as a spreadsheet saves it. The
	whole plan is checked before the first change. Swaps and cycles work.
	A spreadsheet turns the address 1.50 into 1.5, which is another valid
	address, so write *ioxus:1.50* in the column *new* too.

	Titles, empty rows and comments, which start with *#*, are passed over.
	Nothing that may be a row is: the plan stops, naming the line, at a quote that
	is never closed or that takes in a row, at a failed formula such as _#REF!_,
	at a device above the header or outside its column, and at a second table with
	other columns. So it does at a line that starts with *#* and has the shape of a
	row, as _#maxwell:1,5_ has, since _#1_ can also be a position. Take the *#*
	away, delete the line, or write the comment without separators.

*--next*
	Wait for a factory-fresh device, give it the next free address, print it,
	and wait for the next: until *--count* _N_, *--for* _TIME_ or Ctrl-C. No
	address is given twice in one run. Plug in ioxus modules one at a time.

canvolt notes where each device of a plan has got to (see FILES in
*canvolt*(1)). So running the same command again finishes a run that was killed,
and does not swap two devices back.

# EXAMPLES

```
canvolt set-id sim maxwell@M12530P08360D0025 4
```

A station that commissions one module and tests it:

```
set -eu
bus=sim:station.bench
module=$(canvolt set-id $bus ioxus --next --count 1 --json | jq -er .device)
canvolt set $bus "$module" module-voltage=48 interval=1s
canvolt check $bus "$module" --firmware 2.7 --min voltage_V=20 --junit result.xml
```

# SEE ALSO

*canvolt*(1)
