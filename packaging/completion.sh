# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# This is the Bash completion for ftroute. It reads commands, flags and operands from the tool's
# --help, so it always matches the installed version. Completing node names needs jq.

# _ftroute_offer PREFIX offers the lines of standard input that start with PREFIX. It does not use
# compgen -W, which would run a command substitution inside a node's name.
_ftroute_offer()
{
	local line quoted

	while IFS= read -r line; do
		printf -v quoted %q "$line"
		[[ -n $line && $quoted == "$1"* ]] && COMPREPLY+=("$quoted")
	done
}

# _ftroute_commands TOOL [COMMAND] prints the commands, or the subcommands of COMMAND.
_ftroute_commands()
{
	"$1" --help | sed -n "s/^  ${2:+$2 }\([a-z-]*\) .*/\1/p" | sort -u
}

# _ftroute_nodes TOOL [NET] prints the node names of NET, or of the running lab if NET is empty.
_ftroute_nodes()
{
	if [[ -n ${2-} ]]; then
		"$1" info --json -- "$2" | jq -r '.names[]'
	else
		"$1" lab show --json | jq -r '.nodes | keys[]'
	fi
} 2>/dev/null

# _ftroute_value TOOL PLACEHOLDER CURRENT [NET] completes a value that the help calls PLACEHOLDER.
_ftroute_value()
{
	case $2 in
	*NET* | *FILE* | TOPOLOGY* | SCENARIO | DIR* | OLD | NEW) compopt -o default 2>/dev/null ;;
	[STUV] | NODE*) _ftroute_offer "$3" < <(_ftroute_nodes "$1" "${4-}") ;;
	INTERFACE*) _ftroute_offer "$3" < <(ls /sys/class/net) ;;
	COMMAND*) _ftroute_offer "$3" < <(compgen -c -- "$3") ;;
	[a-z]*\|*) _ftroute_offer "$3" <<<"${2//|/$'\n'}" ;;
	esac
}

# _ftroute_flags reads help text, and prints "FLAG PLACEHOLDER..." for each spelling of each flag.
_ftroute_flags()
{
	sed -En '/^Flags:/,/^$/ s/^  (-[^ ]*( --[^ ]*)?( ([A-Z][^ ]*|[^ ]*\|[^ ]*))*).*/\1/p' |
		sed 's/^\(-[^ ]*\), \([^ ]*\)\(.*\)/\1\3\n\2\3/'
}

# _ftroute_arguments TOOL CURRENT FIRST completes an argument of a command. The command's
# arguments start at word number FIRST.
_ftroute_arguments()
{
	local help flags word net='' operands pending=()

	help=$("$1" "${COMP_WORDS[@]:1:$3-1}" --help 2>/dev/null) || return
	flags=$(_ftroute_flags <<<"$help")
	if [[ $2 == -* ]]; then
		_ftroute_offer "$2" < <(cut -d' ' -f1 <<<"$flags"$'\n--help')
		return
	fi
	read -ra operands < <(head -n 1 <<<"${help/ \[FLAGS\]/}" | tr -d '[]' |
			      cut -d' ' -f$(($3 + 2))-)
	for word in "${COMP_WORDS[@]:$3:COMP_CWORD-$3}"; do
		if [[ $word == = ]]; then
			continue
		elif ((${#pending[@]})); then
			pending=("${pending[@]:1}")
		elif [[ $word == -?* ]]; then
			read -ra pending < <(awk -v f="$word" '$1 == f { $1 = ""; print }' \
					     <<<"$flags")
		else
			[[ ${operands[0]-} != NET ]] || net=${word/#\~/$HOME}
			[[ ${operands[0]-} == INTERFACE... ]] || operands=("${operands[@]:1}")
		fi
	done
	_ftroute_value "$1" "${pending[0]-${operands[0]-FILE}}" "$2" "${net//\\/}"
}

_ftroute()
{
	local tool=${1/#\~/$HOME} subcommands=''

	COMPREPLY=()
	if ((COMP_CWORD == 1)); then
		_ftroute_offer "$2" < <(_ftroute_commands "$tool"; printf '%s\n' --help --version)
		return 0
	fi
	[[ ! ${COMP_WORDS[1]} =~ ^[a-z]+$ ]] ||
		subcommands=$(_ftroute_commands "$tool" "${COMP_WORDS[1]}")
	if [[ -z $subcommands ]]; then
		_ftroute_arguments "$tool" "$2" 2
	elif ((COMP_CWORD == 2)); then
		_ftroute_offer "$2" <<<"$subcommands"
	else
		_ftroute_arguments "$tool" "$2" 3
	fi
	return 0
}

complete -F _ftroute ftroute
