canvolt-figures(7)

# NAME

canvolt-figures - measured speed, memory and timing

# DESCRIPTION

*scripts/bench* in the source measures all but the last section in one run,
beside can-utils 2020.11. These are from a virtual machine with two AMD EPYC
cores, Debian 12 and g++ 12. Ratios vary by about a tenth from run to run.

# DECODING

The input is a real Valence capture, repeated to 998,500 frames; a third of them
are in no document and print nothing. Detection is on and output is discarded.
Each ratio is the median of runs taken in turn. *log2long* only reformats.

[[ *decode --json*, speed
:[ 3.1 times log2long's (0.10 s)
|  Peak memory
:  3.4 MiB
|  Text and CSV, time
:  1.0 times JSON's
|  Six simulated families, time for each byte of output
:  1.0 times the capture's
|  Start-up on one line, time
:  1.9 times log2long's

# TEN TIMES THE INPUT

From 20 to 200 minutes of the polled default bench, by the fastest of seven runs:
*decode*, *scan*, *read*, *check*, *monitor*, *plot*, *log*, *dbc --scan* and
*replay* take 8.0 to 9.7 times as long. None needs more than 6 MiB. *plot* grows
by 0.5 MiB as its fixed number of slots fills, and the others do not grow.

# FLASH

Writing 32 KiB to the simulator sends 1.02 times the fewest frames: a read
before and after for each 6 bytes, a fill for each word, and an erase and a
program for each page.

# REPLAY

6,000 frames in 60 s on vcan, stamped by candump. Lateness counts from the
promptest frame. The kernel ran under emulation, which adds to both columns.

[[ Lateness
:] replay
:] canplayer
|  Median
:  0.42 ms
:  0.69 ms
|  99th percentile
:  2.12 ms
:  1.72 ms
|  Median in the first second
:  0.40 ms
:  0.86 ms
|  Median in the last second
:  0.34 ms
:  0.83 ms

# SCAN

By the simulator's clock, as *scripts/test* prints it.

[[ 15 maxwell
:] 1.4 s
|  50 ioxus
:  1.9 s
|  225 sech
:  1.5 s
|  4 valence BMS of 55 modules
:  4.4 s

# SEE ALSO

*canvolt*(1)
