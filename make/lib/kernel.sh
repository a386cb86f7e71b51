# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# Fetches Debian's kernels. Each becomes a directory $CACHE/kernel-NAME that contains:
#   vmlinux     the kernel, uncompressed, which saves an emulated CPU seconds at every boot
#   modules     what belongs in /lib/modules/RELEASE
#   headers     what modules are built against
#   early/      the modules that a guest needs to mount its root, named in the order of loading
#   toolchain/  for the newest kernel only, the compiler and the libraries that it was built with

# shellcheck source=make/lib/debian.sh
source "$(dirname "${BASH_SOURCE[0]}")/debian.sh"

# shellcheck disable=SC2034 # for the scripts that source this one
DEFAULT_KERNEL=6.12

# Chooses the release of Debian that has this kernel, and sets `release` to its `uname -r`.
# Debian's meta-packages depend on the latest version in each series.
find_kernel()
{
	local meta=linux-headers-amd64

	case $1 in
	6.1) use_release bookworm ;;
	6.12) use_release bookworm && meta=linux-headers-$1-amd64 ;;
	newest) use_release trixie backports ;;
	*) die "there is no kernel '$1'; choose 6.1, 6.12 or newest" ;;
	esac || return
	release=$(depends_on "$meta" '^linux-headers-[0-9]') ||
		die "apt offers no $meta; set FTROUTE_SECURITY_MIRROR to Debian's security archive"
	release=${release#linux-headers-}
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

# wrap_program ENTRY FILE: replaces a program with a script that runs it on the toolchain's C
# library. The program keeps its argv[0], by which gcc and kbuild's tools find their other parts.
wrap_program()
{
	local libraries=$1/toolchain/usr/lib/x86_64-linux-gnu

	mv "$2" "$2.elf" && cat >"$2" <<-END && chmod +x "$2"
	#!/bin/sh
	exec '$libraries/ld-linux-x86-64.so.2' --library-path '$libraries' \\
		--argv0 "\$0" '$1/$2.elf' "\$@"
	END
}

# fetch_toolchain ENTRY RELEASE: a kernel's configuration records what its compiler can do, and
# kbuild's tools need the C library of their own release. The host may be older than either.
fetch_toolchain()
{
	local packages file

	mapfile -t packages < <(depends_on "linux-headers-$2" '^(gcc|linux-kbuild)-')
	unpack_with_dependencies toolchain "${packages[@]}" || return
	while read -r file; do
		[[ $(od -An -c -j1 -N3 "$file" | tr -d ' ') == ELF ]] || continue
		wrap_program "$1" "$file" || return
	done <<<"$(find toolchain/usr/{bin,libexec} usr/lib/linux-kbuild-* -type f -perm -u+x \
			! -name '*.so*')"
	sed -i "/^override CROSS_COMPILE/s|= *|= $1/toolchain/usr/bin/|" headers/.kernelvariables &&
		echo "override PAHOLE = $1/toolchain/usr/bin/pahole" >>headers/.kernelvariables
}

# The modules go to lib/modules and the headers to usr/src, as on a real machine.
fetch_kernel()
{
	local entry=$CACHE/kernel-$1 release packages package image

	"$TOP/make/packages.sh" module && find_kernel "$1" || return
	mapfile -t packages < <(
		printf '%s\n' linux-{image,headers}-"$release"
		depends_on "linux-image-$release" '^linux-(base|binary|modules)-[0-9]'
		depends_on "linux-headers-$release" '^linux-(headers|kbuild)-'
	)
	say "Fetching Linux $release and its headers into $CACHE; they are not installed."
	download "${packages[@]}" || return
	# Indexing the drivers of hardware that no guest has would take most of the time.
	for package in "${packages[@]}"; do
		unpack "$package" --exclude=kernel/{sound,drivers/{gpu,media}} \
			--exclude=kernel/drivers/net/{ethernet,wireless} || return
	done
	[[ -d lib/modules/$release/kernel ]] || { rm -rf lib && ln -s usr/lib lib; }
	ln -s "lib/modules/$release" modules
	ln -s "usr/src/linux-headers-$release" headers
	[[ $1 != newest ]] || fetch_toolchain "$entry" "$release" || return
	image=boot/vmlinuz-$release
	[[ -f $image ]] || image=modules/vmlinuz
	sed -i "s|/usr/src/|$entry/usr/src/|" headers/Makefile &&
		uncompress_kernel "$image" >vmlinux &&
		depmod -b . "$release" && copy_early_modules "$release"
}

check_cache_path()
{
	[[ $CACHE != *[[:space:]:\'\"\|\&]* ]] ||
		die "kbuild cannot work in '$CACHE'; set XDG_CACHE_HOME to a plainer path"
}

# need_kernel 6.1|6.12|newest
need_kernel()
{
	check_cache_path
	cached "kernel-$1" fetch_kernel "$1"
}
