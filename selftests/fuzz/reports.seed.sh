#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only

printf '\0\0\0\0\0' >"$1/lost"
printf '\1\1\0\40\1' >"$1/flipped"
