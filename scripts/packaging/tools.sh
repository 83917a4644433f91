# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# The user's choice of Rust tools, which DKMS and later kernels' builds must share. Source lib.sh first.

# shellcheck source=scripts/build/compat.sh
. "$TOP/scripts/build/compat.sh"

# Prints the path of a program. rustup's stands for the toolchain that its owner has chosen.
real_program() (
	path=$(command -v -- "$1") || refuse "$1 is not installed"
	path=$(realpath -s -- "$path")
	if cmp -s "$path" "${path%/*}/rustup"; then
		owner=$(stat -c %U "$path")
		[ "$owner" != root ] || owner=${SUDO_USER:-root}
		path=$(cd / && runuser -u "$owner" -- "$path" --print sysroot)/bin/rustc ||
			refuse "rustup has no toolchain for $owner; run 'rustup default stable'"
	fi
	printf '%s\n' "$path"
)

# Sets RUSTC and BINDGEN to full paths, where they are not the system's own. sudo hides what the user
# has in ~/.cargo/bin, so that is tried if the system has nothing that will do.
choose_tools() {
	own=$(getent passwd "${SUDO_USER:-root}" | cut -d: -f6)/.cargo/bin
	[ -n "${RUSTC:-}" ] || RUSTC=$(find_rustc can_build_core) || [ ! -x "$own/rustc" ] || {
		RUSTC=$(real_program "$own/rustc") && is_recent "$RUSTC" || RUSTC=
	}
	[ -n "${BINDGEN:-}" ] || BINDGEN=$(find_bindgen) || ! is_known_bindgen "$own/bindgen" || BINDGEN=$own/bindgen
	[ -z "$RUSTC" ] || RUSTC=$(real_program "$RUSTC") || exit
	[ -z "$BINDGEN" ] || BINDGEN=$(real_program "$BINDGEN") || exit
	export RUSTC BINDGEN
}

# remember NAME PATH
remember() {
	case $2 in
	'' | "$TOOLS"/*) ;;
	"/usr/bin/$1") rm -f "$TOOLS/$1" ;;
	*)
		mkdir -p "$TOOLS"
		ln -sfn -- "$(realpath -s -- "$2")" "$TOOLS/$1"
		printf 'This build and later ones use %s.\n' "$2"
		;;
	esac
}

remember_tools() {
	choose_tools
	remember rustc "$RUSTC"
	remember bindgen "$BINDGEN"
	remember library "${RUST_LIB_SRC:-}"
	unset RUSTC BINDGEN
}
