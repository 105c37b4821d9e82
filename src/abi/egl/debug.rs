//! EGL_KHR_debug.

use std::ffi::{CString, c_char};

use super::{ERROR, store, succeeds};
use crate::abi::attribute_list::List;
use crate::client::Out;
use crate::window::egl::debug::{self, Message, Subject};
use crate::window::egl::enums::*;

type Callback = unsafe extern "C" fn(i32, *const c_char, i32, usize, usize, *const c_char);

/// An error that is ready for the program's callback.
pub struct Report {
    message: Message,
    code: i32,
    texts: [CString; 2],
}

impl Report {
    pub fn new(code: i32, subject: Subject, function: &str, reason: &str) -> Option<Report> {
        let message = debug::message(code, subject)?;
        Some(Report { message, code, texts: [function, reason].map(|text| CString::new(text).unwrap_or_default()) })
    }

    /// No lock may be held.
    pub fn deliver(self) {
        let (Message { callback, kind, thread_label, object_label }, [function, reason]) = (self.message, self.texts);
        // SAFETY: the program gave this address as an `EGLDEBUGPROCKHR`, and the texts outlive the call.
        unsafe {
            let callback = std::mem::transmute::<usize, Callback>(callback);
            callback(self.code, function.as_ptr(), kind, thread_label, object_label, reason.as_ptr());
        }
    }
}

#[unsafe(no_mangle)]
extern "C" fn eglDebugMessageControlKHR(callback: usize, list: List<i64>) -> i32 {
    succeeds(|| debug::control(callback, &list.pairs(EGL_NONE)));
    ERROR.get()
}

#[unsafe(no_mangle)]
extern "C" fn eglQueryDebugKHR(name: i32, out: Out<usize>) -> u32 {
    succeeds(|| store(out, debug::query(name)?))
}

#[unsafe(no_mangle)]
extern "C" fn eglLabelObjectKHR(display: usize, kind: u32, object: usize, label: usize) -> i32 {
    succeeds(|| debug::set_label(display, kind as i32, object, label));
    ERROR.get()
}

exports! { eglDebugMessageControlKHR eglQueryDebugKHR eglLabelObjectKHR }
