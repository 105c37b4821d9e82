//! What libglvnd's libGL needs from `libGLX.so.0`. We have that name, so it comes here when a program opens it by its path.

#![allow(clashing_extern_declarations)]

use crate::abi::lookup::proc_address;
use crate::client::{Kept, Out};

macro_rules! table {
    ($($name:ident)*) => {
        // Only their addresses are taken.
        unsafe extern "C" {
            $(fn $name();)*
        }

        #[unsafe(no_mangle)]
        static __GLXGL_CORE_FUNCTIONS: [unsafe extern "C" fn(); [$(stringify!($name)),*].len()] = [$($name),*];
    };
}

// libGL knows each by its place.
table! {
    glXChooseFBConfig glXChooseVisual glXCopyContext glXCreateContext glXCreateGLXPixmap glXCreateNewContext
    glXCreatePbuffer glXCreatePixmap glXCreateWindow glXDestroyContext glXDestroyGLXPixmap glXDestroyPbuffer
    glXDestroyPixmap glXDestroyWindow glXGetClientString glXGetConfig glXGetCurrentContext glXGetCurrentDrawable
    glXGetCurrentReadDrawable glXGetFBConfigAttrib glXGetFBConfigs glXGetProcAddress glXGetProcAddressARB
    glXGetSelectedEvent glXGetVisualFromFBConfig glXIsDirect glXMakeContextCurrent glXMakeCurrent glXQueryContext
    glXQueryDrawable glXQueryExtension glXQueryExtensionsString glXQueryServerString glXQueryVersion glXSelectEvent
    glXSwapBuffers glXUseXFont glXWaitGL glXWaitX
}

/// libGL asks again for as long as its own copy is null. Leaving that alone saves taking its lock.
#[unsafe(no_mangle)]
extern "C" fn __glXGLLoadGLXFunction(name: Kept, _copy: Out<usize>, _lock: usize) -> usize {
    proc_address(name).0
}
