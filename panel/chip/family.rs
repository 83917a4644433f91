// SPDX-License-Identifier: GPL-2.0-only

//! The controllers, each a row of data.
//!
//! docs/panels.md names the chips whose data sheets were not available. Their rows follow their
//! nearest relatives and other drivers' behaviour.

pub(crate) mod colour;
pub(crate) mod grey;
pub(crate) mod grey160;
pub(crate) mod sino_wealth;
pub(crate) mod solomon_mono;
