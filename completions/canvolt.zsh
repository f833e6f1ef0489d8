#compdef canvolt
# Written by canvolt --completions; do not edit.

_canvolt_words() {
    case $1 in
    SUBCOMMAND) echo decode scan read set-id set-baud unlock set reset flash log replay check health monitor plot dbc sim ;;
    DEVICE) echo maxwell ioxus sech millswood valence brusa ;;
    FAMILY) echo maxwell maxwell,master-node= maxwell,ucm-node= maxwell,extended maxwell,byte-order= ioxus ioxus,module-voltage= ioxus,byte-order= sech sech,offset= sech,extended millswood valence valence,voltage-scale= brusa ;;
    CHIP) echo at90can32 at90can64 at90can128 ;;
    SETTING) echo interval= mask= peak-delta-limit= master-node= ucm-node= extended= calibrate-tap= calibrate-voltage= calibration-key= sample-interval= module-voltage= automatic= cycle= balancing= mode= insulation= ;;
    RATE) echo 125k 250k 500k 1M ;;
    BUS) echo sim ;;
    SOURCE) echo sim ;;
    decode) echo -h --help -f --family --dbc -d --device -m --message --changes -a --all --strict --for --bitrate --json --csv --table --every --influx ;;
    scan) echo -h --help --passive --thorough --dbc -f --family --bitrate --timeout --trace --json --csv ;;
    read) echo -h --help --passive --dbc -f --family --bitrate --timeout --trace --json --csv ;;
    set-id) echo -h --help --plan --next --count --for -n --dry-run -y --yes -f --family --bitrate --timeout --trace --json --csv ;;
    set-baud) echo -h --help --force --wait --for -n --dry-run -y --yes -f --family --bitrate --timeout --trace --json --csv ;;
    unlock) echo -h --help --level -n --dry-run -y --yes -f --family --bitrate --timeout --trace --json --csv ;;
    set) echo -h --help --for -n --dry-run -y --yes -f --family --bitrate --timeout --trace --json --csv ;;
    reset) echo -h --help --warm --cold --clear-latches --factory --rescue --bootloader --for -n --dry-run -y --yes -f --family --bitrate --timeout --trace --json --csv ;;
    flash) echo -h --help --chip --page-size --app-size --base --addressing --backup --verify --read --eeprom --leave --force --expect-version -n --dry-run -y --yes -f --family --bitrate --timeout --trace --json --csv ;;
    log) echo -h --help -o --output -z --gzip --rotate-size --rotate-time --keep --no-comments --around-alarm --poll -c --count --for --from --to -d --device -f --family --dbc --bitrate ;;
    replay) echo -h --help --speed --loop --skip-gaps --gap -t --no-timing --from --to -d --device --allow-commands -f --family --dbc --bitrate ;;
    check) echo -h --help --count --min --max --firmware --ignore-alarm --silence --for --passive --junit --report --dbc -f --family --bitrate --timeout --trace --json --csv ;;
    health) echo -h --help --current --rated-voltage --for --baseline --min --max --ignore-alarm --silence --passive --junit --report --dbc -f --family --bitrate --timeout --trace --json --csv ;;
    monitor) echo -h --help --interval --for --passive --dbc -f --family --bitrate --timeout --trace ;;
    plot) echo -h --help -o --output -k --key -d --device --title --for --passive --dbc -f --family --bitrate --timeout --trace ;;
    dbc) echo -h --help --scan -o --output -f --family --bitrate --timeout --trace ;;
    sim) echo -h --help --adapter --power-cycle --for --bitrate ;;
    *'|'*) echo "${1//|/ }" ;;
    esac
    case $1 in
    BUS | SOURCE) ip -o link 2>/dev/null | grep link/can | cut -d: -f2 | cut -d@ -f1 ;;
    esac
}

