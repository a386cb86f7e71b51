#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only

ftroute generate wheel 5 --max-weight 3 | ftroute compile - -k 2 --spares 1 -o "$1/wheel"
ftroute generate ring 3 | ftroute compile - --addresses <(printf '%s ::/0 dev a\n' 1 2) \
	-k 2 --spares 0 --labels sketch -o "$1/ring"
