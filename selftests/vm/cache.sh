# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
#
# The former name of make/lib/debian.sh, which selftests/bench/failover/run.sh still uses.

# shellcheck source=make/lib/debian.sh
source "$(dirname "${BASH_SOURCE[0]}")/../../make/lib/debian.sh"
