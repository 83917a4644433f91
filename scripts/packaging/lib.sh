# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh disable=SC2034  # The scripts that source this use the variables.
# What the scripts in this folder share. They run in a checkout, or in its installed copy.

TOP=$(cd "$(dirname "$(readlink -f "$0")")/../.." && pwd -P)
# shellcheck source=scripts/build/kernel.sh
. "$TOP/scripts/build/kernel.sh"

NAME=ssd13xx_rs
PACKAGE=ssd13xx-rs-dkms
PREBUILT_PACKAGE=ssd13xx-rs-prebuilt
VERSION=$(sed -n 's/^PACKAGE_VERSION=//p' "$TOP/scripts/packaging/dkms.conf")

# The installed copy of the checkout.
SHARE=/usr/share/$NAME
OVERLAYS=$SHARE/overlays
MANUAL=/usr/share/doc/$NAME
UDEV_RULE=/usr/lib/udev/rules.d/60-$NAME.rules
DOCTOR=/usr/bin/ssd13xx-doctor
# The package has its modules with it, and builds none.
PREBUILT=$SHARE/prebuilt

# What activate makes.
STATE=/var/lib/$NAME
# A list of the overlays that were copied to where a boot loader looks.
COPIED_OVERLAYS=$STATE/overlays
# The version by which DKMS knows the newest source.
CURRENT=$STATE/dkms-version
CORE_CACHE=/var/cache/$NAME
# The names put them after DKMS's own hooks, and before the initramfs's.
HOOKS="/etc/kernel/postinst.d/dkms-$NAME /etc/kernel/header_postinst.d/dkms-$NAME"

umask 022
PATH=$PATH:/usr/sbin:/sbin

# copy_sources FOLDER: copies what building the module takes.
copy_sources() (
	mkdir -p "$1"
	cd "$TOP" || exit
	find COPYING Kbuild Makefile ssd13xx_rs.rs abstractions compat driver panel dt-bindings/modules \
		scripts/build scripts/packaging -type f ! -name '.*' ! -name '*_generated.*' \
		! -name '*.o' ! -name '*.so' ! -name '*.rlib' -exec cp --parents -t "$1" {} +
)

# Prints the releases of the kernels that have their headers installed.
kernels_with_headers() {
	for build in /lib/modules/*/build; do
		[ ! -d "$build" ] || basename "${build%/build}"
	done
}

# obstacle RELEASE: build_obstacle for an installed kernel, whatever CRATE the caller has set.
obstacle() (
	export CRATE=
	build_obstacle "$TOP/scripts" "/lib/modules/$1/build"
)

# Prints the versions of our source that DKMS has, the oldest first.
dkms_versions() {
	for tree in "/var/lib/dkms/$NAME"/[0-9]*; do
		[ ! -d "$tree" ] || echo "${tree##*/}"
	done | sort -V
}

# installed_version RELEASE: prints the version whose module a kernel has, if any.
installed_version() {
	dkms status -m "$NAME" -k "$1" | sed -n "s|^$NAME/\([^,]*\),.*: installed.*|\1|p"
}

# forget_version VERSION: removes it from DKMS, with its modules and its source.
forget_version() {
	dkms remove "$NAME/$1" --all
	# A checkout may have such a name too, but has no dkms.conf at its top.
	[ ! -f "/usr/src/$NAME-$1/dkms.conf" ] || rm -rf "/usr/src/$NAME-$1"
}

# Refuses unless this script may change the installed files.
require_ownership() {
	[ "$(id -u)" = 0 ] || refuse "this needs root; use sudo"
	for package in "$PACKAGE" "$PREBUILT_PACKAGE"; do
		case $(dpkg-query -Wf '${db:Status-Status}' "$package" 2>/dev/null) in
		'' | not-installed | config-files) ;;
		*) refuse "the package $package is installed; remove it with apt first" ;;
		esac
	done
}
