#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# The other readers' seeds, plain, packed and in UTF-16.

for sample in "$(dirname "$0")"/../data/fuzz/read_*/*; do
	seed=$1/$((++count))
	cp "$sample" "$seed"
	gzip -n <"$sample" >"$seed.gz"
	iconv -f UTF-8 -t UTF-16 <"$sample" >"$seed.utf16"
done
printf 'strict digraph "a" { Z\374rich }\r\n' >"$1/latin1"
