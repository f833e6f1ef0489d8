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

For maxwell. canvolt restarts the module and enters its bootloader. By reading
alone, it finds out whether addresses count bytes or words, and that the flash
does not repeat as a smaller chip's would. It reads and saves the whole
application, and writes the pages that change, keeping their bytes that the image
does not cover. It reads each back, and checks that the erase has spared the page
beside it. The first page, with the reset vector, is erased first and programmed
last even if it does not change, so that half a firmware shows on the chip
itself. Only then does it store the CRC and start the application. *was* and
*now* are the versions. A bare *maxwell* does each module in turn, up to the
first failure.

It refuses ID 0, two modules at one ID, and any other module in its bootloader.
*canvolt-maxwell*(7) lists the readings of the vendor's document under which all
this has been simulated.

# IMAGES

_IMAGE_ is Intel HEX or Motorola S-records, or raw binary with *--base*
_ADDRESS_. Convert an ELF file with _avr-objcopy -O ihex_. Its EEPROM section, at
0x810000, is written only by a run with *--eeprom*; fuses, lock bits and the
signature never are. canvolt says what it leaves out. FF that pads an image past
the application is dropped, as are NULs and Ctrl-Z at the end of the text. This
was tried on the output of avr-gcc 5.4 with avr-objcopy, and of srec_cat.

A bad checksum, a missing end, conflicting overlaps, an empty image or data in
the bootloader is refused with its line. These are refused before any erase,
unless *--force* is given:

- an archive;
- an image after which the flash would not start with eight AVR vectors, the
  first of which leads to code: an EEPROM dump, say, or a wrong *--base*. A patch
  passes if the flash has the vectors already;
- a program that would land on top of the firmware, but not at address 0;
- an image with gaps, for a half-written flash of which there is no record;
- with *--eeprom*, a program, an image with the serial of another module on the
  bus, and one that would overwrite the module's own.

That tells firmware from other files. It cannot tell whose firmware it is.

# AN UNFINISHED WRITE

After a kill, Ctrl-C, a pulled cable or a power cut, run the same command as the
same user on the same machine, or flash the backup. canvolt finds the module in
its bootloader and finishes, from the record under FILES in *canvolt*(1).

A bootloader tells no serial, so canvolt compares the chip with the record. Each
page must be as it was or as it was to become, but for the first and one that was
under way, and the first 32 bytes of the EEPROM must be as they were, but for two
flags. A module that differs is refused, as is an untouched one once the run had
erased a page. Named by its ID and with *--force*, it is written as an unknown
module. The record then waits under another name until its own module is back.

A module that does not differ may still be another with the same content. Unless
canvolt comes across the recorded serial in its EEPROM, it says so, and reports
no *serial* until the application has started and told it. If that is another
one, the exit status is 1.

# OPTIONS

*--chip* at90can32|at90can64|at90can128
	There is no default. For another chip give *--page-size* and *--app-size*,
	the bytes below the bootloader. A write spares the top 8 KiB of the next
	power of two, and of the size at which the flash repeats, whatever is stated.
	A wrong page size stops the write where it shows; a run with the right one repairs the module.

*--addressing* bytes|words
	Needed only if the flash is blank.

*--backup* _FILE_|_FOLDER_
	Where the memory is saved before it changes. The default is
	_maxwell-SERIAL-backup.hex_ in the current folder. With a folder, each module's
	backup gets that name there. With _/dev/null_, no backup is kept; an interrupted
	write can still be finished. An existing file is never overwritten; the new one
	gets a number.

	A backup holds the whole application, so it restores the module after any later
	flashes. A backup of version 0.1 holds only the pages that changed, and so
	undoes only the flash that made it.

*--verify*
	Compare, write nothing, and exit 1 on a difference. If the bootloader has stored
	its CRC in a word where the image has FF, that is not a difference.

*--read* _FILE_
	Save the application to a new file: Intel HEX, or binary for _.bin_. Like a
	backup, it ends 8 KiB below the top of the chip, where the bootloader may start.
	canvolt warns if the firmware seems to go on past that. Such a file is not a
	whole firmware for another module.

*--eeprom*
	Write, verify or read the EEPROM in place of the flash. It holds its own
	module's serials and settings, so it is never written to several at once.

*--leave*
	Start the application of a module in its bootloader. The bootloader may start
	half a firmware too, and the only way back into it is through a working
	application. So this is refused after an unfinished write, and when the reset
	vector is erased. A module that was only read is started.

*--force*
	Write what does not look like firmware, or *--leave* an unfinished write.
	Either can lose the module. It never reaches the bootloader's pages.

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

*canvolt*(1), *canvolt-maxwell*(7)
