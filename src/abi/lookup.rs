//! Finding an exported function by name. Every door's `GetProcAddress` finds the functions of all of them.

use std::ffi::c_void;

use super::{egl, glx, osmesa, shims};
use crate::client::{Address, Kept};
use crate::host::guard;

/// The functions of one module, by name.
pub type Finder = fn(&[u8]) -> Option<*const c_void>;

/// Defines `find`, a [`Finder`] for the functions named.
macro_rules! exports {
    ($($name:ident)*) => {
        pub fn find(name: &[u8]) -> Option<*const std::ffi::c_void> {
            const FUNCTIONS: &[*const std::ffi::c_void] = &[$($name as _),*];
            let names = concat!($(stringify!($name), " "),*).split_terminator(' ');
            names.zip(FUNCTIONS).find(|(known, _)| known.as_bytes() == name).map(|(_, &function)| function)
        }
    };
}

/// Null for a name that is null or unknown.
pub fn proc_address(name: Kept) -> Address {
    let find = || {
        let name = name.text().ok()?;
        let finders: &[Finder] = match name {
            [b'g', b'l', b'X', ..] => glx::FINDERS,
            [b'g', b'l', ..] => &[shims::lookup],
            [b'e', b'g', b'l', ..] => egl::FINDERS,
            _ => &[osmesa::find],
        };
        finders.iter().find_map(|find| find(name))
    };
    Address(guard::contain(find).flatten().map_or(0, |function| function as usize))
}
