// SPDX-License-Identifier: GPL-2.0-only

//! Buffers that are lent to another device.

use super::client::Client;
use harness::{Bus, CardRequest, Format, Image, Rig, Setup, Wiring};

const GPU: &str = "/dev/testbus-gpu";
const LET_GO: i32 = -1;

/// The first call for a descriptor maps its buffer.
fn gpu_draws(rig: &Rig, fd: i32, pixels: &[u8]) {
    rig.write(GPU, [&fd.to_le_bytes(), pixels].concat());
}

fn pixels(image: &Image) -> Vec<u8> {
    Format::Xrgb8888.encode(image, 4 * image.size().0)
}

pub fn what_a_coherent_gpu_draws_is_shown(client: &Client<'_>) {
    let (buffer, image) = (&client.front.0, &client.back.1);
    let fd = client.card.call(CardRequest::Export(buffer.id)).unwrap();
    gpu_draws(client.rig, fd, &pixels(image));
    client.card.dirty(buffer, &[]).unwrap();
    client.panel.expect_image(image);
    gpu_draws(client.rig, LET_GO, &[]);
}

#[test]
fn the_processor_draws_in_an_exported_buffer_with_no_further_ioctl() {
    let panels = [0, 1].map(|_| Wiring::new("ssd1306-128x64", &Bus::i2c()));
    let setup = Setup::new(panels).kernel_argument("swiotlb=force");
    setup.run(|rig| {
        let (panel, other) = (rig.panel(0), rig.panel(1));
        let noise = |seed| Image::noise(panel.size(), seed);
        let (card, buffer) = panel.show(&noise(1));
        let fd: i32 = card.call(CardRequest::Export(buffer.id)).unwrap();

        // The GPU's view goes stale, and must not come back over what the processor draws.
        gpu_draws(rig, fd, &[]);
        assert!(rig.try_read(GPU).unwrap() == pixels(&noise(1)));
        card.update(&buffer, &noise(2), &[]);
        panel.expect_image(&noise(2));

        // A third device reads it through the dma-buf.
        let other_card = other.open_card();
        let borrowed = other_card.borrow_buffer(fd, buffer.layout).unwrap();
        card.draw(&buffer, &noise(3));
        other_card.set_crtc(&borrowed, 0, 0).unwrap();
        other.expect_image(&noise(3));

        // The buffer outlives its panel and its GPU.
        card.draw(&buffer, &noise(4));
        panel.unbind();
        gpu_draws(rig, LET_GO, &[]);
        other_card.dirty(&borrowed, &[]).unwrap();
        other.expect_image(&noise(4));
    });
}
