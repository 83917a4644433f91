# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=sh
# What to do about a kernel, in the ways of each system. Source kernels.sh first.

# Prints the version that apt would install, or fails.
candidate() { LC_ALL=C apt-cache policy "$1" 2>/dev/null | sed -n 's/^  Candidate: \([0-9].*\)/\1/p' | head -n 1 | grep .; }

# Prints the installed package that brings each new kernel like this one, without "linux-image-".
meta_package() {
	for package in $(package_field 'linux-image-*' Package); do
		! package_field "$package" Depends | tr ',| ' '\n' | grep -qxF "linux-image-$1" ||
			{ echo "${package#linux-image-}" && return; }
	done
	false
}

# Prints the packages that give a kernel its headers. If the archive has dropped those, it prints the
# newest kernel with its own.
headers_packages() (
	if is_replaced_in_place "$1"; then
		branch=${1#*-} version=$(package_field "linux-image-${1#*-}" Version)
		if apt-cache show "linux-headers-$branch=$version" 2>/dev/null | grep -q .; then
			echo "linux-headers-$branch=$version"
		elif candidate "linux-headers-$branch" >/dev/null; then
			echo "linux-image-$branch $(package_field "linux-dtb-$branch" Package) linux-headers-$branch"
		fi
		exit
	fi
	meta=$(meta_package "$1") || meta=
	if borrows_headers "$1"; then
		candidate "linux-headers-$1:arm64" >/dev/null || echo "${meta:+linux-image-$meta:arm64}"
	elif candidate "linux-headers-$1" >/dev/null; then
		echo "linux-headers-$1 ${meta:+linux-headers-$meta}"
	else
		echo "${meta:+linux-image-$meta linux-headers-$meta}"
	fi
)

# Prints the newest kernel of Raspberry Pi's packages that has the same flavour, and passes a test.
sibling() (
	flavour=$(pi_flavour "$1") || exit
	for release in $(all_kernels); do
		[ "$release" = "$1" ] || [ "${release##*-rpi-}" != "$flavour" ] || ! "$2" "$release" ||
			{ echo "$release" && exit; }
	done
	false
)

# Prints why a kernel cannot have the module though all that apt offers is there, and the remedy.
explain_kernel() (
	if ! is_supported "$1"; then
		printf 'Linux %s is older than %s. ' "$1" "$OLDEST_SERIES"
		if is_replaced_in_place "$1"; then
			echo "Choose the 'current' kernel in 'sudo armbian-config', and reboot."
		elif pi_flavour "$1" >/dev/null; then
			echo "Run 'sudo apt update && sudo apt full-upgrade', and reboot."
		elif newer="linux-image-$OLDEST_SERIES-${1##*-}" && candidate "$newer" >/dev/null; then
			echo "Run 'sudo apt install $newer', and reboot."
		else
			echo "Install a newer kernel or a newer release of this system, and reboot."
		fi
	elif has_headers "$1"; then
		echo "Linux $1: $(build_obstacle "$TOP/scripts" "/lib/modules/$1/build")"
	elif image_package "$1" >/dev/null; then
		echo "Linux $1 has no headers, and apt offers none. Run 'sudo apt update && sudo apt full-upgrade'."
	elif [ -f /boot/firmware/.firmware_revision ] && packaged=$(sibling "$1" is_installed); then
		echo "Linux $1 is from rpi-update, which has no headers. Go back to the packaged kernel with" \
			"'sudo dpkg-reconfigure linux-image-$packaged', and reboot."
	else
		echo "Linux $1 has no headers. Install them, or link /lib/modules/$1/build to the folder" \
			"where it was built."
	fi
)

# Prints how to get back to a kernel that has the module, from one that has just been installed.
way_back() (
	branch=${1#*-}
	if older=$(sibling "$1" has_module); then
		# Removing a kernel leaves it in the boot partition, until another one is configured.
		echo "run 'sudo apt purge linux-image-$1 && sudo dpkg-reconfigure linux-image-$older'"
	elif is_replaced_in_place "$1"; then
		version=$(awk -v package="linux-image-$branch:" '$3 == "upgrade" && index($4, package) == 1 && $5 != $6 {
			version = $5 } END { print version }' /var/log/dpkg.log 2>/dev/null)
		[ -n "$version" ] || exit
		packages=$(for kind in image dtb headers; do
			package_field "linux-$kind-$branch" Package | sed "s/\$/=$version/"
		done | paste -sd' ' -)
		echo "run 'sudo apt install --allow-downgrades $packages'"
	elif ! pi_flavour "$1" >/dev/null; then
		for older in $(all_kernels); do
			has_module "$older" || continue
			if grep -qs '^uname_r=' /boot/uEnv.txt; then
				echo "set uname_r=$older in /boot/uEnv.txt"
			else
				echo "choose Linux $older in the boot menu"
			fi
			exit
		done
		false
	else
		false
	fi
)
