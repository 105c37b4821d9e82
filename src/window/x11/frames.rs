//! The frames on their way to a drawable. At most two are.
//!
//! Whatever waits for the server does so [`aside`], since these calls come from GL commands too.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex};

use tilegl_device::waiting::aside;
use tilegl_device::{Fence, Resource, Usage};
use tilegl_raster::{Image, Renderer};
use tilegl_system::lock;

use super::connection::{Connection, Sequence};
use super::gate::{ClosedGate, Counter};
use super::image::ImageFormat;
use crate::gl::require_room;
use crate::host::fork::Process;
use crate::window::shared_memory::Mapping;
use crate::window::transfer::{self, size_of_image};

const MOST_IN_FLIGHT: usize = 2;
const GC_GRAPHICS_EXPOSURES: u32 = 1 << 16;

pub struct Frames {
    connection: Arc<Connection>,
    drawable: u32,
    gc: u32,
    depth: u8,
    pub format: ImageFormat,
    creator: Process,
    /// Oldest first. A frame is taken out to be worked on.
    shown: Mutex<VecDeque<Frame>>,
}

struct Frame {
    connection: Arc<Connection>,
    creator: Process,
    size: [u32; 2],
    pixels: Arc<Pixels>,
    /// The server's name for the pixels, if it shares them.
    segment: Option<u32>,
    counter: Option<Arc<Counter>>,
    filled: Fence,
    /// A request whose answer says that the server is done with the pixels.
    receipt: Option<Sequence>,
}

/// All that a job has of a frame, so that no worker ever speaks on the program's connection.
struct Pixels {
    usage: Usage,
    storage: Mutex<Storage>,
}

enum Storage {
    Shared(Mapping),
    Private(Vec<u8>),
}

impl Resource for Pixels {
    fn usage(&self) -> &Usage {
        &self.usage
    }
}

impl Storage {
    fn bytes(&mut self) -> &mut [u8] {
        match self {
            Storage::Shared(mapping) => mapping.bytes(),
            Storage::Private(bytes) => bytes,
        }
    }
}

impl Frame {
    fn new(connection: &Arc<Connection>, size: [u32; 2], len: usize) -> Option<Frame> {
        let shared = connection.shared_memory().and_then(|_| Mapping::new(len));
        let (storage, segment) = shared
            .and_then(|(mapping, file)| Some((Storage::Shared(mapping), Some(connection.attach_segment(file)?))))
            .or_else(|| require_room(len, 1).ok().map(|()| (Storage::Private(vec![0; len]), None)))?;
        Some(Frame {
            connection: connection.clone(),
            creator: Process::current(),
            size,
            pixels: Arc::new(Pixels { usage: Usage::default(), storage: Mutex::new(storage) }),
            segment,
            counter: None,
            filled: Fence::default(),
            receipt: None,
        })
    }

    fn has_arrived(&self) -> bool {
        self.receipt.is_none_or(|receipt| !self.creator.is_current() || self.connection.is_past(receipt))
    }

    fn wait_for_arrival(&mut self) {
        self.filled.wait();
        if let Some(receipt) = self.receipt.take().filter(|_| self.creator.is_current()) {
            self.connection.resume(receipt).reply();
        }
    }

    /// Makes the requests that follow come after the job that has the other reference to `latch`.
    fn keep_order(&mut self, latch: Arc<OnceGate>) {
        // Only an Xlib display says which server the second connection must go to.
        if self.segment.is_some() && self.connection.display != 0 && !self.filled.is_signalled() {
            self.counter = self.counter.take().or_else(|| self.connection.new_counter());
            if let Some(gate) = self.counter.as_ref().and_then(|counter| self.connection.close_gate(counter)) {
                return drop(latch.set(gate));
            }
        }
        self.filled.wait();
    }
}

/// The gate opens when both the swap and its job have let go of this, even if the job fails.
type OnceGate = std::sync::OnceLock<ClosedGate>;

