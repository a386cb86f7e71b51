#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: packages.sh GROUP...   installs what is missing of these groups of packages.txt

set -euo pipefail

list=$(dirname "${BASH_SOURCE[0]}")/packages.txt

# Without a terminal nobody can type a password, so sudo must not ask for one.
can_be_root()
{
	((EUID == 0)) || sudo -n true 2>/dev/null || { [[ -t 2 ]] && command -v sudo >/dev/null; }
}

apt_get()
{
	local command=(env DEBIAN_FRONTEND=noninteractive
		       apt-get -qq -o DPkg::Lock::Timeout=300 -o Acquire::Retries=3 "$@")

	((EUID == 0)) || command=(sudo "${command[@]}")
	"${command[@]}" </dev/null >/dev/null
}

packages_of()
{
	awk -v groups=" $* " 'index(groups, " " $1 " ") { for (i = 2; i <= NF; i++) print $i }' \
		"$list" | sort -u
}

# A package also counts under the names that it provides: Debian 13's libssl3t64 provides libssl3.
installed_packages()
{
	dpkg-query -W -f '${db:Status-Status} ${Package}, ${Provides}\n' |
		sed -n 's/ ([^)]*)//g; s/^installed //p' | tr -s ', ' '\n' | sort -u
}

install_groups()
{
	local missing

	if ! grep -qsE '^ID(_LIKE)?=.*(debian|ubuntu)' "${FTROUTE_OS_RELEASE:-/etc/os-release}"; then
		echo "This is not Debian, so nothing is installed for you. If a step fails," \
		     "install the equivalents of: $(packages_of "$@" | xargs)" >&2
		return
	fi
	mapfile -t missing < <(comm -23 <(packages_of "$@") <(installed_packages))
	((${#missing[@]})) || return 0
	if ! can_be_root; then
		echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
		return 3
	fi
	echo "Installing missing packages with apt-get: ${missing[*]}" >&2
	apt_get update || echo "Going on with the package lists at hand." >&2
	apt_get install -y --no-install-recommends "${missing[@]}"
}

# Only one copy of this script runs at a time, because apt does not wait for the lock on its lists.
exec 9<"$list"
flock 9
install_groups "$@" 9<&-
