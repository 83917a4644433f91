// SPDX-License-Identifier: GPL-2.0-only

//! Exact I2C clocks in the real kernel. The host tests guard those of the other workloads.

use harness::{console, Bus, Driver, Image, Setup, Wiring};

fn ssd1306() -> Setup {
    let wiring = Wiring::new("ssd1306-128x64", &Bus::i2c());
    // The driver waits a set time for a scroll to end, so the guest's clock must not run on while a
    // busy host has stopped it.
    Setup::new([wiring.properties("solomon,page-offset = <0>;")]).counted_clock()
}

#[test]
fn the_console_costs_a_fraction_of_mainlines() {
    let clocks = |driver| {
        ssd1306().driver(driver).run(|rig| {
            let panel = rig.panel(0);
            let costs =
                console::WORKLOADS.map(|workload| workload.measure(rig, &panel).0.i2c_clocks);

            let image = Image::test_card(panel.size()).black_and_white();
            let (card, buffer) = panel.show(&image);
            let repeated = panel.traffic_of(|| card.update(&buffer, &image, &[]));
            assert_eq!(
                repeated.i2c_clocks,
                if driver == Driver::Ours { 0 } else { 9236 }
            );
            if driver == Driver::Mainline {
                rig.excuse_mainline();
            }
            costs
        })
    };
    let (ours, mainline) = (clocks(Driver::Ours), clocks(Driver::Mainline));
    for ((workload, ours), mainline) in console::WORKLOADS.iter().zip(ours).zip(mainline) {
        assert!(
            ours as f64 <= workload.limit * mainline as f64,
            "{}: {ours} beside {mainline}",
            workload.name
        );
    }
}
