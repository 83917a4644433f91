// SPDX-License-Identifier: GPL-2.0-only

//! What the Pi's firmware does with a `dtoverlay=` line.
//!
//! No Debian package has Raspberry Pi's `dtmerge`, so this is a second implementation of the parts
//! of the parameter syntax that our overlays use. It panics at any other.

use crate::boards::overlay;
use crate::tree::Node;

/// Applies a line such as `ssd13xx-i2c,addr=0x3d` to a tree.
pub fn dtoverlay(tree: &mut Node, line: &str) -> Result<(), String> {
    let mut words = line.split(',');
    let mut overlay = Node::load(&overlay("raspberrypi", words.next().unwrap()));
    renumber(&mut overlay, tree);
    resolve_labels(&mut overlay, tree)?;
    for word in words {
        let (name, value) = word.split_once('=').unwrap_or((word, "on"));
        set_parameter(&mut overlay, name, value)?;
    }
    merge_fragments(overlay, tree);
    Ok(())
}

/// Moves the overlay's phandles above the tree's.
fn renumber(overlay: &mut Node, tree: &mut Node) {
    fn shift_references(node: &mut Node, places: &Node, shift: u32) {
        for property in places.properties.keys() {
            for offset in places.cells(property) {
                node.change_cell(property, offset as usize, |phandle| phandle + shift);
            }
        }
        for child in &places.children {
            shift_references(node.at_mut(&child.name), child, shift);
        }
    }

    let mut shift = 0;
    tree.visit(&mut |node| shift = node.cells("phandle").into_iter().fold(shift, u32::max));
    let places = overlay.at("__local_fixups__").clone();
    shift_references(overlay, &places, shift);
    overlay.visit(&mut |node| {
        if node.has("phandle") {
            node.change_cell("phandle", 0, |phandle| phandle + shift);
        }
    });
}

/// Even a dormant fragment needs its labels.
fn resolve_labels(overlay: &mut Node, tree: &Node) -> Result<(), String> {
    let fixups = overlay.at("__fixups__").clone();
    for label in fixups.properties.keys() {
        if !tree.at("__symbols__").has(label) {
            return Err(format!("no label {label}"));
        }
        let phandle = tree.labelled(label).cells("phandle")[0];
        for place in fixups.text(label).split('\0') {
            let [path, property, offset] = place.split(':').collect::<Vec<_>>()[..] else {
                panic!("{place} is no fixup")
            };
            let offset = offset.parse().unwrap();
            overlay
                .at_mut(path)
                .change_cell(property, offset, |_| phandle);
        }
    }
    Ok(())
}

fn number(text: &str) -> Result<u32, String> {
    match (text, text.strip_prefix("0x")) {
        ("on", _) => Ok(1),
        ("off", _) => Ok(0),
        (_, Some(digits)) => u32::from_str_radix(digits, 16),
        _ => text.parse(),
    }
    .map_err(|_| format!("{text} is no number"))
}

fn take_cell(bytes: &mut &[u8]) -> u32 {
    let (cell, rest) = bytes.split_first_chunk().unwrap();
    *bytes = rest;
    u32::from_be_bytes(*cell)
}

/// A parameter is a list of targets, each a phandle and a string that says what to change.
fn set_parameter(overlay: &mut Node, name: &str, value: &str) -> Result<(), String> {
    let targets = overlay.at("__overrides__").properties.get(name).cloned();
    let targets = targets.ok_or(format!("no parameter {name}"))?;
    let mut rest = targets.as_slice();
    while !rest.is_empty() {
        let phandle = take_cell(&mut rest);
        let length = rest.iter().position(|&byte| byte == 0).unwrap();
        assert!(
            length < 256,
            "the firmware has no room for a target of {name}"
        );
        let target = std::str::from_utf8(&rest[..length]).unwrap();
        rest = &rest[length + 1..];

        let (target, value) = match target.split_once('=') {
            Some((target, "")) => (target, take_cell(&mut rest)),
            Some((target, literal)) => (target, number(literal)?),
            None => (target, number(value)?),
        };
        match overlay.path_of(phandle) {
            Some(path) => set_property(overlay.at_mut(&path), target, value),
            None => switch_fragments(overlay, target, value),
        }
    }
    Ok(())
}

fn set_property(node: &mut Node, target: &str, value: u32) {
    if let Some(flag) = target.strip_suffix(['?', '!']) {
        match (value != 0) == target.ends_with('?') {
            true => node.properties.insert(flag.into(), Vec::new()),
            false => node.properties.remove(flag),
        };
        return;
    }
    let (property, offset) = target.split_once(':').expect("the target is no cell");
    node.change_cell(property, offset.parse().unwrap(), |_| value);
    if target == "reg:0" {
        node.name = format!("{}@{value:x}", node.name.split('@').next().unwrap());
    }
}

/// Takes a list such as `-20+21`. After `!`, a fragment is on if the parameter is off.
fn switch_fragments(overlay: &mut Node, list: &str, value: u32) {
    const SIGNS: [char; 3] = ['+', '-', '!'];
    for (sign, number) in list.matches(SIGNS).zip(list.split(SIGNS).skip(1)) {
        let state = if sign == "+" || (sign == "!" && value == 0) {
            "__overlay__"
        } else {
            "__dormant__"
        };
        overlay.at_mut(&format!("fragment@{number}")).children[0].name = state.into();
    }
}

/// Fragments that aim at the overlay itself go first, in order. Then the rest go into the tree.
fn merge_fragments(mut overlay: Node, tree: &mut Node) {
    let target = |fragment: &Node, within: &Node| match fragment.cells("target")[..] {
        [phandle] => within.path_of(phandle),
        _ => None,
    };
    let is_active = |fragment: &&Node| {
        fragment.name.starts_with("fragment@") && fragment.child("__overlay__").is_some()
    };
    let active: Vec<_> = overlay.children.iter().filter(is_active).cloned().collect();
    let mut outward = Vec::new();
    for fragment in active {
        match target(&fragment, &overlay) {
            Some(path) => merge_contents(overlay.at_mut(&path), &fragment),
            None => outward.push(fragment.name),
        }
    }
    for fragment in outward.iter().map(|name| overlay.at(name)) {
        let path = target(fragment, tree).unwrap_or_else(|| fragment.text("target-path").into());
        merge_contents(tree.at_mut(&path), fragment);
    }
}

fn merge_contents(target: &mut Node, fragment: &Node) {
    fn merge(target: &mut Node, source: &Node) {
        target.properties.extend(source.properties.clone());
        for child in &source.children {
            merge(target.at_mut(&child.name), child);
        }
    }

    let mut contents = fragment.at("__overlay__").clone();
    contents.properties.remove("phandle");
    merge(target, &contents);
}
