# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # for the tests
#
# How much a guest can be asked to do in a second. The debug kernel is some twenty times slower
# than the others, and emulation multiplies that unless the clock counts instructions.

RATE=200	# packets a second that leave it time for other work
HELLO_FLAGS=()	# for `load` and `lab up`
if [[ ${FTROUTE_KERNEL-} == debug ]]; then
	WAIT_SECONDS=600
	[[ $FTROUTE_CLOCK == instructions ]] || RATE=5 HELLO_FLAGS=(--hello-interval 1000)
fi
