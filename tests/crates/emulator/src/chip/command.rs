// SPDX-License-Identifier: GPL-2.0-only

//! One row of a chip's command table.

use crate::registers::Registers;
use std::fmt;

/// The values that one argument may take.
#[derive(Clone, Copy)]
pub(crate) enum Allowed {
    Any,
    Range(u8, u8),
    OneOf(&'static [u8]),
    /// The first value, with any of the second's bits set.
    Bits(u8, u8),
    Rule(&'static str, fn(u8) -> bool),
}

impl Allowed {
    pub fn allows(self, value: u8) -> bool {
        match self {
            Self::Any => true,
            Self::Range(least, most) => (least..=most).contains(&value),
            Self::OneOf(values) => values.contains(&value),
            Self::Bits(fixed, free) => value & !free == fixed,
            Self::Rule(_, holds) => holds(value),
        }
    }
}

impl fmt::Display for Allowed {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Any => write!(f, "any value"),
            Self::Range(least, most) => write!(f, "{least:02X} to {most:02X}"),
            Self::OneOf(values) => write!(f, "one of {values:02X?}"),
            Self::Bits(fixed, free) => write!(f, "{fixed:02X} plus bits of {free:02X}"),
            Self::Rule(text, _) => f.write_str(text),
        }
    }
}

/// Which rules a command falls under, beyond those for its arguments.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Role {
    Setting,
    Nop,
    Display,
    Pump,
    PumpWhileAsleep,
    Lock,
    Addressing,
    Portrait,
    Rotation,
    Multiplex,
    StartLine,
    ColumnWindow,
    RowWindow,
    ColumnPointer,
    RowPointer,
    WriteRam,
    ScrollSetup,
    ScrollSwitch,
    Shift,
    NotModelled,
}

/// Given the opcode and the arguments, which may be out of range.
pub(crate) type Effect = fn(&mut Registers, u8, &[u8]);

pub(crate) type JointRule = (&'static str, fn(&[u8]) -> bool);

#[derive(Clone, Copy)]
pub(crate) struct Command {
    pub first: u8,
    pub last: u8,
    pub arguments: &'static [Allowed],
    /// Pairs of arguments that are a start and an end.
    pub spans: &'static [(usize, usize)],
    /// A rule for the arguments together, and a test of it.
    pub rule: Option<JointRule>,
    /// The arguments that a reset stands for.
    pub reset: &'static [u8],
    pub role: Role,
    pub effect: Effect,
}

/// A setting that is remembered, and by itself changes nothing on the glass.
pub(super) const fn op(opcode: u8, arguments: &'static [Allowed]) -> Command {
    Command {
        first: opcode,
        last: opcode,
        arguments,
        spans: &[],
        rule: None,
        reset: &[],
        role: Role::Setting,
        effect: |_, _, _| {},
    }
}

/// A run of opcodes without arguments.
pub(super) const fn ops(first: u8, last: u8) -> Command {
    op(first, &[]).through(last)
}

pub(super) const fn nop(opcode: u8) -> Command {
    op(opcode, &[]).role(Role::Nop)
}

pub(super) const fn not_modelled(opcode: u8, arguments: &'static [Allowed]) -> Command {
    op(opcode, arguments).role(Role::NotModelled)
}

impl Command {
    pub(super) const fn through(self, last: u8) -> Self {
        Self { last, ..self }
    }

    pub(super) const fn taking(self, arguments: &'static [Allowed]) -> Self {
        Self { arguments, ..self }
    }

    pub(super) const fn spans(self, spans: &'static [(usize, usize)]) -> Self {
        Self { spans, ..self }
    }

    pub(super) const fn rule(self, rule: JointRule) -> Self {
        Self {
            rule: Some(rule),
            ..self
        }
    }

    pub(super) const fn reset(self, reset: &'static [u8]) -> Self {
        Self { reset, ..self }
    }

    pub(super) const fn role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    pub(super) const fn does(self, effect: Effect) -> Self {
        Self { effect, ..self }
    }
}
