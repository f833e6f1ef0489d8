# Written by canvolt --completions; do not edit.

function __canvolt_interfaces
    grep -lsx 280 /sys/class/net/*/type | cut -d/ -f5
end

complete -c canvolt -f

complete -c canvolt -n __fish_use_subcommand -a decode -d 'Turn frames into engineering values'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s h -l help -d 'Print this help message and exit'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -F -a 'sim (__canvolt_interfaces)'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s f -l family -r -d 'only this family, with its options' -f -a 'maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s d -l device -r -d 'only this device: sech:2.10, sech@4711, sech' -f -a 'maxwell ioxus sech millswood valence brusa'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s m -l message -r -d 'only this message: status, cells' -f
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l changes -d 'only what changed'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -s a -l all -d 'undecoded frames too'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l strict -d 'exit 1 if the input is damaged'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l json -d 'JSON Lines'
complete -c canvolt -n '__fish_seen_subcommand_from decode' -l csv -d 'CSV, one row a value'
