canvolt-flash(1)

# NAME

canvolt-flash - load, compare or save firmware

# SYNOPSIS

*canvolt flash* _BUS_ _DEVICE_ _IMAGE_ *--chip* _CHIP_++
*canvolt flash* _BUS_ _DEVICE_ *--expect-version* _V_

# WARNING

This has never been run on hardware. The vendor warns that a mistake is
unrecoverable, and does not name the chip. Read it off the board, and try
*--read* and *--verify* first.

# DESCRIPTION

For maxwell. _IMAGE_ is Intel HEX or Motorola S-records, or raw binary with
*--base* _ADDRESS_. All of it is read first. A bad checksum, a missing end,
conflicting overlaps, an empty image or an address in the bootloader is refused
with its line.

canvolt refuses ID 0, and refuses while another module is in its bootloader. It
restarts the module and enters the bootloader. By reading alone, it finds out
whether addresses count bytes or words, and that the flash does not repeat as a
smaller chip's would. It saves the pages that will change, writes only those,
keeps their bytes that the image does not cover, and reads each back. Only then
does it store the CRC and start the application. *was* and *now* are the
versions. A bare *maxwell* does each module in turn, up to the first failure.

After a kill, Ctrl-C, a pulled cable or a power cut, run the same command as the
same user on the same machine. It finds the module in its bootloader and
finishes, from the record under FILES in *canvolt*(1).

*--chip* at90can32|at90can64|at90can128
	There is no default. For another chip give *--page-size* and *--app-size*,
	the bytes below the bootloader.

*--addressing* bytes|words
	Needed only if the flash is blank.

*--backup* _FILE_
	By default _maxwell-SERIAL-backup.hex_. An existing file is never
	overwritten; the new one gets a number.

*--verify*
	Compare, write nothing, and exit 1 on a difference.

*--read* _FILE_
	Save the application to a new file: Intel HEX, or binary for _.bin_.

*--eeprom*
	Write, verify or read the EEPROM in place of the flash.

*--leave*
	Start the application of a module in its bootloader. It stores no CRC, so
	half a firmware does not start.

*--expect-version* _V_
	Exit 1 unless the firmware is _V_. With no image, this works for ioxus,
	sech and valence too.

# EXAMPLES

```
canvolt flash sim maxwell:1 --read ucm.hex --chip at90can128
canvolt flash sim maxwell:3 ucm.hex --chip at90can128 --yes
canvolt flash sim ioxus --expect-version 2.7
```

# SEE ALSO

*canvolt*(1)
