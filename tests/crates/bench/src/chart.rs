// SPDX-License-Identifier: GPL-2.0-only

//! A bar chart of the clocks, in SVG.

use std::fmt::Write;

const SERIES: [(&str, &str); 2] = [("ssd13xx_rs", "#0969da"), ("mainline ssd130x", "#afb8c1")];
const LEFT: usize = 210;
const LONGEST_BAR: f64 = 440.0;
const BAR_HEIGHT: usize = 12;
const ROW_HEIGHT: usize = 34;
const TOP: usize = 44;

pub fn draw(rows: &[(&str, [f64; 2])]) -> String {
    let most = rows
        .iter()
        .flat_map(|(_, values)| *values)
        .fold(1.0, f64::max);
    let mut shapes = String::new();
    let mut bar = |x: usize, y: usize, length: f64, colour: &str, label: &str| {
        let _ = writeln!(
            shapes,
            r#"<rect x="{x}" y="{y}" width="{length:.1}" height="{BAR_HEIGHT}" fill="{colour}"/><text x="{:.1}" y="{}">{label}</text>"#,
            x as f64 + length + 5.0,
            y + BAR_HEIGHT - 2,
        );
    };
    for (series, (name, colour)) in SERIES.into_iter().enumerate() {
        bar(LEFT + 110 * series, 14, BAR_HEIGHT as f64, colour, name);
        for (row, (_, values)) in rows.iter().enumerate() {
            let (y, value) = (
                TOP + row * ROW_HEIGHT + series * (BAR_HEIGHT + 1),
                values[series],
            );
            bar(
                LEFT,
                y,
                value / most * LONGEST_BAR,
                colour,
                &format!("{value:.0}"),
            );
        }
    }
    for (row, (name, _)) in rows.iter().enumerate() {
        let (x, y) = (LEFT - 8, TOP + row * ROW_HEIGHT + BAR_HEIGHT + 4);
        let _ = writeln!(
            shapes,
            r#"<text x="{x}" y="{y}" text-anchor="end">{name}</text>"#
        );
    }
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 700 {}" font-family="sans-serif" font-size="12">
<rect width="100%" height="100%" fill="white"/>
<text x="10" y="24" font-weight="bold">I2C clocks a frame, 128x64</text>
{shapes}</svg>
"#,
        TOP + rows.len() * ROW_HEIGHT
    )
}
