// SPDX-License-Identifier: GPL-2.0-only

//! The properties that the driver's source asks for, to hold the schema and the manual to.

use crate::project_path;
use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

/// The text of each `c"..."` in a file, or in all of a folder.
fn c_strings(path: &Path) -> Vec<String> {
    if path.is_dir() {
        let entries = fs::read_dir(path).unwrap();
        return entries
            .flat_map(|entry| c_strings(&entry.unwrap().path()))
            .collect();
    }
    let source = fs::read_to_string(path).unwrap();
    let starts = source.match_indices("c\"").map(|(at, _)| at);
    let starts = starts.filter(|at| source[..*at].ends_with([' ', '(', '[']));
    let is_foreign = path.ends_with("near_misses.rs");
    starts
        .filter(|_| !is_foreign)
        .map(|at| source[at + 2..].split('"').next().unwrap().into())
        .collect()
}

/// A name without the endings that the kernel adds to those of lines and supplies.
pub fn property_stem(name: &str) -> String {
    let endings = ["-gpios", "-gpio", "-supply"];
    let stem = endings.iter().find_map(|ending| name.strip_suffix(ending));
    stem.unwrap_or(name).into()
}

/// The stem of each property that the driver reads, but `compatible`.
pub fn properties_in_driver() -> BTreeSet<String> {
    let sources = ["description.rs", "description", "board.rs", "board", "bus"];
    let names = sources
        .iter()
        .flat_map(|name| c_strings(&project_path(&format!("driver/{name}"))));
    let stems: BTreeSet<_> = names
        .filter(|name| name != "compatible")
        .map(|name| property_stem(&name))
        .collect();
    assert!(stems.len() > 40, "{stems:?}");
    stems
}
