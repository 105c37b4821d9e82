//! The library, opened as a program would open it, with a context current.

use std::ffi::{CStr, CString, c_char, c_void};
use std::mem::transmute_copy;
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::ptr::null_mut;

pub const SIDE: usize = 64;

type Pointer = *mut c_void;

/// `TileglOptions`.
#[repr(C)]
struct Options {
    size: [u32; 2],
    samples: u32,
    flags: u32,
    share: Pointer,
}

pub struct Library {
    handle: Pointer,
    context: Pointer,
}

/// Calls a function of the library, whose parameters have the types given here.
macro_rules! call {
    ($library:expr, $name:literal($($value:expr => $param:ty),*) $(-> $result:ty)?) => {
        transmute_copy::<Pointer, unsafe extern "C" fn($($param),*) $(-> $result)?>(&$library.symbol($name)?)($($value),*)
    };
}

/// # Safety
/// The pointer must be null, or point to text that ends in NUL.
unsafe fn text(pointer: *const c_char) -> String {
    // SAFETY: the caller promises it.
    if pointer.is_null() { String::new() } else { unsafe { CStr::from_ptr(pointer) }.to_string_lossy().into_owned() }
}

impl Library {
    /// `flags` are those of `TileglOptions`.
    pub fn open(file: &Path, flags: u32) -> Result<Library, String> {
        let file = CString::new(file.as_os_str().as_bytes()).map_err(|error| error.to_string())?;
        let options = Options { size: [SIDE as u32; 2], samples: 0, flags, share: null_mut() };
        // SAFETY: the name ends in NUL, and the types are those of tilegl.h.
        unsafe {
            let mut library = Library { handle: libc::dlopen(file.as_ptr(), libc::RTLD_NOW), context: null_mut() };
            if library.handle.is_null() {
                return Err(text(libc::dlerror()));
            }
            let context = &raw mut library.context;
            library.check(
                call!(library, c"tilegl_create_context"(&options => &Options, context => *mut Pointer) -> i32),
            )?;
            library.check(call!(library, c"tilegl_make_current"(library.context => Pointer) -> i32))?;
            Ok(library)
        }
    }

    fn symbol(&self, name: &CStr) -> Result<Pointer, String> {
        // SAFETY: the library is never closed.
        let found = unsafe { libc::dlsym(self.handle, name.as_ptr()) };
        if found.is_null() { Err(format!("the library has no {name:?}")) } else { Ok(found) }
    }

    fn check(&self, status: i32) -> Result<(), String> {
        // SAFETY: the type is that of tilegl.h, and the message ends in NUL.
        if status == 0 { Ok(()) } else { Err(unsafe { text(call!(self, c"tilegl_error_message"() -> *const c_char)) }) }
    }

    pub fn string(&self, name: u32) -> Result<String, String> {
        // SAFETY: the type is that of gl.h, and the result is null or ends in NUL.
        Ok(unsafe { text(call!(self, c"glGetString"(name => u32) -> *const c_char)) })
    }

    /// The first value of a state that has at most sixteen.
    pub fn integer(&self, name: u32) -> Result<i32, String> {
        let mut values = [0; 16];
        // SAFETY: the type is that of gl.h, and there is room for the values.
        unsafe { call!(self, c"glGetIntegerv"(name => u32, values.as_mut_ptr() => *mut i32)) };
        Ok(values[0])
    }

    /// The rectangle is two corners in normalised device coordinates.
    pub fn draw_rectangle(&self, color: [u8; 4], rectangle: [f32; 4]) -> Result<(), String> {
        // SAFETY: the types are those of gl.h, and the arrays have the lengths that the commands read.
        unsafe {
            call!(self, c"glColor4ubv"(color.as_ptr() => *const u8));
            call!(self, c"glRectfv"(rectangle.as_ptr() => *const f32, rectangle[2..].as_ptr() => *const f32));
        }
        Ok(())
    }

    /// Top row first.
    pub fn pixels(&self) -> Result<Vec<[u8; 4]>, String> {
        let mut pixels = vec![[0; 4]; SIDE * SIDE];
        let (out, size) = (pixels.as_flattened_mut().as_mut_ptr(), size_of_val(&*pixels));
        // SAFETY: the type is that of tilegl.h, and `size` is the room at `out`.
        let status = unsafe {
            call!(self, c"tilegl_read_pixels"(self.context => Pointer, out => *mut u8, size => usize) -> i32)
        };
        self.check(status).map(|()| pixels)
    }
}
