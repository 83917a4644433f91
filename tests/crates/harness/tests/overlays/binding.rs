// SPDX-License-Identifier: GPL-2.0-only

//! The schema: valid itself, as wide as the driver, and no wider.

use crate::schema::{complaints, kernel_bindings, tool, BINDING, BINDINGS};
use crate::tools::{compile, file, run};
use harness::project_path;
use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

fn read(path: &str) -> String {
    fs::read_to_string(project_path(path)).unwrap()
}

fn examples_of(binding: &Path) -> PathBuf {
    let source = run(tool("dt-extract-example").arg(binding));
    assert!(source.contains("oled"), "{binding:?} has no example");
    compile(&file("examples.dts", source))
}

#[test]
fn passes_the_kernels_checks_of_a_binding() {
    let binding = BINDINGS.join(BINDING);
    assert_eq!(run(tool("dt-doc-validate").arg(&binding)), "");
    let style = kernel_bindings().join(".yamllint");
    assert_eq!(run(tool("yamllint").arg("-c").arg(style).arg(&binding)), "");
}

#[test]
fn its_examples_and_those_of_the_kernels_bindings_are_valid() {
    let theirs = ["ssd1307fb", "ssd132x", "ssd133x"]
        .map(|name| kernel_bindings().join(format!("display/solomon,{name}.yaml")));
    let bindings = theirs.into_iter().chain([BINDINGS.join(BINDING)]);
    let examples: Vec<_> = bindings.map(|binding| examples_of(&binding)).collect();
    assert_eq!(
        complaints(&examples, &["--show-unmatched"]),
        BTreeSet::new()
    );
}

#[test]
fn bad_nodes_are_refused() {
    let cases = [
        ("solomon,ssd1306", "solomon,width = <129>;"),
        ("solomon,ssd1331", ""),
        ("chipwealth,ch1120", ""),
        ("solomon,ssd1306", "segment-offset = <2>;"),
        ("solomon,ssd1306", "width = <128>;"),
        ("solomon,ssd1306", "rotation = <45>;"),
        ("solomon,ssd1306", "solomon,com-seq = <0>;"),
        (
            "solomon,ssd1306",
            "solomon,com-invdir; solomon,com-no-invdir;",
        ),
        ("solomon,ssd1305", "solomon,lookup-table = [3f 3f 3f 40];"),
        ("solomon,ssd1306", "buswidth = <16>;"),
    ];
    let good = (
        "solomon,ssd1306",
        "buswidth = <8>; width = <96>; bgr = <0>; fps = <25>;",
    );
    let nodes = cases
        .iter()
        .chain([&good])
        .enumerate()
        .map(|(index, (compatible, rest))| {
            format!("oled@{index:x} {{ compatible = \"{compatible}\"; reg = <{index}>; {rest} }};")
        });
    let nodes = nodes.collect::<Vec<_>>().join("\n");
    let source =
        format!("/dts-v1/; / {{ spi {{ #address-cells = <1>; #size-cells = <0>; {nodes} }}; }};");
    let found = complaints(
        &[compile(&file("bad.dts", source))],
        &["--limit", "ssd13xx"],
    );
    for index in 0..=cases.len() {
        let refused = found
            .iter()
            .any(|line| line.starts_with(&format!("oled@{index:x}")));
        assert_eq!(refused, index < cases.len(), "case {index}: {found:#?}");
    }
}

#[test]
fn has_all_that_the_driver_reads() {
    let refused_with_a_warning = ["init", "led"];
    let names = harness::properties_in_driver();
    let binding = read(&format!("dt-bindings/{BINDING}"));
    for name in names
        .iter()
        .filter(|name| !refused_with_a_warning.contains(&name.as_str()))
    {
        let is_there = |suffix| binding.contains(&format!("\n  {name}{suffix}:\n"));
        assert!(
            ["", "-gpios", "-supply"].into_iter().any(is_there),
            "{name} is missing"
        );
    }

    let ids = read("driver/ids.rs");
    // An I2C name without a vendor is no compatible.
    let is_compatible = |line: &&str| line.contains("\" => ") && line.matches('"').count() == 4;
    let ids: Vec<_> = ids.lines().filter(is_compatible).collect();
    assert!(!ids.is_empty());
    for id in ids {
        let words: Vec<_> = id.split('"').collect();
        assert!(
            binding.contains(&format!("- {},{}\n", words[1], words[3])),
            "{id}"
        );
    }
}
