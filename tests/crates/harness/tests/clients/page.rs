// SPDX-License-Identifier: GPL-2.0-only

//! The code in `docs/recipes.md` and `docs/programs.md`.

use harness::project_path;
use std::fs;

/// Each heading of a page, with the code blocks under it.
fn sections(page: &str) -> Vec<(String, Vec<String>)> {
    let page = fs::read_to_string(project_path(&format!("docs/{page}.md"))).unwrap();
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
fn blocks<const BLOCKS: usize>(page: &str, heading: &str) -> [String; BLOCKS] {
    let found = sections(page).into_iter().find(|(name, _)| name == heading);
    let (_, blocks) = found.expect("the page has no such heading");
    blocks.try_into().expect("the page has other blocks there")
}

#[track_caller]
pub fn recipe<const BLOCKS: usize>(heading: &str) -> [String; BLOCKS] {
    blocks("recipes", heading)
}

#[track_caller]
pub fn program<const BLOCKS: usize>(heading: &str) -> [String; BLOCKS] {
    blocks("programs", heading)
}

#[test]
fn every_recipe_and_program_has_a_test() {
    let files = fs::read_dir(project_path("tests/crates/harness/tests/clients")).unwrap();
    let tests: String = files
        .map(|file| fs::read_to_string(file.unwrap().path()).unwrap())
        .collect();
    for (page, reader) in [("recipes", "recipe"), ("programs", "program")] {
        for (heading, blocks) in sections(page) {
            let tested = tests.contains(&format!("{reader}({heading:?})"));
            assert!(tested || blocks.is_empty(), "no test runs '{heading}'");
        }
    }
}
