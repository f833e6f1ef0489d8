canvolt-figures(7)

# NAME

canvolt-figures - measured speed, memory, timing and wrong verdicts

# DESCRIPTION

This page gives what was measured, and how. *scripts/bench* in the source repeats
the measurements, unless a section names another command. The machine was a
virtual one with two AMD EPYC cores, Debian 12, g++ 12 and can-utils 2020.11.

Speed is given as a multiple of the speed of *log2long* from can-utils, which
only reformats a log. The two programs run in turn on the same frames, and the
figure is the median ratio of their processor times. The machine is shared, so a
ratio can differ by a fifth from run to run.

# READING LOGS

The input is a real Valence capture, repeated to 998,500 frames. A third of them
are in no document and print nothing. Detection is on, and the output is
discarded.

[[ *decode --json* from
:] Speed
:] MiB
|  *candump -L*
:  3.0
:  5.7
|  *candump*
:  3.1
:  5.4
|  *candump -ta*
:  2.8
:  5.4
|  ASC
:  2.4
:  5.7
|  TRC
:  2.5
:  5.8
|  SavvyCAN's and python-can's CSV
:  2.5
:  5.5
|  BLF
:  1.9
:  5.7
|  Unfinalized MDF
:  1.6
:  5.4
|  Compressed MDF
:  2.0
:  8.1
|  CRTD
:  3.1
:  5.6
|  A user's line pattern
:  2.6
:  5.7
|  An Arduino's print, without leading zeros
:  0.96
:  5.5

Text and CSV output take 1.1 times as long as JSON. A log of six simulated
families takes 1.25 times as long for each byte of output.

[[ From *candump -L*
:] Speed
:] MiB
|  *scan*
:  2.4
:  5.7
|  *check*
:  1.8
:  5.9
|  *stats*
:  2.7
:  5.4
|  *events*
:  2.1
:  5.9
|  *plot*
:  1.8
:  6.8
|  *health*
:  1.3
:  6.2
|  *decode --json --dbc*
:  2.4
:  5.1
|  *decode --influx --dbc*
:  1.9
:  5.1
|  *decode --table --every 1s --dbc*
:  1.7
:  9.7
|  *decode --json* of a car's bus
:  3.7
:  11.7
|  *scan* of a car's bus
:  4.2
:  12.0
|  *check* of a car's bus
:  3.9
:  11.7
|  *stats* of a car's bus
:  3.6
:  11.3
|  *events* of a car's bus
:  4.0
:  12.2
|  *health* of a simulated hour of discharges
:  0.75
:  11.6
|  *health* of a simulated day of discharges
:  1.0
:  11.6

# STARTING

Decoding one line takes 1.9 times as long as with *log2long*, by the clock. The
program in the build folder takes 2.2 times as long. Loading a DBC file of 5,000
signals takes 1/11 of the time that canmatrix 0.9.5 needs.

# TEN TIMES THE INPUT

The inputs are 20 and 200 minutes of the polled default bench, and the fastest of
seven runs counts. *decode*, *scan*, *read*, *check*, *monitor*, *plot*, *log*,
*dbc --scan* and *replay* take 4.7 to 10.3 times as long for the longer one. None
needs more than 14 MiB, or grows by more than 0.6 MiB.

Memory does grow with the number of devices. *check* of 2,000 devices needs about
26 MB.

# FLASH

Writing 32 KiB to the simulator sends 1.02 times the fewest frames that the
protocol allows. That minimum has one read for each 6 bytes of the 120 KiB backup.
For each page it has one fill for each word, an erase, a write, and the reads that
verify it.

# APPLY

These times are on the simulated bus, for 15 maxwell modules and no flashing.

[[ Rack
:] Time
|  New modules that stay at 250k
:  4.1 s
|  New modules that move to 500k
:  8.7 s
|  A rack that is correct already
:  1.5 s

# REPLAY

6,000 frames in 60 s on vcan, stamped by candump. Lateness is measured from the
frame that was least late. The kernel ran in an emulator, which adds to both
columns.

[[ Lateness
:] replay
:] canplayer
|  Median
:  0.40 ms
:  0.84 ms
|  99th percentile
:  3.93 ms
:  4.55 ms
|  Median in the first second
:  0.34 ms
:  0.78 ms
|  Median in the last second
:  0.49 ms
:  0.88 ms

# SCAN

These times are on the simulated bus. *scripts/test* prints them.

[[ 15 maxwell
:] 1.5 s
|  50 ioxus
:  1.9 s
|  225 sech
:  1.5 s
|  4 valence BMS of 55 modules
:  4.5 s

# WRONG VERDICTS

*build/tests/verdicts 10008* computes 10,008 packs of all six families from a
physical model, with random load, skew, noise, batching and periods. Half of them
get one fault. *check* then judges each log.

[[ Packs
:] Number
:] Wrong verdicts
|  Healthy
:  5,004
:  4 fail
|  Faulty
:  5,004
:  0 pass

Three of the four are maxwell modules whose *tap_spread_V* exceeds a tight limit.
The fourth is a sech module whose cells do not sum to its total.

The model was written for this project, and *check* was corrected with some of
these same packs. Real packs may give more wrong verdicts.

# PHANTOMS

A phantom is a device that canvolt names on a bus that has none. None of 36 real
logs of other machines gives one.

*build/tests/phantoms 37* makes 2,016 more buses from these logs. It adds every
37th number from 0 to 2047 to their 11-bit identifiers. With their times, 17 of
these buses have a phantom (0.8 %). Without their times, none has.

Detection was designed with these logs at hand, so other buses may give more.
*-f* rules out the families that it does not name.

# SEE ALSO

*canvolt*(1), *canvolt-evidence*(7)
