# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2016  # The new scripts expand them.
# Packages that are named, laid out and configured as each system's kernels are, but hold no kernel.
# Their kbuild makes a module in a moment, which tells what it was made of and with.

# package NAME VERSION ARCHITECTURE [FIELD...]: packs /tmp/toy into the archive.
package() {
	mkdir -p /tmp/toy/DEBIAN
	printf '%s\n' "Package: $1" "Version: $2" "Architecture: $3" "${@:4}" \
		'Maintainer: test <test@localhost>' 'Description: toy' >/tmp/toy/DEBIAN/control
	dpkg-deb -Znone --build /tmp/toy /srv/archive >/dev/null
	rm -r /tmp/toy
}

toy_initramfs_tools() {
	program /tmp/toy/etc/kernel/postinst.d/initramfs-tools 'echo "initramfs for $1"'
	package initramfs-tools 1 all 'Multi-Arch: foreign' 'Provides: linux-initramfs-tool'
}

# toy_rustc FOLDER: a toolchain that compiles nothing.
toy_rustc() {
	local core=$1/lib/rustlib/src/rust/library/core
	program "$1/bin/rustc" 'case $1 in' '--version | -vV) echo rustc 1.85.1 ;;' "--print) echo '$1' ;;" \
		'@*) case $* in *" -") cat >/dev/null ;; esac ;;' 'esac'
	[ -d "$core" ] || { mkdir -p "$core/src" && touch "$core"/{Cargo.toml,src/{lib,hint}.rs}; }
}

use_toys() { toy_rustc /usr && get dkms; }

# image_files RELEASE VERSION PRERM_ACTIONS [LAST_LINE_OF_POSTINST]
image_files() {
	local modules=/tmp/toy/usr/lib/modules/$1 script hooks
	mkdir -p /tmp/toy/boot "$modules/kernel/drivers/i2c"
	echo "$1 $2" >"/tmp/toy/boot/vmlinuz-$1"
	touch "$modules"/modules.{order,builtin,builtin.modinfo}
	# DKMS takes a kernel without modules for one that has been removed.
	as -o "$modules/kernel/drivers/i2c/i2c-own.ko" <<<'.globl init_module'
	for script in preinst postinst prerm postrm; do
		hooks="DEB_MAINT_PARAMS=\"\$*\" run-parts --exit-on-error --arg=$1 --arg=/boot/vmlinuz-$1 /etc/kernel/$script.d"
		case $script in
		postinst) hooks="depmod $1; $hooks; ${4:-}" ;;
		prerm) hooks="case \$1 in $3) $hooks ;; esac" ;;
		postrm) hooks="$hooks; [ -d /lib/modules/$1/kernel ] || rm -f /lib/modules/$1/modules.*" ;;
		esac
		program "/tmp/toy/DEBIAN/$script" 'set -e' "$hooks"
	done
}

# headers_files RELEASE VERSION PROCESSOR: all but kbuild's programs.
headers_files() {
	local build=/tmp/toy/usr/src/linux-headers-$1 major minor
	IFS=. read -r major minor _ <<<"$1"
	mkdir -p "$build"/include/{config,generated/uapi/linux} "/tmp/toy/usr/lib/modules/$1"
	ln -s "/usr/src/linux-headers-$1" "/tmp/toy/usr/lib/modules/$1/build"
	printf 'CONFIG_%s=y\n' "$3" MODULES I2C SPI GPIOLIB DRM DRM_KMS_HELPER DRM_GEM_SHMEM_HELPER \
		BACKLIGHT_CLASS_DEVICE | tee "$build/.config" >"$build/include/config/auto.conf"
	printf '#define LINUX_VERSION_%s\n' "MAJOR $major" "PATCHLEVEL $minor" 'SUBLEVEL 0' \
		>"$build/include/generated/uapi/linux/version.h"
	echo "#define UTS_RELEASE \"$1\"" >"$build/include/generated/utsrelease.h"
	echo "$2" >"$build/Module.symvers"
	{ echo "RELEASE = $1" && cat /checkout/tests/stock/toy-kbuild.mk; } >"$build/Makefile"
}

# Prints the commands that make kbuild's programs.
kbuild_programs() {
	echo "cd $1 && mkdir -p scripts/basic scripts/mod && cp /bin/true scripts/basic/fixdep && cp /bin/true scripts/mod/modpost"
}

# pi_kernel VERSION FLAVOUR [ARCHITECTURE]: as in Debian, with a package that follows each flavour.
pi_kernel() {
	local release=$1+rpt-rpi-$2 arch=${3:-amd64} processor=X86_64 needs=gcc
	[ "$arch" = amd64 ] || processor=ARM64 needs=gcc-14:$arch
	image_files "$release" "$1" remove
	package "linux-image-$release" "$1" "$arch"
	package "linux-image-rpi-$2" "$1" "$arch" "Depends: linux-image-$release (= $1)"
	headers_files "$release" "$1" "$processor"
	(eval "$(kbuild_programs "/tmp/toy/usr/src/linux-headers-$release")")
	program /tmp/toy/DEBIAN/postinst "run-parts --exit-on-error --arg=$release /etc/kernel/header_postinst.d"
	package "linux-headers-$release" "$1" "$arch" "Depends: $needs"
	package "linux-headers-rpi-$2" "$1" "$arch" "Depends: linux-headers-$release (= $1)"
}

# raspi-firmware copies a kernel to the boot partition when it is configured and is the newest of its
# flavour. It leaves that copy alone when the kernel is removed.
pi_firmware() {
	mkdir -p /boot/firmware/overlays && touch /boot/firmware/config.txt
	program /etc/kernel/postinst.d/z50-raspi-firmware 'flavour=${1##*-rpi-}' \
		'[ "$2" = "$(ls -v /boot/vmlinuz-*-rpi-$flavour 2>/dev/null | tail -n 1)" ] || exit 0' \
		'case $flavour in v6) name= ;; v*) name=${flavour#v} ;; *) name=_$flavour ;; esac' \
		'rm -f /boot/firmware/.firmware_revision' 'cp "$2" /boot/firmware/kernel$name.img'
}

# pi_reboot IMAGE
pi_reboot() { boot "$(cut -d' ' -f1 "/boot/firmware/$1")"; }

# armbian_kernel BRANCH LINUX VERSION: one package for all versions, whose scripts run the hooks on
# every occasion. The headers run none, and compile their programs when they are configured.
armbian_kernel() {
	local release=$2-$1-sunxi64
	local build=/usr/src/linux-headers-$release
	image_files "$release" "$3" '*' "ln -sf vmlinuz-$release /boot/Image"
	package "linux-image-$1-sunxi64" "$3" amd64
	package "linux-dtb-$1-sunxi64" "$3" amd64
	headers_files "$release" "$3" X86_64
	program /tmp/toy/DEBIAN/preinst "rm -rf $build"
	program /tmp/toy/DEBIAN/prerm "rm -rf $build"
	program /tmp/toy/DEBIAN/postinst "$(kbuild_programs "$build")"
	package "linux-headers-$1-sunxi64" "$3" amd64
}

armbian_reboot() { boot "$(cut -d' ' -f1 /boot/Image)"; }

# made_with FIELD [RELEASE]: prints what a toy's module tells.
made_with() { modinfo -k "${2:-$(uname -r)}" -F "$1" ssd13xx_rs; }
