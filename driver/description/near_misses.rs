// SPDX-License-Identifier: GPL-2.0-only

//! Warnings for properties that look like ours, but are not.

use super::node::Node;
use kernel::{c_str, prelude::*};

/// Pairs each name with the one that was probably meant.
macro_rules! unprefixed {
    ($($name:literal),* $(,)?) => {
        &[$((c_str!($name), concat!("solomon,", $name)),)*]
    };
}

const UNPREFIXED: &[(&CStr, &str)] = unprefixed![
    "page-offset",
    "col-offset",
    "com-offset",
    "segment-no-remap",
    "segment-remap",
    "com-seq",
    "com-lrremap",
    "com-invdir",
    "com-no-invdir",
    "prechargep1",
    "prechargep2",
    "dclk-div",
    "dclk-frq",
    "lookup-table",
    "area-color-enable",
    "low-power",
    "vcomh",
    "external-vcc",
    "pump-microvolt",
    "internal-iref",
    "external-iref",
    "no-vp-capacitor",
    "converter-pin",
    "grayscale-table",
    "segments-per-pixel",
    "monochrome",
    "swap-red-blue",
    "max-transfer-bytes",
    "double-buffer",
    "dim-after-sec",
    "off-after-sec",
    "orbit-interval-sec",
    "refresh-interval-ms",
    "no-heal",
    "no-acknowledge",
    "plain-writes",
    "i2c-proxy",
];

/// Zephyr's names, and other likely slips.
const OTHER_NAMES: &[(&CStr, &str)] = &[
    (c"segment-offset", "solomon,col-offset"),
    (c"display-offset", "solomon,com-offset"),
    (c"multiplex-ratio", "solomon,height"),
    (c"com-sequential", "solomon,com-seq"),
    (c"prechargep", "solomon,prechargep1 and solomon,prechargep2"),
    (c"use-internal-iref", "solomon,internal-iref"),
    (c"data-cmd-gpios", "dc-gpios"),
    (c"solomon,segment-offset", "solomon,col-offset"),
    (c"solomon,column-offset", "solomon,col-offset"),
    (c"greyscale-table", "solomon,grayscale-table"),
    (c"solomon,greyscale-table", "solomon,grayscale-table"),
    (c"solomon,double_buffer", "solomon,double-buffer"),
    (c"solomon,double-buffering", "solomon,double-buffer"),
    (c"solomon,i2c_proxy", "solomon,i2c-proxy"),
    (c"solomon,no-ack", "solomon,no-acknowledge"),
    (c"solomon,mono", "solomon,monochrome"),
    (c"chipwealth,monochrome", "solomon,monochrome"),
    (c"solomon,contrast", "default-brightness"),
    (c"solomon,rotation", "rotation"),
    (c"sinowealth,col-offset", "solomon,col-offset"),
];

/// What only a node with `buswidth` may say.
const FBTFT_NAMES: &[(&CStr, &str)] = &[
    (c"width", "solomon,width"),
    (c"height", "solomon,height"),
    (c"sinowealth,width", "solomon,width"),
    (c"sinowealth,height", "solomon,height"),
    (c"sinowealth,page-offset", "solomon,page-offset"),
    (c"rotate", "rotation"),
    (c"gamma", "solomon,grayscale-table"),
    (c"bgr", "solomon,swap-red-blue"),
];

pub(super) fn warn(node: &Node<'_>, is_fbtft: bool) {
    let foreign = if is_fbtft { &[] } else { FBTFT_NAMES };
    for (name, meant) in [UNPREFIXED, OTHER_NAMES, foreign].into_iter().flatten() {
        if node.has(name) {
            (node.warn)(fmt!("{name} is ignored; did you mean {meant}?"));
        }
    }
}
