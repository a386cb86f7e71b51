#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The flood of guest/module-input.sh at full size: a million damaged packets.

export FTROUTE_PACKETS=1000000 FTROUTE_ONLY=flood

here=$(dirname "$0")
exec "$here/../vm.sh" bash "$here/../guest/module-input.sh"
