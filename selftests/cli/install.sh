#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# `make install` puts everything under DESTDIR and PREFIX, and `make uninstall` takes it away.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

stage()
{
	local build

	build=$(realpath --relative-base="$TOP" "${FTROUTE_BUILD:-$BUILD_DIR}")
	make -s -C "$TOP" BUILD="$build" -o "$build/ftroute" DESTDIR="$PWD/it's staged" \
		PREFIX=/opt/ft "$1"
}

# broken_links DIRECTORY: those from its pages to other files.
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

	stage install
	version=$("$root/bin/ftroute" --version)
	version=${version#ftroute }
	for file in share/{man/man8/ftroute.8,bash-completion/completions/ftroute} \
		    share/doc/ftroute/examples/ftroute.conf lib/wireshark/plugins/ftroute.lua; do
		[[ -s $root/$file ]] || fail "no $file"
	done
	grep -x 'ExecStart=/opt/ft/bin/ftroute load .*' "$root/lib/systemd/system/ftroute.service"
	grep -x "PACKAGE_VERSION=\"$version\"" "$root/src/ftroute-$version/dkms.conf"
	diff "$TOP/Kbuild" "$root/src/ftroute-$version/Kbuild"
	diff -r "$TOP/kmod" "$root/src/ftroute-$version/kmod"
	assert_eq "$(broken_links "$root/share/doc")" "" "broken links"
	assert_eq "$(find . ! -type d ! -path "./$root/*")" "" "files outside the prefix"

	stage uninstall
	assert_eq "$(find . ! -type d)" "" "files left"
}

run_tests
