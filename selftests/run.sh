#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Builds and runs tests, as many at a time as there are processors, and counts the results.

set -uo pipefail

# shellcheck source=selftests/vm/guest.sh
source "$(dirname "$(realpath "${BASH_SOURCE[0]}")")/vm/guest.sh"

HOST_BUILD=$BUILD_DIR/sanitize
FUZZING=$BUILD_DIR/fuzzing
LOGS=$BUILD_DIR/logs
KERNEL_LIST=$TOP/selftests/vm/kernels.txt

kernels=() tests=() fuzz_seconds=3 corpus='' jobs=$(nproc) results=() kasan=no list=no

usage()
{
	cat <<-END
	Usage: selftests/run.sh [FLAGS] [FILE|DIRECTORY]...

	Runs these tests, by default all of selftests/{unit,cli,fuzz,guest,multi}. The output of a
	program is shown if it fails or is the only one, and is kept in ${LOGS#"$TOP"/}.

	Flags:
	  --kernel KERNEL   run all the guest tests on 6.1, 6.12, newest or debug; may repeat
	                    (default: all on $DEFAULT_KERNEL, and those of vm/kernels.txt on others)
	  --kasan           also run selftests/debug, and what vm/kernels.txt lists for debug
	  --no-sanitizers   run the unit and command-line tests on the ordinary build
	  --fuzz-seconds N  run each fuzzer this long, and keep its corpus
	  --jobs N          programs at a time (default $jobs)
	  --list            print what would run, in that order, and run nothing

	Example:
	  selftests/run.sh --kernel 6.1 selftests/unit selftests/guest/vm.sh
	END
}

# Adds the tests at a path to the array `tests`, each as KIND/FILE.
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
		--kernel) kernels+=("${2-}") && shift ;;
		--fuzz-seconds) fuzz_seconds=${2-} corpus=$FUZZING/corpus && shift ;;
		--jobs) jobs=${2-} && shift ;;
		--kasan) kasan=yes ;;
		--no-sanitizers) HOST_BUILD=$BUILD_DIR ;;
		--list) list=yes ;;
		-h | --help) usage && exit ;;
		*) usage >&2; exit 2 ;;
		esac
		shift || die "the last flag needs a value"
	done
	[[ "$jobs $fuzz_seconds" =~ ^[1-9][0-9]*\ [1-9][0-9]*$ ]] || die "not a positive number"
	(($#)) || [[ $kasan == no ]] || add_tests "$TOP/selftests/debug"
	(($#)) || set -- "$TOP"/selftests/{unit,cli,fuzz,guest,multi}
	for path; do
		add_tests "$path"
	done
	((${#tests[@]})) || die "no tests in $*"
}

# Prints "KERNEL [PATTERN]" for each run of a guest test.
kernels_of()
{
	local test listed pattern kernel

	((${#kernels[@]} == 0)) || { printf '%s\n' "${kernels[@]}"; return; }
	[[ $1 != debug/* ]] || { echo debug; return; }
	echo "$DEFAULT_KERNEL"
	while read -r test listed pattern; do
		[[ $test == "$1" ]] || continue
		for kernel in ${listed//,/ }; do
			[[ $kernel/$kasan == debug/no ]] || echo "$kernel $pattern"
		done
	done <"$KERNEL_LIST"
}

# A test of several guests needs all the processors.
runs_alone()
{
	[[ $1 == multi/* || $1 == slow/* ]] && grep -q lib/guests.sh "$TOP/selftests/$1"
}

# Prints "TEST [KERNEL [PATTERN]]" for each run. Those that run alone come first, while no processor
# has to be waited for. Then come the slow kinds, so that short runs fill the gaps at the end.
plan_runs()
{
	local test kernel pattern
	local -A ranks=([debug]=1 [slow]=2 [multi]=4 [cli]=5 [unit]=6 [fuzz]=7)

	for test in "${tests[@]}"; do
		if runs_alone "$test"; then
			echo "0 $test"
		elif [[ $test != guest/* && $test != debug/* ]]; then
			echo "${ranks[${test%/*}]} $test"
		else
			while read -r kernel pattern; do
				echo "${ranks[$kernel]-3} $test $kernel $pattern"
			done < <(kernels_of "$test")
		fi
	done | sort -s -n -k1,1 | cut -d' ' -f2-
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
	locked "$1/lock" make -s -j"$(nproc)" -C "$TOP" BUILD="$build" "${@:3}" "${programs[@]}" \
		>/dev/null
}

# Installing this package would start a daemon that speaks on all the host's interfaces.
fetch_lldpd()
{
	download lldpd && unpack lldpd
}

# This package would start a daemon too. Later releases split it up, so the release is fixed.
fetch_promtool()
{
	use_release bookworm && download prometheus && unpack prometheus ./usr/bin/promtool
}

# Everything is built first, so that no test is timed against a compiler.
build()
{
	local kernel sanitize=(SANITIZE='address,undefined' CFLAGS='-O1 -g')

	[[ $HOST_BUILD != "$BUILD_DIR" ]] || sanitize=()
	"$TOP/make/packages.sh" build check && kernel_tools >/dev/null || return
	say "Building the tests."
	if wanted 'unit|cli|fuzz'; then
		build_in "$HOST_BUILD" unit "${sanitize[@]}" all tools || return
	fi
	if wanted fuzz; then
		"$TOP/make/packages.sh" fuzz && build_in "$FUZZING" fuzz CC=clang CFLAGS='-O1 -g' \
			SANITIZE=address,undefined,fuzzer-no-link || return
	fi
	wanted 'guest|debug|multi|slow' || return 0
	vm_build_userspace || return
	[[ ${tests[*]} != *guest/lldp* ]] || cached lldpd fetch_lldpd
	[[ ${tests[*]} != *multi/metrics* ]] || cached promtool fetch_promtool
	for kernel in $(printf '%s\n' "${runs[@]}" | awk '$2 && !seen[$2]++ { print $2 }'); do
		need_guest_kernel "$kernel"
		build_module "$CACHE/kernel-$kernel/headers" >/dev/null || return
	done
}

# cpu_seconds FILE: prints the children's processor time from the output of `times`.
cpu_seconds()
{
	awk -F '[ms ]+' 'NR == 2 { printf "%d", 60 * ($1 + $3) + $2 + $4 }' "$1"
}

# run_program NAME COMMAND...: leaves NAME.log, and NAME.result with the counts.
run_program()
{
	local log=$LOGS/${1//\//-} start=$SECONDS status passed failed verdict=ok seconds=900

	[[ $1 != *@debug && $1 != slow/* ]] || seconds=3600
	# A signal to timeout reaches all that the program has started.
	timeout --verbose -k 10 $((seconds + fuzz_seconds)) "${@:2}" \
		&>"$log.log" </dev/null &
	trap 'kill $!; wait; exit' TERM
	wait $!
	status=$?
	times >"$log.times"
	read -r passed failed < <(awk -v status="$status" -f selftests/lib/tally.awk "$log.log")
	echo "$passed $failed $1" >"$log.result"
	((failed == 0)) || verdict=FAIL
	{
		flock 9
		((failed == 0 && ${#runs[@]} > 1)) || tail -n 300 "$log.log" | sed 's/^/    /'
		printf '%-4s  %-40s %4d passed %3d failed %4d s, %4d s of CPU\n' "$verdict" "$1" \
			"$passed" "$failed" $((SECONDS - start)) "$(cpu_seconds "$log.times")"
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

# start_test TEST KERNEL PATTERN
start_test()
{
	local name=${1%.*} file=$TOP/selftests/$1 flags host=(env FTROUTE_BUILD="$HOST_BUILD")

	case $1 in
	unit/*) start "$jobs" "$name" "${host[@]}" PATH="$HOST_BUILD:$PATH" "$HOST_BUILD/$name" ;;
	cli/*) start "$jobs" "$name" "${host[@]}" bash "$file" ;;
	fuzz/*)
		start "$jobs" "$name" "${host[@]}" selftests/lib/fuzz.sh "$FUZZING/$name" \
			"$fuzz_seconds" "${corpus:+$corpus/${name#*/}}" ;;
	guest/* | debug/*)
		read -ra flags < <(sed -n 's/^# vm.sh: //p' "$file")
		# Two emulated processors are slow, so with --kasan only the soak gets both.
		[[ $kasan/$2/$1 != yes/debug/guest/* ]] || flags+=(--cpus 1)
		start "$jobs" "$name@$2" env ${3:+"FTROUTE_ONLY=$3"} \
			selftests/vm.sh --kernel "$2" "${flags[@]}" bash "$file" ;;
	multi/* | slow/*)
		if runs_alone "$1"; then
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
mapfile -t runs < <(plan_runs)
[[ $list == no ]] || { printf '%s\n' "${runs[@]}"; exit; }
cd "$TOP" && mkdir -p "$LOGS" || exit 3
if ! build; then
	echo "The tests do not build."
	echo "0 passed, 1 failed"
	exit 1
fi
trap stop_programs INT TERM
for run in "${runs[@]}"; do
	read -r test kernel pattern <<<"$run"
	start_test "$test" "$kernel" "$pattern"
done
wait
awk '{ passed += $1; failed += $2 } $2 { print "Failed: " $3 }
     END { print passed " passed, " failed " failed"; exit failed > 0 }' "${results[@]}"
