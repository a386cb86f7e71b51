#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Building and installing: where the files go, that none of it needs selftests/, and what a user
# of another distribution is told.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

stage()
{
	make -s -C tree BUILD=build -o build/ftroute DESTDIR="$PWD/it's staged" PREFIX=/opt/ft "$1"
}

# Copies the checkout without its tests, and adds the tool that is already built.
copy_tree()
{
	mkdir -p tree/build
	cp -r "$TOP"/{Makefile,Kbuild,README.md} \
		"$TOP"/{docs,examples,kmod,make,netlink,packaging,userspace} tree
	cp "$(command -v ftroute)" tree/build
}

# broken_links DIRECTORY: prints the links in its pages that lead to no file.
broken_links()
{
	local page target

	grep -roP --include='*.md' '\]\(\K[^):#]+(?=[)#])' "$1" | while IFS=: read -r page target; do
		[[ -e ${page%/*}/$target ]] || echo "$page: $target"
	done
}

test_installs_and_uninstalls()
{
	local root="it's staged/opt/ft" version file

	copy_tree
	stage install
	version=$("$root/bin/ftroute" --version)
	version=${version#ftroute }
	for file in share/{man/man8/ftroute.8,bash-completion/completions/ftroute} \
		    lib/{systemd/network/05-ftroute.network,NetworkManager/conf.d/05-ftroute.conf} \
		    share/doc/ftroute/examples/ftroute.conf lib/wireshark/plugins/ftroute.lua; do
		[[ -s $root/$file ]] || fail "no $file"
	done
	grep -x 'ExecStart=/opt/ft/bin/ftroute load .*' "$root/lib/systemd/system/ftroute.service"
	grep -x "PACKAGE_VERSION=\"$version\"" "$root/src/ftroute-$version/dkms.conf"
	diff "$TOP/Kbuild" "$root/src/ftroute-$version/Kbuild"
	diff -r "$TOP/kmod" "$root/src/ftroute-$version/kmod"
	assert_eq "$(broken_links "$root/share/doc")" "" "broken links"
	assert_eq "$(find "${root%%/*}" ! -type d ! -path "$root/*")" "" "files outside the prefix"

	stage uninstall
	assert_eq "$(find "${root%%/*}" ! -type d)" "" "files left"
}

# The stand-in for kbuild joins the sources that it is given. slow/deb.sh compiles them.
test_the_module_and_its_header_are_made_without_the_tests()
{
	copy_tree
	mkdir -p kernel/include/generated
	echo '#define UTS_RELEASE "9.9"' >kernel/include/generated/utsrelease.h
	# shellcheck disable=SC2016 # for make
	echo 'modules: ; cd $(M) && cat Kbuild kmod/main.c netlink/ftroute.h >ftroute.ko' \
		>kernel/Makefile
	assert_status 0 make -s -C tree module BUILD=build KDIR="$PWD/kernel"
	assert_contains "$stderr" 'Built ftroute.ko for Linux 9.9'
	cat tree/{Kbuild,kmod/main.c,netlink/ftroute.h} | cmp - tree/ftroute.ko
	assert_contains "$(tree/netlink/uapi.sh)" FTROUTE_CMD_LOAD
}

test_another_distribution_is_told_what_to_install()
{
	echo ID=fedora >os-release
	export FTROUTE_OS_RELEASE=$PWD/os-release
	assert_refused 2 "headers: 'pkgconfig(no-such-library)'" \
		make -s -C "$TOP" libraries LIBRARIES='zlib no-such-library'
	assert_contains "$stderr" 'This is not Debian'
}

run_tests
