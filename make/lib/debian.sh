# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Downloads packages from any release of Debian, without installing them. Apt keeps its state in
# ./.apt, so this needs no privileges and leaves the host's package lists and sources alone.

# shellcheck source=make/lib/cache.sh
source "$(dirname "${BASH_SOURCE[0]}")/cache.sh"

DEBIAN_KEYRING=/usr/share/keyrings/debian-archive-keyring.gpg
DEBIAN_SUITES='(bookworm|trixie|forky|(old)*stable|testing)'

# host_mirror SUFFIX: prints the address from which the host's apt takes a suite with this suffix.
host_mirror()
{
	# shellcheck disable=SC2016 # apt expands these
	apt-get indextargets --no-release-info --format '$(RELEASE) $(COMPONENT) $(REPO_URI)' |
		awk -v suite="^$DEBIAN_SUITES$1\$" '
			$1 ~ suite && $2 == "main" && !found++ { print $3 }
			END { exit !found }'
}

# apt_sources RELEASE [backports]: other vendors also name suites after Debian's releases, but
# they have no suite of updates, so that one is the surest sign of Debian's own archive.
apt_sources()
{
	local line="deb [arch=amd64 signed-by=$DEBIAN_KEYRING]" mirror security

	mirror=${FTROUTE_MIRROR:-$(host_mirror -updates || host_mirror '')} ||
		die "apt's sources name no mirror of Debian; set FTROUTE_MIRROR to its address"
	echo "$line $mirror $1 main"
	[[ ${2-} != backports ]] || echo "$line $mirror $1-backports main"
	if security=${FTROUTE_SECURITY_MIRROR:-$(host_mirror -security)}; then
		echo "$line $security $1-security main"
	fi
}

# use_release RELEASE [backports]: makes the functions below take their packages from there.
use_release()
{
	local state=$PWD/.apt

	if ! command -v apt-get >/dev/null || [[ ! -r $DEBIAN_KEYRING ]]; then
		die "this takes packages from Debian; install apt, dpkg and debian-archive-keyring"
	fi
	mkdir -p "$state"/{lists,archives}/partial "$state/empty" && : >"$state/status" &&
		apt_sources "$@" >"$state/sources.list" || return
	cat >"$state/apt.conf" <<-END
	#clear APT::Update;
	#clear APT::Architectures;
	#clear APT::Default-Release;
	#clear DPkg;
	APT { Architecture amd64; Install-Recommends false; Sandbox::User root; };
	Acquire { Retries 5; Languages none; };
	Dir::Etc { SourceList "$state/sources.list"; SourceParts "$state/empty"; };
	Dir::Etc { Preferences "$state/status"; PreferencesParts "$state/empty"; };
	Dir::State "$state";
	Dir::State { Lists "$state/lists"; status "$state/status"; };
	Dir::Cache "$state";
	Dir::Cache { Archives "$state/archives"; pkgcache pkgcache.bin; };
	${2:+APT::Default-Release $1-backports;}
	END
	apt_options=(-c "$state/apt.conf")
	apt-get "${apt_options[@]}" -qq --error-on=any update
}

# depends_on PACKAGE PATTERN: prints the dependencies of PACKAGE that match.
depends_on()
{
	apt-cache "${apt_options[@]}" depends "$1" | sed -n 's/^ *Depends: //p' | grep -E "$2"
}

# download PACKAGE...: into the current directory, by default from the host's own release.
download()
{
	[[ -d .apt ]] || use_release "$(sed -n 's/^VERSION_CODENAME=//p' /etc/os-release)" || return
	apt-get "${apt_options[@]}" -qq download "$@"
}

# unpack PACKAGE [TAR ARGUMENT]...: unpacks a downloaded package here, and removes its file.
unpack()
{
	dpkg-deb --fsys-tarfile "$1"_*.deb | tar -x "${@:2}" && rm "$1"_*.deb
}

# unpack_with_dependencies DIRECTORY PACKAGE...
unpack_with_dependencies()
{
	local file

	apt-get "${apt_options[@]}" -qq --download-only install "${@:2}" || return
	for file in .apt/archives/*.deb; do
		dpkg-deb -x "$file" "$1" || return
	done
}
