#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: deb.sh VERSION DIRECTORY   builds the Debian packages into DIRECTORY, and runs lintian
#
# The build runs in a copy, because dpkg-buildpackage cleans its tree and writes beside it.
# The copy lacks selftests/, on which the packages must not depend.

set -euo pipefail

version=$1
output=$(realpath -m "$2")
work=$(mktemp -d -t ftroute-deb.XXXXXX)
trap 'rm -rf "$work"' EXIT
unset MAKEFLAGS MFLAGS MAKELEVEL BUILD DESTDIR
umask 022

cd "$(dirname "$0")/.."
date=$(git log -1 --format=%cD 2>/dev/null || date -R)
mkdir "$work/ftroute"
tar -c --exclude=./{build,.git,selftests} . | tar -x -C "$work/ftroute"

cd "$work/ftroute"
cp -r packaging/debian .
libraries=$(sed -n 's/^build\t//p' make/packages.txt | grep -o '[^ ]*-dev' | grep -v libc6 | xargs)
sed -i "s/@LIBRARIES@/${libraries// /, }/" debian/control
cat >debian/changelog <<END
ftroute ($version) unstable; urgency=medium

  * Version $version.

 -- $(sed -n 's/^Maintainer: //p' debian/control)  $date
END
dpkg-buildpackage --build=binary --no-sign --jobs=auto
lintian --allow-root --fail-on error ../*.changes

mkdir -p "$output"
rm -f "$output"/ftroute*.deb
cp ../ftroute_*.deb ../ftroute-dkms_*.deb "$output"
ls "$output"/ftroute*.deb
