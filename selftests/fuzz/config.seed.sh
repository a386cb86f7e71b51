#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only

sed -E 's/^#([a-z])/\1/; /^#/d' "$(dirname "$0")/../../packaging/systemd/ftroute.conf" >"$1/config"
printf 'FTRP\1\2/n\0\40\4\12\0\0\1\4\20\4\12\2\0\0\12\0\0\2' >"$1/fib"
printf 'FTRP\2\0\144\62\3red\240\13%32s\2/k\1\2\310\334\3\0\40\12\0\2\2\1%32s\1b' '' '' >"$1/tunnels"
