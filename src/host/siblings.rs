//! Claims this library's other names when it is loaded.
//!
//! Toolkits `dlopen` names such as `libEGL.so.1`, and under `LD_PRELOAD` would get the system's library. Opening a name
//! from here searches our own directory first, finds this file, and makes the loader answer to the name from then on.

use std::ffi::{CStr, OsStr};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::MetadataExt;
use std::path::Path;

const NAMES: [&CStr; 14] = [
    c"libGL.so",
    c"libEGL.so.1",
    c"libEGL.so",
    c"libGLX.so.0",
    c"libGLX.so",
    c"libOpenGL.so.0",
    c"libOpenGL.so",
    c"libGLESv2.so.2",
    c"libGLESv2.so",
    c"libGLESv1_CM.so.1",
    c"libGLESv1_CM.so",
    c"libOSMesa.so.8",
    c"libOSMesa.so.6",
    c"libOSMesa.so",
];

fn own_path() -> Option<&'static Path> {
    // SAFETY: the structure is plain data, and the loader keeps the file's name for as long as it is loaded.
    unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        let found = libc::dladdr(own_path as *const _, &mut info) != 0 && !info.dli_fname.is_null();
        found.then(|| path(CStr::from_ptr(info.dli_fname)))
    }
}

fn path(name: &CStr) -> &Path {
    Path::new(OsStr::from_bytes(name.to_bytes()))
}

fn identity(path: &Path) -> Option<(u64, u64)> {
    path.metadata().ok().map(|file| (file.dev(), file.ino()))
}

pub fn claim_names() -> Option<()> {
    let own = own_path()?;
    let own_identity = identity(own)?;
    for name in NAMES.into_iter().filter(|name| identity(&own.with_file_name(path(name))) == Some(own_identity)) {
        // SAFETY: the name ends in NUL. Nothing new is loaded, even if the search finds another library first.
        unsafe { libc::dlopen(name.as_ptr(), libc::RTLD_LAZY | libc::RTLD_NOLOAD) };
    }
    Some(())
}
