//! The requests of the core protocol and of MIT-SHM that we use.

use std::os::fd::OwnedFd;

use super::connection::{Connection, Cookie};

const GET_WINDOW_ATTRIBUTES: u8 = 3;
const GET_GEOMETRY: u8 = 14;
const GET_INPUT_FOCUS: u8 = 43;
const QUERY_FONT: u8 = 47;
const CREATE_PIXMAP: u8 = 53;
const FREE_PIXMAP: u8 = 54;
const CREATE_GC: u8 = 55;
const FREE_GC: u8 = 60;
const POLY_FILL_RECTANGLE: u8 = 70;
const PUT_IMAGE: u8 = 72;
const GET_IMAGE: u8 = 73;
const POLY_TEXT_16: u8 = 75;
const QUERY_EXTENSION: u8 = 98;
const SHM_DETACH: u8 = 2;
const SHM_PUT_IMAGE: u8 = 3;
const SHM_ATTACH_FD: u8 = 6;
const Z_PIXMAP: u8 = 2;
/// What every server accepts in one request, less the header.
const MAX_IMAGE_BYTES: usize = 65535 * 4 - 24;

#[derive(Clone, Copy, Debug)]
pub struct Geometry {
    pub root: u32,
    pub depth: u8,
    pub size: [u32; 2],
}

pub(super) fn half(bytes: &[u8], at: usize) -> u16 {
    bytemuck::pod_read_unaligned(&bytes[at..at + 2])
}

pub(super) fn word(bytes: &[u8], at: usize) -> u32 {
    bytemuck::pod_read_unaligned(&bytes[at..at + 4])
}

fn pair([low, high]: [u32; 2]) -> u32 {
    low & 0xffff | high << 16
}

impl Geometry {
    pub(super) fn from_reply(cookie: Cookie) -> Option<Geometry> {
        let reply = cookie.reply()?;
        Some(Geometry { root: word(&reply, 8), depth: reply[1], size: [16, 18].map(|at| half(&reply, at).into()) })
    }
}

impl Connection {
    fn tell(&self, opcode: u8, words: &[u32]) {
        self.send([opcode, 0], words, &[], false, None);
    }

    fn ask(&self, opcode: u8, words: &[u32]) -> Cookie<'_> {
        self.send([opcode, 0], words, &[], true, None)
    }

    /// Waits until the server has carried out every request.
    pub fn sync(&self) {
        self.ask_for_receipt().reply();
    }

    pub(super) fn ask_for_receipt(&self) -> Cookie<'_> {
        self.ask(GET_INPUT_FOCUS, &[])
    }

    pub(super) fn ask_geometry(&self, drawable: u32) -> Cookie<'_> {
        self.ask(GET_GEOMETRY, &[drawable])
    }

    /// The geometry, and the visual if the drawable is a window.
    pub fn describe(&self, drawable: u32) -> Option<(Geometry, Option<u32>)> {
        let attributes = self.ask(GET_WINDOW_ATTRIBUTES, &[drawable]);
        Some((Geometry::from_reply(self.ask_geometry(drawable))?, attributes.reply().map(|reply| word(&reply, 8))))
    }

    /// The major opcode, the first event and the first error.
    pub fn extension(&self, name: &str) -> Option<[u8; 3]> {
        let reply = self.send([QUERY_EXTENSION, 0], &[name.len() as u32], name.as_bytes(), true, None).reply()?;
        (reply[8] != 0).then(|| [reply[9], reply[10], reply[11]])
    }

    /// `values` has one entry for each bit of `mask`.
    pub(super) fn create_gc(&self, drawable: u32, mask: u32, values: &[u32]) -> u32 {
        let gc = self.generate_id();
        self.tell(CREATE_GC, &[&[gc, drawable, mask], values].concat());
        gc
    }

    pub(super) fn free_gc(&self, gc: u32) {
        self.tell(FREE_GC, &[gc]);
    }

    pub(super) fn create_pixmap(&self, root: u32, depth: u8, size: [u32; 2]) -> u32 {
        let pixmap = self.generate_id();
        self.send([CREATE_PIXMAP, depth], &[pixmap, root, pair(size)], &[], false, None);
        pixmap
    }

    pub(super) fn free_pixmap(&self, pixmap: u32) {
        self.tell(FREE_PIXMAP, &[pixmap]);
    }

    pub(super) fn fill(&self, drawable: u32, gc: u32, size: [u32; 2]) {
        self.tell(POLY_FILL_RECTANGLE, &[drawable, gc, 0, pair(size)]);
    }

    pub(super) fn draw_character(&self, drawable: u32, gc: u32, origin: [i32; 2], character: u16) {
        let ([high, low], origin) = (character.to_be_bytes(), pair(origin.map(|value| value as u32)));
        self.send([POLY_TEXT_16, 0], &[drawable, gc, origin], &[1, 0, high, low], false, None);
    }

    pub(super) fn query_font(&self, font: u32) -> Option<Vec<u8>> {
        self.ask(QUERY_FONT, &[font]).reply()
    }

    /// The pixels start at byte 32 of the reply.
    pub(super) fn get_image(&self, drawable: u32, size: [u32; 2]) -> Cookie<'_> {
        self.send([GET_IMAGE, Z_PIXMAP], &[drawable, 0, pair(size), u32::MAX], &[], true, None)
    }

    /// `pixels` are whole rows of `stride` bytes, top first.
    pub(super) fn put_image(&self, [drawable, gc]: [u32; 2], depth: u8, width: u32, stride: usize, pixels: &[u8]) {
        let rows = MAX_IMAGE_BYTES / stride;
        for (index, band) in pixels.chunks(rows * stride).enumerate() {
            let (size, origin) = (pair([width, (band.len() / stride) as u32]), pair([0, (index * rows) as u32]));
            self.send([PUT_IMAGE, Z_PIXMAP], &[drawable, gc, size, origin, u32::from(depth) << 8], band, false, None);
        }
    }

    /// `None` if the server cannot share our memory.
    pub(super) fn shared_memory(&self) -> Option<u8> {
        // Another thread may hold the display's lock, and must not have to wait for this one's answer.
        self.shared_memory_opcode.get().copied().unwrap_or_else(|| {
            let opcode = self.extension("MIT-SHM").filter(|_| self.is_local).map(|codes| codes[0]);
            *self.shared_memory_opcode.get_or_init(|| opcode)
        })
    }

    pub(super) fn attach_segment(&self, file: OwnedFd) -> Option<u32> {
        let (opcode, segment) = (self.shared_memory()?, self.generate_id());
        self.send([opcode, SHM_ATTACH_FD], &[segment, 1], &[], false, Some(file)).succeeded().then_some(segment)
    }

    pub(super) fn detach_segment(&self, segment: u32) {
        self.shared_memory().map(|opcode| self.send([opcode, SHM_DETACH], &[segment], &[], false, None));
    }

    pub(super) fn put_segment(&self, [drawable, gc]: [u32; 2], depth: u8, size: [u32; 2], segment: u32) {
        let words =
            [drawable, gc, pair(size), 0, pair(size), 0, u32::from_le_bytes([depth, Z_PIXMAP, 0, 0]), segment, 0];
        self.shared_memory().map(|opcode| self.send([opcode, SHM_PUT_IMAGE], &words, &[], false, None));
    }
}
