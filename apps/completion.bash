# SPDX-License-Identifier: GPL-3.0-or-later
# Bash completion for cellsync and cellsync-plot. It reads the commands, the flags and their
# {choices} from --help; everything else is completed as a file name.

_cellsync() {
    local typed=${COMP_WORDS[COMP_CWORD]} flag=${COMP_WORDS[COMP_CWORD - 1]}
    local ask=("${COMP_WORDS[0]/#\~/$HOME}") help words="" listed=""
    [[ ${ask[0]} == *-plot ]] || ((COMP_CWORD == 1)) || ask+=("${COMP_WORDS[1]}")
    help=$("${ask[@]}" --help 2>/dev/null) || return

    if [[ $typed == = ]]; then
        typed=""
    elif [[ $flag == = ]]; then
        flag=${COMP_WORDS[COMP_CWORD - 2]}
    fi
    if [[ $typed == -* ]]; then
        words=$(sed -nE 's/^  (-. \[ |-., )?(--[a-z-]+).*/\2/p' <<<"$help")
    elif [[ ${ask[0]} != *-plot ]] && ((COMP_CWORD == 1)); then
        words=$(sed -nE 's/^  ([a-z]+)  .*/\1/p' <<<"$help")
    elif [[ $flag == --* && $help =~ "$flag"\ [A-Z]+[[:space:]]+\{([^}]*)\} ]]; then
        words=${BASH_REMATCH[1]//,/ }
        [[ $typed != *,* ]] || listed=${typed%,*},
    fi
    mapfile -t COMPREPLY < <(compgen -P "$listed" -W "$words" -- "${typed##*,}")
}

complete -o default -F _cellsync cellsync cellsync-plot
