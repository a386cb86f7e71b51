# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The guest's kernels. Each is a directory $CACHE/kernel-NAME that holds
#   vmlinux   the kernel, uncompressed, which saves the emulated CPU seconds of every boot
#   modules   what belongs in /lib/modules/RELEASE
#   headers   what modules are built against
#   early/    the modules that mount the root, named in the order of loading

# shellcheck source=selftests/vm/debug-kernel.sh
source "$(dirname "${BASH_SOURCE[0]}")/debug-kernel.sh"

# shellcheck disable=SC2034 # for the scripts that source this one
DEFAULT_KERNEL=6.12

# depends_on PACKAGE PATTERN: the dependencies of PACKAGE that match.
depends_on()
{
	apt-cache depends "$1" | sed -n 's/^ *Depends: //p' | grep -E "$2"
}

# Debian's meta-packages name the newest ABI of each series.
newest_release()
{
	local meta=linux-headers-$1-amd64

	[[ $1 != 6.1 ]] || meta=linux-headers-amd64
	depends_on "$meta" "^linux-headers-${1//./\\.}\\." | sed 's/^linux-headers-//' | grep .
}

# number_at FILE OFFSET BYTES
number_at()
{
	od -An -tu"$3" -j "$2" -N "$3" "$1"
}

# The offsets are those of Documentation/arch/x86/boot.rst. The payload ends with its own size.
uncompress_kernel()
{
	local start length

	start=$((($(number_at "$1" 0x1f1 1) + 1) * 512 + $(number_at "$1" 0x248 4)))
	length=$(($(number_at "$1" 0x24c 4) - 4))
	dd if="$1" iflag=skip_bytes,count_bytes skip="$start" count="$length" bs=1M status=none |
		zstd -dc
}

copy_early_modules()
{
	local number file

	mkdir early
	modprobe -C /dev/null -d "$PWD" -S "$1" --show-depends -a \
		virtio_pci virtio_console 9pnet_virtio 9p overlay |
		awk '$1 == "insmod" && !seen[$2]++ { print 100 + NR, $2 }' |
		while read -r number file; do
			xz -dcf "$file" >"early/$number-$(basename "$file" .xz)" || return
		done
}

# The image goes to lib/modules and the headers to usr/src, as on a real machine.
fetch_kernel()
{
	local release image package others

	"$TOP/make/packages.sh" module || return
	release=$(with_fresh_lists newest_release "$1") ||
		die "apt offers no Linux $1 for amd64; Debian 12 does, with bookworm-security"
	image=linux-image-$release
	mapfile -t others < <(depends_on "linux-headers-$release" '^linux-(headers|kbuild)-')
	others+=("linux-headers-$release")
	say "Fetching Linux $release and its headers into $CACHE; they are not installed."
	download "$image" "${others[@]}" || return
	# Indexing the drivers of hardware that no guest has would take most of the time.
	unpack "$image" --exclude=kernel/{sound,drivers/{gpu,media,net/{ethernet,wireless}}} ||
		return
	for package in "${others[@]}"; do
		unpack "$package" || return
	done
	[[ -d lib/modules/$release/kernel ]] || { rm -rf lib && ln -s usr/lib lib; }
	ln -s "lib/modules/$release" modules
	ln -s "usr/src/linux-headers-$release" headers
	sed -i "s|/usr/src/|$CACHE/kernel-$1/usr/src/|" headers/Makefile &&
		uncompress_kernel "boot/vmlinuz-$release" >vmlinux &&
		depmod -b . "$release" && copy_early_modules "$release"
}

# need_kernel 6.1|6.12|debug
need_kernel()
{
	[[ $CACHE != *[[:space:]:]* ]] ||
		die "kbuild cannot work in '$CACHE'; set XDG_CACHE_HOME to a plainer path"
	if [[ $1 == debug ]]; then
		need_debug_kernel
	else
		cached "kernel-$1" fetch_kernel "$1"
	fi
}
