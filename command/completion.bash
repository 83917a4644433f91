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
		--i2c:*) words=$(_ssd13xx_list buses '^i2c-\| I2C') ;;
		--spi:*) words=$(_ssd13xx_list buses ' SPI' | sed 's/.*/&.0 &.1/; s/spi\([0-9]\)/\1/g') ;;
		--address:*) words='0x3c 0x3d' ;;
		--rotation:*) words='0 90 180 270' ;;
		--set:* | --unset:*) words=$(_ssd13xx_list properties | sed 's/.*,//') ;;
		--*-pin:*) words=none ;;
		--as-chip:*) words='ssd1306 sh1106' ;;
		--speed:* | --brightness:* | --bus-pins:* | --service:* | --as-bus:* | --picture:*) ;;
		attach:* | --device:* | *:test) words=$(_ssd13xx_list panels 'driver\|driven') ;;
		*:add | *:attach) words=$(_ssd13xx_list modules) ;;
		*:remove | *:proxy) words=$(_ssd13xx_list panels 'added with') ;;
		*:console) words='on off' ;;
		list:*) words='modules panels buses properties' ;;
		esac
	fi
	mapfile -t COMPREPLY < <(compgen -W "$words" -- "${current,,}")
}

complete -o default -F _ssd13xx ssd13xx
