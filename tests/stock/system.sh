# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2016  # The commands are expanded on the system.
# A throw-away system to install on. Source scripts/dev/lib.sh first.

# shellcheck source=tests/stock/side-by-side.sh
. "$PROJECT/tests/stock/side-by-side.sh"

stock=$CACHE/stock
# The tree that it is a copy of, and more options for bwrap.
base=$CACHE/toolchain
mounts=(--unshare-net)

in_toolchain() { "$PROJECT/scripts/in-toolchain" "$@"; }

# on_system COMMAND: runs a shell command there as root, in /srv, with the functions of inside.sh.
# All else is read-only.
on_system() {
	as_root bwrap --die-with-parent --unshare-pid --bind "$system" / --dev /dev --proc /proc \
		--bind "$system/srv/meminfo" /proc/meminfo --perms 1777 --tmpfs /tmp \
		--ro-bind "$PROJECT" /checkout --ro-bind "$CACHE" /cache "${mounts[@]}" --chdir /srv \
		/usr/bin/env -i PATH=/usr/sbin:/usr/bin HOME=/root LANG=C.UTF-8 DEBIAN_FRONTEND=noninteractive \
		${http_proxy:+"http_proxy=$http_proxy"} bash -eo pipefail -c ". /checkout/tests/stock/inside.sh; $1"
}

# step NAME COMMAND: a check of a command on the system, whose output shows only if it fails.
step() { check "$1" quietly on_system "$2"; }

quietly() {
	local output
	output=$("$@" 2>&1) || { echo "$output" && false; }
}

# Sets $system. /srv/clone there has the working files.
new_system() {
	system=$(mktemp -d -p "$stock" system.XXXXXX)
	trap 'as_root rm -rf "$system"' EXIT
	chmod 755 "$system"
	# Packages replace files under /usr and never write into them, so links will do there.
	as_root cp -al "$base/usr" "$system"
	find "$base" -mindepth 1 -maxdepth 1 ! -name usr -print0 | as_root xargs -0 cp -a -t "$system"
	as_root touch "$system/srv/meminfo"
	git -C "$PROJECT" ls-files -z --cached --others --exclude-standard |
		tar -c -C "$PROJECT" --null --ignore-failed-read -T - | on_system 'mkdir clone && tar -x -C clone'
	quietly on_system prepare_system
}

# shows_a_picture ARCHITECTURE TESTS: boots Debian's kernel with what the system has installed.
shows_a_picture() {
	if [ "$1" = arm64 ]; then
		in_toolchain scripts/dev/build-guest "debian-$STABLE_SERIES-arm64" || return # For its agent.
	fi
	in_toolchain tests/stock/build-guest "/cache/${system#"$CACHE"/}" "$1" &&
		SSD13XX_FLAVOUR=stock-arm64 in_toolchain cargo test --quiet --manifest-path tests/Cargo.toml \
			--package harness --test stock -- "$2"
}

try_system() {
	[ -f "$PROJECT/tests/stock/systems/$1" ] || die "there is no system '$1' in tests/stock/systems"
	new_system
	# shellcheck source=/dev/null
	. "$PROJECT/tests/stock/systems/$1"
}

# try_systems COMMAND SYSTEM...: a whole suite. Debian's amd64 kernel must be the machine's own kind.
try_systems() {
	if [ "$(dpkg --print-architecture)" = amd64 ]; then
		"$PROJECT/tests/stock/setup"
		side_by_side "$@"
	else
		not_tested "installing, which is tried only on an x86-64 machine"
	fi
	summarise
}
