#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Runs one command in a throwaway guest that has the module loaded.

set -uo pipefail

# shellcheck source=selftests/vm/guest.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/vm/guest.sh"

timeout=3600
terminal_state=

usage()
{
	cat <<-END
	Usage: selftests/vm.sh [FLAGS] [--] [COMMAND...]

	Builds what is missing, boots a guest, loads ftroute.ko and runs COMMAND as root in this
	directory. The guest sees the host's files, but what it writes is thrown away. The exit
	status is COMMAND's, or $GUEST_FAILED if the kernel warns, crashes or hangs.
	Without a command, a terminal gets a shell in the guest.

	Flags:
	  --kernel KERNEL          6.1, 6.12, newest or debug (default $DEFAULT_KERNEL)
	  --icount                 one CPU, on which a nanosecond is one instruction
	  --share DIRECTORY        let the guest write to this directory of the host; may repeat
	  --cpus N                 processors (default 2 with KVM or the debug kernel, else 1)
	  --memory MEGABYTES       memory (default $vm_memory)
	  --timeout SECONDS        give up after this long (default $timeout)
	  --append ARGUMENT        add this to the kernel's command line; may repeat
	  --no-module              neither build nor load ftroute.ko

	Example:
	  selftests/vm.sh --kernel 6.1 --share out -- sh -c 'ftroute stats --json > out/stats.json'
	END
}

refuse()
{
	say "vm.sh: $*; see --help"
	exit 2
}

# set_option FLAG VALUE
set_option()
{
	case $1 in
	--kernel)
		[[ $2 =~ ^(6\.12?|newest|debug)$ ]] ||
			refuse "$1 is 6.1, 6.12, newest or debug, not '$2'" ;;
	--append) [[ -n $2 ]] || refuse "$1 needs an argument for the kernel" ;;
	--share) mkdir -p -- "$2" || refuse "cannot share '$2'" ;;
	*) [[ $2 =~ ^[1-9][0-9]{0,8}$ ]] || refuse "$1 needs a positive number, not '$2'" ;;
	esac
	case $1 in
	--kernel) vm_kernel=$2 ;;
	--append) KERNEL_ARGUMENTS+=("$2") ;;
	--share) vm_shares+=("$(realpath -- "$2")") ;;
	--cpus) [[ $vm_cpus == icount ]] || vm_cpus=$2 ;;
	--memory) vm_memory=$2 ;;
	--timeout) timeout=$2 ;;
	esac
}

parse_arguments()
{
	while [[ ${1-} == -* ]]; do
		case $1 in
		--) shift && break ;;
		-h | --help) usage && exit ;;
		--icount) vm_cpus=icount ;;
		--no-module) vm_module=no ;;
		--*=*) set -- "" "${1%%=*}" "${1#*=}" "${@:2}" ;;
		--kernel | --append | --share | --cpus | --memory | --timeout)
			set_option "$1" "${2-}" && shift ;;
		*) refuse "no flag '$1'" ;;
		esac
		shift
	done
	command=("$@")
	(($#)) || ask_for_shell
}

ask_for_shell()
{
	local rows columns

	[[ -t 0 && -t 1 ]] || refuse "no command given"
	read -r rows columns < <(stty size)
	terminal_state=$(stty -g) vm_terminal=yes timeout=$((7 * 24 * 3600))
	command=(env TERM="${TERM:-dumb}" setsid -w sh -c "exec <>/dev/ttyS1 >&0 2>&0 &&
		 stty 115200 rows $rows columns $columns && exec bash --norc")
}

# A file or a pipe reaches the command only when all of it has been read. A terminal is not read.
forward_input()
{
	[[ -f /dev/stdin || -p /dev/stdin ]] || return 0
	: >"$guest/input"
	{
		setpriv --pdeathsig KILL cat >>"$guest/input" && vm_send "$guest/requests.in" input
	} <&0 &
	feeder=$!
}

# follow FILE: copies it to standard output as it grows, for as long as the guest lives.
follow()
{
	tail -c +1 -f -s 0.1 --pid="$(<"$guest/pid")" "$1" &
	followers+=($!)
}

clean_up()
{
	[[ -z $feeder ]] || kill "$feeder" 2>/dev/null
	vm_halt "$guest"
	[[ -z $terminal_state ]] || stty "$terminal_state" 2>/dev/null
	((${#followers[@]} == 0)) || wait "${followers[@]}"
	rm -rf "$scratch"
}

vm_defaults
parse_arguments "$@"
vm_build_userspace </dev/null || die "cannot build the tool"

scratch=$(mktemp -d -t ftroute-vm.XXXXXX) || exit 3
guest=$scratch/guest feeder='' followers=()
trap clean_up EXIT
vm_prepare "$guest" </dev/null || die "cannot prepare the guest"

# If stdout and stderr are the same file, the guest merges them, which keeps their order.
merge=0
[[ ! /dev/stdout -ef /dev/stderr ]] || merge=1
echo "MERGE_OUTPUT=$merge" >>"$guest/settings"

vm_boot "$guest" || exit "$GUEST_FAILED"
forward_input
job=$(vm_submit "$guest" run_to_the_end "${command[@]}") || exit 3
follow "$job/stdout"
follow "$job/stderr" >&2
vm_await "$guest" "$job" "$timeout" && vm_final_check "$guest" || exit "$GUEST_FAILED"
exit "$(<"$job/status")"
