//! Asking the loader what is in the process.

use std::ffi::{CStr, CString, c_int, c_void};

/// A library that is loaded already. Holding this keeps it so.
#[derive(Clone, Copy)]
pub struct Loaded(usize);

impl Loaded {
    pub fn named(name: &CStr) -> Option<Loaded> {
        // SAFETY: the name ends in NUL, and nothing new is loaded.
        let handle = unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) };
        (!handle.is_null()).then_some(Loaded(handle as usize))
    }

    pub fn symbol(self, name: &CStr) -> Option<*mut c_void> {
        // SAFETY: the library is never closed, and the name ends in NUL.
        Some(unsafe { libc::dlsym(self.0 as *mut c_void, name.as_ptr()) }).filter(|found| !found.is_null())
    }
}

/// The file that an address belongs to, by the name that it was opened with.
pub fn file_at(address: usize) -> Option<CString> {
    // SAFETY: the structure is plain data, and the loader's names end in NUL.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        let found = libc::dladdr(address as *const _, &mut info) != 0 && !info.dli_fname.is_null();
        found.then(|| CStr::from_ptr(info.dli_fname).to_owned())
    }
}

/// Calls `visit` with each file, and with how many were ever loaded, until it returns true.
fn search(mut visit: &mut dyn FnMut(&CStr, u64) -> bool) {
    unsafe extern "C" fn each(info: *mut libc::dl_phdr_info, _size: usize, visit: *mut c_void) -> c_int {
        // SAFETY: the loader's entry is valid during the call, and `visit` is what `search` passed.
        unsafe {
            let name = if (*info).dlpi_name.is_null() { c"" } else { CStr::from_ptr((*info).dlpi_name) };
            (*visit.cast::<&mut dyn FnMut(&CStr, u64) -> bool>())(name, (*info).dlpi_adds).into()
        }
    }
    // SAFETY: `each` takes the pointer for what it is.
    unsafe { libc::dl_iterate_phdr(Some(each), (&raw mut visit).cast()) };
}

/// It grows whenever a library is loaded.
pub fn generation() -> u64 {
    let mut generation = 0;
    search(&mut |_, count| {
        generation = count;
        true
    });
    generation
}

pub fn files() -> Vec<CString> {
    let mut files = Vec::new();
    search(&mut |name, _| {
        files.push(name.to_owned());
        false
    });
    files
}
