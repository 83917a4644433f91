# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Bash completion for ssd13xx. It asks the command, so it knows whatever is installed.

_ssd13xx() {
	local program=$1 current=$2 previous=$3 command=${COMP_WORDS[1]} words=

	_ssd13xx_list() { "$program" list "$1" 2>/dev/null | sed -n "/${2:-.}/{s/ .*//;p;}"; }

	if ((COMP_CWORD == 1)); then
		words="--help $("$program" --help | sed -n 's/^    \([a-z]\+\) .*/\1/p')"
	elif [[ $current == -* ]]; then
		words=$("$program" "$command" --help 2>/dev/null | grep -oE -- '--[a-z0-9-]+' | sort -u)
	else
		case $previous:$command in
		--i2c:*) words=$(_ssd13xx_list buses) ;;
		--spi:*) words='0.0 0.1' ;;
		--address:*) words='0x3c 0x3d' ;;
		--rotation:*) words='0 90 180 270' ;;
		--set:* | --unset:*) words=$(_ssd13xx_list properties | sed 's/.*,//') ;;
		--*-pin:*) words=none ;;
		--speed:* | --brightness:* | --bus-pins:*) ;;
		attach:* | *:test) words=$(_ssd13xx_list panels 'driver\|driven') ;;
		*:add | *:attach) words=$(_ssd13xx_list modules) ;;
		*:remove) words=$(_ssd13xx_list panels 'added with') ;;
		list:*) words='modules panels buses properties' ;;
		esac
	fi
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "${current,,}")
}

complete -F _ssd13xx ssd13xx
