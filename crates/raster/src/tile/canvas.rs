//! The images of a pass, and one tile of them.

use fearless_simd::Level;
use tilegl_device::{Parts, Region};

use crate::{Attachment, Framebuffer, MAX_COLOR_TARGETS};

/// The colours, depth and stencil.
const ATTACHMENTS: usize = MAX_COLOR_TARGETS + 2;

/// What is the same for every tile of a pass.
pub struct Canvas<'a> {
    pub framebuffer: &'a Framebuffer,
    pub level: Level,
    pub lanes: usize,
    /// Each image with a first layer. Attachments that are the same share one.
    planes: Vec<(&'a Parts<'a>, u32)>,
    places: [Option<u8>; ATTACHMENTS],
}

/// One tile of every attachment, which only this thread has.
pub struct Regions<'a> {
    regions: [Option<Region<'a>>; ATTACHMENTS],
    places: [Option<u8>; ATTACHMENTS],
}

impl<'a> Canvas<'a> {
    /// `images` has the tiles of each image of the framebuffer.
    pub fn new(framebuffer: &'a Framebuffer, images: &'a [Parts<'a>], level: Level, lanes: usize) -> Canvas<'a> {
        let (mut planes, mut places) = (Vec::<(&Parts, u32)>::new(), [None; ATTACHMENTS]);
        let targets = framebuffer.colors.iter().chain([&framebuffer.depth, &framebuffer.stencil]);
        for (place, target) in places.iter_mut().zip(targets) {
            let Some(target) = target else { continue };
            let parts = images.iter().find(|it| std::ptr::eq(it.image(), &*target.image)).expect("each has its tiles");
            let known = planes.iter().position(|it| std::ptr::eq(it.0, parts) && it.1 == target.first_layer);
            *place = Some(known.unwrap_or(planes.len()) as u8);
            planes.extend(known.is_none().then_some((parts, target.first_layer)));
        }
        Canvas { framebuffer, level, lanes, planes, places }
    }

    /// `None` if attachments overlap in such a way that another tile has a part of this one.
    pub fn take(&self, [x, y, layer]: [u32; 3]) -> Option<Regions<'a>> {
        let mut regions: [Option<Region>; _] = [const { None }; ATTACHMENTS];
        for (region, &(parts, first_layer)) in regions.iter_mut().zip(&self.planes) {
            region.insert(parts.take([x, y, first_layer + layer])?).allow_compact(x, y);
        }
        Some(Regions { regions, places: self.places })
    }
}

impl<'a> Regions<'a> {
    #[inline]
    pub fn get(&mut self, attachment: Attachment) -> Option<&mut Region<'a>> {
        let index = match attachment {
            Attachment::Color(index) => index,
            Attachment::Depth => MAX_COLOR_TARGETS,
            Attachment::Stencil => MAX_COLOR_TARGETS + 1,
        };
        self.regions[usize::from(self.places[index]?)].as_mut()
    }

    /// By attachment, in the order of generated code.
    pub fn by_attachment(&self) -> impl Iterator<Item = Option<&Region<'a>>> {
        self.places.iter().map(|place| self.regions[usize::from((*place)?)].as_ref())
    }

    pub fn all(&mut self) -> impl Iterator<Item = &mut Region<'a>> {
        self.regions.iter_mut().map_while(Option::as_mut)
    }
}
