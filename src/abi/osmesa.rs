//! The functions of `GL/osmesa.h`.

use super::attribute_list::List;
use super::caller::function_of;
use super::lookup::proc_address;
use crate::client::{Address, Kept, KeptMut, Out};
use crate::host::guard::contain;
use crate::window::osmesa::{self, ACCUM_BITS, BufferInfo, DEPTH_BITS, FORMAT, OsResult, STENCIL_BITS};
use crate::window::thread::{self, Door};

exports! {
    OSMesaCreateContext OSMesaCreateContextExt OSMesaCreateContextAttribs OSMesaDestroyContext OSMesaMakeCurrent
    OSMesaGetCurrentContext OSMesaPixelStore OSMesaGetIntegerv OSMesaGetDepthBuffer OSMesaGetColorBuffer
    OSMesaGetProcAddress OSMesaColorClamp OSMesaPostprocess
}

/// Logs a refusal.
fn attempt<T>(body: impl FnOnce() -> OsResult<T>) -> Option<T> {
    let function = function_of(&body);
    contain(|| body().map_err(|refusal| refusal.log(function(), "refused")).ok())?
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaCreateContext(format: u32, share: usize) -> usize {
    OSMesaCreateContextExt(format, 24, 8, 0, share)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaCreateContextExt(format: u32, depth: i32, stencil: i32, accumulation: i32, share: usize) -> usize {
    let list = [(FORMAT, format as i32), (DEPTH_BITS, depth), (STENCIL_BITS, stencil), (ACCUM_BITS, accumulation)];
    attempt(|| osmesa::create(&list, share)).unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaCreateContextAttribs(list: List<i32>, share: usize) -> usize {
    attempt(|| osmesa::create(&list.pairs(0), share)).unwrap_or(0)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaDestroyContext(context: usize) {
    contain(|| osmesa::destroy(context));
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaMakeCurrent(context: usize, buffer: KeptMut, ty: u32, width: i32, height: i32) -> u8 {
    attempt(|| osmesa::make_current(context, buffer, ty, [width, height])).is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetCurrentContext() -> usize {
    thread::handles(Door::OsMesa).context
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaPixelStore(name: i32, value: i32) {
    contain(|| osmesa::pixel_store(name, value));
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetIntegerv(name: i32, out: Out<i32>) {
    contain(|| osmesa::get_integer(name).map(|value| out.set(value)));
}

fn describe(info: Option<BufferInfo>, size: [Out<i32>; 2], detail: Out<i32>, buffer: Out<Address>) -> u8 {
    let (sides, value, address) = info.unwrap_or_default();
    size.into_iter().zip(sides).for_each(|(out, side)| out.set(side as i32));
    detail.set(value);
    buffer.set(address);
    info.is_some().into()
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetDepthBuffer(
    context: usize,
    width: Out<i32>,
    height: Out<i32>,
    bytes: Out<i32>,
    buffer: Out<Address>,
) -> u8 {
    describe(attempt(|| osmesa::depth_buffer(context)), [width, height], bytes, buffer)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetColorBuffer(
    context: usize,
    width: Out<i32>,
    height: Out<i32>,
    format: Out<i32>,
    buffer: Out<Address>,
) -> u8 {
    describe(attempt(|| osmesa::color_buffer(context)), [width, height], format, buffer)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaGetProcAddress(name: Kept) -> Address {
    proc_address(name)
}

#[unsafe(no_mangle)]
extern "C" fn OSMesaColorClamp(enable: u8) {
    contain(|| osmesa::clamp_colors(enable != 0));
}

/// There are no filters, and the interface ignores the name of one that it does not have.
#[unsafe(no_mangle)]
extern "C" fn OSMesaPostprocess(_context: usize, _filter: Address, _enable: u32) {}
