canvolt-dbc(1)

# NAME

canvolt-dbc - write a DBC file for other CAN tools

# SYNOPSIS

*canvolt dbc* _DEVICE_...++
*canvolt dbc* *--scan* _SOURCE_ [_DEVICE_...]++
*canvolt dbc* *--dbc* _FILE_*,*_ROLE_*=*_SIGNAL_...

# DESCRIPTION

Writes the tables that *decode* uses, to standard output or *--output* _FILE_.
*-f* gives scales, byte orders and identifiers. *--scan* takes the devices that
are there, and learns the ioxus scale from them. A bare ioxus or millswood, or a
serial, needs *--scan*.

Each signal's comment names its device, message and key. Each message's comment
names what DBC cannot express, such as texts, short frames and valence's
enhanced currents. An identifier that two devices use goes to the first.
*decode --dbc* reads the file back to the same values.

A file for one device also has the roles of its signals as attributes. See ROLES
in *canvolt-dbc*(5).

With *--dbc*, canvolt copies your own DBC file and adds the roles that you
state. Nothing else in the file changes, except that UTF-16 becomes UTF-8.

# EXAMPLES

```
canvolt dbc valence:1 brusa:1.1 -f valence,voltage-scale=2 -f brusa -o pack.dbc
```

# SEE ALSO

*canvolt*(1), *canvolt-dbc*(5)
