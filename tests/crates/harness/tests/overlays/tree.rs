// SPDX-License-Identifier: GPL-2.0-only

//! A device tree that can be changed.

use crate::tools::{compile, file};
use fdt::{node::FdtNode, Fdt};
use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Node {
    pub name: String,
    pub properties: BTreeMap<String, Vec<u8>>,
    pub children: Vec<Node>,
}

impl Node {
    pub fn load(blob: &Path) -> Self {
        let bytes = fs::read(blob).unwrap_or_else(|error| panic!("{blob:?}: {error}"));
        Self::copy(Fdt::new(&bytes).unwrap().find_node("/").unwrap())
    }

    fn copy(node: FdtNode) -> Self {
        let properties = node.properties();
        Self {
            name: node.name.into(),
            properties: properties
                .map(|p| (p.name.into(), p.value.into()))
                .collect(),
            children: node.children().map(Self::copy).collect(),
        }
    }

    pub fn save(&self) -> PathBuf {
        compile(&file("saved.dts", format!("/dts-v1/; / {}", self.body())))
    }

    fn body(&self) -> String {
        let properties = self.properties.iter().map(|(name, value)| {
            let bytes: Vec<_> = value.iter().map(|byte| format!("{byte:02x}")).collect();
            format!(" \\{name} = [{}];", bytes.join(" "))
        });
        let children = self.children.iter();
        let children = children.map(|child| format!("{} {}", child.name, child.body()));
        let lines: Vec<_> = properties.chain(children).collect();
        format!("{{\n{}\n}};", lines.join("\n"))
    }

    pub fn child(&self, name: &str) -> Option<&Self> {
        self.children.iter().find(|child| child.name == name)
    }

    #[track_caller]
    pub fn at(&self, path: &str) -> &Self {
        let mut names = path.split('/').filter(|name| !name.is_empty());
        let found = names.try_fold(self, Self::child);
        found.unwrap_or_else(|| panic!("there is no node {path}"))
    }

    /// Makes the nodes that are missing.
    pub fn at_mut(&mut self, path: &str) -> &mut Self {
        let names = path.split('/').filter(|name| !name.is_empty());
        names.fold(self, |node, name| {
            if node.child(name).is_none() {
                let name = name.into();
                node.children.push(Self {
                    name,
                    ..Self::default()
                });
            }
            node.children
                .iter_mut()
                .find(|child| child.name == name)
                .unwrap()
        })
    }

    #[track_caller]
    pub fn labelled(&self, label: &str) -> &Self {
        self.at(self.at("__symbols__").text(label))
    }

    pub fn path_of(&self, phandle: u32) -> Option<String> {
        if self.cells("phandle") == [phandle] {
            return Some(String::new());
        }
        let mut children = self.children.iter();
        children.find_map(|child| Some(format!("/{}{}", child.name, child.path_of(phandle)?)))
    }

    /// The node that a property of `node` begins by pointing to.
    #[track_caller]
    pub fn follow(&self, node: &Self, property: &str) -> &Self {
        let phandle = node.cells(property).first().copied();
        let path = phandle.and_then(|phandle| self.path_of(phandle));
        self.at(&path.unwrap_or_else(|| panic!("{property} of {} leads nowhere", node.name)))
    }

    /// The line and flag of a GPIO of `node`, which must be on the controller with this label.
    #[track_caller]
    pub fn gpio(&self, node: &Self, property: &str, controller: &str) -> Option<[u32; 2]> {
        node.has(property).then(|| {
            assert!(self.follow(node, property) == self.labelled(controller));
            node.cells(property)[1..].try_into().unwrap()
        })
    }

    pub fn has(&self, property: &str) -> bool {
        self.properties.contains_key(property)
    }

    /// Empty if the property is absent.
    pub fn cells(&self, property: &str) -> Vec<u32> {
        let bytes = self.properties.get(property).map_or(&[][..], Vec::as_slice);
        bytes
            .chunks(4)
            .map(|cell| u32::from_be_bytes(cell.try_into().unwrap()))
            .collect()
    }

    #[track_caller]
    pub fn text(&self, property: &str) -> &str {
        let bytes = self.properties.get(property);
        let bytes = bytes.unwrap_or_else(|| panic!("{} has no {property}", self.name));
        std::str::from_utf8(bytes).unwrap().trim_end_matches('\0')
    }

    /// Changes the cell at a byte offset, making room for it if need be.
    pub fn change_cell(&mut self, property: &str, offset: usize, change: impl FnOnce(u32) -> u32) {
        let bytes = self.properties.entry(property.into()).or_default();
        bytes.resize(bytes.len().max(offset + 4), 0);
        let cell = &mut bytes[offset..offset + 4];
        let value = change(u32::from_be_bytes((&*cell).try_into().unwrap()));
        cell.copy_from_slice(&value.to_be_bytes());
    }

    pub fn visit(&mut self, action: &mut impl FnMut(&mut Self)) {
        action(self);
        self.children
            .iter_mut()
            .for_each(|child| child.visit(action));
    }
}
