# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034  # The scripts that source this use the variables.
# What the build on compat/ needs of a kernel, a rustc and the machine. Source kernel.sh first.

OLDEST_RUSTC=1.85
# The memory that compiling `core` takes, and any other step; docs/installing.md has the method.
CORE_MB=480
MODULE_MB=280
SWAP_FILE=/swap.tmp
ADD_SWAP="fallocate -l 512M $SWAP_FILE && chmod 600 $SWAP_FILE && mkswap $SWAP_FILE && swapon $SWAP_FILE"

require_known_processor() (
	! has_option "$1" 'ARM|ARM64|X86_64' || exit 0
	name=$(sed -n 's,^# Linux/\([^ ]*\) .*,\1,p' "$1/include/config/auto.conf")
	! has_option "$1" X86_32 || name="32-bit x86"
	unsuitable "compat/ is for ARM, arm64 and x86-64, but this kernel is for ${name:-another processor}"
)

# Refuses a kernel that Rust code of ours would not fit into.
require_honoured_options() (
	kernel=$1
	# cannot_honour PATTERN REASON
	cannot_honour() {
		! option=$(grep -Eom1 "^CONFIG_($1)=" "$kernel/include/config/auto.conf") ||
			unsuitable "compat/ cannot honour the kernel's ${option%=}, as $2"
	}
	require_known_processor "$kernel"
	! has_option "$kernel" ARM || has_option "$kernel" AEABI ||
		unsuitable "compat/ needs CONFIG_AEABI on 32-bit ARM"
	cannot_honour 'CPU_32v[345]T?|CPU_V7M' "its ARM code is for ARMv6 and ARMv7-A"
	cannot_honour CPU_BIG_ENDIAN "its code is little-endian"
	cannot_honour RANDSTRUCT "bindgen cannot follow shuffled structures"
	cannot_honour 'CFI|CFI_CLANG' "its functions have no type hashes"
	cannot_honour 'KMSAN|KASAN_SW_TAGS' "its code is not instrumented for that"
	if has_option "$kernel" 'ARM|CC_IS_GCC'; then
		cannot_honour KASAN_GENERIC "rustc matches only clang's checks, on 64 bits"
	fi
)

is_recent() (
	version=$("$1" --version 2>/dev/null) && at_least "${version#rustc }" "$OLDEST_RUSTC"
)

can_build_core() { is_recent "$1" && has_rust_source "$1"; }

# Prints a rustc that will do, or refuses.
require_any_rustc() {
	find_rustc can_build_core && return
	is_recent "${RUSTC:-rustc}" ||
		refuse "${RUSTC:-rustc} is $(rustc_version "${RUSTC:-rustc}");" \
			"install Rust $OLDEST_RUSTC or later with its source, as 'sudo make install' offers to"
	require_rust_source "${RUSTC:-rustc}"
}

free_memory() {
	awk '/^(MemAvailable|SwapFree):/ { kb += $2 } END { print int(kb / 1024) }' \
		"${SSD13XX_ROOT:-}/proc/meminfo" 2>/dev/null
}

# require_memory MB. Better to stop now than to have the kernel end some other program an hour later.
require_memory() (
	free=$(free_memory) || exit 0
	[ "$free" -ge "$1" ] ||
		refuse "the build needs $1 MB of memory and swap, but only $free MB is free;" \
			"build on a PC with 'make deb HEADERS=...', or add swap until the next boot with" \
			"'sudo sh -c \"$ADD_SWAP\"'"
)
