// SPDX-License-Identifier: GPL-2.0-only

//! An output that several of our devices take turns to drive.
//!
//! gpiolib's two ways to share a line do not serve. With `GPIOD_FLAGS_BIT_NONEXCLUSIVE`, the first
//! user to leave frees the line under the others; and `gpio-shared-proxy` is not in every kernel,
//! nor for nodes that come after boot. So the first device requests the line, the others find it
//! here by its cells in the device tree, and the last one releases it.

use super::line::{Line, Output};
use crate::abstractions::bindings;
use kernel::{
    device::Device,
    new_mutex,
    prelude::*,
    sync::{Arc, Mutex},
};

/// Bit 0 of a specifier's last cell.
const GPIO_ACTIVE_LOW: u32 = 1;

/// A controller's phandle, and the one or two cells that pick its line.
type Place = [u32; 3];

/// What a device tree says of a line.
#[derive(Clone, Copy)]
pub(crate) struct Specifier {
    place: Place,
    active_low: bool,
}

impl Specifier {
    /// Gives `None` unless the property is a phandle, one or two cells, and the flags.
    pub(crate) fn read(device: &Device, property: &CStr) -> Result<Option<Self>> {
        let Some(node) = device.fwnode().filter(|node| node.is_of_node()) else {
            return Ok(None);
        };
        let count = node.property_count_elem::<u32>(property).unwrap_or(0);
        if count == 0 {
            return Ok(None);
        }
        let cells = node.property_read_array_vec(property, count)?.optional();
        let (place, flags) = match cells.as_deref() {
            Some(&[controller, line, flags]) => ([controller, 0, line], flags),
            Some(&[controller, bank, line, flags]) => ([controller, bank, line], flags),
            _ => return Ok(None),
        };
        let active_low = flags & GPIO_ACTIVE_LOW != 0;
        Ok(Some(Self { place, active_low }))
    }
}

struct Entry {
    place: Place,
    output: Arc<Mutex<Output>>,
    users: usize,
}

type Entries = KVec<Option<Entry>>;

/// Runs `action` on the module's list of lines, under its lock.
fn with_entries<T>(action: impl FnOnce(&mut Entries) -> T) -> T {
    static mut ENTRIES: Entries = KVec::new();

    let entries = &raw mut ENTRIES;
    // SAFETY: The lock is static, and this thread unlocks it. Only its holder touches `ENTRIES`,
    // whose contents are `Send`, and the reference cannot outlive `action`.
    unsafe {
        bindings::ssd13xx_lock_shared_lines();
        let result = action(&mut *entries);
        bindings::ssd13xx_unlock_shared_lines();
        result
    }
}

fn slot_of(entries: &mut Entries, place: Place) -> Option<&mut Option<Entry>> {
    entries
        .iter_mut()
        .find(|slot| slot.as_ref().is_some_and(|entry| entry.place == place))
}

/// One of the `users` of an entry.
struct User(Place);

impl Drop for User {
    fn drop(&mut self) {
        with_entries(|entries| {
            if let Some(slot) = slot_of(entries, self.0) {
                // Released under the lock, so that a probe finds the line either listed or free.
                slot.take_if(|entry| {
                    entry.users -= 1;
                    entry.users == 0
                });
            }
            if entries.iter().all(Option::is_none) {
                // Nothing frees a static when the module goes.
                *entries = KVec::new();
            }
        });
    }
}

/// One device's use of a line, which rests inactive.
pub(crate) struct SharedOutput {
    // Dropped before `_user`, which leaves the list with the last reference.
    output: Arc<Mutex<Output>>,
    _user: Option<User>,
    flagged_active_low: bool,
    /// Our active level is the descriptor's inactive one.
    inverted: bool,
}

impl SharedOutput {
    /// Gets the line in `<name>-gpios`, if there is one. Without a `specifier` it is not shared.
    /// Unless `obeys_flag`, it is active high whatever the flag says.
    pub(crate) fn get(
        device: &Device,
        name: &CStr,
        specifier: Option<Specifier>,
        obeys_flag: bool,
    ) -> Result<Option<Self>> {
        let Some(Specifier { place, active_low }) = specifier else {
            return Self::request(device, name, obeys_flag);
        };
        with_entries(|entries| {
            if let Some(Some(entry)) = slot_of(entries, place) {
                entry.users += 1;
                return Ok(Some(Self {
                    inverted: (active_low && obeys_flag) != entry.output.lock().0.is_active_low(),
                    output: entry.output.clone(),
                    _user: Some(User(place)),
                    flagged_active_low: active_low,
                }));
            }
            let Some(mut first) = Self::request(device, name, obeys_flag)? else {
                return Ok(None);
            };
            let entry = Some(Entry {
                place,
                output: first.output.clone(),
                users: 1,
            });
            match entries.iter_mut().find(|slot| slot.is_none()) {
                Some(slot) => *slot = entry,
                None => entries.push(entry, GFP_KERNEL)?,
            }
            first._user = Some(User(place));
            Ok(Some(first))
        })
    }

    fn request(device: &Device, name: &CStr, obeys_flag: bool) -> Result<Option<Self>> {
        let Some(line) = Line::request(device, name)? else {
            return Ok(None);
        };
        let flagged_active_low = line.is_active_low();
        let inverted = flagged_active_low && !obeys_flag;
        let output = line.into_output(inverted)?;
        Ok(Some(Self {
            output: Arc::pin_init(new_mutex!(output), GFP_KERNEL)?,
            _user: None,
            flagged_active_low,
            inverted,
        }))
    }

    pub(crate) fn is_flagged_active_low(&self) -> bool {
        self.flagged_active_low
    }

    /// Keeps the line at one level, and the other users waiting, for the whole of `action`.
    pub(crate) fn hold(&self, active: bool, action: impl FnOnce() -> Result) -> Result {
        let mut output = self.output.lock();
        output.set(active != self.inverted)?;
        let result = action();
        match active {
            true => result.and(output.set(self.inverted)),
            false => result,
        }
    }
}
