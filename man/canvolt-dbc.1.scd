canvolt-dbc(1)

# NAME

canvolt-dbc - write a DBC file for other CAN tools

# SYNOPSIS

*canvolt dbc* [_OPTION_...] _DEVICE_...++
*canvolt dbc* *--scan* _SOURCE_ [_DEVICE_...]++
*canvolt dbc* *--dbc* _FILE_*,*_ROLE_*=*_SIGNAL_...

# DESCRIPTION

*dbc* describes the messages of the devices that you name, so that a tool such
as SavvyCAN or cantools can decode them too. *decode --dbc* reads the file back
to the same values.

```
$ canvolt dbc millswood:3
...
BO_ 2650800131 millswood_3_voltage: 2 millswood
 SG_ voltage_V : 7|16@0+ (0.001,0) [0|65.535] "V" Vector__XXX
...
```

Each signal's comment names its device, message and key. A message's comment
lists what a DBC file cannot describe, such as texts, short frames and valence's
enhanced currents. If two devices use one identifier, the file gives it to the
first.

A file for one device also stores the roles of its signals, such as which one is
the module's voltage. See ROLES in *canvolt-dbc*(5).

# OPTIONS

*--scan* _SOURCE_
	Describe the devices that are on this bus or in this log. canvolt also
	learns the scale of each ioxus module there. You need this option to name a
	device by its serial number, or to name all of ioxus or millswood.

*-o*, *--output* _FILE_
	Write to this file instead of standard output.

*--dbc* _FILE_*,*_ROLE_*=*_SIGNAL_...
	Copy your own DBC file, and add these roles to the copy. Nothing else
	changes, except that UTF-16 becomes UTF-8.

*canvolt*(1) describes the common options. Use *-f* to state scales, byte orders
and identifiers.

# EXAMPLES

```
canvolt dbc valence:1 brusa:1.1 -f valence,voltage-scale=2 -f brusa -o pack.dbc
```

# SEE ALSO

*canvolt*(1), *canvolt-dbc*(5)
