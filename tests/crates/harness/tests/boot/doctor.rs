// SPDX-License-Identifier: GPL-2.0-only

//! The doctor needs Python, so its test is among the `clients` tests.
