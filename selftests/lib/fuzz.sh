#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Usage: fuzz.sh FUZZER SECONDS [CORPUS]
#
# Runs one libFuzzer program as one test. Its seeds are selftests/data/fuzz/NAME/ and what
# `selftests/fuzz/NAME.seed.sh DIRECTORY` writes; NAME.dict there is its dictionary. If a CORPUS
# is given, it is kept and each run tries new inputs. Otherwise every run tries the same ones.

fuzzer=$(realpath "$1") seconds=$2 corpus=${3:+$(realpath -m "$3")}
name=${fuzzer##*/}

# shellcheck source=selftests/lib/tap.sh
source "$(dirname "$0")/tap.sh"

survives_fuzzing()
{
	local own=$TOP/selftests/fuzz/$name
	local flags=(-max_total_time="$seconds" -timeout=60 -artifact_prefix="$fuzzer-")

	mkdir -p seeds "${corpus:-found}"
	[[ ! -d $DATA/fuzz/$name ]] || cp -r "$DATA/fuzz/$name/." seeds
	[[ ! -e $own.seed.sh ]] || bash -e -o pipefail "$own.seed.sh" "$PWD/seeds"
	[[ ! -e $own.dict ]] || flags+=(-dict="$own.dict")
	[[ -n $corpus ]] || flags+=(-seed=1)
	"$fuzzer" "${flags[@]}" "${corpus:-found}" seeds &>log || fail "$(tail -n 80 log)"
	grep -qE ' [1-9][0-9]* files found in seeds' log || fail "$name began without seeds"
	note "$(grep -E 'INITED|DONE' log)"
}

run_test survives_fuzzing
finish
