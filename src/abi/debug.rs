//! Calling the application's debug callback.

use std::ffi::{c_char, c_void};

use crate::gl::{Context, Message};
use crate::host::{current, guard};

type Function = unsafe extern "C" fn(u32, u32, u32, u32, i32, *const c_char, *const c_void);

/// Runs once a command has let go of its context, so the callback has the host's floating-point mode and may call GL.
#[cold]
pub fn deliver() {
    let Some((callback, messages)) = guard::contain_command(|| current::with(Context::take_news)).flatten() else {
        return;
    };
    // SAFETY: the application gave this address to `glDebugMessageCallback` as a `GLDEBUGPROC`, or as null.
    let Some(function) = (unsafe { std::mem::transmute::<usize, Option<Function>>(callback.function.address().0) })
    else {
        return;
    };
    for Message { source, ty, id, severity, text } in messages {
        // SAFETY: the arguments are those of a `GLDEBUGPROC`, and the text ends with a NUL and outlives the call.
        unsafe {
            function(source, ty, id, severity, text.len() as i32 - 1, text.as_ptr().cast(), callback.user_data.0 as _)
        };
    }
}
