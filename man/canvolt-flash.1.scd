canvolt-flash(1)

# NAME

canvolt-flash - load, compare or save firmware

# SYNOPSIS

*canvolt flash* _BUS_ _DEVICE_ _IMAGE_ *--chip* _CHIP_ [*--verify*] [_OPTION_...]++
*canvolt flash* _BUS_ _DEVICE_ *--read* _FILE_ *--chip* _CHIP_++
*canvolt flash* _BUS_ _DEVICE_ *--leave*++
*canvolt flash* _BUS_ _DEVICE_ *--expect-version* _V_

# WARNING

*This has never been run on hardware.* The vendor warns that a mistake can
destroy the module, and does not say which processor it has. Read the
processor's name from the board. Try *--read* and *--verify* before you write
anything.

# DESCRIPTION

*flash* writes firmware to a maxwell module. It can also save a module's
firmware, or compare it with a file. Here the firmware of one module is copied
to another:

```
$ cat two.bench
canvolt-bench 1
maxwell:1 firmware=1.35
maxwell:2 firmware=1.34
$ canvolt flash sim:two.bench maxwell:1 --read ucm.hex --chip at90can128
...
sim  maxwell:1     flash  ... action=read memory=flash addressing=bytes file=ucm.hex bytes=122880 verified=true
$ canvolt flash sim:two.bench maxwell:2 ucm.hex --chip at90can128 --yes
...
canvolt: saved the whole application to .../maxwell-015E20440002-backup.hex; flash restores it
...
sim  maxwell:2     flash  serial=015E20440002 setting=firmware was=1.34 now=1.35 action=write ... verified=true
```

*was* and *now* are the firmware versions. If _DEVICE_ is *maxwell* alone, each
module is flashed in turn, and the first failure ends the run.

*flash* refuses a module with ID 0, and two modules with one ID. It also refuses
while any other module on the bus is in its bootloader.

# OPTIONS

*--chip* at90can32|at90can64|at90can128
	The module's processor. There is no default.

*--page-size* _BYTES_, *--app-size* _BYTES_
	Use these instead of *--chip* for another processor. They are the size of
	one flash page, and the size of the flash below the bootloader.

	Whatever you state, canvolt protects the bootloader. It rounds the size up
	to a power of two, and never writes the top 8 KiB of that. If reading shows
	that the chip is smaller, it also protects the top 8 KiB of the real size.
	If the page size turns out to be wrong, the write stops. A run with the
	right size then repairs the module.

*--base* _ADDRESS_
	_IMAGE_ is a raw binary file, and starts at this address.

*--addressing* bytes|words
	Whether the bootloader's addresses count bytes or words. canvolt finds that
	out by reading, so you need this option only if the flash is blank.

*--backup* _FILE_|_FOLDER_
	Where to save the memory before it is changed. The default is
	_maxwell-SERIAL-backup.hex_ in the current folder. If you give a folder,
	each module's backup gets that name there. An existing file is never
	overwritten; the new one gets a number. With _/dev/null_ no backup is kept,
	but an interrupted write can still be finished.

	A backup holds the whole application. Flash it to restore the module, also
	after several later updates.

*--verify*
	Compare the module with _IMAGE_, and write nothing. The exit status is 1 if
	they differ. The bootloader may store its CRC in a word where the image has
	FF. That does not count as a difference.

*--read* _FILE_
	Save the application to a new file. The file is binary if its name ends in
	_.bin_, and otherwise Intel HEX. Like a backup, it ends 8 KiB below the top
	of the chip, where the bootloader may start. canvolt warns if the firmware
	seems to continue past that point. Such a file is incomplete, so do not
	write it to another module.

*--eeprom*
	Write, verify or read the EEPROM instead of the flash. The EEPROM holds one
	module's serial numbers and settings, so canvolt never writes it to several
	modules in one run.

*--leave*
	Start the application of a module that is in its bootloader. canvolt refuses
	after an unfinished write, and when the reset vector is erased. The
	bootloader might start the incomplete firmware, and only a working
	application can return to the bootloader.

*--force*
	Write an image that does not look like firmware, or use *--leave* after an
	unfinished write. Either can make the module unusable. The bootloader's
	pages stay protected.

*--expect-version* _V_
	Exit with status 1 unless the firmware has the version _V_. With an _IMAGE_,
	this is tested after the write. Without one, nothing is changed, and it also
	works for ioxus, sech and valence.

*canvolt*(1) describes the common options, such as *--yes* and *--dry-run*.

# THE STEPS OF A WRITE

. canvolt restarts the module and enters its bootloader.
. By reading only, it finds out whether addresses count bytes or words. It also
  checks that the chip is not smaller than you have stated.
. It reads the whole application and saves it as the backup.
. It erases the first page, which holds the reset vector. From now on, the chip
  itself shows that its firmware is incomplete.
. It writes the pages that differ. Bytes that the image does not cover keep
  their values. It reads each page back, and checks that the erase has not
  touched the page beside it.
. It writes the first page, stores the CRC, and starts the application.

The vendor's document leaves several details of the bootloader open. These steps
work with each behaviour that *canvolt-maxwell*(7) lists.

# IMAGES

_IMAGE_ is Intel HEX, Motorola S-records, or a raw binary with *--base*. Convert
an ELF file with _avr-objcopy -O ihex_.

An image's EEPROM section, at 0x810000, is written only by a run with
*--eeprom*. Fuses, lock bits and the signature are never written. canvolt says
which parts it skips. It ignores FF bytes that only pad the image past the
application, and NUL or Ctrl-Z at the end of the file.

An image is always refused if it has a bad checksum, has no end record, gives
two values for one address, is empty, or has data in the bootloader's area. The
error gives the line.

These are refused too, before anything is erased, unless you give *--force*:

- An archive, such as a ZIP file.
- An image that would not leave a valid start in the flash. That is eight AVR
  vectors, of which the first leads to code. This catches an EEPROM dump or a
  wrong *--base*. A patch is accepted if the flash already has the vectors.
- A whole program that would be written over the firmware at another address
  than 0.
- An image with gaps, if the flash is half written and there is no journal of
  that write.
- With *--eeprom*: a program, an image with the serial number of another module
  on the bus, and an image that would overwrite the module's own serial number.

These checks tell firmware from other files. They cannot tell whether a firmware
is meant for this module.

# AFTER AN INTERRUPTED WRITE

After a kill, Ctrl-C, a pulled cable or a power cut, run the same command again.
Or flash the backup. Use the same machine and the same user, because canvolt
keeps a journal of the write there; see FILES in *canvolt*(1). It finds the
module in its bootloader and finishes the job.

A bootloader does not report a serial number. To make sure that this is the same
module, canvolt compares the chip with the journal:

- Each page must hold its old or its new content. The first page, and the page
  that was being written, may hold anything.
- The first 32 bytes of the EEPROM must be unchanged, except for two flags.
- If the interrupted run had already erased a page, the chip must show that.

If the module differs, canvolt refuses. To write it anyway, name it by its ID
and give *--force*. canvolt then keeps the journal under another name, until the
right module is back.

Another module with the same content would pass this comparison. So canvolt also
looks for the journal's serial number in the EEPROM. If it does not find it, it
says so, and reports no *serial* until the application has started. If the
application then reports another serial number, the exit status is 1.

# EXAMPLES

```
canvolt flash sim ioxus --expect-version 2.7
```

# SEE ALSO

*canvolt*(1), *canvolt-apply*(1), *canvolt-maxwell*(7), *canvolt-evidence*(7)
