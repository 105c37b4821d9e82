//! Tells a `tilegl run` that watches the program what this process has done, in lines of a file that it names.

use std::fs::File;
use std::io::Write;
use std::path::PathBuf;
use std::sync::atomic::{AtomicBool, Ordering};

use once_cell::sync::Lazy;
use tilegl_system::report::{Event, VARIABLE, is_other_driver};

use super::{guard, loaded};

static FILE: Lazy<Option<PathBuf>> = Lazy::new(|| std::env::var_os(VARIABLE).map(PathBuf::from));
static HAS_DRAWN: AtomicBool = AtomicBool::new(false);

/// Whether anybody watches. The file is not kept open, because programs close what they do not know.
pub fn tell(event: Event) -> bool {
    let write = |path| File::options().append(true).open(path)?.write_all(event.line_of_this_process().as_bytes());
    FILE.as_ref().is_some_and(|path| write(path).is_ok())
}

/// Programs may clear their environment before they draw.
pub(super) fn read_variable() {
    Lazy::force(&FILE);
}

#[inline]
pub fn note_drawing() {
    #[cold]
    fn note_first() {
        if super::current::is_bound() && !HAS_DRAWN.swap(true, Ordering::Relaxed) {
            guard::contain(|| tell(Event::Drew));
        }
    }
    if !HAS_DRAWN.load(Ordering::Relaxed) {
        note_first();
    }
}

pub(super) fn forget_parent() {
    HAS_DRAWN.store(false, Ordering::Relaxed);
}

pub(super) fn tell_other_drivers() {
    let files = FILE.iter().flat_map(|_| loaded::files()).map(|file| file.to_string_lossy().into_owned());
    files.filter(|file| is_other_driver(file)).for_each(|file| _ = tell(Event::Loaded(file)));
}
