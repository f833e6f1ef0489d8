# Written by canvolt --completions; do not edit.

function __canvolt_interfaces
    ip -o link 2>/dev/null | string replace -rf '^[0-9]+: ([^:@]+).*link/can.*' '$1'
end

complete -c canvolt -f

complete -c canvolt -n __fish_use_subcommand -a decode -d 'Turn frames into engineering values'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l dbc -r -d 'a DBC as one more device: load.dbc[,bus=can1]' -F
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s d -l device -r -d 'only this device: sech:2.10, sech@4711, sech' -f -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s m -l message -r -d 'only this message: status, cells' -f
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l changes -d 'only what changed'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s a -l all -d 'undecoded frames too'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l strict -d 'exit 1 if the input is damaged'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l for -r -d 'end after this long' -f
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l bitrate -r -d 'set the link first' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l csv -d 'CSV, one row a value'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l table -d 'CSV, one row a time and one column a key'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l every -r -d 'with --table, a row this often' -f
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l influx -d 'InfluxDB line protocol'

complete -c canvolt -n __fish_use_subcommand -a scan -d 'List the devices on a bus or in a log'
complete -c canvolt -n '__fish_seen_subcommand_from scan' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from scan' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from scan' -l passive -d 'send nothing'
complete -c canvolt -n '__fish_seen_subcommand_from scan' -l thorough -d 'ask every address in turn'
complete -c canvolt -n '__fish_seen_subcommand_from scan' -l dbc -r -d 'a DBC as one more device: load.dbc[,bus=can1]' -F
complete -c canvolt -n '__fish_seen_subcommand_from scan' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from scan' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from scan' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from scan' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from scan' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from scan' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a read -d 'Take one full reading of each device'
complete -c canvolt -n '__fish_seen_subcommand_from read' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from read' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from read' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from read' -l passive -d 'send nothing'
complete -c canvolt -n '__fish_seen_subcommand_from read' -l dbc -r -d 'a DBC as one more device: load.dbc[,bus=can1]' -F
complete -c canvolt -n '__fish_seen_subcommand_from read' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from read' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from read' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from read' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from read' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from read' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a set-id -d 'Give devices their addresses'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from set-id'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -l plan -r -d 'a CSV with the columns device and new' -F
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -l next -d 'give each fresh device the next free address'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -l count -r -d 'with --next, end after this many' -f
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -l for -r -d 'with --next, end after this long' -f
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -s n -l dry-run -d 'print the frames that would change a device'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -s y -l yes -d 'do not ask'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from set-id' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a set-baud -d 'Change devices\' bit rate'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -l force -d 'even if other devices stay at the old rate'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -l wait -d 'follow a needed power cycle, and confirm'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -l for -r -d 'how long --wait waits (2min)' -f
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -s n -l dry-run -d 'print the frames that would change a device'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -s y -l yes -d 'do not ask'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from set-baud' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a unlock -d 'Open a device\'s protected settings for a while'
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -l level -r -d '1 (the default) or 2; 0 locks' -f
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -s n -l dry-run -d 'print the frames that would change a device'
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -s y -l yes -d 'do not ask'
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from unlock' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a set -d 'Show or change any other setting'
complete -c canvolt -n '__fish_seen_subcommand_from set' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from set' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from set' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from set' -a 'interval= mask= peak-delta-limit= master-node= ucm-node= extended= calibrate-tap= calibrate-voltage= calibration-key= sample-interval= module-voltage= automatic= cycle= balancing= mode= insulation='
complete -c canvolt -n '__fish_seen_subcommand_from set' -l for -r -d 'how long to keep up a mode' -f
complete -c canvolt -n '__fish_seen_subcommand_from set' -s n -l dry-run -d 'print the frames that would change a device'
complete -c canvolt -n '__fish_seen_subcommand_from set' -s y -l yes -d 'do not ask'
complete -c canvolt -n '__fish_seen_subcommand_from set' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from set' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from set' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from set' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from set' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from set' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a reset -d 'Restart a device, or load its factory settings'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l warm -d 'restart the application (the default)'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l cold -d 'restart through the bootloader'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l clear-latches -d 'clear the latched alarms'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l factory -d 'load the factory settings'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l rescue -d 'the same, for unknown identifiers and rate'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l bootloader -d 'restart into the bootloader'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l for -r -d 'how long --rescue tries (60s)' -f
complete -c canvolt -n '__fish_seen_subcommand_from reset' -s n -l dry-run -d 'print the frames that would change a device'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -s y -l yes -d 'do not ask'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from reset' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a flash -d 'Load, compare or save firmware (never yet run on hardware)'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -F
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l chip -r -d 'the processor; there is no default' -f -a 'at90can32 at90can64 at90can128'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l page-size -r -d 'with --app-size, in place of --chip' -f
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l app-size -r -d 'the flash below the bootloader' -f
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l base -r -d 'where a raw binary goes' -f
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l addressing -r -d 'if reading cannot tell' -f -a 'bytes words'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l backup -r -d 'where to save the memory before it changes' -F
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l verify -d 'compare, and write nothing'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l read -r -d 'save the application' -F
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l eeprom -d 'work on the EEPROM'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l leave -d 'start the application from the bootloader'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l force -d 'write non-firmware; leave an unfinished write'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l expect-version -r -d 'fail unless the firmware is this one' -f
complete -c canvolt -n '__fish_seen_subcommand_from flash' -s n -l dry-run -d 'print the frames that would change a device'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -s y -l yes -d 'do not ask'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from flash' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a log -d 'Record or convert frames, in candump\'s log format'
complete -c canvolt -n '__fish_seen_subcommand_from log' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from log' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from log' -s o -l output -r -d 'append to this; by default standard output' -F
complete -c canvolt -n '__fish_seen_subcommand_from log' -s z -l gzip -d 'compress; the default for a name in .gz'
complete -c canvolt -n '__fish_seen_subcommand_from log' -l rotate-size -r -d 'start a new file at this size: 100M' -f
complete -c canvolt -n '__fish_seen_subcommand_from log' -l rotate-time -r -d 'start a new file this often: 1h' -f
complete -c canvolt -n '__fish_seen_subcommand_from log' -l keep -r -d 'delete all but this many rotated files' -f
complete -c canvolt -n '__fish_seen_subcommand_from log' -l no-comments -d 'mark a loss with an error frame'
complete -c canvolt -n '__fish_seen_subcommand_from log' -l around-alarm -r -d 'only the traffic around each new alarm' -f
complete -c canvolt -n '__fish_seen_subcommand_from log' -l poll -r -d 'ask silent devices for their data' -f
complete -c canvolt -n '__fish_seen_subcommand_from log' -s c -l count -r -d 'end after this many frames' -f
complete -c canvolt -n '__fish_seen_subcommand_from log' -l for -r -d 'end after this long' -f
complete -c canvolt -n '__fish_seen_subcommand_from log' -l from -r -d '90s after the first frame, or a time or date' -f
complete -c canvolt -n '__fish_seen_subcommand_from log' -l to -r -d 'the same, for the end' -f
complete -c canvolt -n '__fish_seen_subcommand_from log' -s d -l device -r -d 'only this device\'s frames' -f -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from log' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from log' -l dbc -r -d 'a DBC as one more device: load.dbc[,bus=can1]' -F
complete -c canvolt -n '__fish_seen_subcommand_from log' -l bitrate -r -d 'set the link first' -f -a '125k 250k 500k 1M'

