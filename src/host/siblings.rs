//! Claims this library's other names when it is loaded.
//!
//! Toolkits `dlopen` names such as `libEGL.so.1`, and under `LD_PRELOAD` would get the system's library. Opening a name
//! from here searches our own directory first, finds this file, and makes the loader answer to the name from then on.

use std::ffi::{CStr, CString, OsStr};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::MetadataExt;
use std::path::Path;

use super::loaded::{self, Loaded};

const VENDOR_NAMES: [&CStr; 2] = [c"libEGL_tilegl.so.0", c"libGLX_tilegl.so.0"];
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
/// A wheel cannot hold links. There, each name is an empty library that needs this one, and this file says so.
const MARK_OF_STAND_INS: &str = "stand-ins.txt";

fn path(name: &CStr) -> &Path {
    Path::new(OsStr::from_bytes(name.to_bytes()))
}

fn identity(path: &Path) -> Option<(u64, u64)> {
    path.metadata().ok().map(|file| (file.dev(), file.ino()))
}

pub fn claim_names() -> Option<()> {
    let own = loaded::file_at(claim_names as *const () as usize)?;
    let own = path(&own);
    // Whoever chose it as libglvnd's vendor wants libglvnd to keep the names.
    if VENDOR_NAMES.iter().any(|name| own.ends_with(path(name))) {
        return None;
    }
    let (own_identity, has_stand_ins) = (identity(own)?, own.with_file_name(MARK_OF_STAND_INS).exists());
    for name in NAMES.into_iter().chain(VENDOR_NAMES) {
        let sibling = own.with_file_name(path(name));
        if has_stand_ins {
            let sibling = CString::new(sibling.into_os_string().into_vec()).ok()?;
            // SAFETY: the name ends in NUL, and the library has no code.
            unsafe { libc::dlopen(sibling.as_ptr(), libc::RTLD_LAZY) };
        } else if identity(&sibling) == Some(own_identity) {
            Loaded::named(name);
        }
    }
    Some(())
}
