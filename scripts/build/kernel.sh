# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What the driver needs of a kernel. It is plain sh, as it runs on users' boards.

OLDEST_SERIES=6.12
# The series whose own `kernel` crate the driver is written for.
REFERENCE_SERIES=7.3
# The exit status for a kernel that no tool or package would help.
UNSUITABLE=77

refuse() {
	printf 'ssd13xx_rs: %s\n' "$*" >&2
	exit 1
}

unsuitable() { (refuse "$@") || exit "$UNSUITABLE"; }

# config_value KERNEL_BUILD OPTION
config_value() {
	sed -n "s/^CONFIG_$2=//p" "$1/include/config/auto.conf" | tr -d '"'
}

# has_option KERNEL_BUILD PATTERN
has_option() { grep -Eq "^CONFIG_($2)=" "$1/include/config/auto.conf"; }

# at_least VERSION OLDEST
at_least() { [ "$(printf '%s\n' "$1" "$2" | sort -V | head -n 1)" = "$2" ]; }

# Prints a kernel build's version, such as 7.3.4, whatever a distribution calls its release.
kernel_version() {
	sed -En 's/^#define LINUX_VERSION_(MAJOR|PATCHLEVEL|SUBLEVEL) //p' \
		"$1/include/generated/uapi/linux/version.h" | paste -sd. -
}

# Reads a kernel's configuration, and prints what it lacks as part of a sentence, or nothing.
missing_options() (
	config=$(cat)
	missing=
	for option in MODULES I2C SPI GPIOLIB DRM DRM_KMS_HELPER DRM_GEM_SHMEM_HELPER \
		BACKLIGHT_CLASS_DEVICE; do
		printf '%s\n' "$config" | grep -Ecx "CONFIG_$option=[ym]" >/dev/null ||
			missing="$missing CONFIG_$option"
	done
	case $missing in
	*_HELPER*) missing="$missing (the DRM helpers have no prompt; CONFIG_DRM_VKMS=m selects them)" ;;
	esac
	printf '%s' "${missing# }"
)

require_build() {
	if [ ! -f "$1/include/config/auto.conf" ] ||
		[ ! -f "$1/include/generated/uapi/linux/version.h" ]; then
		refuse "there is no prepared kernel build in '$1'; install the headers, or set KDIR"
	fi
}

# Refuses a kernel build of the wrong version or configuration.
require_kernel() (
	require_build "$1"
	version=$(kernel_version "$1")
	at_least "$version" "$OLDEST_SERIES" ||
		unsuitable "this driver needs Linux $OLDEST_SERIES or later, but '$1' is Linux ${version%.*}"
	missing=$(missing_options <"$1/include/config/auto.conf")
	[ -z "$missing" ] || unsuitable "the kernel lacks $missing"
)

# find_tool NAME CHOICE TEST...: prints the user's choice if it passes the test, or without a choice
# the first program that does. Debian's may be hidden behind rustup's, and Ubuntu's have versions in
# their names.
find_tool() (
	name=$1 choice=$2 system=${SSD13XX_ROOT:-}/usr/bin/$1
	shift 2
	for candidate in "$name" "$system" "$system"-[0-9]*; do
		! "$@" "${choice:-$candidate}" || { printf '%s\n' "${choice:-$candidate}" && exit; }
	done
	false
)

find_rustc() { find_tool rustc "${RUSTC:-}" "$@"; }

rustc_version() { "$1" --version 2>/dev/null || echo "not installed"; }

# built_kernel KERNEL_BUILD RUSTC. No other can read its metadata, or make the same symbol names.
built_kernel() { [ "$(rustc_version "$2")" = "$(config_value "$1" RUSTC_VERSION_TEXT)" ]; }

has_metadata() { [ -f "$1/rust/libkernel.rmeta" ]; }

# Prints why the kernel's own crate would not do even with its metadata, or nothing.
own_crate_obstacle() (
	version=$(kernel_version "$1")
	if ! has_option "$1" RUST; then
		echo "the kernel has no CONFIG_RUST"
	elif [ "${version%.*}" != "$REFERENCE_SERIES" ]; then
		echo "the crate of Linux ${version%.*} is not that of $REFERENCE_SERIES"
	elif [ "$(config_value "$1" I2C)" != y ]; then
		echo "the kernel's crate has no I2C unless that is built in"
	elif ! find_rustc built_kernel "$1" >/dev/null; then
		echo "the kernel was built by '$(config_value "$1" RUSTC_VERSION_TEXT)', but" \
			"${RUSTC:-rustc} is $(rustc_version "${RUSTC:-rustc}")"
	fi
)

# build_obstacle SCRIPTS KERNEL_BUILD: prints why the module cannot be built for a kernel, and fails
# as check-kernel does. SCRIPTS is the folder above this one.
build_obstacle() (
	reason=$("$1/build/check-kernel" "$2" 2>&1) && exit
	status=$?
	printf '%s\n' "${reason#ssd13xx_rs: }"
	exit "$status"
)

# Debian 12 has 0.60, which make-bindings also knows.
is_known_bindgen() (
	found=$("$1" --version 2>/dev/null) || exit
	[ "${found#bindgen 0.60.}" != "$found" ] || at_least "${found#* }" 0.71
)

find_bindgen() { find_tool bindgen "${BINDGEN:-}" is_known_bindgen; }

# Prints a bindgen that will do, or refuses.
require_bindgen() (
	find_bindgen && exit
	found=$("${BINDGEN:-bindgen}" --version 2>/dev/null) ||
		refuse "${BINDGEN:-bindgen} is not installed; install the package bindgen"
	refuse "$found will not do; install 0.71 or later, as 'sudo make install' offers to"
)

# Prints the folder that has the source of a rustc's `core`.
rust_library() { printf '%s\n' "${RUST_LIB_SRC:-$("$1" --print sysroot)/lib/rustlib/src/rust/library}"; }

has_rust_source() { [ -f "$(rust_library "$1")/core/src/lib.rs" ]; }

require_rust_source() {
	has_rust_source "$1" ||
		refuse "the source of Rust's core library is missing; install rust-src, as" \
			"'sudo make install' offers to"
}

# Prints what make must be told in order to use the kernel's own C compiler.
compiler_choice() { ! has_option "$1" CC_IS_CLANG || echo LLVM=1; }
