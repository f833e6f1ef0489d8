canvolt-curves(5)

# NAME

canvolt-curves - the files from cyclers and other instruments that canvolt health reads

# DESCRIPTION

A curve is a text table with a column of time, a column of voltage, and usually
a column of current. *canvolt-health*(1) measures it as the device *curve*. With
*--current* _FILE_, it takes only the time and the current from such a table.

Export the test as text or CSV, with one row for each sample. For the ESR, at
least one row must be from before the load.

```
$ canvolt health tests/data/maccor-minutes.txt --rated-voltage 2.7 | grep -oE ' (capacitance|esr)[^ ]*'
canvolt: tests/data/maccor-minutes.txt: the time is 'TestTime' in min, the voltage is 'Voltage [V]' in V, the current is 'Current [A]' in A; to choose, add ,time= ,voltage= ,current= or ,unit= to the file's name
 capacitance_F=100.00
 capacitance_error_F=0.07
 esr_mohm=20.05
 esr_error_mohm=0.22
```

The first line comes on standard error. canvolt prints it whenever it had to
choose between columns, or to work out the unit of time. Read it once for each
new kind of file.

# OPTIONS

Add these to the file's name, each after a comma. Put the whole argument in
quotes if a name has blanks or brackets.

*time=*_COLUMN_, *voltage=*_COLUMN_, *current=*[*-*]_COLUMN_
	_COLUMN_ is a heading, or a number from 1. Case and punctuation do not
	matter, and you may leave out the unit. A *-* reverses the sign of the
	current.

*unit=*_UNIT_
	The unit of the time column: *ns*, *us*, *ms*, *s*, *min*, *h* or *d*. For a
	column that counts samples, write their period, such as *100ms*.

*storage=battery*
	Measure the curve as a battery, and not as a capacitor.

An example is _'cell.csv,time=Total Time,voltage=CH2,unit=min'_.

# PROGRAMS

Maccor
	The text exports with *Test (Sec)*, *Test (Min)* or *TestTime*. *TestTime* is
	either like _0d 00:01:05.20_, or a number of minutes. A current without a
	sign gets its sign from the column *State* or *Md*.

Neware
	The flat CSV, and the export that has rows for cycles and steps between the
	records. Headings may be in English, or in Chinese if the file is UTF-8 or
	UTF-16.

BioLogic
	The _.mpt_ text of EC-Lab and BT-Lab. The voltage is *Ecell* or *Ewe-Ece* if
	the file has one of them, and otherwise *Ewe*.

Gamry
	The table *CURVE* of a _.DTA_ file, with *T*, *Vf* and *Im*. The table of
	open-circuit voltages before it is left out.

PEC
	The CSV export of one cell, with *Total Time* in any of its units.

canvolt does not read workbooks, or the programs' binary files such as _.mpr_
and _.nda_.

These layouts follow published samples and the descriptions in open-source
readers. They were tested on computed cells, not on files from the instruments.

# OTHER TABLES

Any table works if its headings name a time and a voltage, as in
_time,voltage_ or _Test Time (s);U [mV];I/mA_. A table with two columns needs no
headings. Without a unit, the numbers are seconds, volts and amperes.

Titles, settings and a row of units may stand above the numbers. The separator
may be a comma, a semicolon, a tab, a bar or blanks. Decimal commas, UTF-16 and
gzip are all accepted. If a file has several tables, canvolt takes the longest
one that has a current, or else the longest one.

The headings must be within the first 600 lines and 64 KiB of the file. If you
name a column, they may be within the first 6000 lines and 512 KiB.

If two columns are equally likely to be the voltage or the current, canvolt
stops and asks you to name one. A row that cannot be read is reported with its
line number, and the run then cannot pass.

# TIME

A time can be a number, a clock such as _1:05:20.5_, or a date with a time.
Dates are in local time unless they name a zone. A spreadsheet's day numbers,
such as _45364.3958333_, and counts of s, ms, us or ns since 1970 are recognised
by their size. The oldest row must be first. If the only times are dates in
whole seconds, the ESR has a wide error or is null.

canvolt prefers a clock that runs through the whole test. If the file has only
a time that starts again with each step, canvolt adds the steps up. That needs
a column of dates or step numbers, or a summary row for each step.

If the file also has a column of dates, canvolt compares the two clocks:

[[ *The unit is*
:< *If the dates show another unit, canvolt*
|  not stated
:  uses the unit that the dates show
|  in the heading
:  stops with an error, and asks for *unit=*
|  given with *unit=*
:  uses yours, and prints a warning

# THE SIGN OF THE CURRENT

A positive current charges. If a column names each row's step as a charge or a
discharge, that decides the sign. If the voltage falls while the current is
positive, canvolt reverses the sign of the whole column.

A current that is positive in both directions, with no such column, gives a
wrong charge and energy.

# SEE ALSO

*canvolt-health*(1), *canvolt-formats*(5)
