// SPDX-License-Identifier: GPL-2.0-only

//! The code in `docs/recipes.md`.

use harness::project_path;
use std::fs;

/// Each heading of the page, with the code blocks under it.
fn sections() -> Vec<(String, Vec<String>)> {
    let page = fs::read_to_string(project_path("docs/recipes.md")).unwrap();
    // `tests/clients/setup` has installed the packages.
    let code = |block: &str| {
        let lines = block.lines().skip(1);
        let lines = lines.filter(|line| !line.starts_with("apt install "));
        lines.collect::<Vec<_>>().join("\n")
    };
    let section = |text: &str| {
        let blocks = text.split("```").skip(1).step_by(2).map(code);
        (text.lines().next().unwrap().to_owned(), blocks.collect())
    };
    page.split("\n## ").map(section).collect()
}

/// All the code blocks under a heading. A block that is added there fails its test.
#[track_caller]
pub fn recipe<const BLOCKS: usize>(heading: &str) -> [String; BLOCKS] {
    let found = sections().into_iter().find(|(name, _)| name == heading);
    let (_, blocks) = found.expect("the page has no such heading");
    blocks.try_into().expect("the page has other blocks there")
}

#[test]
fn every_recipe_has_a_test() {
    let files = fs::read_dir(project_path("tests/crates/harness/tests/clients")).unwrap();
    let tests: String = files
        .map(|file| fs::read_to_string(file.unwrap().path()).unwrap())
        .collect();
    for (heading, blocks) in sections() {
        let tested = tests.contains(&format!("recipe({heading:?})"));
        assert!(tested || blocks.is_empty(), "no test runs '{heading}'");
    }
}
