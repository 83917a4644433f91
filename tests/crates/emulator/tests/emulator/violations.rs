// SPDX-License-Identifier: GPL-2.0-only

//! Every kind of violation, from scripts that differ only in `{right|wrong}`.

use crate::host::run;
use emulator::Kind;

fn check_twins(kind: Kind, script: &str) {
    let (before, rest) = script.split_once('{').unwrap();
    let (choice, after) = rest.split_once('}').unwrap();
    let (right, wrong) = choice.split_once('|').unwrap();
    run(&format!("{before}{right}{after}")).breaks_nothing();
    run(&format!("{before}{wrong}{after}")).breaks(&[kind]);
}

macro_rules! twins {
    ($($test:ident, $kind:ident: $($script:literal),+;)+) => {
        $(#[test]
        fn $test() {
            $(check_twins(Kind::$kind, $script);)+
        })+

        // A kind that has no twins makes this fail to compile.
        const _: fn(Kind) = |kind| match kind {
            $(Kind::$kind)|+ => {}
        };
    };
}

twins! {
    missing_bus, MissingBus:
        "ssd1309-2.42 {Spi4|Spi3}",
        "kseom09101-4 {I2c|Spi4}",
        "ssd1322-256x64 {Spi3|I2c}";
    not_on_board, NotOnBoard:
        "ssd1309-2.42 {vcc|}: -vcc",
        "ssd1309-2.42 {Spi4|I2c}: spi E3",
        "sh1106-128x64 {I2c|Spi4}: read";
    bad_control_byte, BadControlByte:
        "ssd1309-2.42 ready: i2c {00|01} E3",
        "ssd1309-2.42 ready: i2c 80 E3 {80|A6} E3";
    opcode_not_alone, OpcodeNotAlone:
        "{ssd1362-256x64|ssd1363-256x128} ready: i2c 00 A6 AE",
        "ssd1363-256x128 ready: i2c {00 C1, i2c|80 C1} 40 7F",
        "ssd1363-256x128 ready: i2c {00 5C, i2c|80 5C} 40 00 00",
        "ssd1363-256x128 ready: C1, i2c {40 7F, i2c|C0 7F} 00 A6";
    data_changed_at_strobe, DataChangedAtStrobe:
        "ssd1309-2.42 Parallel8080 ready: lines 0 0 0 1 E3, lines 0 0 1 1 {E3|00}",
        "ssd1309-2.42 Parallel6800 ready: lines 0 0 1 0 E3, lines 0 {0|1} 0 0 E3";
    line_high_without_vdd, LineHighWithoutVdd:
        "ssd1309-2.42 Parallel8080 vdd: +vdd, AE, -vdd, {lines 0 0 0 0 00|}, 100ms",
        "ssd1309-2.42 Parallel6800 vdd: +vdd, AE, {lines 0 0 0 0 00|}, -vdd, 100ms, +vdd",
        "ssd1309-2.42 Parallel8080 vdd: lines 0 0 0 0 00, lines 0 0 0 0 80, {99|100}ms, +vdd",
        // CS# is tied low and RD# high, and WR# goes back up just before VDD.
        "ssd1309-2.42 Parallel8080 vdd: lines 0 0 0 1 00, 200ms, lines 0 0 1 1 00, {1|100}ms, +vdd";

    unknown_opcode, UnknownOpcode:
        "{ssd1306-128x64|ssd1309-2.42} ready: 8D 10",
        "{ssd1305-128x32|ssd1309-2.42} ready: 91 3F 3F 3F 3F",
        "{x140-ssd1320|x140-ch1120} ready: BF";
    argument_out_of_range, ArgumentOutOfRange:
        "ssd1306-128x64 ready: A8 {0F|0E}",
        "ssd1306-128x64 ready: D9 {11|10}",
        "ssd1306-128x64 ready: 20 00, 21 00 {7F|80}",
        "ssd1305-128x32 ready: D8 {35|31}",
        "ssd1309-2.42 ready: 2C 00 00 01 07 00 05 {06|05}",
        "ssd1315-128x64 ready: 81 {01|00}",
        "ssd1316-128x32 ready: A8 {26|27}",
        "sh1106-128x64 ready: 18, {03|04}, data 00",
        "sh1106-128x64 ready: DA {12|32}",
        "x140-ch1120 ready: D9 {1F|72}",
        "x140-ssd1320 ready: {25 01|}, 21 00 9F",
        "x140-ssd1320 ready: 25 01, 22 00 {4F|5F}",
        "ssd1322-256x64 ready: 15 00 {77|78}",
        "x140-ch1120 ready: 93 {01|00}",
        "x140-ch1120 ready: 93 {1F|20}",
        "x140-ch1120 ready: D8 {00|20}",
        "ssd1327-128x128 ready: B5 {03|04}",
        "ssd1327-128x128 ready: B8 0 1 2 3 4 5 6 7 8 9 A B C D {3F|40}",
        "ssd1322-256x64 ready: B8 0 1 2 3 4 5 6 7 8 9 A B C D {B4|B5}",
        "ssd1363-256x128 ready: 15 00 {4F|50}",
        "ssd1363-256x128 ready: A0 {32|36} 00",
        "ch1115-128x64 ready: 00, {17|18}, data 00",
        "ssd1325-128x64 ready: 81 {7F|80}",
        "ssd1331-96x64 ready: 15 00 {5F|60}";
    missing_arguments, MissingArguments:
        "ssd1306-128x64 ready: 81 {7F|}, data 00",
        "ssd1351-128x128 ready: 15 00 {7F|}, A6";
    stray_data, StrayData:
        "ssd1322-256x64 ready: {5C|}, data 00 00",
        "ssd1351-128x128 ready: 5C, {|A6}, data 00 00";
    wrong_addressing_mode, WrongAddressingMode:
        "ssd1306-128x64 ready: 20 {00|02}, 22 00 07",
        "ssd1306-128x64 ready: 20 {02|01}, B0",
        "x140-ch1120 ready: {22|21} 00 4F, 10",
        "x140-ch1120 ready: {21|22} 00 4F, B0 00";
    start_after_end, StartAfterEnd:
        "ssd1327-128x128 ready: 75 05 {05|04}",
        "ssd1306-128x64 ready: 26 00 03 00 {03|02} 00 FF";
    bad_drive_values, BadDriveValues:
        "ssd1327-128x128 ready: B8 0 1 2 3 4 5 6 7 8 9 A B C D {E|D}",
        "ssd1362-256x64 ready: B8 {0|2} 1 2 3 4 5 6 7 8 9 A B C D FF",
        "ssd1325-128x64 ready: B8 00 11 22 32 43 54 65 {76|06}",
        "x140-ssd1320 ready: BE 0 1 2 3 4 5 6 7 8 9 A B C D 10, D9 {78|88}, draw, AF",
        "x140-ch1120 ready: 93 02, D8 02, D9 {04|03}, draw, AF",
        "x140-ch1120 ready: BA, 93 02, D8 02, D9 {08|07}, draw, AF",
        "x140-ch1120 ready: B8 0 1 2 3 4 5 6 7 8 9 A B C D {48|47}, draw, AF";
    ignored_while_locked, IgnoredWhileLocked:
        "ssd1309-2.42 ready: FD 16, {FD 12|}, A7",
        "ssd1309-2.42 ready: FD {12|16}, data 00",
        "ssd1351-128x128 ready: FD {B1|12}, A2 00",
        "x140-ch1120 ready: FD {2A 52|12 AE}, A7";
    not_modelled, NotModelled:
        "ssd1306-128x64 ready: 23 {00|30}",
        "x140-ch1120 ready: AC {01|00}, A3 01",
        "x140-ch1120 ready: A3 {00|01}",
        "x140-ch1120 ready: 26 00 9F 00 9F 00, {28|29}, 2F",
        "ssd1331-96x64 ready: {|25 00 00 5F 3F}",
        "ssd1309-2.42 Parallel8080 ready: lines {1|0} 1 1 0 00",
        "ssd1309-2.42 Parallel6800 ready: lines {1|0} 1 1 1 00";
    beyond_clone, BeyondClone:
        "ssd1306-128x64 {|clone} ready: i2c 80 E3",
        "ssd1306-128x64 clone ready: B0 00 10, i2c {40|C0} 00",
        "ssd1306-128x64 clone ready: 20 {02|00}",
        "ssd1306-128x64 clone ready: 20 {02|01}",
        "sh1107-128x128 clone ready: {20|21}",
        "ssd1306-128x64 clone ready: {40|41}",
        "sh1107-128x128 clone ready: DC {00|01}",
        "ssd1306-128x64 clone ready: {B0|} 00 10, data 00",
        "ssd1306-128x64 clone ready: B0 {00|} 10, data 00",
        "ssd1306-128x64 clone ready: B0 00 {10|}, data 00",
        "ssd1306-128x64 clone ready: B0 00 10, data 00 00, {B0 02 10|}, data 00",
        "ssd1306-128x64 Spi4 clone ready: B0 00 10, data 00 00, {B0 02 10|}, data 00",
        "ssd1306-128x64 Parallel8080 clone ready: B0 00 10, data 00 00, B1 {00 10|}, data 00";

    ram_access_while_scrolling, RamAccessWhileScrolling:
        "ssd1306-128x64 ready: 26 00 00 00 07 00 FF, 2F, {2E|}, data 00",
        "ssd1315-128x64 ready: 26 00 00 00 07 00 7F, 2F, {2E|}, 2C 00 00 01 07 00 7F",
        "kseom09101-4: AE, {2E|}, 20 00, 21 00 7F, 22 00 03, data 00";
    scroll_setup_while_scrolling, ScrollSetupWhileScrolling:
        "ssd1306-128x64 ready: 26 00 00 00 07 00 FF, 2F, {2E|}, 27 00 00 00 07 00 FF";
    bad_scroll_setup, BadScrollSetup:
        "ssd1306-128x64 ready: {26 00 00 00 07 00 FF|}, 2F",
        "ssd1351-128x128 ready: 96 01 {00|01} 80 00 01",
        "ssd1331-96x64 ready: 27 01 20 {20|21} 00 00",
        "ssd1306-128x32 ready: A8 1F, {A3 00 20|}, 29 00 00 00 03 01, 2F",
        "ssd1306-128x64 ready: A3 00 10, 29 00 00 00 03 {0F|10}, 2F",
        "ssd1306-128x64 ready: A3 00 10, {4F|50}, 29 00 00 00 03 01, 2F";
    scroll_too_soon, ScrollTooSoon:
        "ssd1309-2.42 ready: 2C 00 00 01 07 00 00 7F, {20|19}ms, 2D 00 00 01 07 00 00 7F",
        "x140-ch1120 ready: 26 00 9F 00 9F 00, 2F, {10|9}ms, 2E";
    undefined_ram_shown, UndefinedRamShown:
        "ssd1309-2.42 ready: {draw|}, AF",
        "ssd1309-2.42 ready: A5, AF, {draw|}, A4",
        "ssd1309-2.42 ready: 20 00, data 00*{1024|1023}, AF",
        "ssd1306-128x32 ready: 8D 14, A8 1F, DA 02, 20 00, data 00*512, AF, {40|41}",
        "ssd1309-2.42 ready: draw, 26 00 00 00 07 00 00 7F, 2F, 2E, {draw|}, AF",
        "ssd1309-2.42 vdd res: +vdd, reset, AE, draw, -vdd, {99|100}ms, +vdd, reset, AF";

    traffic_without_vdd, TrafficWithoutVdd:
        "kseom09101-4 vdd: {+vdd|}, AE",
        "ssd1309-2.42 Parallel8080 vdd: {+vdd|}, AE",
        "sh1106-128x64 vdd: {+vdd|}, read";
    traffic_in_reset, TrafficInReset:
        "ssd1309-2.42 res: -res, 3us, {+res|}, AE",
        "x140-ch1120 ready: {|-res}, read";
    traffic_before_reset, TrafficBeforeReset:
        "ssd1309-2.42 res: {reset|}, AE",
        "ssd1309-2.42 vdd res: {+vdd, reset|reset, +vdd}, AE";
    traffic_too_early, TrafficTooEarly:
        "sh1106-128x64 res: -res, 10us, +res, {2|1}us, AE",
        "ssd1327-128x128 vdd res: +vdd, 1ms, reset, {299|298}ms, AE";
    reset_too_short, ResetTooShort:
        "ssd1309-2.42 res: -res, {3|2}us, +res";
    reset_too_early, ResetTooEarly:
        "ssd1315-128x64 vdd res: +vdd, {20|19}ms, reset, 20ms, AE",
        "ssd1309-2.42 vdd res: -res, 1ms, +vdd, {3|2}us, +res, AE";

    setup_before_display_off, SetupBeforeDisplayOff:
        "kseom09101-4: {AE|}, 81 7F",
        "ssd1309-2.42 ready: reset, {AE|}, data 00";
    panel_supply_before_vdd, PanelSupplyBeforeVdd:
        "ssd1309-2.42 vdd vcc: {+vdd, AE, draw|}, +vcc";
    panel_supply_before_setup, PanelSupplyBeforeSetup:
        "ssd1309-2.42 vcc ready: {draw|}, +vcc",
        "ssd1316-128x32 vbat ready: draw, {|-res}, +vbat";
    display_on_without_supply, DisplayOnWithoutSupply:
        "ssd1309-2.42 vcc ready: draw, {+vcc|}, 100ms, AF";
    display_on_too_early, DisplayOnTooEarly:
        "ssd1309-2.42 vcc ready: draw, +vcc, {100|99}ms, AF",
        "kseom09101-4 lone: +vcc, AE, draw, {100|99}ms, AF",
        "kseom09101-4 vdd: +vdd, AE, draw, {100|99}ms, AF",
        "ssd1306-128x32 vdd {+vbat|}: +vdd, AE, draw, AF";
    supply_off_while_display_on, SupplyOffWhileDisplayOn:
        "ssd1309-2.42 vcc ready: draw, +vcc, 100ms, AF, {AE|}, -vcc",
        "kseom09101-4 vdd: +vdd, AE, draw, 100ms, AF, {AE|}, -vdd",
        "kseom09101-4 lone: +vcc, AE, draw, 100ms, AF, {AE|}, -vcc";
    panel_supply_off_too_early, PanelSupplyOffTooEarly:
        "x140-ch1120 vcc ready: draw, +vcc, 100ms, AF, AE, {20|19}ms, -vcc";
    vdd_off_before_panel_supply, VddOffBeforePanelSupply:
        "ssd1309-2.42 vdd vcc: +vdd, AE, draw, +vcc, {-vcc|}, 100ms, -vdd",
        "ssd1309-2.42 +vdd +vcc res: reset, AE, {-vcc|}, 100ms, -vdd",
        "ssd1309-2.42 vdd +vcc res: +vdd, reset, AE, draw, AF, AE, {|-vdd}",
        "ssd1306-128x64 vdd +vbat: +vdd, AE, {|-vdd}";
    vdd_off_too_early, VddOffTooEarly:
        "ssd1309-2.42 vdd vcc: +vdd, AE, draw, +vcc, -vcc, {100|99}ms, -vdd",
        "ssd1316-128x32 vdd vbat: +vdd, AE, draw, +vbat, -vbat, {500|499}ms, -vdd",
        "ssd1309-2.42 +vdd +vcc: -vcc, {100|99}ms, -vdd";
    pump_with_external_vcc, PumpWithExternalVcc:
        "ssd1306-128x64 external ready: 8D {10|14}, draw, AF",
        "sh1107-80x128 ready: {AD 8A|}, draw, AF",
        "ssd1325-128x64 ready: {AD 02|}, draw, AF",
        "ssd1331-96x64 ready: {AD 8E|}, draw, AF";
    pump_switched_while_display_on, PumpSwitchedWhileDisplayOn:
        "sh1106-128x64 ready: draw, AF, AD {8B|8A}",
        "sh1107-128x128 ready: draw, AF, AD {81|80}",
        "ssd1306-128x64 ready: draw, {8D 14, AF|AF, 8D 14}",
        "ssd1306-128x64 ready: draw, 8D 14, AF, {AE|}, 8D 10";
}

#[test]
fn a_violation_tells_when_and_what() {
    assert_eq!(
        run("ssd1306-128x64 ready: 5ms, A8 40").violations()[0].to_string(),
        "[0.005102 s] ArgumentOutOfRange: A8 [40]: the SSD1306 takes 0F to 3F, not 40"
    );
}

#[test]
fn a_repeated_mistake_does_not_crowd_out_others() {
    let mut host = run("ssd1306-128x64 ready");
    host.then(&"FF, 1us,".repeat(100)).then("A8 00");
    host.breaks(&[Kind::UnknownOpcode, Kind::ArgumentOutOfRange]);
    assert_eq!(host.violations().len(), 33);
}
