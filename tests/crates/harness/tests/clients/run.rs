// SPDX-License-Identifier: GPL-2.0-only

//! `ssd13xx run`, with the unmodified luma.oled. `desktop.rs` has `add --service`.

use crate::debian::{as_user, boot, run, SIZE};
use crate::page::program;
use crate::programs::{end, sides, start_and_let_draw};
use harness::{Bus, Image, Setup, Wiring};

#[test]
fn luma_is_refused_the_bus_and_shows_the_same_picture_through_run() {
    let [through_run, _, docker] = program("Unmodified, on I2C");
    let [diff] = program("luma.oled");
    let ([unmodified, _], through_run) = (sides(&diff), as_user(&through_run));
    let panels = [
        // It only takes up bus 0.
        Wiring::new("ssd1306-128x32", &Bus::i2c()).in_overlay(),
        Wiring::new("ssd1306-128x64", &Bus::i2c()),
        Wiring::new("ssd1309-2.42", &Bus::spi()).in_overlay(),
    ];
    boot(Setup::new(panels), &["python", "luma", "command"], |rig| {
        let (panel, on_spi) = (rig.panel(1), rig.panel(2));
        rig.sh("ln -sf /usr/bin/dash /bin/sh; insmod /modules/i2c-dev.ko");
        rig.write("/root/hello.py", &unmodified);
        let refusal = run(rig, "! python3 hello.py </dev/null");
        assert!(refusal.contains("Device or resource busy"), "{refusal}");

        panel.unbind();
        let job = start_and_let_draw(rig, "python3 hello.py");
        let original = panel.chip().glass();
        assert!(panel.chip().lit());
        end(job);
        // The luma suite judges its manners.
        panel.take_violations();
        panel.bind();
        panel.show(&Image::noise(SIZE, 1));

        let job = start_and_let_draw(rig, &through_run);
        panel.expect_picture(&original);
        rig.write("/dev/tty1", "text\n");
        panel.settle();
        panel.expect_picture(&original);
        end(job);

        // Docker's daemon is outside the namespace, and follows the link itself.
        let option = docker.split(' ').find(|word| word.contains(':')).unwrap();
        let (link, _) = option.split_once(':').unwrap();
        assert_eq!(rig.sh(&format!("realpath {link}")), "/dev/i2c-2\n");

        // A bus that does not exist, of which nothing is left afterwards.
        on_spi.add_node();
        let on_bus_7 = unmodified.replace("ssd1306(", "ssd1306(i2c(port=7), ");
        let import = "from luma.core.interface.serial import i2c";
        rig.write("/root/hello.py", format!("{import}\n{on_bus_7}"));
        let options = format!("run --device {} --as-bus 7", on_spi.device_name());
        let job = start_and_let_draw(rig, &through_run.replace("run", &options));
        on_spi.expect_picture(&original);
        assert!(!rig.list("/dev").contains(&"i2c-7".into()));
        end(job);
    });
}
