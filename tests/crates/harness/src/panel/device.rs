// SPDX-License-Identifier: GPL-2.0-only

//! A panel's device in the guest, and the controllers around it.

use super::Panel;
use crate::board::{tree, Pin};
use crate::rig::must;
use crate::{Card, Fault, Fbdev, Supply};

impl<'rig> Panel<'rig> {
    /// For example `0-003c` or `spi1.0`.
    pub fn device_name(&self) -> String {
        self.site.device_name()
    }

    /// The path of something in the device's sysfs folder.
    pub fn sysfs(&self, name: &str) -> String {
        let (bus, device) = (self.site.wiring.bus.subsystem(), self.device_name());
        format!("/sys/bus/{bus}/devices/{device}/{name}")
    }

    /// The path of an attribute of the panel's backlight.
    pub fn backlight(&self, attribute: &str) -> String {
        format!("/sys/class/backlight/{}/{attribute}", self.device_name())
    }

    /// The number of its reset line in the bus log.
    pub fn reset_line(&self) -> u16 {
        self.site.line(Pin::Reset)
    }

    pub fn is_bound(&self) -> bool {
        // The link alone is also there during a probe that will fail, as one in the background may.
        let has = |folder| !self.rig.list(&self.sysfs(folder)).is_empty();
        has("driver") && has("drm")
    }

    /// Has the loaded driver probe the device, and says whether it bound.
    #[track_caller]
    pub fn probe(&self) -> bool {
        let bus = self.site.wiring.bus.subsystem();
        let path = format!("/sys/bus/{bus}/drivers_probe");
        self.rig.write(&path, self.device_name());
        self.is_bound()
    }

    #[track_caller]
    pub fn bind(&self) {
        assert!(self.probe(), "the driver did not bind to {self}");
    }

    #[track_caller]
    pub fn unbind(&self) {
        self.rig
            .write(&self.sysfs("driver/unbind"), self.device_name());
    }

    /// Applies the overlay of a panel that is [`in_overlay`](crate::Wiring::in_overlay).
    /// [`Rig::remove_overlay`](crate::Rig::remove_overlay) takes it away again.
    #[track_caller]
    pub fn add_node(&self) {
        let applied = self.rig.apply_overlay(&tree::panel(&self.site));
        must(applied, "apply", "the overlay");
    }

    /// For example `/dev/dri/card0`.
    #[track_caller]
    pub fn card_path(&self) -> String {
        format!("/dev/dri/{}", self.child("drm", "card"))
    }

    #[track_caller]
    pub fn open_card(&self) -> Card<'rig> {
        let path = self.card_path();
        must(Card::open(self.rig, &path), "open", &path)
    }

    #[track_caller]
    pub fn fbdev(&self) -> Fbdev<'rig> {
        Fbdev::open(self.rig, &self.child("graphics", "fb"))
    }

    /// Sets what fails from now on, on all of the panel's I2C or SPI bus.
    #[track_caller]
    pub fn set_fault(&self, fault: Fault) {
        let Fault {
            skip,
            count,
            gap,
            keep,
        } = fault;
        let path = format!("/sys/devices/platform/{}/fault", self.site.bus_node());
        self.rig
            .write(&path, format!("{skip} {count} {gap} {keep}"));
    }

    /// Makes a supply fail to come on, or mends it.
    #[track_caller]
    pub fn set_supply_broken(&self, supply: Supply, broken: bool) {
        self.set_supply_attribute(supply, "broken", broken);
    }

    /// Has another device enable a supply, or disable it again.
    #[track_caller]
    pub fn set_supply_neighbour(&self, supply: Supply, on: bool) {
        self.set_supply_attribute(supply, "neighbour", on);
    }

    #[track_caller]
    fn set_supply_attribute(&self, supply: Supply, name: &str, value: bool) {
        let path = format!(
            "/sys/devices/platform/{}/{name}",
            self.site.supply_node(supply)
        );
        self.rig.write(&path, u8::from(value).to_string());
    }

    /// Removes the panel's I2C or SPI controller, or brings it back.
    #[track_caller]
    pub fn set_bus_present(&self, present: bool) {
        let kind = self.site.wiring.bus.subsystem();
        self.set_present(kind, &self.site.bus_node(), present);
    }

    /// Removes the panel's GPIO chip, or brings it back. Without it, a probe must defer.
    #[track_caller]
    pub fn set_gpios_present(&self, present: bool) {
        self.set_present("gpio", &self.site.gpio_node(Pin::Reset), present);
    }

    /// Removes a supply's regulator, or brings it back. Without it, a probe must defer.
    #[track_caller]
    pub fn set_supply_present(&self, supply: Supply, present: bool) {
        self.set_present("supply", &self.site.supply_node(supply), present);
    }

    #[track_caller]
    fn set_present(&self, kind: &str, device: &str, present: bool) {
        let verb = if present { "bind" } else { "unbind" };
        let path = format!("/sys/bus/platform/drivers/testbus-{kind}/{verb}");
        self.rig.write(&path, device);
    }

    #[track_caller]
    fn child(&self, class: &str, prefix: &str) -> String {
        let mut names = self.rig.list(&self.sysfs(class)).into_iter();
        match names.find(|name| name.starts_with(prefix)) {
            Some(name) => name,
            None => panic!("{self} has no {class} device"),
        }
    }
}
