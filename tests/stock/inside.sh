# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2016  # The new scripts expand them.
# What a test can do on a throw-away system. There `set -e` holds, so `not` stands for `!`.

# shellcheck source=tests/stock/toys.sh
. /checkout/tests/stock/toys.sh
# shellcheck disable=SC2034  # Debian's stable kernel, for the tests.
version=$(cat /cache/stock/version)
trap 'echo "failed: $BASH_COMMAND" >&2' ERR

not() { if "$@"; then echo "should have failed: $*" >&2 && return 1; fi; }

# program PATH LINE...: replaces a program with a script.
program() {
	mkdir -p "${1%/*}" && rm -f "$1"
	printf '%s\n' '#!/bin/sh' "${@:2}" >"$1" && chmod 755 "$1"
}

boot() { echo "$1" >/srv/running; }

free_memory() { printf 'MemAvailable: %d kB\nSwapFree: 0 kB\n' $(($1 * 1024)) >/proc/meminfo; }

board() {
	mkdir -p /sys/firmware/devicetree/base
	printf '%s\0' "$@" >/sys/firmware/devicetree/base/compatible
}

prepare_system() {
	mv /usr/bin/uname /usr/bin/uname.real
	program /usr/bin/uname '[ "$1" = -r ] && exec cat /srv/running' 'exec uname.real "$@"'
	program /usr/bin/sudo 'exec "$@"'
	# The machine that runs the tests must get no swap.
	program /usr/sbin/swapon 'echo "SwapFree: $(($(stat -c %s "$1") / 1024)) kB" >>/proc/meminfo'
	boot 6.12.0-elsewhere
	free_memory 4000
	# depmod reads every module, and DKMS runs it often, so keep only those that a guest may load.
	{
		echo force-unsafe-io
		printf 'path-exclude=*/lib/%s\n' 'linux-image-*/*' 'modules/*/kernel/*.ko*'
		printf 'path-include=*/lib/modules/*/kernel/drivers/%s*\n' gpu/drm/{drm,vgem/} i2c/i2c-
	} >/etc/dpkg/dpkg.cfg.d/zz-few-modules
	echo 'Acquire::Languages none; Dpkg::Use-Pty false;' >/etc/apt/apt.conf.d/quiet
	mkdir -p archive /etc/kernel/{pre,post}{inst,rm}.d
	echo 'deb [trusted=yes] file:/srv/archive ./' >/etc/apt/sources.list.d/toys.list
	grep -q bookworm /etc/apt/sources.list ||
		echo 'deb [trusted=yes] file:/cache/stock/debs ./' >/etc/apt/sources.list
	toy_initramfs_tools
	publish
	get initramfs-tools
}

publish() { (cd /srv/archive && /checkout/tests/stock/index-archive) && apt-get -qq update; }

get() { apt-get -qqy --no-install-recommends --allow-downgrades install "$@"; }

# Spares the real builds what other suites have compiled.
share_core() {
	[ ! -d /cache/core ] || { mkdir -p /var/cache/ssd13xx_rs && cp -a /cache/core /var/cache/ssd13xx_rs; }
}

# run COMMAND...: keeps the output for `said`.
run() { "$@" 2>&1 | tee /srv/output; }

# said TEXT...: the last output has these, in this order.
said() {
	local rest text
	rest=$(</srv/output)
	for text in "$@"; do
		[[ $rest = *"$text"* ]] || { echo "it did not say: $text" >&2 && return 1; }
		rest=${rest#*"$text"}
	done
}

agreeing() { "$@" < <(yes); }

install_driver() { run make -s -C /srv/clone install "$@"; }

# follow START: runs the command that the last output gave, in quotes or on a line, from that start on.
follow() {
	local command
	command=$(sed -n -e "s/^ *\($1.*\)/\1/p" -e t -e "s/.*'\($1[^']*\)'.*/\1/p" /srv/output | tail -n 1)
	[ -n "$command" ] || { echo "it gave no command like: $1" >&2 && return 1; }
	run agreeing sh -c "$command"
}

# has_module RELEASE: modprobe would find it.
has_module() { [[ $(modinfo -k "$1" -F vermagic ssd13xx_rs) = "$1 "* ]]; }

# is_compressed RELEASE: with the one check that the kernel's own decompressor is sure to have.
is_compressed() { xz --list "$(modinfo -k "$1" -n ssd13xx_rs)" | grep -F CRC32; }

# The quickest way to fail a build, in a folder with the source.
spoil() { echo '#error spoilt' >>"$1/abstractions/series/probes.c"; }

mend() { sed -i '/#error spoilt/d' "$1/abstractions/series/probes.c"; }

# Lists the system's files, less those of packages and the records of apt, dpkg, depmod and DKMS.
files() {
	find /boot /etc /usr/{bin,sbin} /var /usr/{lib,share,src}/{*ssd13xx*,modules,udev,systemd,doc,man,bash-*} 2>/dev/null |
		grep -vxFf <(cat /var/lib/dpkg/info/*.list | sed 'p; s,^/lib/,/usr&,') |
		grep -Ev '^/var/(log|lib/(apt|dpkg)|cache/(apt|debconf))/|/modules\.[a-z.]+$|/dkms/mok\.|/modules/[^/]*(/updates(/dkms)?)?$' | sort || true
}

note_files() { files >/srv/files; }

is_unchanged() { files | diff /srv/files -; }

# The files are those of a system that never had the driver.
is_clean() {
	is_unchanged
	not grep -l ssd13xx /lib/modules/*/modules.{dep,alias}
	[ -z "$(dkms status)" ]
}
