# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034  # The scripts that source this use the variables.
# The test kernels, and where each comes from. Source lib.sh first.

# Backports drops a series soon after the next one comes. SSD13XX_HIDE_SERIES acts as if it had.
is_offered() {
	local names
	[[ " ${SSD13XX_HIDE_SERIES:-} " != *" $1 "* ]] || return
	# A mirror that is down must not pass for a series that has gone.
	names=$("$PROJECT/scripts/dev/debian-apt" apt-cache pkgnames "linux-source-$1") ||
		die "cannot read Debian's package lists"
	grep -qxF "linux-source-$1" <<<"$names"
}

# The reference series is good for as long as its source is in the cache, or can be fetched.
has_reference_series() {
	[[ " ${SSD13XX_HIDE_SERIES:-} " != *" $KERNEL_SERIES "* ]] &&
		{ grep -qsxF "$KERNEL_SERIES" "$CACHE/stamps/source" || is_offered "$KERNEL_SERIES"; }
}

# Prints the release of Debian's newest kernel of a series, such as 6.12.117+deb13.
debian_version() {
	"$PROJECT/scripts/dev/debian-apt" apt-cache pkgnames "linux-kbuild-$1." |
		grep -v dbgsym | sort -V | sed -n '$s/linux-kbuild-//p'
}

# select_flavour NAME: sets the variables below.
#   KERNEL_NAME       its name in the cache, which differs while the stable series stands in
#   KERNEL_BUILD      the KDIR
#   KERNEL_FLAGS      what make needs for it
#   GUEST_ARCH        Debian's name for its architecture
#   KERNEL_FRAGMENTS  its options, for one that is built here; empty for one of Debian's
select_flavour() {
	KERNEL_NAME=$1 KERNEL_FRAGMENTS=()
	case $1 in
	debian-*) select_debian_kernel "$1" ;;
	*) select_own_kernel "$1" ;;
	esac
	case $GUEST_ARCH in
	amd64) KERNEL_FLAGS=(ARCH=x86_64 CROSS_COMPILE=x86_64-linux-gnu-) ;;
	arm64) KERNEL_FLAGS=(ARCH=arm64 CROSS_COMPILE=aarch64-linux-gnu-) KERNEL_IMAGE=Image ;;
	*) KERNEL_FLAGS=(ARCH=arm CROSS_COMPILE=arm-linux-gnueabihf-) KERNEL_IMAGE=zImage ;;
	esac
	# KASAN covers Rust only in a kernel that clang has built.
	[ "$1" != kasan ] || KERNEL_FLAGS=(ARCH=arm64 LLVM=1)
	KERNEL_BUILD=$CACHE/kernel/$KERNEL_NAME
	[ ${#KERNEL_FRAGMENTS[@]} -gt 0 ] || KERNEL_BUILD+=/build
}

select_debian_kernel() {
	[[ $1 =~ ^debian-([0-9]+\.[0-9]+)-(amd64|arm64|arm64-16k|armmp)$ ]] ||
		die "there is no test kernel '$1'; Debian's are named like debian-$STABLE_SERIES-arm64"
	DEBIAN_SERIES=${BASH_REMATCH[1]} DEBIAN_VARIANT=${BASH_REMATCH[2]}
	GUEST_ARCH=${DEBIAN_VARIANT%-16k}
	GUEST_ARCH=${GUEST_ARCH/armmp/armhf}
}

select_own_kernel() {
	local configs=$PROJECT/scripts/dev/kernel-configs part
	case $1 in
	arm64 | kasan | release) GUEST_ARCH=arm64 ;;
	armv7 | armv7-release) GUEST_ARCH=armhf ;;
	armv6) GUEST_ARCH=armel ;;
	*) die "there is no test kernel '$1'; choose arm64, kasan, armv7, armv6, release, armv7-release or debian-*" ;;
	esac
	for part in common ${1//-/ }; do KERNEL_FRAGMENTS+=("$configs/$part.config"); done
	SOURCE_SERIES=$KERNEL_SERIES SOURCE_STAMP=source KERNEL_SOURCE=$CACHE/linux
	if [ "$1" = armv6 ] || ! has_reference_series; then
		SOURCE_SERIES=$STABLE_SERIES SOURCE_STAMP=source-stable KERNEL_SOURCE=$CACHE/linux-stable
		KERNEL_NAME=$1-$STABLE_SERIES
		KERNEL_FRAGMENTS+=("$configs/stable.config")
	fi
}

# make_outside SOURCE OUTPUT MAKE_ARGUMENT...: builds a module in a copy, as 6.12 has no MO=.
make_outside() (
	mkdir -p "$2"
	exec 9<"$2"
	flock 9
	if [ "$(cat "$2/.kernel" 2>/dev/null)" != "$KERNEL_BUILD" ]; then
		find "$2" -mindepth 1 -delete
		echo "$KERNEL_BUILD" >"$2/.kernel"
	fi
	# Times are not kept: an edit during a build would seem older than what that built.
	rsync -rlp --checksum --delete --exclude={/.git,/.kernel,/tests,/docs} --exclude-from="$PROJECT/.gitignore" "$1/" "$2/"
	env -C "$2" make -s -j2 "${KERNEL_FLAGS[@]}" CONFIG_DEBUG_INFO_BTF_MODULES= "${@:3}"
)
