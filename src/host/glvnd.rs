//! Keeps a libglvnd in the process in step with the context that is current.
//!
//! A program can reach us both directly and through libglvnd, such as when it opens one library by name and another by its
//! path. libglvnd only knows the contexts that were made current through it. Left alone, its GL functions would do nothing in
//! any other, and it would skip a request for the context that it believes to be current.

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::transmute;
use std::ptr::null;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use super::loaded::{self, Loaded};

/// One of libglvnd's two libraries that load vendors.
pub struct Front {
    /// An address in it, or zero until it has loaded us.
    address: AtomicUsize,
    library: OnceLock<Option<Loaded>>,
    current_display: &'static CStr,
    make_current: &'static CStr,
}

pub static EGL: Front = Front::new(c"eglGetCurrentDisplay", c"eglMakeCurrent");
pub static GLX: Front = Front::new(c"glXGetCurrentDisplay", c"glXMakeContextCurrent");

#[derive(Clone, Copy, PartialEq)]
enum Caller {
    Program,
    Front,
    /// A front that we have asked to let go of its context.
    Echo,
}

/// Finds one of our GL functions, as libGLdispatch calls it.
pub type Finder = unsafe extern "C" fn(*const c_char, *mut c_void) -> usize;

/// Our table of functions in libGLdispatch.
struct Table {
    library: Loaded,
    address: usize,
    vendor: c_int,
}

static FINDER: OnceLock<Finder> = OnceLock::new();

thread_local! {
    static CALLER: Cell<Caller> = const { Cell::new(Caller::Program) };
}

pub fn set_finder(finder: Finder) {
    _ = FINDER.set(finder);
}

fn called_by<T>(caller: Caller, body: impl FnOnce() -> T) -> T {
    let outer = CALLER.replace(caller);
    let result = body();
    CALLER.set(outer);
    result
}

/// Runs a front's request to change what is current. `None` if it only follows a change that we have made already.
pub fn switch_for_front<T>(body: impl FnOnce() -> T) -> Option<T> {
    (CALLER.get() != Caller::Echo).then(|| called_by(Caller::Front, body))
}

/// This thread has another context now, or none.
pub fn note_switch(has_context: bool) {
    if CALLER.get() != Caller::Front {
        called_by(Caller::Echo, || [EGL.let_go(), GLX.let_go()]);
        has_context.then(|| Table::find()?.select());
    }
}

impl Front {
    const fn new(current_display: &'static CStr, make_current: &'static CStr) -> Front {
        Front { address: AtomicUsize::new(0), library: OnceLock::new(), current_display, make_current }
    }

    pub fn set_address(&self, address: usize) {
        self.address.store(address, Ordering::Relaxed);
    }

    pub fn function(&self, name: &CStr) -> Option<*mut c_void> {
        let address = Some(self.address.load(Ordering::Relaxed)).filter(|&address| address != 0)?;
        self.library.get_or_init(|| Loaded::named(&loaded::file_at(address)?)).as_ref()?.symbol(name)
    }

    /// It cannot be unloaded after this, so what it has given us stays valid.
    pub fn keep_loaded(&self) {
        self.function(self.current_display);
    }

    fn let_go(&self) -> Option<()> {
        let [current_display, make_current] = [self.function(self.current_display)?, self.function(self.make_current)?];
        // SAFETY: in EGL and in GLX alike, one returns a display, and the other takes that and three handles.
        unsafe {
            let display = transmute::<*mut c_void, extern "C" fn() -> usize>(current_display)();
            let make_current = transmute::<*mut c_void, extern "C" fn(usize, usize, usize, usize) -> u32>(make_current);
            (display != 0).then(|| _ = make_current(display, 0, 0, 0))
        }
    }
}

/// Calls a function of libGLdispatch, whose parameters have the types given here.
macro_rules! call {
    ($library:expr, $name:literal($($value:expr => $param:ty),*) $(-> $result:ty)?) => {
        transmute::<*mut c_void, extern "C" fn($($param),*) $(-> $result)?>($library.symbol($name)?)($($value),*)
    };
}

impl Table {
    /// The version of libGLdispatch's functions, which every release of libglvnd has had.
    const VERSION: c_int = 1;

    fn find() -> Option<&'static Table> {
        static TABLE: OnceLock<Table> = OnceLock::new();
        static LAST_SEARCH: AtomicU64 = AtomicU64::new(0);
        TABLE.get().or_else(|| {
            let generation = Some(loaded::generation()).filter(|&now| now != LAST_SEARCH.load(Ordering::Acquire))?;
            let file = loaded::files().into_iter().find(|file| file.to_bytes().ends_with(b"/libGLdispatch.so.0"));
            file.and_then(|file| Table::new(Loaded::named(&file)?)).map(|table| TABLE.set(table));
            LAST_SEARCH.store(generation, Ordering::Release);
            TABLE.get()
        })
    }

    fn new(library: Loaded) -> Option<Table> {
        // SAFETY: the types are those of this version.
        unsafe {
            (call!(library, c"__glDispatchGetABIVersion"() -> c_int) == Table::VERSION).then_some(())?;
            call!(library, c"__glDispatchInit"());
            let address = call!(library, c"__glDispatchCreateTable"(*FINDER.get()? => Finder, 0 => usize) -> usize);
            let vendor = call!(library, c"__glDispatchNewVendorID"() -> c_int);
            (address != 0).then_some(Table { library, address, vendor })
        }
    }

    /// Sends this thread's calls to us, while libglvnd goes on believing that nothing is current. So it can still make
    /// something current itself.
    fn select(&self) -> Option<()> {
        let (library, mut state) = (self.library, [0_usize; 8]);
        let slot = library.symbol(c"_glapi_tls_Current")?.cast::<usize>();
        // SAFETY: the types are those of this version, `state` is larger than its record of a thread and is let go of
        // here, and the slot is this thread's own. The table is never freed.
        unsafe {
            (call!(library, c"__glDispatchGetCurrentThreadState"() -> usize) == 0).then_some(())?;
            call!(library, c"__glDispatchCheckMultithreaded"());
            let is_made = call!(library, c"__glDispatchMakeCurrent"(
                state.as_mut_ptr() => *mut usize, self.address => usize, self.vendor => c_int, null() => *const c_void
            ) -> u8);
            (is_made != 0).then_some(())?;
            let functions = *slot;
            call!(library, c"__glDispatchLoseCurrent"());
            *slot = functions;
        }
        Some(())
    }
}
