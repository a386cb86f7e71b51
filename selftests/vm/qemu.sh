# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# QEMU's command line. Paths are relative to the guest's directory, where QEMU runs.

# Every kernel report is fatal. The watchdogs have long timeouts, because a busy host can stop a
# guest for seconds. With norandmaps, QEMU translates a program's code once and not at each start.
KERNEL_ARGUMENTS=(
	console=ttyS0 loglevel=5 panic=-1 oops=panic panic_on_warn=1
	softlockup_panic=1 watchdog_thresh=30 sysctl.kernel.hung_task_panic=1
	rcupdate.rcu_cpu_stall_timeout=60 norandmaps no_timer_check cryptomgr.notests
)

# This hardening protects nothing in a throwaway guest, and is slow to emulate. It stays on under
# --icount, so that instruction counts are those of Debian's kernel as it is shipped.
EMULATION_ARGUMENTS=(
	mitigations=off init_on_alloc=0 randomize_kstack_offset=off audit=0
	initcall_blacklist=jent_mod_init
)

# Some virtual machines have a /dev/kvm that cannot run a guest.
has_kvm()
{
	[[ -r /dev/kvm && -w /dev/kvm ]] && grep -qwE 'vmx|svm' /proc/cpuinfo
}

# qemu_processor icount|auto|CPUS: two emulated processors are several times slower than one.
# An emulated kernel is told the TSC's rate. If the host stopped it while it was measuring that
# rate, its clock would be wrong.
qemu_processor()
{
	local emulated=qemu64,+ssse3,+sse4.1,+sse4.2,+popcnt,+rdrand
	local arguments=${KERNEL_ARGUMENTS[*]}

	if [[ $1 == icount ]]; then
		QEMU+=(-accel tcg -cpu "$emulated" -smp 1 -icount 'shift=0,sleep=off')
	elif has_kvm; then
		QEMU+=(-accel kvm -cpu host -smp "${1/auto/2}")
	else
		QEMU+=(-accel tcg -cpu "$emulated" -smp "${1/auto/1}")
		arguments="${EMULATION_ARGUMENTS[*]} $arguments"
		arguments+=" tsc=reliable tsc_early_khz=$("$BUILD_DIR/tools/tsc-khz")"
	fi
	QEMU+=(-append "$arguments")
}

# qemu_share TAG DIRECTORY [OPTIONS]
qemu_share()
{
	QEMU+=(-fsdev "local,id=$1,path=${2//,/,,},security_model=none,multidevs=remap${3:+,$3}"
	       -device "virtio-9p-pci,fsdev=$1,mount_tag=$1")
}

# qemu_nic INDEX MAC SOCKET PEER_SOCKET: datagrams, so that either guest can reboot.
qemu_nic()
{
	local ends=local.type=unix,local.path=$3,remote.type=unix,remote.path=$4

	QEMU+=(-netdev "dgram,id=wire$1,$ends"
	       -device "virtio-net-pci,id=eth$1,netdev=wire$1,mac=$2,romfile=")
}

# The user's terminal becomes ttyS1.
qemu_terminal()
{
	QEMU+=(-serial /dev/tty)
}

# qemu_machine MEGABYTES: starts the array QEMU, to which the functions above add.
# The default machine computes its interrupt routes in ACPI, which is slow in the debug kernel.
qemu_machine()
{
	QEMU=(qemu-system-x86_64 -nodefaults -no-user-config -display none -no-reboot -m "$1"
	      -machine 'q35,sata=off,smbus=off'
	      -kernel vmlinux -initrd initramfs
	      -serial file:console
	      -chardev 'pipe,id=monitor,path=monitor' -mon 'chardev=monitor,mode=control'
	      -chardev 'pipe,id=requests,path=requests'
	      -device 'virtio-serial-pci,max_ports=2' -device 'virtserialport,chardev=requests')
	qemu_share root / readonly=on
	qemu_share guest .
}
