canvolt-health(1)

# NAME

canvolt-health - measure capacitance, resistance, weak and leaking cells

# SYNOPSIS

*canvolt health* _SOURCE_ [_DEVICE_...]

# DESCRIPTION

Prints a *health* record for each module. _SOURCE_ is a log, a CSV curve (the
device *curve*), or with *--for* a bus. canvolt only measures: the load is
yours. To get every figure of an ultracapacitor, charge it to its rated voltage,
leave it open for 10 min or more, and discharge it to below 40 %.

A figure that the data cannot give is null, and *reason* says why. Each has an
error beside it, as *esr_error_mohm* is beside *esr_mohm*.

[[ From a discharge
:[ *capacitance_F*, *esr_mohm*, *weak_cells*
|  From a rest
:  *drift_mV_per_h*, *leaking_cells*
|  From a battery's changing load
:  *resistance_mohm*, *weak_cells*
|  With *--baseline*
:  *capacitance_pct*, *esr_pct*; of a battery, *resistance_pct*

Each cell has its own, such as *cell_17_esr_mohm*; text shows those of named
cells only. A module with taps has *section_N_* keys instead, and its two lists
then hold section numbers, as *counted_in* says.

In a longer log, the last of the discharges that give the most figures is used,
and the longest rest, unless another is at a much higher voltage.
*discharge_start*, *discharge_end*, *rest_start* and *rest_end* say which, on
the log's clock, and *discharges* how many there were. For another, cut the log
with *canvolt-log*(1).

*--current* _AMPS_ | _DEVICE_[/_KEY_] | _FILE_
	No ultracapacitor module reports its current. A stated one must be
	constant: where the voltage shows that it was not, as into a resistor, both
	figures are null. A device's may vary smoothly and have either sign; _KEY_ is
	by default its one current, and a shunt comes in through *--dbc*. A CSV file
	counts time as the log does, or from the log's first frame. Failing that, its
	one discharge is laid on the voltage's step. A battery's own current comes
	before a device's, and it takes no number or file.

*--rated-voltage* _V_
	Of one module. A sech or maxwell module's is known, and most ioxus ones'.

*--for* _TIME_
	On a bus, modules are asked every 100 ms, unless *--passive*. They are
	asked in turn, so with more than about five, or a slow bus, the ESR needs a
	measured current. Here *sim* is *sim:discharge*; see *canvolt-bench*(5).

# PASS OR FAIL

All that always fails *canvolt-check*(1) fails here too, with the same
*finding* and *result* records and exit status, and the same *--ignore-alarm*,
*--silence* and *--junit*. With no limit and no finding there is no *result*.

*--min* _KEY_=_VALUE_, *--max* _KEY_=_VALUE_
	A null fails, and so does a figure whose error reaches past the limit
	(*uncertain*). The letter N stands for every cell, as in
	*cell_N_esr_mohm=0.4*. A list counts by its length: weak and leaking cells
	fail only with *weak_cells=0* and *leaking_cells=0*. Other keys are limited
	as by *check*.

*--baseline* _FILE_
	Earlier output of *health --json*, matched by family and serial; the first
	record counts. It sets the vendors' end of life as limits, unless you set
	your own: *capacitance_pct* at least 80, *esr_pct* at most 200.

*--report* _FILE_
	One HTML page for A4, with no script and no other file: the verdict, the
	limits, findings and serials, each curve with its lines, and the cells as
	bars. A run that does not finish leaves NO VERDICT there.

# CURVES

A table with a column of time and one of voltage, and perhaps of current, found
by their names: _time,voltage_, _Test Time (s);U [mV];I/mA_. Titles above it, a
row of units, any usual separator and encoding, decimal commas and gzip are all
taken. Time is a number, _h:mm:ss_ or a date, oldest first. Without a unit it is
seconds, volts and amperes. Two columns need no names. For the ESR, at least the
first row must be from before the load.

# METHODS

Capacitance
	The charge drawn from 80 to 40 % of the rated voltage, over that fall. A
	module's voltage is the sum of its cells where it has any, each at the time
	of its own frame.

ESR
	A line is fitted from 90 to 70 % and extended back to the start. Its
	distance from the voltage held before, over the current. The start is known
	only between two samples, of the voltage or of the current; at 100 ms that
	is 7 % of a usual ESR. A load that rises slowly widens the error. The method
	is meant for a current near U / (40 R), 300 A for a sech module. Under an
	eighth of that the ESR is null, and under half it is null unless the first
	samples bear the line out. It is null too if a charge turns straight into the
	discharge.

Drift
	The slope during 5 min or more in which the voltage moves less than 10 % an
	hour, nothing balances, and a battery carries under 1 A. An ultracapacitor's
	is null under 40 % of the rated voltage, or if the voltage rises. A charger
	that holds its voltage cannot be told from a rest.

Resistance
	Each minute's voltages are fitted to the current and to time. The current
	must vary by 1 A (standard deviation) or more.

Weak
	Under 90 % of the median capacitance, or over 150 % of the median
	resistance, by more than the error; or a voltage that does not follow the
	discharge, as a shorted cell's. One weak cell in a section of eight shows
	only when it has lost half.

	A cell past the mark by less than its error makes the list null, unless
	another is named. An ultracapacitor's list is never empty without the
	capacitances, but can be without the ESRs; to demand those, limit
	*cell_N_esr_mohm*.

Leaking
	Faster than the median by five standard deviations of the cells, by 30 %,
	and by 0.07 % of the voltage an hour, all three. Resistors across the cells
	make them all drift, so only the difference tells.

The truth lies within an error at least 95 times in 100. An error covers the
resolution, noise, the sample period and the start. It does not cover the
calibration of a sensor, a wrongly stated current, a ripple of seconds, or a
device's delay between measuring and sending.

The first two methods follow IEC 62391-1 and IEC 62576 as secondary sources give
them; the standards' texts were not at hand, and no conformity is claimed.

# WHAT WAS CHECKED

Three published discharges of 25 F cells give 26.88 F and 29.7 mΩ as their
means, where their authors have 26.97 F and 29.5 mΩ.

A capture of eight valence modules gives 2.5 to 3.8 mΩ a module. Its currents
come only every 3.4 s, so most errors are near 40 %. No reference is known.

Errors, rests, leaks and taps were checked only on computed modules. No real
ultracapacitor module was measured.

# EXAMPLES

```
canvolt health sim sech --current 100 --for 8min --json > new.json
canvolt health sim sech:2.9 --current 100 --for 8min --baseline new.json --max weak_cells=0
```

# SEE ALSO

*canvolt*(1), *canvolt-check*(1)
