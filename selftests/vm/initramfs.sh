# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The guest's first file system: busybox, init.sh and the modules that reach the host's files.

# shellcheck source=make/lib/debian.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../make/lib/debian.sh"

# Installing this package would displace the host's own busybox.
fetch_busybox()
{
	use_release bookworm && download busybox-static && unpack busybox-static &&
		cp "$(find . -path '*/bin/busybox')" .
}

# make_initramfs KERNEL_DIRECTORY OUTPUT
make_initramfs()
{
	local root=$2.root

	cached busybox fetch_busybox
	mkdir -p "$root" && cp -r "$CACHE/busybox/busybox" "$1/early" "$root" &&
		install "$TOP/selftests/vm/init.sh" "$root/init" &&
		(cd "$root" && find . | cpio --quiet -o -H newc -R 0:0) >"$2" && rm -r "$root"
}