complete -c canvolt -n __fish_use_subcommand -a replay -d 'Send a log\'s frames with their timing'
complete -c canvolt -n '__fish_seen_subcommand_from replay' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from replay' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from replay' -F
complete -c canvolt -n '__fish_seen_subcommand_from replay' -l speed -r -d '2 is twice as fast' -f
complete -c canvolt -n '__fish_seen_subcommand_from replay' -l loop -r -d 'play N times, or forever' -f
complete -c canvolt -n '__fish_seen_subcommand_from replay' -l skip-gaps -r -d 'leave out longer pauses' -f
complete -c canvolt -n '__fish_seen_subcommand_from replay' -l gap -r -d 'between frames, in place of their times' -f
complete -c canvolt -n '__fish_seen_subcommand_from replay' -s t -l no-timing -d 'as fast as the bus takes them'
complete -c canvolt -n '__fish_seen_subcommand_from replay' -l from -r -d '90s after the first frame, or a time or date' -f
complete -c canvolt -n '__fish_seen_subcommand_from replay' -l to -r -d 'the same, for the end' -f
complete -c canvolt -n '__fish_seen_subcommand_from replay' -s d -l device -r -d 'only this device\'s frames' -f -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from replay' -l allow-commands -d 'also send frames that change devices'
complete -c canvolt -n '__fish_seen_subcommand_from replay' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from replay' -l dbc -r -d 'a DBC as one more device: load.dbc[,bus=can1]' -F
complete -c canvolt -n '__fish_seen_subcommand_from replay' -l bitrate -r -d 'set the link first' -f -a '125k 250k 500k 1M'

