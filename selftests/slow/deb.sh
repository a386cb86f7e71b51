#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The Debian packages work on a machine that has no checkout. DKMS compiles under emulation,
# which is what takes the time.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/guests.sh
source "$TOP/selftests/lib/guests.sh"

GUEST_SECONDS=3000

# Runs a script from standard input in the guest, with the PATH of a plain machine.
in_guest()
{
	guest_run node env PATH=/usr/sbin:/usr/bin:/sbin:/bin bash -euxc "$(cat)" -- "$@"
}

test_packages_build_without_lintian_errors()
{
	"$TOP/make/packages.sh" dkms
	make -s -C "$TOP" deb
	cp "$BUILD_DIR"/ftroute{,-dkms}_*.deb "$GUEST_SHARE"
	(cd "$GUEST_SHARE" && download dkms lsb-release)
}

# The stock modules are loaded and then hidden: depmod would read them all, for minutes.
test_guest_is_left_without_the_checkout()
{
	in_guest "$TOP" "$CACHE/kernel-$DEFAULT_KERNEL/headers" <<-'END'
	mount -t tmpfs hidden "$1"
	modprobe veth
	mount -t tmpfs hidden "/lib/modules/$(uname -r)/kernel"
	ln -sfn "$2" "/lib/modules/$(uname -r)/build"
	END
	assert_status 127 in_guest <<<'ftroute --version'
	assert_status 1 in_guest <<<'modprobe ftroute'
}

test_dkms_builds_the_module_on_installing()
{
	in_guest <<-'END'
	dpkg --no-triggers -i lsb-release_*.deb dkms_*.deb ftroute*.deb ||
		{ tail /var/lib/dkms/ftroute/*/build/make.log; false; }
	END
	assert_contains "$(in_guest <<<'dkms status ftroute')" ": installed"
	assert_contains "$(in_guest <<<'modprobe ftroute; modinfo -n ftroute')" /updates/dkms/
}

test_lab_forwards_across_a_cut()
{
	assert_status 0 in_guest <<-'END'
	ftroute generate ring 5 -o /tmp/ring.txt >&2
	ftroute lab up /tmp/ring.txt >&2
	ftroute lab exec 0 ftroute traceroute --json 1
	ftroute lab link 0 1 down >&2
	ftroute lab exec 0 ping -c 3 -w 60 "$(ftroute lab show --json | jq -r '.nodes."1".address6')" >&2
	ftroute lab exec 0 ftroute traceroute --json 1
	ftroute lab down >&2
	END
	assert_eq "$(jq -r '.path | join(" ")' <<<"$stdout")" $'0 1\n0 4 3 2 1'
}

test_purging_removes_the_module()
{
	in_guest <<<'rmmod ftroute; dpkg --no-triggers --purge ftroute ftroute-dkms'
	assert_status 1 in_guest <<<'modprobe ftroute'
	assert_eq "$(in_guest <<<'dkms status ftroute')" ""
	guests_check
}

guest_define node "$DEFAULT_KERNEL" --no-module
guests_boot || exit
run_tests
