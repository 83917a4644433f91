# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034  # The scripts that source this use the variables.
# What the set-up scripts share: paths, messages and cached steps.

PROJECT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
CACHE=$(realpath -m -- "${SSD13XX_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ssd13xx_rs}")

# shellcheck source=scripts/build/kernel.sh
. "$PROJECT/scripts/build/kernel.sh"
# The tests run on the reference series, and on the oldest, which is that of Debian 13 itself.
KERNEL_SERIES=$REFERENCE_SERIES
STABLE_SERIES=$OLDEST_SERIES

say() { printf '==> %s\n' "$*" >&2; }

# Says what a run leaves out. `make test-all` repeats these lines at its end.
not_tested() { printf 'NOT TESTED: %s\n' "$*"; }

die() {
	printf 'error: %s\n' "$*" >&2
	exit 1
}

as_root() {
	if [ "$(id -u)" = 0 ]; then
		"$@"
	else
		command -v sudo >/dev/null || die "running '$1' needs root, and sudo is not installed"
		sudo "$@"
	fi
}

# Prints a short hash of standard input.
fingerprint() { sha256sum | cut -c1-16; }

# logged LOG COMMAND...: runs quietly, with a sign of life and, on failure, the end of the log.
logged() {
	local log=$1 job ticks=0
	shift
	"$@" >"$log" 2>&1 &
	job=$!
	# Background jobs ignore Ctrl-C, so pass it on.
	trap 'kill "$job"; exit 130' INT TERM
	while kill -0 "$job" 2>/dev/null; do
		sleep 0.2
		if ((++ticks % 150 == 0)); then
			printf '    %4d s  %.70s\n' $((ticks / 5)) "$(tail -n 1 "$log")" >&2
		fi
	done
	trap - INT TERM
	wait "$job" || {
		tail -n 30 "$log" >&2
		die "that step failed; all of its output is in $log"
	}
}

# cached NAME KEY COMMAND...: runs the command unless it last succeeded with the same key.
cached() {
	local stamp=$CACHE/stamps/$1 key=$2
	shift 2
	mkdir -p "$CACHE/stamps" "$CACHE/logs"
	(
		flock 9
		[ "$(cat "$stamp" 2>/dev/null)" != "$key" ] || exit 0
		rm -f "$stamp"
		"$@"
		echo "$key" >"$stamp"
	) 9>"$stamp.lock"
}

CHECKS_PASSED=0
CHECKS_FAILED=0

# check NAME COMMAND...: runs a command and counts its result.
check() {
	say "$1"
	if "${@:2}"; then
		CHECKS_PASSED=$((CHECKS_PASSED + 1))
	else
		printf 'FAILED: %s\n' "$1"
		CHECKS_FAILED=$((CHECKS_FAILED + 1))
	fi
}

# fails_with TEXT COMMAND...: the command must fail, with this text in its output.
fails_with() {
	local output
	if output=$("${@:2}" 2>&1) || [[ $output != *"$1"* ]]; then
		printf 'expected a failure with "%s", but got:\n%s\n' "$1" "$output"
		return 1
	fi
}

# Prints the counts, and fails if any check did.
summarise() {
	echo "$CHECKS_PASSED passed, $CHECKS_FAILED failed"
	[ "$CHECKS_FAILED" = 0 ]
}