complete -c canvolt -n __fish_use_subcommand -a check -d 'Pass or fail a pack'
complete -c canvolt -n '__fish_seen_subcommand_from check' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from check' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from check' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from check' -l count -r -d 'there must be this many devices' -f
complete -c canvolt -n '__fish_seen_subcommand_from check' -l min -r -d 'never below: voltage_V=100' -f
complete -c canvolt -n '__fish_seen_subcommand_from check' -l max -r -d 'never above: cell_spread_V=0.05' -f
complete -c canvolt -n '__fish_seen_subcommand_from check' -l firmware -r -d 'each must have this version' -f
complete -c canvolt -n '__fish_seen_subcommand_from check' -l ignore-alarm -r -d 'this alarm is expected' -f
complete -c canvolt -n '__fish_seen_subcommand_from check' -l silence -r -d 'the longest that a device may say nothing' -f
complete -c canvolt -n '__fish_seen_subcommand_from check' -l for -r -d 'watch this long; by default one full round' -f
complete -c canvolt -n '__fish_seen_subcommand_from check' -l passive -d 'send nothing'
complete -c canvolt -n '__fish_seen_subcommand_from check' -l junit -r -d 'also write the verdict as JUnit XML' -F
complete -c canvolt -n '__fish_seen_subcommand_from check' -l report -r -d 'also write it as one HTML page' -F
complete -c canvolt -n '__fish_seen_subcommand_from check' -l dbc -r -d 'a DBC as one more device: load.dbc[,bus=can1]' -F
complete -c canvolt -n '__fish_seen_subcommand_from check' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from check' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from check' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from check' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from check' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from check' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a health -d 'Measure capacitance, resistance, weak and leaking cells'
complete -c canvolt -n '__fish_seen_subcommand_from health' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from health' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from health' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from health' -l current -r -d 'AMPS, DEVICE[/KEY] or FILE.csv' -f
complete -c canvolt -n '__fish_seen_subcommand_from health' -l rated-voltage -r -d 'where the family\'s document gives none' -f
complete -c canvolt -n '__fish_seen_subcommand_from health' -l for -r -d 'poll a bus, or read a log, for this long' -f
complete -c canvolt -n '__fish_seen_subcommand_from health' -l baseline -r -d 'an earlier health --json; fails at end of life' -F
complete -c canvolt -n '__fish_seen_subcommand_from health' -l min -r -d 'at least: capacitance_F=60' -f
complete -c canvolt -n '__fish_seen_subcommand_from health' -l max -r -d 'at most: esr_mohm=15, weak_cells=0' -f
complete -c canvolt -n '__fish_seen_subcommand_from health' -l ignore-alarm -r -d 'this alarm is expected' -f
complete -c canvolt -n '__fish_seen_subcommand_from health' -l silence -r -d 'the longest that a device may say nothing' -f
complete -c canvolt -n '__fish_seen_subcommand_from health' -l passive -d 'send nothing'
complete -c canvolt -n '__fish_seen_subcommand_from health' -l junit -r -d 'also write the verdict as JUnit XML' -F
complete -c canvolt -n '__fish_seen_subcommand_from health' -l report -r -d 'also write it as one HTML page' -F
complete -c canvolt -n '__fish_seen_subcommand_from health' -l dbc -r -d 'a DBC as one more device: load.dbc[,bus=can1]' -F
complete -c canvolt -n '__fish_seen_subcommand_from health' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from health' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from health' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from health' -l trace -r -d 'record every frame sent and heard' -F
complete -c canvolt -n '__fish_seen_subcommand_from health' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from health' -l csv -d 'CSV, one row a value'

