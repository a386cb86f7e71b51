#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# A running systemd-networkd or NetworkManager that claims every interface harms a node, and stops
# doing so once it has the files that the package installs. This script runs itself in a guest.

# shellcheck source=make/lib/debian.sh
source "$(dirname "$0")/../../make/lib/debian.sh"

NM_PACKAGES=(network-manager libnm0 libndp0 libmm-glib0 libteamdctl0 libbluetooth3)

# It is unpacked into the cache, so that no daemon starts on the host.
fetch_network_manager()
{
	local package

	download "${NM_PACKAGES[@]}" || return
	for package in "${NM_PACKAGES[@]}"; do
		unpack "$package" || return
	done
}

if [[ -z ${FTROUTE_KERNEL-} ]]; then
	cached network-manager fetch_network_manager
	exec "$TOP/selftests/vm.sh" --timeout 900 bash "$0"
fi

# shellcheck source=selftests/lib/tap.sh
source "$TOP/selftests/lib/tap.sh"
# shellcheck source=selftests/lib/underlay.sh
source "$TOP/selftests/lib/underlay.sh"

# The guest's own namespace is node a, because the managers' commands insist on that.
prepare()
{
	cp -r "$CACHE/network-manager/usr/." /usr
	ldconfig -n /usr/lib/x86_64-linux-gnu
	mkdir -p /run/dbus /run/systemd/network /run/NetworkManager/conf.d
	install -d -{o,g}systemd-network /run/systemd/netif{,/links,/leases,/lldp}
	spawn dbus-daemon --system --nofork --nopidfile --nosyslog 2>/dev/null
	wait_for test -S /run/dbus/system_bus_socket
	ip netns attach a $$
	nodes_add b
	underlay a b
	ip link add red up type vrf table 10
	compile pair a-b --addresses <(underlay_of a b)
	load_tunnels pair b
}

# The guest has no udev, and a read-only /sys tells a manager not to wait for it.
start()
{
	spawn unshare --mount sh -c 'mount -o remount,bind,ro /sys && exec "$@"' - "$@"
}

load_a()
{
	load_tunnels "$SCRATCH/pair" a --vrf red
	ip route add 203.0.113.0/24 dev ftr0 vrf red
}

is_intact()
{
	[[ $(ip route list vrf red 203.0.113.0/24) && $(ftroute show) != *'!'* ]] &&
		reaches a "$(address_of b 4)" -I red
}

networkd_says()
{
	[[ $(networkctl list --no-legend "$1") == *"$2" ]]
}

test_systemd_networkd()
{
	printf '%s\n' '[Match]' 'Name=ftr* witness' '[Network]' ConfigureWithoutCarrier=yes \
		>/run/systemd/network/10-all.network
	start /lib/systemd/systemd-networkd
	defer ftroute unload
	wait_for test -e /run/systemd/netif/state
	load_tunnels "$SCRATCH/pair" a --vrf red
	wait_for networkctl reconfigure ftr0
	wait_for shows a "ftr0 is not in the VRF 'red'"
	ftroute unload

	cp "$TOP/packaging/systemd/05-ftroute.network" /run/systemd/network
	"$TOP/packaging/debian/ftroute.postinst" configure
	load_a
	ip link add witness type dummy
	wait_for networkd_says witness configured
	networkctl reconfigure ftr0
	assert_eq "$(networkctl list --no-legend 'ftr*' | grep -c 'unmanaged$')" 2
	wait_for is_intact
}

nm_says()
{
	[[ $(nmcli -g GENERAL.STATE device show "$1") == *"$2"* ]]
}

test_network_manager()
{
	local tunnel

	printf '%s\n' '[main]' plugins=keyfile dns=none auth-polkit=false 'no-auto-default=*' \
		'[keyfile]' unmanaged-devices=interface-name:eth0,interface-name:red \
		'[device-all]' managed=1 >/run/NetworkManager/conf.d/00-all.conf
	start NetworkManager --no-daemon
	defer ftroute unload
	wait_for nmcli general reload conf
	load_a
	tunnel=$(tunnels a)
	wait_for nm_says "$tunnel" connected
	nmcli networking off
	wait_for shows a "$tunnel is down"
	nmcli networking on
	ftroute unload

	cp "$TOP/packaging/networkmanager/05-ftroute.conf" /run/NetworkManager/conf.d
	"$TOP/packaging/debian/ftroute.postinst" configure
	load_a
	wait_for nm_says "$tunnel" unmanaged
	wait_for nm_says ftr0 unmanaged
	nmcli networking off
	nmcli networking on
	nm_says "$tunnel" unmanaged
	wait_for is_intact
}

cd "$SCRATCH" && prepare || exit
run_tests
