// SPDX-License-Identifier: GPL-2.0-only

//! Reads single properties, and says exactly what is wrong with a bad one.

use crate::{
    driver::ids::Chip,
    panel::{allowed::Allowed, chip::greys::TableFlaw},
};
use kernel::{device::property::FwNode, fmt, prelude::*};

/// A source of properties.
pub(crate) trait Properties {
    /// The length in bytes; `None` if the property is absent.
    fn size(&self, name: &CStr) -> Option<usize>;
    fn cell(&self, name: &CStr) -> Option<u32>;
    fn bytes(&self, name: &CStr) -> Result<KVec<u8>>;
}

impl Properties for FwNode {
    fn size(&self, name: &CStr) -> Option<usize> {
        // Only a device tree has raw bytes. Other firmware has typed values.
        let size = || match self.is_of_node() {
            true => self.property_count_elem::<u8>(name),
            false => self.property_count_elem::<u32>(name).map(|cells| 4 * cells),
        };
        self.property_present(name).then(|| size().unwrap_or(0))
    }

    fn cell(&self, name: &CStr) -> Option<u32> {
        self.property_read(name).optional()
    }

    fn bytes(&self, name: &CStr) -> Result<KVec<u8>> {
        let len = self.property_count_elem::<u8>(name)?;
        self.property_read_array_vec(name, len)?
            .optional()
            .ok_or(EINVAL)
    }
}

/// Why a node cannot be used.
pub(crate) struct Refusal {
    property: &'static CStr,
    chip: &'static str,
    problem: Problem,
}

pub(crate) enum Problem {
    Length(usize),
    Value(u32, Allowed),
    Unreadable(Error),
    NotHexadecimal,
    /// It is none of these words.
    Word(&'static str),
    Table(TableFlaw),
    /// The grey table does not suit precharge phases of this many clocks.
    Phases(u32),
    /// The property cannot stand beside this other one.
    Conflict(&'static CStr),
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_fmt(fmt!("{} ", self.property))?;
        match self.problem {
            Problem::Length(bytes) => write!(f, "is {bytes} bytes long, but must be 4"),
            Problem::Value(value, allowed) => write!(
                f,
                "is {value}, but this {} panel takes {allowed}",
                self.chip
            ),
            Problem::Unreadable(error) => write!(f, "cannot be read as bytes ({error:?})"),
            Problem::NotHexadecimal => f.write_str("must hold hexadecimal numbers up to ff"),
            Problem::Word(choices) => write!(f, "must be one of the strings {choices}"),
            Problem::Table(flaw) => write!(f, "{flaw} on the {}", self.chip),
            Problem::Phases(clocks) => write!(
                f,
                "ends too low for the {}, with precharge phases of {clocks} clocks",
                self.chip
            ),
            Problem::Conflict(other) => {
                f.write_fmt(fmt!("cannot be combined with {other} on the {}", self.chip))
            }
        }
    }
}

pub(crate) struct Node<'a> {
    properties: &'a dyn Properties,
    pub(super) chip: Chip,
    pub(super) warn: &'a dyn Fn(fmt::Arguments<'_>),
}

