# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2030,SC2031  # Each group counts for itself.
# Runs groups of checks at once. Source scripts/dev/lib.sh first.

# side_by_side COMMAND NAME...: runs `COMMAND NAME` for each name, one on each processor, and adds up
# their checks. A group that breaks off counts as one failure.
side_by_side() {
	local logs name good bad
	logs=$(mktemp -d)
	for name in "${@:2}"; do
		while (($(jobs -rp | wc -l) >= $(nproc))); do wait -n || true; done
		(
			CHECKS_PASSED=0 CHECKS_FAILED=0
			"$1" "$name"
			echo "$CHECKS_PASSED $CHECKS_FAILED" >"$logs/$name.counts"
		) </dev/null &>"$logs/$name" &
	done
	wait
	for name in "${@:2}"; do
		sed "s/^\(==>\|FAILED:\) /&$name: /" "$logs/$name"
		read -r good bad <"$logs/$name.counts" || good=0 bad=1
		CHECKS_PASSED=$((CHECKS_PASSED + good)) CHECKS_FAILED=$((CHECKS_FAILED + bad))
	done
	rm -rf "$logs"
}
