#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only

printf '\2\1\0\1\1\100\5\130\0\2\2\1\1\100' >"$1/withdrawn"
printf '\3\2\3\7\3\10\0\1\1\200\0\1\4\0\1\200' >"$1/cut"
