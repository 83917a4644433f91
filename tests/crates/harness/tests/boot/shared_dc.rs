// SPDX-License-Identifier: GPL-2.0-only

//! SPI panels with one D/C line between them.

use harness::{supplies, Bus, Event, Image, Panel, Rig, Setup, Start, Wiring};

/// Short transfers that take time, so that each worker often finds the other in the middle of one.
fn slow_bus() -> Bus {
    Bus::spi().limit(64).clock(400_000).real_time()
}

fn pair(first_bus: &Bus, second_bus: &Bus) -> [Wiring; 2] {
    [
        Wiring::new("ssd1306-128x64", first_bus),
        Wiring::new("sh1106-128x64", second_bus).sharing_dc_of(0),
    ]
}

/// Has both panels draw until their transfers have mingled often, and checks every picture.
fn draw_at_once(rig: &Rig) {
    let panels = rig.panels();
    let clients: Vec<_> = (panels.iter())
        .map(|panel| panel.show(&Image::test_card(panel.size())))
        .collect();
    let (mut seed, mut turns) = (0, 0);
    rig.wait_until("the panels to send at the same time", || {
        let mut images = Vec::new();
        for (panel, (card, buffer)) in panels.iter().zip(&clients) {
            seed += 1;
            images.push(Image::noise(panel.size(), seed));
            card.draw(buffer, images.last().unwrap());
            panel.take_history();
        }
        for (card, buffer) in &clients {
            card.dirty(buffer, &[]).unwrap();
        }

        let mut senders = Vec::new();
        for (index, (panel, image)) in panels.iter().zip(&images).enumerate() {
            panel.expect_image(image);
            let times = panel.take_messages().into_iter();
            senders.extend(times.map(|(time, _)| (time, index)));
        }
        senders.sort();
        // One frame after the other would make two runs.
        turns += senders.chunk_by(|a, b| a.1 == b.1).count() - 2;
        turns >= 20
    });
}

fn dc_is_high(panel: &Panel<'_>) -> bool {
    panel.settle();
    let mut history = panel.take_history().into_iter().rev();
    let last = history.find_map(|timed| match timed.event {
        Event::Dc(high) => Some(high),
        _ => None,
    });
    last.expect("the line has not moved")
}

#[test]
fn both_draw_at_once_and_either_can_leave() {
    let bus = slow_bus();
    Setup::new(pair(&bus, &bus)).run(|rig| {
        draw_at_once(rig);
        for (leaving, staying) in [(0, 1), (1, 0)] {
            rig.panel(leaving).unbind();
            rig.panel(staying).exercise(2);
            rig.panel(leaving).bind();
            draw_at_once(rig);
        }

        // Were the line not released by the last of them, it would now be busy.
        rig.unload_driver().unwrap();
        rig.load_driver("");
        draw_at_once(rig);
    });
}

#[test]
fn they_may_be_on_two_buses_with_a_line_that_sleeps() {
    let [first, second] = pair(&slow_bus(), &slow_bus());
    Setup::new([first.sleeping_gpios(), second]).run(draw_at_once);
}

#[test]
fn the_line_rests_low_beside_a_panel_without_power() {
    let bus = slow_bus();
    let wirings = pair(&bus, &bus).map(|wiring| wiring.supplies(supplies::VDD));
    Setup::new(wirings).run(|rig| {
        let (lit, dark) = (rig.panel(0), rig.panel(1));
        let (card, buffer) = lit.show(&Image::test_card(lit.size()));
        let (dark_card, _) = dark.show(&Image::test_card(dark.size()));
        // Its power comes and goes while the other sends.
        for seed in 0..5 {
            let image = Image::noise(lit.size(), seed);
            card.update(&buffer, &image, &[]);
            dark_card.set_dpms(seed % 2 == 1).unwrap();
            lit.expect_image(&image);
        }
        dark.expect_off();
        let image = Image::test_card(lit.size());
        card.update(&buffer, &image, &[]);
        lit.expect_image(&image);
        assert!(!dc_is_high(&dark));
    });
}

#[test]
fn an_fbtft_nodes_backwards_flag_is_its_own_whichever_comes_first() {
    let bus = slow_bus();
    let node = "compatible = \"solomon,ssd1306\"; buswidth = <8>;";
    let fbtft = Wiring::with_node("ssd1306-128x64", &bus, node).gpio_flags(1, 1);
    let native = Wiring::new("sh1106-128x64", &bus).sharing_dc_of(0);
    let setup = Setup::new([fbtft, native]).start(Start::Unbound);
    setup.run(|rig| {
        rig.allow_log("spi0.0: dc-gpios should be GPIO_ACTIVE_HIGH");
        for order in [[0, 1], [1, 0]] {
            order.into_iter().for_each(|at| rig.panel(at).bind());
            draw_at_once(rig);
            rig.panels().iter().for_each(Panel::unbind);
            assert!(!dc_is_high(&rig.panel(0)));
        }
    });
}

/// Not so under `CONFIG_GPIO_SHARED`, where gpiolib shares any line that two nodes name.
#[test]
fn a_line_that_is_in_use_for_something_else_is_refused() {
    let bus = Bus::spi();
    let [first, second] = pair(&bus, &bus);
    let on_the_reset_line = second.properties("dc-gpios = <&testgpio0 8 0>;");
    let setup = Setup::new([first, on_the_reset_line]).start(Start::Unbound);
    setup.run(|rig| {
        rig.allow_log("failed with error -16");
        rig.panel(0).bind();
        assert!(!rig.panel(1).probe());
        rig.expect_log("cannot get dc-gpios");
        rig.panel(0).exercise(1);
    });
}
