#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: labels.seed.sh DIRECTORY
# This writes seed questions for each scheme, in both of the input forms that labels.c accepts.
set -euo pipefail

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

unsealed()
{
	local text size

	while read -r text; do
		size=$(($(base64 -d <<<"$text" | wc -c) - 8))
		printf '%b' "$(printf '\\x%02x' $((size % 256)) $((size / 256)))"
		base64 -d <<<"$text" | head -c -8
	done
}

printf '%s\n' 'a b 1' 'a b 2' 'b c 1' 'c d 1' 'd a 3' 'b d 2' 'x y 1' >"$work/edges"
for form in smallest sketch; do
	ftroute compile "$work/edges" -o "$work/net" -f 4 --labels $form >/dev/null
	for scheme in cycle sketch distance; do
		printf '%s\n' '{"node": "a"}' '{"node": "c"}' '{"link": ["b", "c"]}' \
			'{"link": ["a", "b#1"]}' '{"link": ["a", "b#2"]}' '{"link": ["d", "a"]}' |
			ftroute label "$work/net" --scheme $scheme --batch | jq -r .label >"$work/labels"
		unsealed <"$work/labels" >"$1/$scheme-$form"
		head -n 5 "$work/labels" | unsealed >"$1/$scheme-$form-connected"
		jq -Rn '{from: input, to: input, fail: [inputs]}' "$work/labels" >"$1/$scheme-$form.json"
	done
done
