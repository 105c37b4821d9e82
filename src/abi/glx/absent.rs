//! The functions of GLX extensions that we do not offer.
//!
//! The system's libGL exports them, and a program that names one would not start without it, even if it checks the
//! extension string before any call. Each one fails, and `glXGetProcAddress` does not find it.

use crate::window::glx::enums::GLX_NO_EXTENSION;
use crate::window::refusal::log;

/// None reads its arguments, which the caller owns in the C calling convention.
macro_rules! fail_with {
    ($result:expr; $($name:ident)*) => {$(
        #[unsafe(no_mangle)]
        extern "C" fn $name() -> usize {
            crate::host::guard::contain(|| log_call(stringify!($name)));
            $result as usize
        }
    )*};
}

fn log_call(name: &str) {
    log(name, format_args!("it belongs to an extension that is not offered"));
}

// Null, `False`, `None` or nothing.
fail_with! {
    0;
    glXAllocateMemoryNV glXBindSwapBarrierNV glXBindSwapBarrierSGIX glXBindTexImageEXT glXBlitContextFramebufferAMD
    glXCopyBufferSubDataNV glXCopyImageSubDataNV glXCopySubBufferMESA glXCreateAssociatedContextAMD
    glXCreateAssociatedContextAttribsAMD glXCreateGLXPixmapMESA glXCushionSGI glXDelayBeforeSwapNV
    glXDeleteAssociatedContextAMD glXEnumerateVideoCaptureDevicesNV glXEnumerateVideoDevicesNV glXFreeContextEXT
    glXFreeMemoryNV glXGetContextGPUIDAMD glXGetContextIDEXT glXGetCurrentAssociatedContextAMD glXGetCurrentDisplayEXT
    glXGetDriverConfig glXGetGPUIDsAMD glXGetMscRateOML glXGetScreenDriver glXGetSyncValuesOML
    glXGetTransparentIndexSUN glXImportContextEXT glXJoinSwapGroupNV glXJoinSwapGroupSGIX glXLockVideoCaptureDeviceNV
    glXMakeAssociatedContextCurrentAMD glXNamedCopyBufferSubDataNV glXQueryFrameCountNV glXQueryHyperpipeConfigSGIX
    glXQueryHyperpipeNetworkSGIX glXQueryMaxSwapBarriersSGIX glXQueryMaxSwapGroupsNV glXQuerySwapGroupNV
    glXReleaseBuffersMESA glXReleaseTexImageEXT glXReleaseVideoCaptureDeviceNV glXResetFrameCountNV glXSet3DfxModeMESA
    glXWaitForMscOML glXWaitForSbcOML
}

// For these, zero would mean success.
fail_with! {
    GLX_NO_EXTENSION;
    glXBindChannelToWindowSGIX glXBindHyperpipeSGIX glXBindVideoCaptureDeviceNV glXBindVideoDeviceNV glXBindVideoImageNV
    glXChannelRectSGIX glXChannelRectSyncSGIX glXDestroyHyperpipeConfigSGIX glXGetRefreshRateSGI glXGetVideoDeviceNV
    glXGetVideoInfoNV glXGetVideoSyncSGI glXHyperpipeAttribSGIX glXHyperpipeConfigSGIX glXQueryChannelDeltasSGIX
    glXQueryChannelRectSGIX glXQueryContextInfoEXT glXQueryHyperpipeAttribSGIX glXQueryHyperpipeBestAttribSGIX
    glXQueryVideoCaptureDeviceNV glXReleaseVideoDeviceNV glXReleaseVideoImageNV glXSendPbufferToVideoNV
    glXWaitVideoSyncSGI
}

fail_with! { -1_isize; glXGetAGPOffsetMESA glXGetGPUInfoAMD glXSwapBuffersMscOML }
