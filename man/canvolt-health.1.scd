canvolt-health(1)

# NAME

canvolt-health - measure capacitance, resistance, charge, and weak or leaking cells

# SYNOPSIS

*canvolt health* [_OPTIONS_] _SOURCE_ [_DEVICE_...]

# DESCRIPTION

*health* tells you how worn a module is. It watches the module's voltages while
you charge and discharge it, and prints one *health* record for each module.
canvolt only measures. It does not control your charger or load.

_SOURCE_ is a log, a file from a cycler (see *canvolt-curves*(5)), or a bus. If
you name no _DEVICE_, every module is measured. Here *sim* is a bench that plays
a rest and a discharge at 100 A:

```
$ canvolt health sim sech:2.10 --current 100 --for 8min | grep -oE ' (capacitance|esr|weak|leaking)[^ ]*'
 capacitance_F=65.743
 capacitance_error_F=0.003
 esr_mohm=11.64
 esr_error_mohm=0.78
 weak_cells=17
 leaking_cells=31
```

This module has 65.7 F and 11.6 mΩ. Its cell 17 is weak, and its cell 31 loses
charge faster than the others.

To get every figure of an ultracapacitor, charge it to its rated voltage. Leave
it without a charger or load for 10 minutes or more. Then discharge it to below
40 % of the rated voltage. For a battery, apply a load that changes by several
amperes.

# THE RECORD

Each figure has its error beside it, as *esr_error_mohm* is beside *esr_mohm*.
A figure that the data cannot give is null, and *reason* says why.

