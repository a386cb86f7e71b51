#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The layer check of `make lint` finds each kind of fault, and passes a sound tree.

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/../lib/tap.sh"

# includes FILE [HEADER]...
includes()
{
	local header

	mkdir -p "${1%/*}"
	for header in "${@:2}"; do
		echo "#include \"$header\""
	done >"$1"
}

# check STATUS: a sound tree, with whatever the test has added to it.
check()
{
	includes kmod/core/env.h
	includes kmod/link/port.h core/env.h
	includes kmod/link/port.c link/port.h
	includes kmod/main.c link/port.h
	includes userspace/base/error.h core/env.h
	assert_status "$1" "$TOP/make/check-layers.sh" .
}

test_a_sound_tree_passes()
{
	check 0
}

test_a_cycle_of_files_fails()
{
	includes userspace/base/a.h
	includes userspace/base/a.c base/b.h
	includes userspace/base/b.h c.h
	includes userspace/base/c.h ../base/a.h
	check 1
	assert_contains "$stdout" 'files include each other'
	assert_contains "$stdout" userspace/base/c
}

test_a_cycle_of_folders_fails()
{
	includes userspace/lab/run/a.h draw/page.h
	includes userspace/draw/page.h
	includes userspace/draw/map.c lab/state/b.h
	includes userspace/lab/state/b.h
	check 1
	assert_contains "$stdout" 'folders include each other'
	assert_lacks "$stdout" 'files include each other'
}

test_an_include_up_the_layers_fails()
{
	includes kmod/node/events.c genl/notify.h
	includes kmod/genl/notify.h
	check 1
	assert_eq "$stdout" 'kmod/node/events.c includes kmod/genl/notify.h from a higher layer'
}

test_a_folder_without_a_layer_fails()
{
	includes kmod/misc/a.c core/env.h
	check 1
	assert_contains "$stdout" 'kmod/misc is not among the LAYERS'
}

run_tests
