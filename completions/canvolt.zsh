#compdef canvolt
# Written by canvolt --completions; do not edit.

_canvolt_words() {
    case $1 in
    SUBCOMMAND) echo decode ;;
    DEVICE) echo maxwell ioxus sech millswood valence brusa ;;
    FAMILY) echo maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa ;;
    RATE) echo 125k 250k 500k 1M ;;
    BUS) echo sim ;;
    SOURCE) echo sim ;;
    decode) echo -h --help -f --family -d --device -m --message --changes -a --all --strict --json --csv ;;
    *'|'*) echo "${1//|/ }" ;;
    esac
    case $1 in
    BUS | SOURCE) grep -lsx 280 /sys/class/net/*/type | cut -d/ -f5 ;;
    esac
}

_canvolt_kind() {
    case $1:$2 in
    decode:[0-9]*) echo 'SOURCE' ;;
    decode:-f | decode:--family) echo 'FAMILY' ;;
    decode:-d | decode:--device) echo 'DEVICE' ;;
    decode:-m | decode:--message) echo 'NAME' ;;
    esac
}

# The kind of the last of its arguments, which are the words after "canvolt".
_canvolt_wanted() {
    local subcommand=$1 position=1 kind=
    (($# > 1)) || { echo SUBCOMMAND; return; }
    shift
    while (($# > 1)); do
        if [[ -n $kind ]]; then
            kind=
        elif [[ $1 == -?* ]]; then
            kind=$(_canvolt_kind "$subcommand" "$1")
        else
            position=$((position + 1))
        fi
        shift
    done
    [[ -z $kind && $1 == -* ]] && kind=$subcommand
    echo "${kind:-$(_canvolt_kind "$subcommand" "$position")}"
}

local kind=$(_canvolt_wanted "${(@)words[2,CURRENT]}")
local -a offered=($(_canvolt_words "$kind"))
compadd -- ${offered:#*=}
compadd -S '' -- ${(M)offered:#*=}
[[ ' BUS SOURCE FILE IMAGE BENCH ' != *" $kind "* ]] || _files
