// SPDX-License-Identifier: GPL-2.0-only

//! docs/reference.md names all that the driver reads and offers, and nothing else.

use harness::{project_path, properties_in_driver, property_stem, Bus, Setup, Start, Wiring};
use std::{collections::BTreeSet, fs};

/// The names in the first column of the tables whose heading begins like this.
fn documented(heading: &str, keep: impl Fn(&str) -> bool) -> BTreeSet<String> {
    let manual = fs::read_to_string(project_path("docs/reference.md")).unwrap();
    let sections = manual
        .split("\n## ")
        .filter(|section| section.starts_with(heading));
    let rows = sections
        .flat_map(str::lines)
        .filter(|row| row.starts_with("| `") && keep(row));
    let names = rows.flat_map(|row| row.split('|').nth(1).unwrap().split('`').skip(1).step_by(2));
    names
        .map(|name| name.split(' ').next().unwrap().into())
        .collect()
}

#[test]
fn has_the_properties_that_the_driver_reads() {
    let listed = documented("Node", |row| !row.ends_with("| Ignored. |"));
    let listed: BTreeSet<_> = listed.iter().map(|name| property_stem(name)).collect();
    assert_eq!(listed, properties_in_driver());
}

#[test]
fn has_the_attributes_counters_and_parameters() {
    let setup = Setup::new([Wiring::new("ssd1306-128x32", &Bus::i2c())]);
    setup.start(Start::Unbound).run(|rig| {
        let panel = rig.panel(0);
        let list = |path: &str| rig.list(path).into_iter().collect::<BTreeSet<_>>();
        let unbound = list(&panel.sysfs(""));
        panel.bind();
        let mut attributes = &list(&panel.sysfs("")) - &unbound;
        attributes
            .retain(|name| rig.try_sh(&format!("test -f {}", panel.sysfs(name))).status == Some(0));
        assert_eq!(documented("Sysfs", |_| true), attributes);

        assert_eq!(
            documented("Debugfs", |_| true),
            list("/sys/kernel/debug/ssd13xx_rs-0-003c")
        );

        let lines = rig.sh("strings /modules/ssd13xx_rs.ko | grep ^parm=");
        let parameters = lines
            .lines()
            .map(|line| line.split(['=', ':']).nth(1).unwrap().into());
        assert_eq!(
            documented("Module parameters", |_| true),
            parameters.collect()
        );
    });
}
