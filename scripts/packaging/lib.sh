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
BUILDER=/usr/sbin/ssd13xx-build
# What `make install` has put outside these folders, and the folders that it made for that.
MANIFEST=$SHARE/manifest
# The package has its modules with it, and builds none.
PREBUILT=$SHARE/prebuilt

# What activate makes.
STATE=/var/lib/$NAME
# A list of the overlays that were copied to where a boot loader looks.
COPIED_OVERLAYS=$STATE/overlays
# The version by which DKMS knows the newest source.
CURRENT=$STATE/dkms-version
# Links to the tools that the user chose, for the builds of later kernels.
TOOLS=$STATE/tools
# For each kernel, checksums of the image and the headers that it had at the last build.
CHECKSUMS=$STATE/checksums
CORE_CACHE=/var/cache/$NAME
# The names put them after DKMS's own hooks, and before the initramfs's.
HOOKS="/etc/kernel/postinst.d/dkms-$NAME /etc/kernel/header_postinst.d/dkms-$NAME"
DPKG_HOOK=/etc/dpkg/dpkg.cfg.d/$NAME

# The exit status of build-modules when nothing has failed, but the user has more to do.
UNFINISHED=3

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

# Makes a build in this process like one that a kernel's update starts.
use_installed_tools() {
	export CRATE='' SSD13XX_CACHE="$CORE_CACHE"
	PATH=$TOOLS:$PATH
	[ -n "${RUST_LIB_SRC:-}" ] || [ ! -d "$TOOLS/library" ] || export RUST_LIB_SRC="$TOOLS/library"
}

# Prints the versions of our source for DKMS, the oldest first. DKMS 3.0 forgets a version with the
# last kernel that had it.
dkms_versions() {
	for path in "/var/lib/dkms/$NAME"/[0-9]* "/usr/src/$NAME"-[0-9]*/dkms.conf; do
		[ ! -e "$path" ] || basename "${path%/dkms.conf}"
	done | sed "s/^$NAME-//" | sort -Vu
}

# installed_version RELEASE: prints the version whose module a kernel has, if any.
installed_version() {
	dkms status -m "$NAME" -k "$1" | sed -n "s|^$NAME/\([^,]*\),.*: installed.*|\1|p"
}

# forget_version VERSION: removes it from DKMS, with its modules and its source.
forget_version() {
	[ ! -d "/var/lib/dkms/$NAME/$1" ] || dkms remove "$NAME/$1" --all
	# A checkout may have such a name too, but has no dkms.conf at its top.
	[ ! -f "/usr/src/$NAME-$1/dkms.conf" ] || rm -rf "/usr/src/$NAME-$1"
}

# remove_listed LIST [ROOT]: removes the files of a list, and those of its folders that are then empty.
remove_listed() {
	[ ! -f "$1" ] || LC_ALL=C sort -r "$1" | while read -r path; do
		path=${2:-}$path
		if [ -d "$path" ]; then rmdir --ignore-fail-on-non-empty "$path"; else rm -f "$path"; fi || exit
	done
}

# Has udev and systemd read our rules and units, or forget them.
reload_services() {
	[ ! -S /run/udev/control ] || udevadm control --reload || true
	[ ! -d /run/systemd/system ] || systemctl daemon-reload || true
}

# package_field PACKAGE FIELD: fails unless the package's files are there.
package_field() {
	dpkg-query -Wf "\${db:Status-Status} \${$2}\n" "$1" 2>/dev/null |
		sed -En '/^(not-installed|config-files) /!s/^[^ ]* //p' | grep .
}

require_root() { [ "$(id -u)" = 0 ] || refuse "this needs root; use sudo"; }

# Refuses unless this script may change the installed files.
require_ownership() {
	require_root
	for package in "$PACKAGE" "$PREBUILT_PACKAGE"; do
		! package_field "$package" Version >/dev/null ||
			refuse "the package $package is installed; remove it with apt first"
	done
}
