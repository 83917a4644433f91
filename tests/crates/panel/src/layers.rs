// SPDX-License-Identifier: GPL-2.0-only

//! Who may import whom, in `panel/`, `driver/` and `abstractions/`.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use std::collections::{BTreeMap, BTreeSet};
use std::{fs, iter::Peekable, path::Path};

/// A module's path from the crate's root.
type Name = Vec<String>;
type Imports = BTreeMap<String, BTreeSet<String>>;

fn read_sources(folder: &Path, name: &[String], sources: &mut BTreeMap<Name, String>) {
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let stem = path.file_stem().unwrap().to_str().unwrap().to_owned();
        let own = [name, &[stem.clone()][..usize::from(stem != "mod")]].concat();
        if path.is_dir() {
            read_sources(&path, &own, sources);
        } else if path.extension().is_some_and(|extension| extension == "rs") {
            sources.insert(own, fs::read_to_string(path).unwrap());
        }
    }
}

/// Collects each path with a `::` in it, in `use` lists, code and macros alike.
fn read_paths(tokens: TokenStream, prefix: &[String], paths: &mut Vec<Name>) {
    fn take_colon(tokens: &mut Peekable<impl Iterator<Item = TokenTree>>) -> bool {
        let is_colon = |token: &_| matches!(token, TokenTree::Punct(mark) if mark.as_char() == ':');
        tokens.next_if(is_colon).is_some()
    }

    let (mut tokens, mut path) = (tokens.into_iter().peekable(), prefix.to_vec());
    while let Some(token) = tokens.next() {
        match token {
            TokenTree::Ident(word) => {
                path.push(word.to_string());
                if take_colon(&mut tokens) && take_colon(&mut tokens) {
                    continue;
                }
            }
            TokenTree::Group(list) if list.delimiter() == Delimiter::Brace => {
                read_paths(list.stream(), &std::mem::take(&mut path), paths);
            }
            TokenTree::Group(group) => read_paths(group.stream(), &[], paths),
            _ => {}
        }
        if path.len() > prefix.len().max(1) {
            paths.push(path);
        }
        path = prefix.to_vec();
    }
}

/// The other files that each file names. A `mod` line is no import.
fn imports_of(sources: &BTreeMap<Name, String>) -> Imports {
    let imports = sources.iter().map(|(own, source)| {
        let mut paths = Vec::new();
        read_paths(source.parse().unwrap(), &[], &mut paths);
        let file_of = |path: &Name| {
            let mut whole = own.clone();
            for word in path {
                match word.as_str() {
                    "crate" => whole.clear(),
                    "super" => drop(whole.pop()),
                    "self" => {}
                    _ => whole.push(word.clone()),
                }
            }
            let mut prefixes = (1..=whole.len()).rev().map(|len| &whole[..len]);
            let file = prefixes.find(|prefix| sources.contains_key(*prefix))?;
            (file != own).then(|| file.join("::"))
        };
        (own.join("::"), paths.iter().filter_map(file_of).collect())
    });
    imports.collect()
}

fn project_imports() -> Imports {
    let mut sources = BTreeMap::new();
    for part in ["panel", "driver", "abstractions"] {
        read_sources(&harness::project_path(part), &[part.into()], &mut sources);
    }
    imports_of(&sources)
}

/// The files that lie on a circle, or between two.
fn circles(mut imports: Imports) -> Vec<String> {
    let is_loose = |imports: &Imports, file: &String| {
        !imports[file].iter().any(|used| imports.contains_key(used))
            || !imports.values().any(|used| used.contains(file))
    };
    while let Some(file) = imports
        .keys()
        .find(|file| is_loose(&imports, file))
        .cloned()
    {
        imports.remove(&file);
    }
    imports.into_keys().collect()
}

#[test]
fn a_circle_is_found_through_lists_parents_and_paths_in_code() {
    let sources = [
        ("a", "mod b; mod c; mod d; fn f() { b::g(); }"),
        ("a::b", "use crate::{a::{c::{self, X}, d::Y}, other};"),
        ("a::c", "use super::Z;"),
        ("a::d", "// use super::Z;"),
    ];
    let sources =
        sources.map(|(name, text)| (name.split("::").map(String::from).collect(), text.into()));
    assert_eq!(circles(imports_of(&sources.into())), ["a", "a::b", "a::c"]);
}

#[test]
fn no_files_import_each_other_in_a_circle() {
    let imports = project_imports();
    assert!(imports["driver::probe"].contains("driver::bus::transport"));
    assert!(imports["abstractions::kms::setup"].contains("abstractions::kms::tables"));
    assert_eq!(circles(imports), [""; 0]);
}

#[test]
fn each_folder_of_panel_imports_only_those_below_it() {
    const LAYERS: &str =
        "allowed geometry memory chip config picture proxy wire plan power device care healing";
    let layer = |file: &str| {
        let folder = file.strip_prefix("panel::")?.split("::").next()?;
        LAYERS.split(' ').position(|layer| layer == folder)
    };
    for (file, imports) in project_imports() {
        for used in imports.iter().filter(|_| file.starts_with("panel::")) {
            assert!(
                layer(used).is_some() && layer(used) <= layer(&file),
                "{file} imports {used}"
            );
        }
    }
}
