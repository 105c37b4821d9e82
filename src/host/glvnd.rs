//! Keeps a libglvnd in the process in step with the context that is current.
//!
//! A program can reach us both directly and through libglvnd, such as when it opens one library by name and another by its
//! path. libglvnd only knows the displays and contexts that came through it. Left alone, it would refuse other displays, its GL
//! functions would do nothing in other contexts, and it would skip a request for the context that it believes to be current.

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::mem::transmute;
use std::ptr::null;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};

use tilegl_system::report::VENDOR_FILE;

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
    /// A front that we have asked to catch up.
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

static TABLE: OnceLock<Table> = OnceLock::new();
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

/// Runs a front's request for a display or a context. `None` if it only follows what we have done already.
pub fn serve_front<T>(body: impl FnOnce() -> T) -> Option<T> {
    (CALLER.get() != Caller::Echo).then(|| called_by(Caller::Front, body))
}

/// Runs `body` unless libglvnd is the caller, and knows already.
fn echo(body: impl FnOnce() -> Option<()>) {
    if CALLER.get() == Caller::Program {
        look_around();
        called_by(Caller::Echo, body);
    }
}

/// The program has been given a display of EGL.
pub fn note_display(display: usize) {
    echo(|| introduce(display));
}

/// This thread has another context now, or none. `egl` is the arguments of `eglMakeCurrent`, if that made it so.
pub fn note_switch(has_context: bool, egl: Option<[usize; 4]>) {
    echo(|| {
        GLX.let_go();
        egl.and_then(|handles| introduce(handles[0]).and_then(|()| EGL.set_current(handles))).or_else(|| EGL.let_go());
        TABLE.get().filter(|_| has_context)?.select()
    });
}

/// libEGL asks its vendors for the display of a platform that none has, and we answer with this one.
fn introduce(display: usize) -> Option<()> {
    const NO_PLATFORM: u32 = 1;
    let get = EGL.function(c"eglGetPlatformDisplay")?;
    // SAFETY: the type is that of EGL.
    let get = unsafe { transmute::<*mut c_void, extern "C" fn(u32, usize, usize) -> usize>(get) };
    (get(NO_PLATFORM, display, 0) == display).then_some(())
}

/// Finds the parts of libglvnd that have been loaded since the last time.
fn look_around() {
    static LAST_LOOK: AtomicU64 = AtomicU64::new(0);
    let generation = loaded::generation();
    if generation == LAST_LOOK.load(Ordering::Acquire) {
        return;
    }
    let files = loaded::files();
    let named = |name: &'static [u8]| {
        files.iter().filter(move |file| file.to_bytes().windows(name.len()).any(|part| part == name))
    };
    if TABLE.get().is_none() {
        named(b"/libGLdispatch.so").find_map(|file| Table::new(Loaded::named(file)?)).map(|table| TABLE.set(table));
    }
    // libEGL loads its vendors when it is first asked something. That must not bring in another driver.
    let selected = std::env::var_os("__EGL_VENDOR_LIBRARY_FILENAMES").unwrap_or_default();
    if selected.to_str().is_some_and(|files| files.ends_with(VENDOR_FILE) && !files.contains(':')) {
        let fronts = named(b"/libEGL.so").filter_map(|file| Loaded::named(file));
        for front in fronts.filter(|front| front.symbol(c"__glDispatchInit").is_some()) {
            const EGL_EXTENSIONS: c_int = 0x3055;
            // SAFETY: the type is that of EGL.
            let ask = |query| unsafe { transmute::<*mut c_void, extern "C" fn(usize, c_int) -> usize>(query) };
            front.symbol(c"eglQueryString").map(|query| ask(query)(0, EGL_EXTENSIONS));
        }
    }
    LAST_LOOK.store(generation, Ordering::Release);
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

    fn set_current(&self, [display, draw, read, context]: [usize; 4]) -> Option<()> {
        type MakeCurrent = extern "C" fn(usize, usize, usize, usize) -> u32;
        // SAFETY: the type is that of EGL and of GLX alike.
        let make_current = unsafe { transmute::<*mut c_void, MakeCurrent>(self.function(self.make_current)?) };
        (make_current(display, draw, read, context) != 0).then_some(())
    }

    fn let_go(&self) -> Option<()> {
        // SAFETY: the type is that of EGL and of GLX alike.
        let display =
            unsafe { transmute::<*mut c_void, extern "C" fn() -> usize>(self.function(self.current_display)?) }();
        (display != 0).then(|| self.set_current([display, 0, 0, 0]))?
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
