// SPDX-License-Identifier: GPL-2.0-only

//! KUnit suites, which run when a module built with `CONFIG_DRM_SSD13XX_RS_KUNIT_TEST` is loaded.

mod description;
mod frames;
mod grace;
mod outage;
