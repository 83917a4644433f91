// SPDX-License-Identifier: GPL-2.0-only

//! Buffers that are lent to another device, whose view of memory is not the processor's.

use harness::{Bus, CardRequest, Format, Image, Setup, Wiring};

const GPU: &str = "/dev/testbus-gpu";

#[test]
fn an_exported_buffer_is_handed_between_the_processor_and_a_gpu() {
    let panels = [0, 1].map(|_| Wiring::new("ssd1306-128x64", &Bus::i2c()));
    let setup = Setup::new(panels).kernel_argument("swiotlb=force");
    setup.run(|rig| {
        let (panel, other) = (rig.panel(0), rig.panel(1));
        let noise = |seed| Image::noise(panel.size(), seed);
        let pixels = |seed| Format::Xrgb8888.encode(&noise(seed), 4 * 128);
        let (card, buffer) = panel.show(&noise(1));
        let fd: i32 = card.call(CardRequest::Export(buffer.id)).unwrap();
        let gpu_draws = |pixels: &[u8]| rig.write(GPU, [&fd.to_le_bytes(), pixels].concat());

        gpu_draws(&[]);
        assert!(rig.try_read(GPU).unwrap() == pixels(1));
        gpu_draws(&pixels(2));
        card.dirty(&buffer, &[]).unwrap();
        panel.expect_image(&noise(2));

        // A third device reads it through the dma-buf.
        let other_card = other.open_card();
        let borrowed = other_card.borrow_buffer(fd, buffer.layout).unwrap();
        gpu_draws(&pixels(3));
        other_card.set_crtc(&borrowed, 0, 0).unwrap();
        other.expect_image(&noise(3));

        // Its last drawing stays when the GPU lets go.
        gpu_draws(&pixels(4));
        rig.write(GPU, (-1_i32).to_le_bytes());
        card.dirty(&buffer, &[]).unwrap();
        panel.expect_image(&noise(4));

        // The buffer outlives its panel.
        gpu_draws(&pixels(5));
        panel.unbind();
        other_card.dirty(&borrowed, &[]).unwrap();
        other.expect_image(&noise(5));
        rig.write(GPU, (-1_i32).to_le_bytes());
    });
}
