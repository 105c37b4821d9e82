//! All that a window has on the program's connection: its buffers, and the compositor's call for the next frame.

use std::os::fd::AsFd;
use std::sync::Arc;
use std::time::Duration;

use super::client::{Buffer, Callback, Display, Queue, Shm, Surface};
use super::native::{NativeWindow, Unusable};
use crate::window::canvas::SwapError;
use crate::window::shared_memory::Mapping;

const MOST_BUFFERS: usize = 4;
/// A compositor never calls for the frame of a hidden window. Its program slows down, and does not hang.
const LONGEST_WAIT: Duration = Duration::from_secs(1);
const LONGEST_GREETING: Duration = Duration::from_secs(30);

pub struct Link {
    queue: Arc<Queue>,
    pub native: NativeWindow,
    surface: Surface,
    shm: Shm,
    is_opaque: bool,
    /// The one that was shown longest ago comes first.
    frames: Vec<Frame>,
    call: Option<Callback>,
}

pub struct Frame {
    buffer: Buffer,
    size: [u32; 2],
    pub pixels: Mapping,
}

impl Link {
    pub fn new(display: Display, window: usize, is_opaque: bool) -> Result<Link, SwapError> {
        let queue = Queue::new(display).ok_or(SwapError::OutOfMemory)?;
        let (native, surface) = NativeWindow::adopt(window, &queue).map_err(|reason| match reason {
            Unusable::NotAWindow => SwapError::WindowIsGone,
            Unusable::Taken => SwapError::OutOfMemory,
        })?;
        let surface = surface.ok_or(SwapError::OutOfMemory)?;
        let shm = queue.bind_shm(LONGEST_GREETING).ok_or(SwapError::WindowIsGone)?;
        Ok(Link { queue, native, surface, shm, is_opaque, frames: Vec::new(), call: None })
    }

    /// Waits until the compositor wants a frame, and has let go of a buffer for it.
    pub fn take_frame(&mut self, size: [u32; 2]) -> Result<Frame, SwapError> {
        let (call, frames) = (self.call.take(), &mut self.frames);
        let has_room = || frames.len() < MOST_BUFFERS || frames.iter().any(|frame| frame.buffer.is_free());
        let is_ready = || call.as_ref().is_none_or(Callback::is_done) && has_room();
        self.queue.wait(LONGEST_WAIT, is_ready).ok_or(SwapError::WindowIsGone)?;
        frames.retain(|frame| frame.size == size || !frame.buffer.is_free());
        if let Some(free) = frames.iter().position(|frame| frame.buffer.is_free()) {
            return Ok(frames.remove(free));
        }
        if frames.len() >= MOST_BUFFERS {
            frames.remove(0);
        }
        let (pixels, file) = Mapping::new(4 * size[0] as usize * size[1] as usize).ok_or(SwapError::OutOfMemory)?;
        let buffer = self.shm.new_buffer(file.as_fd(), size, self.is_opaque).ok_or(SwapError::WindowIsGone)?;
        Ok(Frame { buffer, size, pixels })
    }

    /// With `is_paced`, the next frame waits for the compositor's call.
    pub fn show(&mut self, frame: Frame, damage: &[[i32; 4]], is_paced: bool) -> Result<(), SwapError> {
        self.call = is_paced.then(|| self.surface.ask_for_frame()).flatten();
        let is_resized = self.frames.last().is_some_and(|last| last.size != frame.size);
        self.surface.show(&frame.buffer, self.native.attach(frame.size), if is_resized { &[] } else { damage });
        self.frames.push(frame);
        self.queue.wait(Duration::ZERO, || true).map(drop).ok_or(SwapError::WindowIsGone)
    }
}