[[ *Measured from*
:< *Keys*
|  A discharge
:  *capacitance_F*, *esr_mohm*, *weak_cells*
|  A rest
:  *drift_mV_per_h*, *leaking_cells*
|  A battery's changing load
:  *resistance_mohm*, *weak_cells*
|  A measured current
:  *charge_in_Ah*, *charge_out_Ah*, *energy_in_Wh*, *energy_out_Wh*
|  *--baseline*
:  *capacitance_pct* and *esr_pct*, or a battery's *resistance_pct*

Each cell has its own figures, such as *cell_17_esr_mohm*. Text output shows
them only for weak and leaking cells, and *--json* shows all. A module that
reports taps has *section_N_* keys instead. Its two lists then hold section
numbers, and *counted_in* is *sections*.

A log may hold several discharges, and *discharges* says how many. canvolt uses
the discharge that gives the most figures. If several give equally many, it uses
the last. It uses the longest rest, unless another is at a much higher voltage.
These keys say which times were used: *discharge_start*, *discharge_end*,
*rest_start*, *rest_end*, and for the charge *counted_from* and *counted_to*. To
measure another part, use *--from* and *--to*.

# OPTIONS

*--current* _AMPS_ | _DEVICE_[/_KEY_] | _FILE_
	Where the current comes from. See THE CURRENT.

*--rated-voltage* _V_
	The rated voltage of one module. canvolt knows it for sech, maxwell and most
	ioxus modules. State it for a curve, and for a capacitor from a DBC file.

*--for* _TIME_
	How long to watch. A bus needs it.

*--passive*
	Send nothing. Otherwise canvolt asks the modules on a bus every 100 ms, one
	after the other. With more than about five modules, or on a slow bus, the
	ESR then needs a current sensor on the bus.

*--min* _KEY_=_VALUE_, *--max* _KEY_=_VALUE_
	Fail if a figure is past this limit. A null figure fails too. If the figure
	is within the limit but its error reaches past it, the module fails with the
	finding *uncertain*.

	The letter N stands for every cell, as in *cell_N_esr_mohm=0.4*. For a list,
	the limit is on its length. Weak and leaking cells fail a module only if you
	give *--max weak_cells=0* and *--max leaking_cells=0*. A limit on any other
	key, such as a temperature, works as in *canvolt-check*(1).

*--baseline* _FILE_
	Compare with earlier output of *health --json*. Modules are matched by family
	and serial, and the first record of each is used. A capacitor then fails at
	the vendors' end of life: under 80 % of its capacitance, or over 200 % of its
	ESR. Your own limit on *capacitance_pct* or *esr_pct* replaces that one.

*--ignore-alarm* _NAME_, *--silence* _TIME_
	Accept this alarm, or allow a device to send nothing for this long, as in
	*canvolt-check*(1). A fault that fails *check*, such as an alarm, also fails
	*health*, with the same *finding* records and exit status.

*--junit* _FILE_, *--report* _FILE_, *--record* _FILE_, *--tag* _KEY_=_VALUE_
	Also write the result to files; see *canvolt-record*(5). The report shows
	each curve with its fitted line, and the cells as bars.

*canvolt*(1) describes the common options.

The last record is the *result*. It is left out if there is no limit and no
finding, because nothing was judged.

# THE CURRENT

None of the built-in ultracapacitor families reports its current, so you must
give it with *--current*. A valence module reports its own. So does a module
from a DBC file that has the role *current*; see *canvolt-dbc*(5). For a
capacitor, *--current* replaces the module's own current. For a battery, the
module's own is always preferred, since modules in parallel carry different
currents.

_AMPS_
	A constant current, for a capacitor. If the voltage shows that the current
	was not constant, as with a resistor for a load, the figures are null.

_DEVICE_[/_KEY_]
	A sensor on the bus, such as a shunt that you describe with *--dbc*. Give
	_KEY_ if the device has several currents. The current may change smoothly, and
	may have either sign. This gives the best ESR, because the sensor and the
	module share one clock.

_FILE_
	A cycler's table of time and current; see *canvolt-curves*(5). For a battery
	it gives the charge and the energy, but no resistance.

A cycler's clock is never exactly the bus's. So canvolt moves the file's times
until its discharge starts together with the voltage's. *current_shift_s* is
the time that was added, and *current_shift_error_s* is its error. canvolt also
prints a warning if the two clocks are more than about half a second apart,
unless the file simply counts from the log's first frame.

If the file has several discharges, one of them must be within 5 minutes of the
voltage's, and much nearer than the others. If the file's discharge ends at
another time than the voltage's, the file is probably from another test. canvolt
then prints a warning, and the module fails with the finding *uncertain*.

A battery's file is not matched like that. It must have the log's times, or
count from the log's first frame.

# METHODS

Capacitance
	The charge that is drawn while the voltage falls from 80 to 40 % of the rated
	voltage, divided by that fall. If the module reports its cells, their sum is
	used as its voltage, because that is more precise.

ESR
	canvolt fits a line to the fall from 90 to 70 %, and extends it back to the
	start of the discharge. The ESR is the distance from that line to the voltage
	before the load, divided by the current.

	The start is known only to lie between two samples. With a sample every
	100 ms, that is an error of about 7 %. A load that rises slowly adds to it.

	The method is meant for a current near U / (40 R), which is 300 A for a sech
	module. Below half of that, the ESR is null unless the first samples agree
	with the line. Below an eighth it is always null. It is also null if a charge
	turns into the discharge without a pause.

Drift
	The slope of the voltage during a rest. A rest lasts 5 minutes or more. In it
	the voltage moves by less than 10 % an hour, no cell is being balanced, and a
	battery carries less than 1 A. An ultracapacitor's drift is null below 40 % of
	the rated voltage, or if the voltage rises. canvolt cannot tell a rest from a
	charger that holds the voltage.

Resistance
	The voltage is fitted to the current and to time, a minute at a time. Where
	the cells come seldom, as in a valence string of 55 modules, each stretch is
	longer. The current must vary by 1 A or more, as a standard deviation.

Charge and energy
	The current is added up over time, separately for each direction. For the
	energy it is multiplied by the module's voltage. A positive current charges,
	unless the voltage shows the opposite. Lost frames widen the error. A
	capacitor has these figures only if the current comes from itself, from a
	sensor on the bus, or from the curve's own column.

Weak cells
	A cell is weak if it has under 90 % of the median capacitance, or over 150 %
	of the median resistance, by more than its error. So is a cell whose voltage
	does not follow the discharge, such as a shorted one. In a section of eight
	cells, one weak cell shows only when it has lost half its capacitance.

	If a cell is past one of these limits by less than its error, and no other
	cell is weak, the list is null. An ultracapacitor's list can be empty only
	if every cell's capacitance is known. To require each cell's ESR as well,
	set a limit on *cell_N_esr_mohm*.

Leaking cells
	Balancing resistors make all cells drift, so canvolt compares each cell with
	the median. A cell leaks if it falls faster by all three of these: five
	standard deviations of the cells, 30 %, and 0.07 % of its voltage an hour.

The true value lies within the error at least 95 times in 100. The error covers
the resolution, the noise, the time between samples, and the clock of a current
file. It does not cover a sensor's calibration, a wrongly stated current, a
ripple with a period of seconds, or a device's delay between measuring and
sending. Suspect values, such as those from an open sense wire, are not used.

The methods for capacitance and ESR follow IEC 62391-1 and IEC 62576, as
secondary sources describe them. No conformity with the standards is claimed.
*canvolt-evidence*(7) compares the results with published measurements.

# EXAMPLES

Store a baseline, and test against it later:

```
canvolt health sim sech --current 100 --for 8min --json > new.json
canvolt health sim sech:2.9 --current 100 --for 8min --baseline new.json --max weak_cells=0
```

# SEE ALSO

*canvolt*(1), *canvolt-check*(1), *canvolt-curves*(5), *canvolt-record*(5)
