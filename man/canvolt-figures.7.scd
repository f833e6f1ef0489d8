canvolt-figures(7)

# NAME

canvolt-figures - measured speed, memory, timing and false detections

# DESCRIPTION

*scripts/bench* in the source measures all but the last two sections, beside
can-utils 2020.11. These are from a virtual machine with two AMD EPYC cores,
Debian 12 and g++ 12. Each ratio is the median of runs taken in turn with its
peer. The machine's host is shared, which moves a ratio by up to a fifth: the
first row below came out between 2.6 and 3.4 in five runs.

# READING LOGS

The input is a real Valence capture, repeated to 998,500 frames; a third of them
are in no document and print nothing. Detection is on and output is discarded.
Speed is in processor time, as a multiple of *log2long*'s on the same frames in
the form of *candump -L*. *log2long* only reformats.

[[ *decode --json* from
:] Speed
:] MiB
|  *candump -L*
:  3.3
:  4.4
|  *candump*
:  3.6
:  4.3
|  *candump -ta*
:  3.2
:  4.3
|  ASC
:  3.0
:  4.9
|  TRC
:  2.8
:  4.6
|  SavvyCAN's and python-can's CSV
:  2.9
:  4.3
|  BLF
:  1.8
:  4.7
|  Unfinalized MDF
:  1.7
:  4.1
|  Compressed MDF
:  2.3
:  7.2

Text and CSV take 1.1 times as long as JSON. So do six simulated families, for
each byte of output.

[[ From *candump -L*
:] Speed
:] MiB
|  *scan*
:  2.1
:  4.3
|  *check*
:  2.0
:  4.5
|  *plot*
:  1.5
:  5.3
|  *health*
:  1.2
:  4.8
|  *decode --json --dbc*
:  2.4
:  4.0
|  *decode --influx --dbc*
:  1.6
:  4.1
|  *decode --table --every 1s --dbc*
:  0.75
:  8.4
|  *decode --json* of a car's bus
:  4.1
:  9.9
|  *scan* of a car's bus
:  3.4
:  10.3
|  *check* of a car's bus
:  3.5
:  10.1
|  *health* of a simulated hour of discharges
:  0.9
:  5.4
|  *health* of a simulated day of them
:  1.2
:  5.7

# STARTING

Decoding one line takes 1.9 times as long as *log2long* does, by the clock; from
the build folder, 2.1 times. Loading a DBC file of 5,000 signals takes 1/13 of
canmatrix 0.9.5's time and 1/170 of cantools 20.6's.

# TEN TIMES THE INPUT

From 20 to 200 minutes of the polled default bench, by the fastest of seven runs:
*decode*, *scan*, *read*, *check*, *monitor*, *plot*, *log*, *dbc --scan* and
*replay* take 6.9 to 10.5 times as long. None needs more than 12 MiB, or grows
by more than 0.6 MiB.

# FLASH

Writing 32 KiB to the simulator sends 1.02 times the fewest frames: a read for
each 6 bytes of the 120 KiB that are backed up, and for each page a fill for each
word, an erase, a program and the reads that verify it.

# REPLAY

6,000 frames in 60 s on vcan, stamped by candump. Lateness counts from the
promptest frame. The kernel ran under emulation, which adds to both columns.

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

By the simulator's clock, as *scripts/test* prints it.

[[ 15 maxwell
:] 1.5 s
|  50 ioxus
:  1.9 s
|  225 sech
:  1.5 s
|  4 valence BMS of 55 modules
:  4.5 s

# PHANTOMS

A phantom is a device that is named on a bus that has none. None of 36 real logs
of other machines gives one. *build/tests/phantoms* adds each number from 0 to
2047 to their 11-bit identifiers, which makes 73,728 buses. With their times, 526
of these have a phantom (0.7 %), and without, 13. Two cars' messages cause 449
of the 526: each passes for a SECH module's at nearly all of its 225 addresses.

These logs were at hand while detection was designed, so other buses may give
more. *-f* rules out the families that it does not name.

# SEE ALSO

*canvolt*(1)