impl Drop for Frame {
    fn drop(&mut self) {
        if self.creator.is_current() {
            self.receipt.map(|receipt| self.connection.resume(receipt));
            self.segment.inspect(|&segment| self.connection.detach_segment(segment));
        }
    }
}

impl Frames {
    /// `None` if the server has no images of this depth that we can make.
    pub fn new(connection: &Arc<Connection>, drawable: u32, depth: u8) -> Option<Frames> {
        Some(Frames {
            format: connection.image_rules.format(depth)?,
            connection: connection.clone(),
            drawable,
            gc: connection.create_gc(drawable, GC_GRAPHICS_EXPOSURES, &[0]),
            depth,
            creator: Process::current(),
            shown: Mutex::default(),
        })
    }

    /// Starts to show the image. Whatever is sent on the connection afterwards comes after it. False if memory is short.
    pub fn show(&self, image: &Arc<Image>, renderer: &mut Renderer) -> bool {
        let (size, format) = (size_of_image(image), self.format);
        if size.contains(&0) {
            return true;
        }
        let Some(mut frame) = aside(|| self.take_free(size)) else { return false };
        let (pixels, latch) = (frame.pixels.clone(), Arc::new(OnceGate::new()));
        let held = latch.clone();
        let fill = move |read: &dyn Fn(&mut [u8])| {
            let (_latch, mut storage) = (held, lock(&pixels.storage));
            read(storage.bytes());
            format.reorder(storage.bytes(), size[0]);
        };
        frame.filled = renderer.present(transfer::reading(image, format.layout(size[0])), &frame.pixels, fill);
        aside(|| {
            frame.keep_order(latch);
            self.send(frame);
        });
        true
    }

    fn take_free(&self, size: [u32; 2]) -> Option<Frame> {
        let mut shown = lock(&self.shown);
        let is_full = shown.len() >= MOST_IN_FLIGHT;
        let is_free = |oldest: &Frame| is_full || oldest.segment.is_none() || oldest.has_arrived();
        let mut oldest = shown.front().is_some_and(is_free).then(|| shown.pop_front()).flatten();
        drop(shown);
        oldest.iter_mut().for_each(Frame::wait_for_arrival);
        // A forked child would share the memory with its parent.
        let fitting = oldest.filter(|frame| frame.size == size && frame.creator.is_current());
        fitting.or_else(|| Frame::new(&self.connection, size, self.format.layout(size[0]).stride * size[1] as usize))
    }

    fn send(&self, mut frame: Frame) {
        let (target, size) = ([self.drawable, self.gc], frame.size);
        if let Some(segment) = frame.segment {
            self.connection.put_segment(target, self.depth, size, segment);
        } else {
            let stride = self.format.layout(size[0]).stride;
            self.connection.put_image(target, self.depth, size[0], stride, lock(&frame.pixels.storage).bytes());
        }
        frame.receipt = self.connection.ask_for_receipt().keep();
        self.connection.flush();
        lock(&self.shown).push_back(frame);
    }

    /// Returns when the drawable has every frame.
    pub fn finish(&self) {
        let filled = lock(&self.shown).back().filter(|last| !last.has_arrived()).map(|last| last.filled);
        if let Some(filled) = filled {
            filled.wait();
            aside(|| self.connection.sync());
        }
    }

    /// A copy of the frame that was last shown, if it has this size.
    pub fn last_pixels(&self, size: [u32; 2]) -> Option<Vec<u8>> {
        let last = |frame: &Frame| (frame.size == size).then(|| (frame.filled, frame.pixels.clone()));
        let (filled, pixels) = lock(&self.shown).back().and_then(last)?;
        filled.wait();
        let mut storage = lock(&pixels.storage);
        require_room(storage.bytes().len(), 1).ok().map(|()| storage.bytes().to_vec())
    }
}

impl Drop for Frames {
    fn drop(&mut self) {
        aside(|| {
            lock(&self.shown).clear();
            if self.creator.is_current() {
                self.connection.free_gc(self.gc);
            }
        });
    }
}
