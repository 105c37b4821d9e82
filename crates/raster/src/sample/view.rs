//! A texture as a draw sees it: what code is specialised on, and what that code reads as it runs.

use std::ops::Range;
use std::sync::{Arc, Mutex, Weak};

use tilegl_device::{Freshness, Resource};
use tilegl_interface::{Dimensions, Sampler};

use super::pairs::{Cell, PairTables, Pairs, Recipe};
use crate::format::Color;
use crate::{Format, Image, MAX_SIZE, Memory};

pub const MAX_LEVELS: usize = MAX_SIZE.ilog2() as usize + 1;
pub const MAX_ANISOTROPY: f32 = 16.0;
pub const MAX_LOD_BIAS: f32 = 16.0;
/// A larger level of 12 or 16 bytes to a texel is not worth holding twice.
const LARGEST_WIDE_COPY: usize = 20 << 20;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Filter {
    #[default]
    Nearest,
    Linear,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum Wrap {
    Repeat,
    Mirror,
    #[default]
    Edge,
    Border,
    /// Clamps the coordinate, so a linear filter takes half of the border at the edge.
    HalfBorder,
    /// Mirrors once about zero, and then clamps to the edge.
    MirrorEdge,
    /// Mirrors once about zero, and is then like `Border`.
    MirrorBorder,
    /// Mirrors once about zero, and is then like `HalfBorder`.
    MirrorHalfBorder,
}

impl Wrap {
    pub(super) fn mirrors_once(self) -> bool {
        matches!(self, Wrap::MirrorEdge | Wrap::MirrorBorder | Wrap::MirrorHalfBorder)
    }
}

/// What a filter makes of the texels that have any weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Reduction {
    Mean,
    Least,
    Greatest,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Swizzle {
    Channel(u8),
    Zero,
    One,
}

impl Swizzle {
    pub const IDENTITY: [Swizzle; 4] =
        [Swizzle::Channel(0), Swizzle::Channel(1), Swizzle::Channel(2), Swizzle::Channel(3)];
}

/// Which orders of the reference and the texel pass a shadow comparison.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub less: bool,
    pub equal: bool,
    pub greater: bool,
}

/// The choices that generated code is specialised on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Modes {
    pub magnify: Filter,
    pub minify: Filter,
    /// The filter between levels.
    pub mipmap: Option<Filter>,
    pub wrap: [Wrap; 3],
    pub compare: Option<Comparison>,
    pub reduction: Reduction,
    pub swizzle: [Swizzle; 4],
    pub seamless: bool,
    /// The outermost texels of each image are its border.
    pub framed: bool,
}

#[derive(Clone, Copy, Debug)]
pub struct Sampling {
    pub modes: Modes,
    pub lod_range: [f32; 2],
    pub lod_bias: f32,
    pub anisotropy: f32,
    pub border: Color,
}

