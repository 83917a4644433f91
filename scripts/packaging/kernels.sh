# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# This system's kernels: which it boots, and what each of them has. Source lib.sh first.

RUNNING=$(uname -r)

is_installed() { [ -f "/lib/modules/$1/modules.order" ] || [ -f "/boot/vmlinuz-$1" ]; }

is_supported() { at_least "$1" "$OLDEST_SERIES"; }

has_module() { [ -f "/lib/modules/$1/$(grep -som1 "^[^:]*/$NAME\\.ko[^:]*" "/lib/modules/$1/modules.dep")" ]; }

# Prints every kernel that has an image or headers, the newest first.
all_kernels() {
	for path in /boot/vmlinuz-* /lib/modules/*/build; do
		[ ! -e "$path" ] || basename "${path%/build}"
	done | sed 's/^vmlinuz-//' | sort -Vru
}

# Prints the flavour of a kernel of Raspberry Pi's, from a package or from rpi-update, or fails.
pi_flavour() {
	case $1 in
	*-rpi-*) echo "${1##*-rpi-}" ;;
	*-v8-16k+) echo 2712 ;;
	*-v[78]*+) echo "v${1##*-v}" | tr -d + ;;
	*[0-9]+) [ -f /boot/firmware/kernel.img ] && echo v6 ;;
	*) false ;;
	esac
}

# Raspberry Pi OS installs the kernels of all its boards, but a board keeps to one flavour.
is_in_use() { ! pi_flavour "$1" >/dev/null || [ "$(pi_flavour "$1")" = "$(pi_flavour "$RUNNING")" ]; }

can_boot() {
	is_in_use "$1" && return
	case $(tr '\0' ' ' 2>/dev/null </sys/firmware/devicetree/base/compatible):$(pi_flavour "$1") in
	*bcm2712*:2712 | *bcm2712*:v8* | *bcm2711*:v7l | *bcm2711*:v8*) ;;
	*bcm2837*:v7 | *bcm2837*:v8* | *bcm2836*:v7 | *bcm2835*:v6) ;;
	*brcm,bcm2*) false ;;
	esac
}

# Prints the file that the boot loader takes for the kernel, if it takes one by a fixed name.
boot_image() (
	flavour=$(pi_flavour "$RUNNING" | sed 's/^v6$//; s/^v//; s/^2712/_&/; s/-/_/')
	pi_flavour "$RUNNING" >/dev/null || flavour=none
	for image in "/boot/firmware/kernel$flavour.img" /boot/Image /boot/zImage; do
		[ ! -f "$image" ] || { echo "$image" && exit; }
	done
	false
)

# Prints the kernel that the next boot will run, or nothing if that is none of the installed ones.
next_kernel() (
	! sed -n 's/^uname_r=\([A-Za-z0-9._+~-]*\).*/\1/p' /boot/uEnv.txt 2>/dev/null | tail -n 1 | grep . || exit 0
	image=$(boot_image) || image=
	for release in $(all_kernels); do
		[ -f "/boot/vmlinuz-$release" ] || continue
		if [ -n "$image" ]; then cmp -s "$image" "/boot/vmlinuz-$release"; else can_boot "$release"; fi &&
			echo "$release" && break
	done
	true
)

# Prints the kernels that should have the module before any other, the running one first.
main_kernels() { { ! is_installed "$RUNNING" || echo "$RUNNING" && next_kernel; } | uniq; }

# Prints the package of a kernel's image, or fails. Armbian's has no version in its name.
image_package() (
	for package in "linux-image-$1" "linux-image-$1-unsigned" "linux-image-${1#*-}"; do
		! package_field "$package" Package || exit 0
	done
	false
)

# Armbian keeps one kernel of a branch, and an update replaces it.
is_replaced_in_place() { [ "$(image_package "$1")" = "linux-image-${1#*-}" ]; }

# Armbian's headers compile their programs when they are configured, and can be of another build
# than the image.
has_headers() (
	build=/lib/modules/$1/build
	[ -f "$build/include/config/auto.conf" ] && [ -x "$build/scripts/basic/fixdep" ] &&
		[ -x "$build/scripts/mod/modpost" ] || exit
	is_replaced_in_place "$1" && version=$(package_field "linux-headers-${1#*-}" Version) || exit 0
	[ "$version" = "$(package_field "linux-image-${1#*-}" Version)" ]
)

headers_await_dpkg() { package_field 'linux-headers-*' db:Status-Status | grep -Eq 'unpacked|half-'; }

# The headers of a 64-bit kernel will not install on a 32-bit system, so each build fetches them.
borrows_headers() {
	[ ! -d "/lib/modules/$1/build" ] && [ "$(package_field "linux-image-$1" Architecture)" = arm64 ] &&
		[ "$(dpkg --print-architecture)" != arm64 ]
}

# checksum RELEASE image|headers: prints nothing if the kernel has none.
checksum() {
	case $2 in
	image) set -- "/boot/vmlinuz-$1" ;;
	headers) set -- "/lib/modules/$1/build/Module.symvers" "/lib/modules/$1/build/include/config/auto.conf" ;;
	esac
	[ ! -f "$1" ] || cat "$@" 2>/dev/null | cksum
}
