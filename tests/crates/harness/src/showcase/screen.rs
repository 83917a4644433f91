// SPDX-License-Identifier: GPL-2.0-only

//! Live glass at the top of the user's terminal.

use emulator::{Picture, Pixel};
use rustix::termios::tcgetwinsize;
use std::io::{self, IsTerminal, Write};

/// The top of the terminal holds the glass and a caption, and the rest is left for text.
pub struct Screen {
    /// The terminal's columns and rows, if standard output is one.
    terminal: Option<(usize, usize)>,
    /// How many pixels, each way, share a dot, so that the glass fits.
    shrink: usize,
    dots: Dots,
    rows: usize,
    shown: Vec<String>,
}

/// How a character cell is divided.
#[derive(Clone, Copy, PartialEq)]
enum Dots {
    /// One by two, in true colour.
    HalfBlocks,
    /// Two by four, lit or dark.
    Braille,
}

impl Dots {
    fn cells(self, (width, height): (usize, usize), shrink: usize) -> (usize, usize) {
        let (across, down) = if self == Self::Braille {
            (2, 4)
        } else {
            (1, 2)
        };
        (
            width.div_ceil(across * shrink),
            height.div_ceil(down * shrink),
        )
    }
}

impl Screen {
    /// Picks the finest drawing that leaves `text_rows` below the caption.
    pub fn new(size: (usize, usize), mono: bool, text_rows: usize) -> Self {
        let window = tcgetwinsize(io::stdout())
            .ok()
            .filter(|size| size.ws_col > 0);
        let window = window.map_or((80, 24), |size| (size.ws_col.into(), size.ws_row.into()));
        let terminal = io::stdout().is_terminal().then_some(window);
        let fits = |&(dots, shrink): &(Dots, usize)| {
            let (columns, rows) = dots.cells(size, shrink);
            columns <= window.0 && rows + 1 + text_rows <= window.1
        };
        let small = if mono {
            Dots::Braille
        } else {
            Dots::HalfBlocks
        };
        let mut ways = [(Dots::HalfBlocks, 1)]
            .into_iter()
            .chain((1..16).map(|n| (small, n)));
        let (dots, shrink) = match terminal {
            Some(_) => ways.find(fits).unwrap_or((small, 16)),
            None => (Dots::Braille, 1),
        };
        let rows = dots.cells(size, shrink).1 + 1;
        if terminal.is_some() {
            // Scroll what was there out of the way instead of erasing it.
            print!("{}\x1b[{};1H", "\n".repeat(window.1), rows + 1);
        }
        Self {
            terminal,
            shrink,
            dots,
            rows,
            shown: Vec::new(),
        }
    }

    /// Keeps text from scrolling the glass away, and gives the columns and rows left for it.
    pub fn reserve(&self) -> Option<(usize, usize)> {
        let (columns, rows) = self.terminal?;
        print!("\x1b[{0};{rows}r\x1b[{0};1H", self.rows + 1);
        Some((columns, rows.saturating_sub(self.rows)))
    }

    /// Redraws the lines that have changed. Without a terminal, does nothing.
    pub fn update(&mut self, glass: &Picture, caption: &str) {
        let Some((columns, _)) = self.terminal else {
            return;
        };
        let mut lines = self.render(glass);
        lines.push(caption.chars().take(columns - 1).collect());
        let mut text = String::new();
        for (row, line) in lines.iter().enumerate() {
            if self.shown.get(row) != Some(line) {
                text += &format!("\x1b[{};1H\x1b[0m\x1b[2K{line}", row + 1);
            }
        }
        if !text.is_empty() {
            // The cursor goes back to where the text below left it.
            print!("\x1b7{text}\x1b8");
        }
        let _ = io::stdout().flush();
        self.shown = lines;
    }

    /// Like [`Self::update`], but without a terminal it prints the glass as plain text.
    pub fn still(&mut self, glass: &Picture, caption: &str) {
        match self.terminal {
            Some(_) => self.update(glass, caption),
            None => println!("{}\n{caption}", self.render(glass).join("\n")),
        }
    }

    fn render(&self, glass: &Picture) -> Vec<String> {
        let (width, height) = (glass.width() / self.shrink, glass.height() / self.shrink);
        let glass = Picture::from_fn(width, height, |x, y| {
            glass.pixel(x * self.shrink, y * self.shrink)
        });
        match self.dots {
            Dots::HalfBlocks => glass.to_terminal().lines().map(String::from).collect(),
            Dots::Braille => {
                let (on, off) = match self.terminal {
                    Some(_) => ("\x1b[1;38;5;153;48;5;232m", "\x1b[0m"),
                    None => ("", ""),
                };
                let line = |y| -> String {
                    (0..width)
                        .step_by(2)
                        .map(|x| braille(&glass, x, y))
                        .collect()
                };
                let rows = (0..height).step_by(4);
                rows.map(|y| format!("{on}{}{off}", line(y))).collect()
            }
        }
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if self.terminal.is_some() {
            print!("\x1b7\x1b[r\x1b8");
            let _ = io::stdout().flush();
        }
    }
}

/// The character for the two by four pixels at `left`, `top`.
fn braille(glass: &Picture, left: usize, top: usize) -> char {
    const DOTS: [(usize, usize); 8] = [
        (0, 0),
        (0, 1),
        (0, 2),
        (1, 0),
        (1, 1),
        (1, 2),
        (0, 3),
        (1, 3),
    ];
    let lit = |x, y| {
        x < glass.width()
            && y < glass.height()
            && match glass.pixel(x, y) {
                Pixel::Mono(lit) => lit,
                Pixel::Grey(level) => level >= 4,
                Pixel::Rgb565(colour) => colour & 0xc618 != 0,
                Pixel::Undefined => true,
            }
    };
    let bits = DOTS.iter().rev();
    let bits = bits.fold(0, |bits, (x, y)| {
        (bits << 1) | u32::from(lit(left + x, top + y))
    });
    char::from_u32(0x2800 + bits).expect("all 256 patterns exist")
}
