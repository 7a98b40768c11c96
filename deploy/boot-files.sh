# shellcheck shell=bash
# The changes that install.sh makes to the Pi's boot files and to the settings. Each is safe to make again.

BOOT=${BOOT:-/boot/firmware}
NEEDS_RESTART=false

# The boot partition is FAT, and a half-written file there would stop the Pi from starting.
replace_boot_file() {
    cat >"$1.new"
    if cmp -s "$1" "$1.new"; then rm "$1.new" && return; fi
    [ -e "$1.before-warraq" ] || cp "$1" "$1.before-warraq"
    sync "$1.new"
    mv "$1.new" "$1"
    # shellcheck disable=SC2034 # install.sh reads it
    NEEDS_RESTART=true
}

# Pi OS starts with the memory controller off, and then MemoryMax does nothing. The last word wins.
enable_memory_controller() {
    local file=$BOOT/cmdline.txt line
    [ -s "$file" ] || return 0
    line=$(head -n 1 "$file" | tr -d '\r')
    [ -n "$line" ] || return 0
    if [[ " ${line##*cgroup_disable=memory} " != *" cgroup_enable=memory "* ]]; then
        replace_boot_file "$file" <<<"$line cgroup_enable=memory"
    fi
}

without_handheld_overlays() { sed '/^# Warraq in the hand$/,/^# End of Warraq$/d' "$BOOT/config.txt"; }

add_handheld_overlays() {
    local rest
    [ -e "$BOOT/config.txt" ] || return 0
    rest=$(without_handheld_overlays)
    replace_boot_file "$BOOT/config.txt" <<END
$rest
# Warraq in the hand
[all]
dtparam=i2c_arm=on
dtoverlay=hifiberry-dac
dtoverlay=dwc2,dr_mode=peripheral
# End of Warraq
END
}

remove_handheld_overlays() {
    local rest
    grep -qs '^# Warraq in the hand$' "$BOOT/config.txt" || return 0
    rest=$(without_handheld_overlays)
    replace_boot_file "$BOOT/config.txt" <<<"$rest"
}

# fill_in FILE SECTION KEY VALUE sets a key that the owner has never set. An older file may lack its section.
fill_in() {
    local file=$1 section="/^\\[$2\\]/,/^\\[/" line="$3 = $4"
    grep -q "^\\[$2\\]" "$file" || printf '\n[%s]\n' "$2" >>"$file"
    if [ -n "$(sed -n "${section}{/^ *$3 *=/p}" "$file")" ]; then return; fi
    if [ -n "$(sed -n "${section}{/^# $3 = /p}" "$file")" ]; then
        sed -i "${section}s|^# $3 = .*|$line|" "$file"
    else
        sed -i "/^\\[$2\\]/a $line" "$file"
    fi
}

fill_in_handheld_settings() {
    fill_in "$1" service triggers '["button"]'
    fill_in "$1" camera aim '"speech"'
    fill_in "$1" camera sleep_seconds 20.0
    fill_in "$1" pins second_button 23
    fill_in "$1" pins low_battery 24
    fill_in "$1" speech speak true
    fill_in "$1" speech player '"aplay -q -D plughw:CARD=sndrpihifiberry"'
    fill_in "$1" keyboard device '"/dev/hidg0"'
    fill_in "$1" power command '"touch /run/warraq/power-off"'
}
