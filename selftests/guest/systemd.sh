#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# ftroute.service under a running systemd, and the lock that it shares with an administrator's
# commands. Systemd is process 1 of a PID namespace in node a, and it sees none of the host's units.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"
# shellcheck source=selftests/lib/module.sh
source "$TOP/selftests/lib/module.sh"

NOBODY=(setpriv --reuid 65534 --regid 65534 --clear-groups)

# The stock targets, without the units that they want. The client is any user of the network, and
# the stand-in for a network manager takes the link down when it stops.
write_units()
{
	local targets=({sysinit,basic,multi-user,network,network-pre,shutdown}.target)

	mkdir -p units/multi-user.target.wants
	cp "${targets[@]/#//lib/systemd/system/}" /lib/systemd/system/modprobe@.service units
	sed "s|^\(Exec[A-Za-z]*=\)ftroute|\1$(command -v ftroute)|" \
		"$TOP/packaging/systemd/ftroute.service" >units/ftroute.service
	cat >units/client.service <<-END
	[Unit]
	After=network.target
	[Service]
	Type=oneshot
	RemainAfterExit=yes
	ExecStart=/bin/sh -c 'ip link show ftr0 && echo client started >>$PWD/log'
	ExecStop=/bin/sh -c 'ping -c 1 -w 60 fd00::2 && echo client stopped >>$PWD/log'
	END
	cat >units/networking.service <<-END
	[Unit]
	Before=network.target
	[Service]
	Type=oneshot
	RemainAfterExit=yes
	ExecStart=/bin/ip link set to-b up
	ExecStop=/bin/sh -c 'ip link show ftr0 || echo link down >>$PWD/log'
	ExecStop=/bin/ip link set to-b down
	END
	printf '%s\n' '[Unit]' DefaultDependencies=no {Requires,After}=shutdown.target >units/last.target
	ln -s ../{ftroute,client,networking}.service units/multi-user.target.wants
}

boot_systemd()
{
	local group=/sys/fs/cgroup/command/systemd

	mkdir "$group"
	# shellcheck disable=SC2016 # for the inner shells
	spawn sh -c 'echo 0 >"$0/cgroup.procs" && exec "$@"' "$group" \
		nsenter --net=/run/netns/a unshare --pid --fork --kill-child --mount-proc --cgroup \
		env -i container=other SYSTEMD_UNIT_PATH="$PWD/units" SYSTEMD_GENERATOR_PATH=/none \
		SYSTEMD_ENVIRONMENT_GENERATOR_PATH=/none sh -c 'umount /sys/fs/cgroup &&
			mount -t cgroup2 cgroup /sys/fs/cgroup &&
			exec /lib/systemd/systemd --unit=multi-user.target --log-target=null'
	wait_for test -S /run/systemd/private
	systemd=$(pgrep -P $!)
	defer kill -KILL "$systemd"
}

# in_machine COMMAND...: as an administrator who has logged in to node a.
in_machine()
{
	nsenter --target "$systemd" --pid --mount --net "$@"
}

lock_has_users()
{
	(($(grep -c ' FLOCK ' /proc/locks) == $1))
}

test_the_service_provides_the_network_from_boot_to_shutdown()
{
	local systemd reload

	printf '%s\n' 'a fd00::1' 'b fd00::2' >pair.addresses
	compile pair a-b
	nodes_add a b
	wire a b
	ip_on a 'link set to-b down'
	install -D -m 644 pair.net /etc/ftroute/network.net
	printf '%s\n' 'version = 1' 'net = network.net' 'node = a' 'on = to-b' \
		'hello-interval = 1000' >/etc/ftroute/ftroute.conf
	write_units
	rmmod ftroute

	boot_systemd
	assert_status 0 in_machine systemctl start multi-user.target
	assert_eq "$(in_machine systemctl is-active ftroute client | xargs)" 'active active'
	assert_contains "$(in_machine systemctl show -p Before ftroute)" network.target
	load pair b --hello-interval 1000
	wait_for reaches b fd00::1

	in_machine hold-lock &
	wait_for lock_has_users 1
	in_machine systemctl reload ftroute &
	reload=$!
	wait_for lock_has_users 2
	kill "$(awk '$2 == "FLOCK" { print $5 }' /proc/locks)"
	wait "$reload"

	in_machine systemctl start --job-mode=replace-irreversibly --no-block last.target
	wait_for grep -q 'link down' log
	assert_eq "$(<log)" $'client started\nclient stopped\nlink down'
}

test_a_user_cannot_take_the_lock_of_the_machine()
{
	install "$(command -v hold-lock)" /run
	assert_status 3 timeout 60 "${NOBODY[@]}" /run/hold-lock
	assert_status 3 timeout 60 "${NOBODY[@]}" unshare --map-root-user /run/hold-lock
}

test_each_namespace_has_a_lock_that_needs_no_writable_file()
{
	install "$(command -v hold-lock)" /run
	spawn hold-lock
	spawn "${NOBODY[@]}" unshare --map-root-user --net /run/hold-lock
	spawn unshare --net --mount sh -c 'mount -o remount,bind,ro /run &&
		mount -o remount,bind,ro /proc && exec hold-lock'
	wait_for lock_has_users 3
	assert_lacks "$(</proc/locks)" '->'
}

run_tests