_canvolt_kind() {
    case $1:$2 in
    decode:[0-9]*) echo 'SOURCE' ;;
    decode:-f | decode:--family) echo 'FAMILY' ;;
    decode:--dbc) echo 'FILE' ;;
    decode:-d | decode:--device) echo 'DEVICE' ;;
    decode:-m | decode:--message) echo 'NAME' ;;
    decode:--for) echo 'TIME' ;;
    decode:--bitrate) echo 'RATE' ;;
    decode:--every) echo 'TIME' ;;
    scan:1) echo 'SOURCE' ;;
    scan:--dbc) echo 'FILE' ;;
    scan:-f | scan:--family) echo 'FAMILY' ;;
    scan:--bitrate) echo 'RATE' ;;
    scan:--timeout) echo 'SECONDS' ;;
    scan:--trace) echo 'FILE' ;;
    read:1) echo 'SOURCE' ;;
    read:[0-9]*) echo 'DEVICE' ;;
    read:--dbc) echo 'FILE' ;;
    read:-f | read:--family) echo 'FAMILY' ;;
    read:--bitrate) echo 'RATE' ;;
    read:--timeout) echo 'SECONDS' ;;
    read:--trace) echo 'FILE' ;;
    set-id:1) echo 'BUS' ;;
    set-id:2) echo 'DEVICE' ;;
    set-id:3) echo 'NEW' ;;
    set-id:--plan) echo 'FILE' ;;
    set-id:--count) echo 'N' ;;
    set-id:--for) echo 'TIME' ;;
    set-id:-f | set-id:--family) echo 'FAMILY' ;;
    set-id:--bitrate) echo 'RATE' ;;
    set-id:--timeout) echo 'SECONDS' ;;
    set-id:--trace) echo 'FILE' ;;
    set-baud:1) echo 'BUS' ;;
    set-baud:2) echo 'DEVICE' ;;
    set-baud:3) echo 'RATE' ;;
    set-baud:--for) echo 'TIME' ;;
    set-baud:-f | set-baud:--family) echo 'FAMILY' ;;
    set-baud:--bitrate) echo 'RATE' ;;
    set-baud:--timeout) echo 'SECONDS' ;;
    set-baud:--trace) echo 'FILE' ;;
    unlock:1) echo 'BUS' ;;
    unlock:2) echo 'DEVICE' ;;
    unlock:--level) echo 'N' ;;
    unlock:-f | unlock:--family) echo 'FAMILY' ;;
    unlock:--bitrate) echo 'RATE' ;;
    unlock:--timeout) echo 'SECONDS' ;;
    unlock:--trace) echo 'FILE' ;;
    set:1) echo 'BUS' ;;
    set:2) echo 'DEVICE' ;;
    set:[0-9]*) echo 'SETTING' ;;
    set:--for) echo 'TIME' ;;
    set:-f | set:--family) echo 'FAMILY' ;;
    set:--bitrate) echo 'RATE' ;;
    set:--timeout) echo 'SECONDS' ;;
    set:--trace) echo 'FILE' ;;
    reset:1) echo 'BUS' ;;
    reset:2) echo 'DEVICE' ;;
    reset:--for) echo 'TIME' ;;
    reset:-f | reset:--family) echo 'FAMILY' ;;
    reset:--bitrate) echo 'RATE' ;;
    reset:--timeout) echo 'SECONDS' ;;
    reset:--trace) echo 'FILE' ;;
    flash:1) echo 'BUS' ;;
    flash:2) echo 'DEVICE' ;;
    flash:3) echo 'IMAGE' ;;
    flash:--chip) echo 'CHIP' ;;
    flash:--page-size) echo 'BYTES' ;;
    flash:--app-size) echo 'BYTES' ;;
    flash:--base) echo 'ADDRESS' ;;
    flash:--addressing) echo 'bytes|words' ;;
    flash:--backup) echo 'FILE' ;;
    flash:--read) echo 'FILE' ;;
    flash:--expect-version) echo 'V' ;;
    flash:-f | flash:--family) echo 'FAMILY' ;;
    flash:--bitrate) echo 'RATE' ;;
    flash:--timeout) echo 'SECONDS' ;;
    flash:--trace) echo 'FILE' ;;
    log:[0-9]*) echo 'SOURCE' ;;
    log:-o | log:--output) echo 'FILE' ;;
    log:--rotate-size) echo 'SIZE' ;;
    log:--rotate-time) echo 'TIME' ;;
    log:--keep) echo 'N' ;;
    log:--around-alarm) echo 'BEFORE,AFTER' ;;
    log:--poll) echo 'INTERVAL' ;;
    log:-c | log:--count) echo 'N' ;;
    log:--for) echo 'TIME' ;;
    log:--from) echo 'TIME' ;;
    log:--to) echo 'TIME' ;;
    log:-d | log:--device) echo 'DEVICE' ;;
    log:-f | log:--family) echo 'FAMILY' ;;
    log:--dbc) echo 'FILE' ;;
    log:--bitrate) echo 'RATE' ;;
    replay:1) echo 'BUS' ;;
    replay:[0-9]*) echo 'FILE' ;;
    replay:--speed) echo 'FACTOR' ;;
    replay:--loop) echo 'N' ;;
    replay:--skip-gaps) echo 'TIME' ;;
    replay:--gap) echo 'TIME' ;;
    replay:--from) echo 'TIME' ;;
    replay:--to) echo 'TIME' ;;
    replay:-d | replay:--device) echo 'DEVICE' ;;
    replay:-f | replay:--family) echo 'FAMILY' ;;
    replay:--dbc) echo 'FILE' ;;
    replay:--bitrate) echo 'RATE' ;;
    check:1) echo 'SOURCE' ;;
    check:[0-9]*) echo 'DEVICE' ;;
    check:--count) echo 'N' ;;
    check:--min) echo 'KEY=VALUE' ;;
    check:--max) echo 'KEY=VALUE' ;;
    check:--firmware) echo 'V' ;;
    check:--ignore-alarm) echo 'NAME' ;;
    check:--silence) echo 'TIME' ;;
    check:--for) echo 'TIME' ;;
    check:--junit) echo 'FILE' ;;
    check:--report) echo 'FILE' ;;
    check:--dbc) echo 'FILE' ;;
    check:-f | check:--family) echo 'FAMILY' ;;
    check:--bitrate) echo 'RATE' ;;
    check:--timeout) echo 'SECONDS' ;;
    check:--trace) echo 'FILE' ;;
    health:1) echo 'SOURCE' ;;
    health:[0-9]*) echo 'DEVICE' ;;
    health:--current) echo 'FROM' ;;
    health:--rated-voltage) echo 'V' ;;
    health:--for) echo 'TIME' ;;
    health:--baseline) echo 'FILE' ;;
    health:--min) echo 'KEY=VALUE' ;;
    health:--max) echo 'KEY=VALUE' ;;
    health:--ignore-alarm) echo 'NAME' ;;
    health:--silence) echo 'TIME' ;;
    health:--junit) echo 'FILE' ;;
    health:--report) echo 'FILE' ;;
    health:--dbc) echo 'FILE' ;;
    health:-f | health:--family) echo 'FAMILY' ;;
    health:--bitrate) echo 'RATE' ;;
    health:--timeout) echo 'SECONDS' ;;
    health:--trace) echo 'FILE' ;;
    monitor:1) echo 'SOURCE' ;;
    monitor:[0-9]*) echo 'DEVICE' ;;
    monitor:--interval) echo 'TIME' ;;
    monitor:--for) echo 'TIME' ;;
    monitor:--dbc) echo 'FILE' ;;
    monitor:-f | monitor:--family) echo 'FAMILY' ;;
    monitor:--bitrate) echo 'RATE' ;;
    monitor:--timeout) echo 'SECONDS' ;;
    monitor:--trace) echo 'FILE' ;;
    plot:1) echo 'SOURCE' ;;
    plot:-o | plot:--output) echo 'FILE' ;;
    plot:-k | plot:--key) echo 'KEY' ;;
    plot:-d | plot:--device) echo 'DEVICE' ;;
    plot:--title) echo 'TEXT' ;;
    plot:--for) echo 'TIME' ;;
    plot:--dbc) echo 'FILE' ;;
    plot:-f | plot:--family) echo 'FAMILY' ;;
    plot:--bitrate) echo 'RATE' ;;
    plot:--timeout) echo 'SECONDS' ;;
    plot:--trace) echo 'FILE' ;;
    dbc:[0-9]*) echo 'DEVICE' ;;
    dbc:--scan) echo 'SOURCE' ;;
    dbc:-o | dbc:--output) echo 'FILE' ;;
    dbc:-f | dbc:--family) echo 'FAMILY' ;;
    dbc:--bitrate) echo 'RATE' ;;
    dbc:--timeout) echo 'SECONDS' ;;
    dbc:--trace) echo 'FILE' ;;
    sim:1) echo 'BUS' ;;
    sim:2) echo 'BENCH' ;;
    sim:--adapter) echo 'KIND' ;;
    sim:--power-cycle) echo 'BENCH' ;;
    sim:--for) echo 'TIME' ;;
    sim:--bitrate) echo 'RATE' ;;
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