impl Default for Sampling {
    fn default() -> Sampling {
        let modes = Modes {
            magnify: Filter::Nearest,
            minify: Filter::Nearest,
            mipmap: None,
            wrap: [Wrap::Edge; 3],
            compare: None,
            reduction: Reduction::Mean,
            swizzle: Swizzle::IDENTITY,
            seamless: false,
            framed: false,
        };
        Sampling { modes, lod_range: [-1000.0, 1000.0], lod_bias: 0.0, anisotropy: 1.0, border: [0; 4] }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct TextureKey {
    /// `None` for a texture that reads as (0, 0, 0, 1).
    pub(super) format: Option<Format>,
    pub(super) modes: Modes,
    pub(super) samples: u8,
    pub(super) many_levels: bool,
    pub(super) anisotropic: bool,
    /// It is one row of wide texels, as a colour table is.
    pub(super) one_row: bool,
    pub(super) paired: Option<Cell>,
}

#[derive(Clone, Copy, Debug, Default)]
#[repr(C, align(64))]
pub(super) struct Level {
    pub address: u64,
    /// Width, height and layers, with the frame if there is one.
    pub size: [u32; 3],
    /// Each size less one.
    pub last: [u32; 3],
    pub float_size: [f32; 3],
    pub row_pitch: u32,
    pub layer_pitch: u32,
    pub cells: [u32; 3],
}

#[derive(Clone, Debug, Default)]
#[repr(C)]
pub(super) struct Descriptor {
    pub levels: [Level; MAX_LEVELS],
    pub pairs: PairTables,
    pub last_level: u32,
    pub float_last_level: f32,
    pub min_lod: f32,
    pub max_lod: f32,
    pub lod_bias: f32,
    pub anisotropy: f32,
    /// As a stored texel.
    pub border: [u32; 4],
}

#[derive(Debug)]
pub struct TextureView {
    key: TextureKey,
    descriptor: Box<Descriptor>,
    levels: Vec<Arc<Image>>,
    buffer: Option<Arc<Memory>>,
    pairs: Option<Arc<Pairs>>,
    /// It leaves out some layers of its images, or reads their bits in another format.
    is_partial: bool,
    /// The same view with a fast copy, while any draw has it. Or in that one, the view that it was made from.
    pub(super) twin: Mutex<Weak<TextureView>>,
    plain: Option<Arc<TextureView>>,
}

impl Level {
    fn new(address: usize, size: [u32; 3]) -> Level {
        let (last, float_size) = (size.map(|side| side.saturating_sub(1)), size.map(|side| side as f32));
        Level { address: address as u64, size, last, float_size, ..Level::default() }
    }
}

impl TextureView {
    /// It reads as (0, 0, 0, 1), and its size is zero.
    pub fn incomplete() -> TextureView {
        let modes = Sampling::default().modes;
        let key = TextureKey {
            format: None,
            modes,
            samples: 1,
            many_levels: false,
            anisotropic: false,
            one_row: false,
            paired: None,
        };
        TextureView::with_levels(key, Box::default(), Vec::new())
    }

    fn with_levels(key: TextureKey, descriptor: Box<Descriptor>, levels: Vec<Arc<Image>>) -> TextureView {
        TextureView {
            key,
            descriptor,
            levels,
            buffer: None,
            pairs: None,
            is_partial: false,
            twin: Mutex::default(),
            plain: None,
        }
    }

    /// `levels` starts with the base level. None may be empty, and all must have texels of the size of `format`.
    pub fn new(format: Format, levels: Vec<Arc<Image>>, sampling: &Sampling) -> TextureView {
        let (samples, last_level) = (levels[0].extent().samples, levels.len() as u32 - 1);
        let mut descriptor = Box::new(Descriptor {
            last_level,
            float_last_level: last_level as f32,
            min_lod: sampling.lod_range[0],
            max_lod: sampling.lod_range[1],
            lod_bias: sampling.lod_bias.clamp(-MAX_LOD_BIAS, MAX_LOD_BIAS),
            anisotropy: sampling.anisotropy.min(MAX_ANISOTROPY).floor(),
            border: format.encode(sampling.border),
            ..Descriptor::default()
        });
        for (index, image) in levels.iter().enumerate() {
            let extent = image.extent();
            assert!(
                image.layer_pitch() > 0
                    && extent.layers > 0
                    && image.format().bytes == format.bytes
                    && extent.samples == samples
            );
            descriptor.levels[index] = Level {
                row_pitch: image.row_pitch() as u32,
                layer_pitch: image.layer_pitch() as u32,
                ..Level::new(image.address(), [extent.width, extent.height, extent.layers])
            };
        }
        let key = TextureKey {
            format: Some(format),
            modes: sampling.modes,
            samples: samples as u8,
            many_levels: last_level > 0,
            anisotropic: sampling.anisotropy >= 2.0 && sampling.modes.minify == Filter::Linear && !format.is_integer(),
            one_row: levels[0].extent().height == 1 && format.bytes >= 8,
            paired: None,
        };
        let is_partial = ![levels[0].format(), levels[0].format().linear()].contains(&format);
        TextureView { is_partial, ..TextureView::with_levels(key, descriptor, levels) }
    }

    /// The same view of these layers alone. Unless they are all, it gets no fast copy.
    pub fn of_layers(mut self, first: u32, count: u32) -> TextureView {
        for level in &mut self.descriptor.levels[..self.levels.len()] {
            assert!(self.pairs.is_none() && count > 0 && first + count <= level.size[2]);
            self.is_partial |= count < level.size[2];
            level.address += u64::from(first) * u64::from(level.layer_pitch);
            (level.size[2], level.last[2], level.float_size[2]) = (count, count - 1, count as f32);
        }
        self
    }

    /// The texels that lie side by side in a range of `memory`.
    pub fn of_buffer(format: Format, memory: Arc<Memory>, range: Range<usize>) -> TextureView {
        assert!(range.start <= range.end && range.end <= memory.len());
        let (mut view, texels) = (TextureView::incomplete(), range.len() / usize::from(format.bytes));
        view.descriptor.levels[0] = Level::new(memory.address() + range.start, [texels as u32, 1, 1]);
        view.key.format = Some(format);
        view.buffer = Some(memory);
        view
    }

    /// How to make a copy of its texels that filters faster, if one would help.
    pub(super) fn recipe(&self, sampler: &Sampler) -> Option<Recipe> {
        let (Modes { magnify, minify, wrap, framed, seamless, .. }, format) = (self.key.modes, self.key.format?);
        let is_flat = matches!(sampler.dimensions, Dimensions::Two | Dimensions::Rectangle | Dimensions::External)
            && !sampler.arrayed;
        let joins_faces = seamless && sampler.dimensions == Dimensions::Cube;
        let cell = match () {
            _ if is_flat && format.is_unorm8() => Cell::Interleaved,
            _ if is_flat && format.is_srgb_word() => Cell::Decoded,
            _ => Cell::Plain,
        };
        let suits = (format.bytes <= 8 || self.levels.iter().all(|level| level.bytes_held() <= LARGEST_WIDE_COPY))
            && self.key.samples == 1
            && [magnify, minify].contains(&Filter::Linear)
            && !(self.levels.is_empty() || self.is_partial || framed)
            && !wrap.into_iter().any(Wrap::mirrors_once)
            && self.key.modes.reduction == Reduction::Mean
            && !(cell == Cell::Plain && wrap[..2].contains(&Wrap::Mirror));
        suits.then_some(Recipe { cell, wrap, joins_faces, border: self.descriptor.border })
    }

    /// The same view, reading a copy that was made by its recipe.
    pub(super) fn with_pairs(self: &Arc<Self>, pairs: Arc<Pairs>) -> TextureView {
        let mut descriptor = self.descriptor.clone();
        descriptor.pairs = pairs.tables;
        for (index, (level, image)) in descriptor.levels.iter_mut().zip(&self.levels).enumerate() {
            level.cells = pairs.tables.cells(index, image);
        }
        let key = TextureKey { paired: Some(pairs.recipe.cell), ..self.key };
        TextureView {
            pairs: Some(pairs),
            plain: Some(self.clone()),
            ..TextureView::with_levels(key, descriptor, self.levels.clone())
        }
    }

    /// As it was given to the renderer, which may have replaced it with a twin.
    pub fn plain(self: &Arc<Self>) -> &Arc<TextureView> {
        self.plain.as_ref().unwrap_or(self)
    }

    /// Of its fast copy, if it has one.
    pub(crate) fn freshness(&self) -> Option<&Arc<Freshness>> {
        self.pairs.as_ref().map(|pairs| &pairs.freshness)
    }

    pub fn key(&self) -> TextureKey {
        self.key
    }

    /// Of the descriptor, for as long as the view lives.
    pub fn address(&self) -> usize {
        std::ptr::from_ref(&*self.descriptor) as usize
    }

    pub fn levels(&self) -> &[Arc<Image>] {
        &self.levels
    }

    pub fn buffer(&self) -> Option<&Arc<Memory>> {
        self.buffer.as_ref()
    }
}
