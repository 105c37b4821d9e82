//! The X errors of GLX.

use super::{DISPLAYS, Display};
use crate::window::x11::XError;

/// The opcode, first event and first error on a server that has no GLX. Servers hand these out last.
const SPARE_CODES: [u8; 3] = [255, 110, 240];

/// In the order of their codes, from the extension's first.
const NAMES: [&str; 14] = [
    "GLXBadContext",
    "GLXBadContextState",
    "GLXBadDrawable",
    "GLXBadPixmap",
    "GLXBadContextTag",
    "GLXBadCurrentWindow",
    "GLXBadRenderRequest",
    "GLXBadLargeRequest",
    "GLXUnsupportedPrivateRequest",
    "GLXBadFBConfig",
    "GLXBadPbuffer",
    "GLXBadCurrentDrawable",
    "GLXBadWindow",
    "GLXBadProfileARB",
];

/// An X error, with the resource or value at fault.
#[derive(Clone, Copy, Debug)]
pub enum Error {
    Value(i32),
    Window(usize),
    Pixmap(usize),
    Font(usize),
    Match,
    Access,
    Alloc,
    Context(usize),
    ContextState,
    Drawable(usize),
    GlxPixmap(usize),
    FbConfig,
    Pbuffer(usize),
    GlxWindow(usize),
    Profile,
}

enum Code {
    Core(u8, &'static str),
    Glx(u8),
}

impl Error {
    fn code_and_resource(self) -> (Code, usize) {
        match self {
            Error::Value(value) => (Code::Core(2, "BadValue"), value as u32 as usize),
            Error::Window(id) => (Code::Core(3, "BadWindow"), id),
            Error::Pixmap(id) => (Code::Core(4, "BadPixmap"), id),
            Error::Font(id) => (Code::Core(7, "BadFont"), id),
            Error::Match => (Code::Core(8, "BadMatch"), 0),
            Error::Access => (Code::Core(10, "BadAccess"), 0),
            Error::Alloc => (Code::Core(11, "BadAlloc"), 0),
            Error::Context(id) => (Code::Glx(0), id),
            Error::ContextState => (Code::Glx(1), 0),
            Error::Drawable(id) => (Code::Glx(2), id),
            Error::GlxPixmap(id) => (Code::Glx(3), id),
            Error::FbConfig => (Code::Glx(9), 0),
            Error::Pbuffer(id) => (Code::Glx(10), id),
            Error::GlxWindow(id) => (Code::Glx(12), id),
            Error::Profile => (Code::Glx(13), 0),
        }
    }

    pub fn name(self) -> &'static str {
        match self.code_and_resource().0 {
            Code::Core(_, name) => name,
            Code::Glx(index) => NAMES[usize::from(index)],
        }
    }
}

/// For `XGetErrorText`, which error handlers call, so it asks the server nothing.
pub fn error_name(display: usize, code: i32) -> Option<&'static str> {
    let [_, _, first] = *DISPLAYS.lock().get(&display)?.codes.get()?;
    NAMES.get(usize::try_from(code.checked_sub(first.into())?).ok()?).copied()
}

impl Display {
    /// The major opcode, the first event and the first error.
    pub fn codes(&self) -> [u8; 3] {
        self.codes.get().copied().unwrap_or_else(|| {
            let codes = self.connection.extension("GLX").unwrap_or(SPARE_CODES);
            *self.codes.get_or_init(|| codes)
        })
    }

    /// `minor` is the number of the GLX request that the call stands for.
    pub fn encode(&self, error: Error, minor: u8) -> XError {
        let ([major, _, first], (code, resource)) = (self.codes(), error.code_and_resource());
        let code = match code {
            Code::Core(code, _) => code,
            Code::Glx(index) => first + index,
        };
        XError { code, major, minor, resource }
    }
}
