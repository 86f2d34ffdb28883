# Bash completion for corelift. Every word comes from the program's own help, as it is asked for.

# _corelift_choices PROGRAM COMMAND OPTION: the values in an option's help, "a, b or c".
_corelift_choices() {
    ARGP_HELP_FMT=rmargin=1000 "$1" "$2" --help 2>/dev/null |
        sed -En "s/ \([^)]*\)//g; s/^.* $3=[A-Z]+ +(([a-z0-9-]+,? )+or [a-z0-9-]+).*/\1/p" |
        sed -E 's/,| or / /g'
}

# _corelift_field PROGRAM MACHINE HEADING: the names under a heading of `corelift machines`.
_corelift_field() {
    "$1" machines ${2:+"$2"} 2>/dev/null | awk -v wanted="$3" '
        /^[^ ]|^  [a-z]/ { inside = $1 == wanted; $1 = "" }
        inside { sub(/[:=].*/, ""); print }'
}

_corelift() {
    local program=${1/#\~/$HOME} word=$2 option=$3 command=${COMP_WORDS[1]} machine='' suffix=''
    local words='' help i
    COMPREPLY=()
    # Bash makes a word of the = in --engine=jit and in CRA=deck.
    [[ ${COMP_WORDS[COMP_CWORD]} != = ]] || word=''
    [[ $option != = ]] || option=${COMP_WORDS[COMP_CWORD - 2]}
    for ((i = 2; i < COMP_CWORD - 1; i++)); do
        [[ ${COMP_WORDS[i]} != -m && ${COMP_WORDS[i]} != --machine ]] || machine=${COMP_WORDS[i + 1]}
        [[ $machine != = ]] || machine=${COMP_WORDS[i + 2]}
    done
    help=$(LC_ALL=C "$program" "$command" --help 2>/dev/null)

    if ((COMP_CWORD == 1)); then
        words="$("$program" --help | sed -En 's/^  ([a-z]+) .*/\1/p') --help --version"
    elif [[ $word == -* ]]; then
        words=$(sed -En 's/^ {2,6}(-., )?(--[a-z-]+).*/\2/p' <<<"$help")
    elif [[ $option == -m || $option == --machine || $command == machines ]]; then
        words=$("$program" machines | sed -En 's/^([^ :]+):.*/\1/p')
    elif [[ $option == --* && $help == *" $option=UNIT"* ]]; then
        words=$(_corelift_field "$program" "$machine" units)
        [[ $help != *" $option=UNIT="* ]] || suffix='='
    elif [[ $option == --set ]]; then
        words=$(_corelift_field "$program" "$machine" settings) suffix='='
    elif [[ $option =~ ^--[a-z-]+$ ]]; then
        words=$(_corelift_choices "$program" "$command" "$option")
    elif ((COMP_CWORD == 2)); then
        words=$(sed -En 's/^(Usage|  or): .*\[OPTION\.\.\.\] ([a-z]+).*/\2/p' <<<"$help")
    fi
    [[ -z $suffix ]] || compopt -o nospace 2>/dev/null
    mapfile -t COMPREPLY < <(compgen -S "$suffix" -W "$words" -- "$word" | sort -u)
}

complete -o default -F _corelift corelift
