#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Builds and runs tests, as many at a time as there are processors, and counts the results.

set -uo pipefail

# shellcheck source=selftests/vm/guest.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/vm/guest.sh"

SANITIZED=$BUILD_DIR/sanitize
FUZZING=$BUILD_DIR/fuzzing
LOGS=$BUILD_DIR/logs
PROGRAM_SECONDS=900

kernels=() tests=() fuzz_seconds=3 corpus='' jobs=$(nproc) results=()

usage()
{
	cat <<-END
	Usage: selftests/run.sh [FLAGS] [FILE|DIRECTORY]...

	Runs these tests, by default all of selftests/{unit,cli,fuzz,guest,multi}. The output of a
	program is shown if it fails or is the only one, and is kept in ${LOGS#"$TOP"/}.

	Flags:
	  --kernel 6.1|6.12|debug  run guest tests on this kernel; may repeat (default 6.1 and 6.12)
	  --fuzz-seconds N         run each fuzzer this long, and keep its corpus
	  --jobs N                 programs at a time (default $jobs)

	Example:
	  selftests/run.sh --kernel 6.1 selftests/unit selftests/guest/vm.sh
	END
}

# The tests go by KIND/FILE from here on.
add_tests()
{
	local file

	[[ -e $1 ]] || die "no test '$1'"
	while read -r file; do
		case ${file#"$TOP"/selftests/} in
		*/*/*) ;;
		unit/*.c | fuzz/*.c | cli/*.sh | guest/*.sh | debug/*.sh | multi/*.sh | slow/*.sh)
			tests+=("${file#"$TOP"/selftests/}") ;;
		esac
	done < <(find "$(realpath "$1")" -maxdepth 1 -type f | sort)
}

parse_arguments()
{
	local path

	while [[ ${1-} == -* ]]; do
		case $1 in
		--kernel) kernels+=("${2-}") ;;
		--fuzz-seconds) fuzz_seconds=${2-} corpus=$FUZZING/corpus ;;
		--jobs) jobs=${2-} ;;
		-h | --help) usage && exit ;;
		*) usage >&2; exit 2 ;;
		esac
		shift 2 || die "$1 needs a value"
	done
	[[ "$jobs $fuzz_seconds" =~ ^[1-9][0-9]*\ [1-9][0-9]*$ ]] || die "not a positive number"
	((${#kernels[@]})) || kernels=(6.1 6.12)
	(($#)) || set -- "$TOP"/selftests/{unit,cli,fuzz,guest,multi}
	for path; do
		add_tests "$path"
	done
	((${#tests[@]})) || die "no tests in $*"
}

wanted()
{
	[[ " ${tests[*]}" =~ \ ($1)/ ]]
}

# build_in DIRECTORY KIND MAKE_ARGUMENT...: also makes the wanted programs of this kind.
build_in()
{
	local build test programs=()

	build=$(realpath -m --relative-base="$TOP" "$1")
	for test in "${tests[@]}"; do
		[[ $test != "$2"/* ]] || programs+=("$build/${test%.c}")
	done
	locked "$1/lock" make -s -j"$(nproc)" -C "$TOP" BUILD="$build" CFLAGS='-O1 -g' \
		"${@:3}" "${programs[@]}" >/dev/null
}

# Everything is built first, so that no test is timed against a compiler.
build()
{
	local kernel

	"$TOP/make/packages.sh" build check && kernel_tools >/dev/null || return
	say "Building the tests."
	if wanted 'unit|cli|fuzz'; then
		build_in "$SANITIZED" unit SANITIZE=address,undefined all tools || return
	fi
	if wanted fuzz; then
		build_in "$FUZZING" fuzz CC=clang SANITIZE=address,undefined,fuzzer-no-link ||
			return
	fi
	wanted 'guest|debug|multi|slow' || return 0
	vm_build_userspace || return
	for kernel in "${kernels[@]}"; do
		need_guest_kernel "$kernel"
		build_module "$CACHE/kernel-$kernel/headers" >/dev/null || return
	done
}

# run_program NAME COMMAND...: leaves NAME.log, and NAME.result with the counts.
run_program()
{
	local log=$LOGS/${1//\//-} start=$SECONDS status passed failed verdict=ok

	# A signal to timeout reaches all that the program has started.
	timeout --verbose -k 10 $((PROGRAM_SECONDS + fuzz_seconds)) "${@:2}" \
		&>"$log.log" </dev/null &
	trap 'kill $!; wait; exit' TERM
	wait $!
	status=$?
	read -r passed failed < <(awk -v status="$status" -f selftests/lib/tally.awk "$log.log")
	echo "$passed $failed $1" >"$log.result"
	((failed == 0)) || verdict=FAIL
	{
		flock 9
		((failed == 0 && ${#tests[@]} > 1)) || tail -n 300 "$log.log" | sed 's/^/    /'
		printf '%-4s  %-40s %4d passed %3d failed %4d s\n' \
			"$verdict" "$1" "$passed" "$failed" $((SECONDS - start))
	} 9<"$LOGS"
}

# start SLOTS NAME COMMAND...: once fewer than SLOTS programs are running.
start()
{
	while (($(jobs -pr | wc -l) >= $1)); do
		wait -n
	done
	results+=("$LOGS/${2//\//-}.result")
	echo "0 1 $2" >"${results[-1]}"
	run_program "${@:2}" &
}

start_test()
{
	local name=${1%.*} file=$TOP/selftests/$1 kernel flags host=(env FTROUTE_BUILD="$SANITIZED")

	case $1 in
	unit/*) start "$jobs" "$name" "${host[@]}" PATH="$SANITIZED:$PATH" "$SANITIZED/$name" ;;
	cli/*) start "$jobs" "$name" "${host[@]}" bash "$file" ;;
	fuzz/*)
		start "$jobs" "$name" "${host[@]}" selftests/lib/fuzz.sh "$FUZZING/$name" \
			"$fuzz_seconds" "${corpus:+$corpus/${name#*/}}" ;;
	guest/* | debug/*)
		read -ra flags < <(sed -n 's/^# vm.sh: //p' "$file")
		for kernel in "${kernels[@]}"; do
			start "$jobs" "$name@$kernel" \
				selftests/vm.sh --kernel "$kernel" "${flags[@]}" bash "$file"
		done ;;
	multi/* | slow/*)
		# Several guests need all the processors.
		if grep -q lib/guests.sh "$file"; then
			start 1 "$name" bash "$file" && wait
		else
			start "$jobs" "$name" bash "$file"
		fi ;;
	esac
}

# An interrupt does not reach what bash started with &.
stop_programs()
{
	local job

	for job in $(jobs -pr); do
		kill "$job"
	done
	wait
	exit 130
}

parse_arguments "$@"
cd "$TOP" && mkdir -p "$LOGS" || exit 3
[[ " ${kernels[*]} " != *" debug "* ]] && ! wanted slow || PROGRAM_SECONDS=3600
if ! build; then
	echo "The tests do not build."
	echo "0 passed, 1 failed"
	exit 1
fi
trap stop_programs INT TERM
for test in "${tests[@]}"; do
	start_test "$test"
done
wait
awk '{ passed += $1; failed += $2 } $2 { print "Failed: " $3 }
     END { print passed " passed, " failed " failed"; exit failed > 0 }' "${results[@]}"
