//! Why a call of EGL, GLX or OSMesa failed, for `TILEGL_LOG` and EGL's debug callback.

use std::fmt::{self, Display};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::settings::{SETTINGS, print_line};

/// The error that the program gets, and what was asked and is on offer.
#[derive(Debug)]
pub struct Refusal<Code> {
    pub code: Code,
    /// Empty unless it will be read.
    pub reason: String,
}

static KEEPS_REASONS: AtomicBool = AtomicBool::new(false);

/// Whether anything but the log wants them.
pub fn keep_reasons(keeps: bool) {
    KEEPS_REASONS.store(keeps, Ordering::Relaxed);
}

impl<Code> Refusal<Code> {
    pub fn new(code: Code, reason: fmt::Arguments) -> Refusal<Code> {
        let is_read = SETTINGS.log || KEEPS_REASONS.load(Ordering::Relaxed);
        Refusal { code, reason: if is_read { reason.to_string() } else { String::new() } }
    }

    pub fn with_code<Other>(self, code: Other) -> Refusal<Other> {
        Refusal { code, reason: self.reason }
    }

    pub fn log(&self, function: &str, outcome: impl Display) {
        log(function, format_args!("{outcome}: {}", self.reason));
    }
}

pub fn log(function: &str, reason: fmt::Arguments) {
    if SETTINGS.log {
        print_line(format_args!("{function}: {reason}"));
    }
}

macro_rules! refusal {
    ($code:expr, $($reason:tt)+) => {
        $crate::window::refusal::Refusal::new($code, format_args!($($reason)+))
    };
}

/// Returns a refusal from the function unless the condition holds.
macro_rules! require {
    ($holds:expr, $code:expr, $($reason:tt)+) => {
        if !$holds {
            return Err($crate::window::refusal::refusal!($code, $($reason)+));
        }
    };
}

pub(crate) use {refusal, require};

/// The names of an API's enums, in the order of their values.
pub type Names = &'static [(i32, &'static str)];

/// An enum's name, or its number if it has none.
pub fn name(names: Names, value: i32) -> String {
    names.binary_search_by_key(&value, |entry| entry.0).map_or_else(|_| format!("{value:#x}"), |at| names[at].1.into())
}

/// An attribute's value. Small ones are counts or masks.
pub fn value(names: Names, value: i32) -> String {
    if value < 0x2000 { value.to_string() } else { name(names, value) }
}

pub fn listed<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
