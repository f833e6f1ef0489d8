canvolt-bench(5)

# NAME

canvolt-bench - simulated devices and their state

# DESCRIPTION

A bench file describes simulated devices. Give *sim:*_FILE_ as the _BUS_ of any
subcommand to rehearse a station or a script without hardware. To test your own
controller, put the bench on an interface with *canvolt-sim*(1).

In this bench, a module overheats after 5 s:

```
$ cat hot.bench
canvolt-bench 1
sech:2.1 voltage=120
at 5s sech:2.1 temperature=70
$ canvolt check sim:hot.bench --for 10s --json | jq -r '.reason // empty'
temperature_warning was active; temperature_max_C was 70, and the factory threshold is 60
temperature_error was active; temperature_max_C was 70, and the factory threshold is 65
```

canvolt creates a missing file from the default bench. After each run it saves
the devices' state in the file, and keeps your comments. If you have edited the
file during the run, canvolt leaves it alone, and saves the state as
_FILE_*.last-run*.

The simulator has its own clock, so a run takes much less time than on a real
bus. Only subcommands that run until you stop them use real time. Between two
runs, the bench's clock advances by the real time that has passed.

# FORMAT

The first line is *canvolt-bench 1*, the format version. Each further line starts
with *bus*, *faults*, *at* or a device. *#* starts a comment. A wrong key gets an
error that lists the right ones.

```
canvolt-bench 1
bus bitrate=250k
faults lose=5% late=1% repeat=1% delay=300ms seed=7 power-cycle=10s,20s
sech:2.10 serial=4711 weak-cell=17 frozen=on alarm=voltage_warning
ioxus:1.1 module-voltage=48 plug-in=5s
maxwell:1 voltage=120 temperature=25 firmware=1.35
at 20s maxwell:1 voltage=135
at 30s sech:2.10 unplug
```

The *bus* line has these keys:

*bitrate*
	The host's bit rate.

*clock*
	The bench's time. canvolt writes this key.

*play*
	See A DISCHARGE.

The *faults* line says what goes wrong on the wire:

*lose*, *late*, *repeat*
	The share of the frames that are lost, that arrive late, or that arrive twice.

*delay*
	How late a late frame is.

*seed*
	The seed of the random numbers. The same seed gives the same faults.

*power-cycle*
	Switches all devices off for a second, at these times after the start of
	each run.

# DEVICE KEYS

*voltage*
	Of the whole device, in volts. The cells and taps add up to it. Without this
	key, or with *auto*, the device is charged and discharged every four minutes.

*temperature*
	In °C, or *auto*. For brusa it is that of the power stage.

*firmware*
	The version that the device reports, as *scan* shows it. millswood and brusa
	devices report none. *flash* changes a maxwell module's version.

*alarm*
	Flags to set whatever the values are, with commas between them, or *none*. The
	family's page lists the names.

*weak-cell*, *leaky-cell*
	The number of a cell that is worse than the others.

*plug-in*
	How long after the start of each run the device is connected.

*bitrate*
	The default is that of the *bus* line.

Each family has further keys. Intervals and masks are the raw numbers that the
device stores. For example, maxwell's *interval=10* is ten steps of 50 ms.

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
	*opening-request*, *misled* (it has acted on a charger's status of the wrong
	length)

brusa
	*control* (the last control message that it took, in hex)

canvolt adds keys of its own for times, and for settings that wait for a restart.

# CHANGES DURING A RUN

*at* _TIME_ _DEVICE_ _KEY_=_VALUE_...++
*at* _TIME_ _DEVICE_ *unplug*|*plug-in*|*power-cycle*

_TIME_ counts from the start of each run. _DEVICE_ is the address on the device's
own line, _family_*@*_serial_, or a family for all its devices. If *set-id* moves
the device, the line is saved with the new address.

A value lasts until the end of the run and is not saved, so every run starts
from the device's own line. A flag that has latched meanwhile is saved, because
a real module keeps it too.

# ALARMS

A device with *voltage* sets its voltage alarms at the vendor's thresholds, and a
device with *temperature* its temperature alarms. *canvolt explain* shows the
thresholds. Values that the bench does not state never raise these alarms.

A maxwell module also sets its service request and its latches, which stay set
until *reset --clear-latches*. A valence BMS asks to open its contactor when a
cell reaches 4.0 V or falls to 2.3 V. The ioxus, millswood and brusa documents
give no thresholds; use *alarm* for those.

# A DISCHARGE

With *play=discharge* on the *bus* line, each run starts with full sech modules.
They rest for 6 min, give 100 A for 60 s, pause for 10 s, are charged in 60 s, and
start again. A module has about 66 F and 12 mΩ. Its *weak-cell* has 85 % of the
capacitance and 180 % of the resistance, and its *leaky-cell* loses four times
the current. The other families go on as usual, and ignore *leaky-cell*.

*sim:discharge* is the default bench playing this, with *leaky-cell=31*, unless
there is a file named _discharge_. It keeps no state. See *canvolt-health*(1).

# WHAT IS INVENTED

The simulated devices follow the vendors' documents. Where those say nothing,
the simulator has its own behaviour, so do not rely on these details:

- boot and reaction times, and the charge and discharge every four minutes;
- the loss of one in ten replies that collide;
- sech's reply to a restart;
- ioxus, millswood and brusa devices take a command of any length;
- the moment of a valence BMS's opening request;
- the maxwell calibration key 010203, and its CRC;
- a maxwell firmware's version, which is the text *version=1.35* anywhere in its
  image.

# SEE ALSO

*canvolt*(1), *canvolt-sim*(1)