impl<'a> Node<'a> {
    pub(crate) fn new(
        properties: &'a dyn Properties,
        chip: Chip,
        warn: &'a dyn Fn(fmt::Arguments<'_>),
    ) -> Self {
        Self {
            properties,
            chip,
            warn,
        }
    }

    /// The same node, read for another mode of its chip.
    pub(super) fn for_mode(&self, chip: Chip) -> Self {
        Self { chip, ..*self }
    }

    pub(super) fn refuse(&self, property: &'static CStr, problem: Problem) -> Refusal {
        Refusal {
            property,
            chip: self.chip.name,
            problem,
        }
    }

    pub(super) fn has(&self, name: &CStr) -> bool {
        self.properties.size(name).is_some()
    }

    /// A flag is set when it is there, whatever its value.
    pub(super) fn flag(&self, name: &CStr) -> bool {
        if self.properties.size(name) == Some(4) && self.properties.cell(name) == Some(0) {
            (self.warn)(fmt!(
                "{name} is a flag, and is set even though its value is 0"
            ));
        }
        self.has(name)
    }

    /// Whether the node has a property that the chip can use. Warns if the chip cannot.
    pub(super) fn uses(&self, name: &CStr, chip_has_it: bool) -> bool {
        if self.has(name) && !chip_has_it {
            (self.warn)(fmt!(
                "{name} does not apply to the {}, and is ignored",
                self.chip.name
            ));
        }
        self.has(name) && chip_has_it
    }

    /// What the chip has for a property, if the node has the property and the chip can use it.
    pub(super) fn feature<'c, T>(&self, name: &CStr, feature: &'c Option<T>) -> Option<&'c T> {
        self.uses(name, feature.is_some())
            .then_some(feature.as_ref()?)
    }

    /// A flag that only some chips have.
    pub(super) fn flag_if(&self, name: &CStr, chip_has_it: bool) -> bool {
        self.uses(name, chip_has_it) && self.flag(name)
    }

    /// A setting that one flag switches on and another off.
    pub(super) fn either(
        &self,
        on: &'static CStr,
        off: &'static CStr,
        default: bool,
    ) -> Result<bool, Refusal> {
        match (self.flag(on), self.flag(off)) {
            (true, true) => Err(self.refuse(on, Problem::Conflict(off))),
            (on, off) => Ok(on || (default && !off)),
        }
    }

    /// Reads a value of four bytes.
    fn read<T>(
        &self,
        name: &'static CStr,
        read: impl FnOnce() -> Option<T>,
    ) -> Result<Option<T>, Refusal> {
        let Some(size) = self.properties.size(name) else {
            return Ok(None);
        };
        let value = if size == 4 { read() } else { None };
        value
            .map(Some)
            .ok_or_else(|| self.refuse(name, Problem::Length(size)))
    }

    pub(super) fn check(
        &self,
        name: &'static CStr,
        value: u32,
        allowed: Allowed,
    ) -> Result<u32, Refusal> {
        match allowed.contains(value) {
            true => Ok(value),
            false => Err(self.refuse(name, Problem::Value(value, allowed))),
        }
    }

    pub(super) fn number(
        &self,
        name: &'static CStr,
        allowed: Allowed,
    ) -> Result<Option<u32>, Refusal> {
        let value = self.read(name, || self.properties.cell(name))?;
        value
            .map(|value| self.check(name, value, allowed))
            .transpose()
    }

    /// `T` must hold all that is `allowed`.
    pub(super) fn number_or<T: TryFrom<u32>>(
        &self,
        name: &'static CStr,
        allowed: Allowed,
        default: T,
    ) -> Result<T, Refusal> {
        let value = self.number(name, allowed)?;
        Ok(value
            .and_then(|value| value.try_into().ok())
            .unwrap_or(default))
    }

    pub(super) fn quarter_turns(&self, name: &'static CStr) -> Result<Option<u32>, Refusal> {
        let degrees = self.number(name, Allowed::OneOf(&[0, 90, 180, 270]))?;
        Ok(degrees.map(|degrees| degrees / 90))
    }

    pub(super) fn bytes(&self, name: &'static CStr) -> Result<KVec<u8>, Refusal> {
        self.properties
            .bytes(name)
            .map_err(|error| self.refuse(name, Problem::Unreadable(error)))
    }

    /// A string, which `parse` must know.
    pub(super) fn word<T>(
        &self,
        name: &'static CStr,
        choices: &'static str,
        parse: fn(&[u8]) -> Option<T>,
    ) -> Result<Option<T>, Refusal> {
        let bytes = match self.properties.size(name) {
            None => return Ok(None),
            Some(0) => KVec::new(),
            Some(_) => self.bytes(name)?,
        };
        let word = bytes.strip_suffix(&[0]).and_then(parse);
        word.map(Some)
            .ok_or_else(|| self.refuse(name, Problem::Word(choices)))
    }

    pub(super) fn four_bytes(
        &self,
        name: &'static CStr,
        allowed: Allowed,
    ) -> Result<Option<[u8; 4]>, Refusal> {
        if self.read(name, || Some(()))?.is_none() {
            return Ok(None);
        }
        let bytes = self.bytes(name)?;
        for byte in bytes.iter() {
            self.check(name, (*byte).into(), allowed)?;
        }
        Ok(bytes.first_chunk().copied())
    }
}
