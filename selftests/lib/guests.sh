# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Several guests joined by virtio NICs, for tests that run on the host. Source tap.sh first.
#
#	guest_define a 6.12
#	guest_define b 6.1
#	guest_wire a b
#	guests_boot
#	guest_run a ip address add 192.0.2.1/24 dev eth0
#
# Every guest has the module loaded and sees the host's files as under vm.sh. Only GUEST_SHARE is
# writable on both sides and survives a reboot. If the host changes a file elsewhere, a running
# guest may see the old one. The guests end with the test or the script that called guests_boot.

# shellcheck source=selftests/vm/guest.sh
source "$(dirname "${BASH_SOURCE[0]}")/../vm/guest.sh"

GUEST_SHARE=$SCRATCH/share
GUEST_SECONDS=300
GUESTS=$SCRATCH/guests

declare -A guest_kernels=() guest_modules=() guest_nics=()
guest_wires=0

# guest_define NAME [KERNEL [--no-module]]
guest_define()
{
	guest_kernels[$1]=${2:-$DEFAULT_KERNEL} guest_modules[$1]=yes
	[[ ${3-} != --no-module ]] || guest_modules[$1]=no
}

# guest_wire A B: gives each its next NIC (eth0, eth1 and so on), with a cable between them.
guest_wire()
{
	local wire=$((++guest_wires)) mac

	printf -v mac 52:54:00:00:%02x "$wire"
	guest_nics[$1]+="$mac:0a ../wire$wire.a ../wire$wire.b"$'\n'
	guest_nics[$2]+="$mac:0b ../wire$wire.b ../wire$wire.a"$'\n'
}

# Boots all that are defined, and returns when they take commands. Their NICs are up.
guests_boot()
{
	local name

	vm_build_userspace && mkdir -p "$GUESTS" "$GUEST_SHARE" || return
	defer guests_halt
	for name in "${!guest_kernels[@]}"; do
		vm_defaults
		vm_kernel=${guest_kernels[$name]} vm_module=${guest_modules[$name]}
		vm_cpus=1 vm_memory=1024 vm_shares=("$GUEST_SHARE")
		mapfile -t vm_nics < <(printf %s "${guest_nics[$name]-}")
		vm_prepare "$GUESTS/$name" && vm_boot "$GUESTS/$name" || return
	done
	for name in "${!guest_kernels[@]}"; do
		guest_run "$name" true || return
	done
}

guests_halt()
{
	local name

	for name in "${!guest_kernels[@]}"; do
		vm_halt "$GUESTS/$name"
	done
	rm -rf "$GUESTS"
}

# Fails if any guest's kernel has printed a warning. Call it in the last test.
guests_check()
{
	local name

	for name in "${!guest_kernels[@]}"; do
		vm_final_check "$GUESTS/$name" || return
	done
}

# guest_start NAME COMMAND...: does not wait, and prints a job for guest_wait. The job is a
# directory, whose files stdout and stderr grow meanwhile.
guest_start()
{
	(cd "$GUEST_SHARE" && vm_submit "$GUESTS/$1" "${@:2}")
}

# guest_wait JOB: waits for it, prints its output and returns its status.
guest_wait()
{
	local status=$GUEST_FAILED

	vm_await "${1%/*}" "$1" "$GUEST_SECONDS" && status=$(<"$1/status")
	cat "$1/stdout"
	cat "$1/stderr" >&2
	return "$status"
}

# guest_run NAME COMMAND...: runs it as root in GUEST_SHARE. Its background processes live on.
guest_run()
{
	guest_wait "$(guest_start "$@")"
}

# guest_monitor NAME COMMAND [JSON]: a command of QEMU's machine protocol, such as stop or cont.
guest_monitor()
{
	local monitor=$GUESTS/$1/monitor id=$EPOCHREALTIME arguments=${3:-'{}'} answer

	vm_send "$monitor.in" "{\"execute\": \"$2\", \"arguments\": $arguments, \"id\": \"$id\"}"
	wait_for grep -qF "\"$id\"" "$monitor.out"
	answer=$(grep -F "\"$id\"" "$monitor.out")
	[[ $answer == *'"return"'* ]] || fail "QEMU refuses $2: $answer"
}

guest_set_link()
{
	local -A up=([on]=true [off]=false)

	guest_monitor "$1" set_link "{\"name\": \"$2\", \"up\": ${up[$3]}}"
}

# guest_carrier NAME NIC on|off: when off, nothing passes either way, and only this end loses its
# carrier.
guest_carrier()
{
	guest_set_link "$1" "wire${2#eth}" "$3"
}

# guest_mute NAME NIC: nothing passes either way, and both ends keep their carrier, until
# `guest_carrier NAME NIC on`. The guest is paused meanwhile, so that it sees no loss of carrier.
guest_mute()
{
	guest_monitor "$1" stop
	guest_carrier "$1" "$2" off
	guest_set_link "$1" "$2" on
	guest_monitor "$1" cont
}

# guest_power_off NAME: without warning. Its neighbours keep their carrier.
guest_power_off()
{
	vm_final_check "$GUESTS/$1" && vm_halt "$GUESTS/$1"
}

# guest_power_on NAME: it comes back as at its first boot.
guest_power_on()
{
	vm_boot "$GUESTS/$1" && guest_run "$1" true
}

guest_reboot()
{
	guest_power_off "$1" && guest_power_on "$1"
}
