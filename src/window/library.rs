//! The window systems' own libraries, each opened on first use.

use std::ffi::{CStr, c_void};

pub type Pointer = *mut c_void;

/// Defines a table of functions, which is `None` if one is missing.
macro_rules! functions {
    ($name:ident: $table:ident, by $find:ident;
     $($library:literal: $($field:ident = $symbol:literal fn($($param:ty),*) $(-> $result:ty)?),*;)*) => {
        pub struct $table {
            $($(pub $field: unsafe extern "C" fn($($param),*) $(-> $result)?,)*)*
        }

        pub static $name: once_cell::sync::Lazy<Option<$table>> = once_cell::sync::Lazy::new(|| {
            Some($table {$($(
                // SAFETY: the type is the one that the library's header gives the symbol.
                $field: unsafe {
                    std::mem::transmute::<Pointer, unsafe extern "C" fn($($param),*) $(-> $result)?>(
                        $find($library, $symbol)?,
                    )
                },
            )*)*})
        });
    };
}

pub(super) use functions;

pub fn symbol(library: &CStr, name: &CStr) -> Option<Pointer> {
    // SAFETY: both names end in NUL, and the library is never closed.
    let found = unsafe {
        let handle = libc::dlopen(library.as_ptr(), libc::RTLD_LAZY);
        if handle.is_null() { handle } else { libc::dlsym(handle, name.as_ptr()) }
    };
    (!found.is_null()).then_some(found)
}
