canvolt-bench(5)

# NAME

canvolt-bench - simulated devices and their state

# DESCRIPTION

*sim:*_FILE_ creates the file from the default bench if it is missing, and
replaces it atomically after each run, keeping its comments. Time is virtual,
but for subcommands that run until they are stopped. The real time between two
runs passes on the bench too.

The first line is *canvolt-bench 1*, the format version. Each further line is
*bus*, *faults* or a device, with _key_=_value_ words. *#* starts a comment. A
wrong key gets an error that lists the right ones.

```
canvolt-bench 1
bus bitrate=250k
faults lose=5% late=1% repeat=1% delay=300ms seed=7 power-cycle=10s,20s
sech:2.10 serial=4711 weak-cell=17 frozen=on alarm=voltage_warning
ioxus:1.1 module-voltage=48 plug-in=5s
```

*bus* has the host's *bitrate*, the bench's *clock*, and *play*. *power-cycle*
and *plug-in* count from the start of each run.

Every device takes *bitrate*, *alarm* (names from its family's page),
*weak-cell*, *leaky-cell* and *plug-in*. Intervals and masks are in the device's own counts.

maxwell
	*serial*, *label*, *interval*, *mask*, *peak-delta-limit*, *latched*,
	*master-node*, *ucm-node*, *extended*, *bootloader*, *flash-kib*,
	*word-addresses*, *flash*, *eeprom*, *crc*, *dead*

ioxus
	*serial*, *module-voltage*, *interval*, *sample-interval*, *unlock-level*

sech
	*serial*, *automatic*, *cycle*, *offset*, *extended*, *frozen*, *bootloader*

millswood
	*cells*, *stream*, *sensor*, *balancing*, *configured-on*

valence
	*modules*, *cells*, *voltage-scale*, *lost-module*, *insulation-kohm*, *mode*,
	*misled* (it has acted on a charger's status of the wrong length)

brusa
	*control* (the last control message that it took, in hex)

canvolt adds keys of its own for times, and for settings that wait for a restart.

# A DISCHARGE

With *play=discharge* on the *bus* line, each run starts with full sech modules.
They rest for 6 min, give 100 A for 60 s, pause for 10 s, are charged in 60 s, and
start again. A module has about 66 F and 12 mΩ. Its *weak-cell* has 85 % of the
capacitance and 180 % of the resistance, and its *leaky-cell* loses four times
the current. The other families go on as usual, and ignore *leaky-cell*.

*sim:discharge* is the default bench playing this, with *leaky-cell=31*, unless
there is a file named _discharge_. It keeps no state. See *canvolt-health*(1).

# WHAT IS MADE UP

The devices follow their documents. The simulator's own inventions are: boot and
reaction times; a charge and discharge every four minutes; the loss of one in
ten replies that collide; sech's reply to a restart; that ioxus, millswood and
brusa devices take a command of any length; the maxwell calibration key 010203
and its CRC; and a maxwell firmware's version, which is the text *version=1.35*
anywhere in its image.

# SEE ALSO

*canvolt*(1)
