//! What a pointer that a program calls a native display turns out to be.

use std::io::Read;
use std::os::fd::AsRawFd;

const LOWEST_MAPPING: usize = 4096;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum NativeDisplay {
    Xlib,
    Wayland,
    Other,
}

impl NativeDisplay {
    /// Any number is safe to pass.
    pub fn at(address: usize) -> NativeDisplay {
        let Ok((reader, writer)) = std::io::pipe() else { return NativeDisplay::Xlib };
        let peek = |address: usize, len: usize| {
            // An Xlib display starts with a null pointer, which memory checkers would report in every program.
            let address = Some(address).filter(|&address| address >= LOWEST_MAPPING)?;
            // SAFETY: the kernel does the reading, and reports a bad address as an error.
            let copied = unsafe { libc::write(writer.as_raw_fd(), address as *const _, len) };
            let mut bytes = vec![0; usize::try_from(copied).ok()?];
            (&reader).read_exact(&mut bytes).ok().filter(|()| bytes.len() == len).map(|()| bytes)
        };
        let follow = |address| peek(address, size_of::<usize>()).map(|bytes| bytemuck::pod_read_unaligned(&bytes));
        // A Wayland object starts with its interface, which starts with its name.
        let name = follow(address).and_then(follow).and_then(|name| peek(name, b"wl_display\0".len()));
        // Xlib's macros fix where a display has the protocol's version: after two pointers and two integers.
        let version = peek(address.wrapping_add(2 * size_of::<usize>() + 8), 8);
        match (name.as_deref(), version.map(|bytes| bytemuck::pod_read_unaligned::<[u32; 2]>(&bytes))) {
            (Some(b"wl_display\0"), _) => NativeDisplay::Wayland,
            (_, Some([11, 0])) => NativeDisplay::Xlib,
            _ => NativeDisplay::Other,
        }
    }
}