complete -c canvolt -n __fish_use_subcommand -a monitor -d 'Watch a pack in a live table'
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -l interval -r -d 'between polls, and between snapshots (1s)' -f
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -l for -r -d 'end after this long' -f
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -l passive -d 'send nothing'
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -l dbc -r -d 'a DBC as one more device: load.dbc[,bus=can1]' -F
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from monitor' -l trace -r -d 'record every frame sent and heard' -F

complete -c canvolt -n __fish_use_subcommand -a plot -d 'Draw a log as one SVG'
complete -c canvolt -n '__fish_seen_subcommand_from plot' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from plot' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from plot' -s o -l output -r -d 'the SVG; by default standard output' -F
complete -c canvolt -n '__fish_seen_subcommand_from plot' -s k -l key -r -d 'these keys in place of the usual ones' -f
complete -c canvolt -n '__fish_seen_subcommand_from plot' -s d -l device -r -d 'only this device' -f -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from plot' -l title -r -d 'by default the source\'s name' -f
complete -c canvolt -n '__fish_seen_subcommand_from plot' -l for -r -d 'poll a bus, or read a log, for this long' -f
complete -c canvolt -n '__fish_seen_subcommand_from plot' -l passive -d 'send nothing'
complete -c canvolt -n '__fish_seen_subcommand_from plot' -l dbc -r -d 'a DBC as one more device: load.dbc[,bus=can1]' -F
complete -c canvolt -n '__fish_seen_subcommand_from plot' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from plot' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from plot' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from plot' -l trace -r -d 'record every frame sent and heard' -F

complete -c canvolt -n __fish_use_subcommand -a dbc -d 'Write a DBC file for other CAN tools'
complete -c canvolt -n '__fish_seen_subcommand_from dbc' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from dbc' -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from dbc' -l scan -r -d 'those that are on this bus or in this log' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from dbc' -s o -l output -r -d 'by default standard output' -F
complete -c canvolt -n '__fish_seen_subcommand_from dbc' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from dbc' -l bitrate -r -d 'set the link first; auto finds the rate' -f -a '125k 250k 500k 1M'
complete -c canvolt -n '__fish_seen_subcommand_from dbc' -l timeout -r -d 'to wait for one reply (0.2)' -f
complete -c canvolt -n '__fish_seen_subcommand_from dbc' -l trace -r -d 'record every frame sent and heard' -F

complete -c canvolt -n __fish_use_subcommand -a sim -d 'Put simulated devices on a bus or a pseudo-terminal'
complete -c canvolt -n '__fish_seen_subcommand_from sim' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from sim' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from sim' -F
complete -c canvolt -n '__fish_seen_subcommand_from sim' -l adapter -r -d 'on a pty: lawicel (the default) or canable' -f
complete -c canvolt -n '__fish_seen_subcommand_from sim' -l power-cycle -r -d 'switch a file\'s devices off and on, and end' -F
complete -c canvolt -n '__fish_seen_subcommand_from sim' -l for -r -d 'end after this long' -f
complete -c canvolt -n '__fish_seen_subcommand_from sim' -l bitrate -r -d 'set the link first' -f -a '125k 250k 500k 1M'
