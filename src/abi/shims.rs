//! Every GL command as an exported function. `build.rs` writes them.
//!
//! Each one is unsafe for the same reason, that its pointers must be what the specification asks for, and passes that
//! promise on to the types of `client`.

#![allow(unsafe_op_in_unsafe_fn)]

use std::ffi::{CStr, c_void};

use super::dispatch::{enter, enter_vertex, unsupported};
use crate::client::{Address, Boolean, Fixed, Half, In, Kept, KeptMut, Out, Pointers};
use crate::gl::{Command, Extension, Offer, Since};

include!(concat!(env!("OUT_DIR"), "/shims.rs"));

/// The function of any command in the registry.
pub fn lookup(name: &[u8]) -> Option<*const c_void> {
    let name_of = |&(start, len, _): &(u32, u32, _)| &NAMES.as_bytes()[start as usize..][..len as usize];
    ENTRIES.binary_search_by_key(&name, name_of).ok().map(|index| ENTRIES[index].2)
}

/// Every result fits in a word, so one entry function serves all commands.
trait ToBits {
    fn to_bits(self) -> usize;
}

trait FromBits {
    fn from_bits(bits: usize) -> Self;
}

macro_rules! conversions {
    ($($from:ty: |$value:pat_param| $bits:expr),*; $($to:ty: |$word:pat_param| $result:expr),*) => {
        $(impl ToBits for $from {
            fn to_bits(self) -> usize {
                let $value = self;
                $bits
            }
        })*
        $(impl FromBits for $to {
            fn from_bits($word: usize) -> Self {
                $result
            }
        })*
    };
}

conversions!(
    bool: |value| value.into(),
    u32: |value| value as usize,
    i32: |value| value as usize,
    Address: |value| value.0,
    &'static CStr: |value| value.as_ptr() as usize;
    (): |_| (),
    Boolean: |bits| Boolean(bits as u8),
    u16: |bits| bits as u16,
    u32: |bits| bits as u32,
    i32: |bits| bits as i32,
    u64: |bits| bits as u64,
    isize: |bits| bits as isize,
    f32: |bits| bits as f32,
    Address: |bits| Address(bits),
    *const u8: |bits| bits as *const u8
);
