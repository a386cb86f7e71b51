# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# FRR and babeld for `lab up --router`. Installing their packages would start the daemons on the
# host, so they are unpacked into the cache and set up only in a guest.

# shellcheck source=make/lib/debian.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../make/lib/debian.sh"

rivals_unpack()
{
	local package packages=(frr babeld libyang2 libc-ares2 libjson-c5 libb2-1 libpcre2-8-0)

	say "Fetching FRR and babeld into $CACHE; they are not installed."
	download "${packages[@]}" && printf '%s\n' frr_* babeld_* >versions || return
	for package in "${packages[@]}"; do
		unpack "$package" || return
	done
}

# On the host. Sets RIVALS to the directory, which the guest must be told.
rivals_fetch()
{
	cached rivals rivals_unpack
	RIVALS=$CACHE/rivals
}

# In the guest, whose files are thrown away: does what the packages' installation would.
rivals_install()
{
	[[ -d /run/guest ]] || die "rivals_install is only for a guest"
	cp -rsn "$RIVALS"/usr/{lib,sbin} /usr
	grep -q ^frr: /etc/passwd && return
	echo 'frr:x:64126:64126::/nonexistent:/bin/false' >>/etc/passwd
	printf '%s\n' 'frr:x:64126:' 'frrvty:x:64127:frr' >>/etc/group
}
