//! Every enum of the registry.

use std::fmt;

include!(concat!(env!("OUT_DIR"), "/enums.rs"));

/// Shows an enum by name in a message.
#[derive(Clone, Copy)]
pub struct Named(pub u32);

impl fmt::Display for Named {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let position = u16::try_from(self.0).ok().and_then(|value| NAMED_VALUES.binary_search(&value).ok());
        match position {
            Some(at) => out.write_str(&NAMES[NAME_BOUNDS[at] as usize..NAME_BOUNDS[at + 1] as usize]),
            None => write!(out, "{:#x}", self.0),
        }
    }
}
