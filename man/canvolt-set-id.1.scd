canvolt-set-id(1)

# NAME

canvolt-set-id - give devices their addresses

# SYNOPSIS

*canvolt set-id* _BUS_ _DEVICE_ _NEW_++
*canvolt set-id* _BUS_ *--plan* _FILE_++
*canvolt set-id* _BUS_ _FAMILY_ [_FIRST_] *--next* [*--count* _N_] [*--for* _TIME_]

# DESCRIPTION

*set-id* gives a maxwell or ioxus module a new address, and confirms that it
answers there. You can name the module by its present address, or by its serial
number. Here a new maxwell module is named by its label:

```
$ canvolt set-id sim maxwell@M12530P08360D0025 4
sim  maxwell:4     set_id  serial=015E20440900 setting=address was=maxwell:0 now=maxwell:4 verified=true
```

It changes nothing if the new address is taken, if another device uses the
identifiers of that address, or if _DEVICE_ fits two modules. It unlocks an
ioxus module, and locks it again afterwards. To set up a whole rack in one step,
use *canvolt-apply*(1).

# OPTIONS

*--plan* _FILE_
	Change several addresses, as listed in a CSV file. See PLANS.

*--next*
	Wait for a module that is new from the factory, give it the next free address,
	and print the change. Then wait for the next module, until you press Ctrl-C.
	_FIRST_ is the first address to give. No address is given twice in one run.
	Plug in ioxus modules one at a time, since they all start at the address 1.1.

*--count* _N_
	With *--next*, end after this many modules.

*--for* _TIME_
	With *--next*, end after this long.

*canvolt*(1) describes the common options, such as *--dry-run*.

# PLANS

A plan is a CSV file with the columns *device* and *new*, as a spreadsheet saves
it. canvolt checks the whole plan before the first change. Modules can swap
their addresses:

```
$ cat swap.csv
device,new
maxwell:1,maxwell:3
maxwell:3,maxwell:1
$ canvolt set-id sim --plan swap.csv
sim  maxwell:1     set_id  serial=015E20440800 setting=address was=maxwell:3 now=maxwell:1 verified=true
sim  maxwell:3     set_id  serial=015E20440700 setting=address was=maxwell:1 now=maxwell:3 verified=true
```

Write the family in the column *new* too, as in *ioxus:1.50*. Otherwise a
spreadsheet turns 1.50 into 1.5, which is another valid address.

Titles, empty rows and comments are skipped. A comment starts with *#*. But
canvolt never skips a line that could be a row. In these cases it stops before
the first change, and prints the line number:

- A quotation mark is never closed, or the quoted text includes a row.
- A cell holds a failed formula, such as _#REF!_.
- A device is above the header, or in the wrong column.
- The file has a second table with other columns.
- A comment looks like a row, such as _#maxwell:1,5_. The *#* could be part of
  the data, as in the position _#1_. Remove the *#*, delete the line, or write
  the comment without separators.

If a run is killed, run the same command again. canvolt keeps a journal of how
far each module has got, so it finishes the plan and does not swap two modules
back. See FILES in *canvolt*(1).

# EXAMPLES

A station that commissions one module and tests it:

```
set -eu
bus=sim:station.bench
module=$(canvolt set-id $bus ioxus --next --count 1 --json | jq -er .device)
canvolt set $bus "$module" module-voltage=48 interval=1s
canvolt check $bus "$module" --firmware 2.7 --min voltage_V=20 --junit result.xml
```

# SEE ALSO

*canvolt*(1), *canvolt-apply*(1), *canvolt-rules*(7)
