canvolt-evidence(7)

# NAME

canvolt-evidence - what has been checked, and how

# DESCRIPTION

*Nothing in canvolt has been run on hardware.* This page says what each part was
checked against, so that you can decide how far to trust it. There are four kinds
of evidence, from the strongest to the weakest:

Real files
	Captures and measurements that other people have published.

Other programs
	An independent program reads or writes the same data, with the same result.

Documents
	Test frames and values were worked out from the vendor's document. If the
	document is wrong, or was misread, canvolt is wrong too.

Simulation
	A procedure was run against simulated devices. They were written from the same
	documents, so this tests the procedure, but not the reading of the document.

Each family's page lists under ASSUMPTIONS what its document leaves open. If you
have a real module, the guide gives read-only commands that test those
assumptions.

# DECODING

[[ *Family*
:< *Real files*
:< *Documents only*
|  valence
:  one BMS with eight modules of four cells, from gimx/dbus_ubms
:  BMS 2 to 4, more cells, enhanced currents, insulation values, settings
|  brusa
:  one idle charger at position 1.1, from eagletrt/handcart-sw
:  the control message, other positions
|  maxwell, ioxus, sech, millswood
:  none
:  everything

Detection was run on 36 real logs from other machines. Each log was tried alone,
and with a simulated device of each family mixed in. *canvolt-figures*(7) says how
often such traffic is mistaken for a device.

Twenty DBC files from opendbc and from the tests of cantools give the same values
as canmatrix does, on random frames.

# CHANGING AND TESTING DEVICES

*set-id*, *set-baud*, *set*, *unlock*, *reset*, *flash* and *apply* were checked
in simulation only. So were the questions that *scan*, *read*, *check* and
*wait* send. On the valence capture, *check --rack* passes with the file that
*scan --save-rack* writes.

The verdicts of *check* were also tested on thousands of computed packs, healthy
and faulty. *check* and *wait* were run on the real captures too.

The gate was tested with each command, beside each device of another family that
listens on the same identifier.

*flash* was tested with a lost, late or repeated frame, a power cut, a kill and
Ctrl-C at every frame of a small write. It was also tested under every
combination of the bootloader behaviours in *canvolt-maxwell*(7). Each run
either succeeded, or left a module that a second run repaired. Firmware images
from avr-gcc 5.4 with avr-objcopy, and from srec_cat, were read correctly.

*apply* was stopped by a kill and by a power cut at every frame of small maxwell
jobs, and at each distinct frame of an ioxus job. A second run finished each job.

# HEALTH

Three published discharges of 25 F cells give means of 26.88 F and 29.7 mΩ. Their
authors found 26.97 F and 29.5 mΩ.

The valence capture gives 2.5 to 3.8 mΩ for each module. Its currents come only
every 3.4 s, so most errors are near 40 %. The true values are not known.

All other tests use modules that were computed from physics. No real
ultracapacitor module was measured.

No file from a real cycler was run. The layouts in *canvolt-curves*(5) follow
published samples and open-source readers. Neware's Chinese headings, BioLogic's
dates, and PEC's units other than seconds were not compared with any source.

# LOG FORMATS

[< *Format*
:[ *Real files*
:[ *Other programs*
|  candump
:  yes
:  can-utils, python-can
|  ASC, BLF
:  yes
:  python-can, tshark
|  TRC 1.0 to 2.1
:  1.0, 1.1 and 2.1
:  python-can
|  MDF 4
:  two from a CANedge
:  asammdf
|  BUSMASTER
:  yes
:  tshark
|  CL2000, MiniMon
:  yes
:  none
|  SavvyCAN's CSV, python-can's CSV and printed form
:  yes
:  python-can
|  pcap, pcapng
:  no
:  Wireshark's tools
|  a line pattern
:  two Dyness batteries
:  none

For the formats below, neither a real file nor another program was available.

[[ *Format*
:< *The reader follows*
|  TRC 3.0, CanKing, ZLG
:  lines that at least two other projects quote
|  Memorator
:  the source code of Kvaser's converter
|  CRTD
:  the specification of the Open Vehicles project
|  CarBus, Microchip
:  the source code of SavvyCAN
|  PCAN-Explorer
:  a log that a user of python-can has quoted
|  Arduino
:  the examples of the libraries

The output of *decode --influx* was loaded into InfluxDB 1.6 and read back. It was
not tried with Telegraf.

# INTERFACES AND ADAPTERS

SocketCAN was tested on Linux 6.1 in an emulator, with SJA1000 controllers, vcan,
vxcan, the CAN gateway and the slcan driver. The emulated wire has no bit rate and
no errors, so the search for the bit rate was checked on the simulator only.

The table of firmwares in *canvolt-slcan*(7) follows their source code and
documents. canvolt's side of the protocol was tested against *slcanpty* of
can-utils, and against scripts that play each adapter. The simulated adapter was
tested against python-can, and against *slcand* with the kernel's driver.

# SEE ALSO

*canvolt*(1), *canvolt-rules*(7), *canvolt-figures*(7)
