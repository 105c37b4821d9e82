//! FBConfigs and visuals, and choosing among them (GLX 1.4 §3.3.3 and §3.4.2).
//!
//! Each config gets a visual of its own while the server's visuals last. The others share one, which then stands for
//! the config that the program last chose it for.

use std::collections::BTreeMap;

use tilegl_raster::MAX_SIZE;

use super::enums::*;
use super::{Display, Error, GlxResult};
use crate::window::choose::Rule::{AtLeast, Exact, Ignored, Mask};
use crate::window::choose::{Criterion, DONT_CARE, Wish};
use crate::window::config::Config;
use crate::window::x11::{Screen, Visual};
use crate::window::{Attributes, attribute};

/// The ID of the first config. An ID is also a handle.
const FIRST_ID: usize = 0x100;
const ACCUMULATION_BITS: i32 = 16;
const COLORS: [i32; 4] = [GLX_RED_SIZE, GLX_GREEN_SIZE, GLX_BLUE_SIZE, GLX_ALPHA_SIZE];
const ACCUMULATED: [i32; 4] = [GLX_ACCUM_RED_SIZE, GLX_ACCUM_GREEN_SIZE, GLX_ACCUM_BLUE_SIZE, GLX_ACCUM_ALPHA_SIZE];

const CRITERIA: &[Criterion] = &[
    (GLX_FBCONFIG_ID, DONT_CARE, Exact),
    (GLX_BUFFER_SIZE, 0, AtLeast),
    (GLX_LEVEL, 0, Exact),
    (GLX_DOUBLEBUFFER, DONT_CARE, Exact),
    (GLX_STEREO, 0, Exact),
    (GLX_AUX_BUFFERS, 0, AtLeast),
    (GLX_RED_SIZE, 0, AtLeast),
    (GLX_GREEN_SIZE, 0, AtLeast),
    (GLX_BLUE_SIZE, 0, AtLeast),
    (GLX_ALPHA_SIZE, 0, AtLeast),
    (GLX_DEPTH_SIZE, 0, AtLeast),
    (GLX_STENCIL_SIZE, 0, AtLeast),
    (GLX_ACCUM_RED_SIZE, 0, AtLeast),
    (GLX_ACCUM_GREEN_SIZE, 0, AtLeast),
    (GLX_ACCUM_BLUE_SIZE, 0, AtLeast),
    (GLX_ACCUM_ALPHA_SIZE, 0, AtLeast),
    (GLX_SAMPLE_BUFFERS, 0, AtLeast),
    (GLX_SAMPLES, 0, AtLeast),
    (GLX_RENDER_TYPE, GLX_RGBA_BIT, Mask),
    (GLX_DRAWABLE_TYPE, GLX_WINDOW_BIT, Mask),
    (GLX_X_RENDERABLE, DONT_CARE, Exact),
    (GLX_X_VISUAL_TYPE, DONT_CARE, Exact),
    (GLX_CONFIG_CAVEAT, DONT_CARE, Exact),
    (GLX_TRANSPARENT_TYPE, GLX_NONE, Exact),
    (GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB, DONT_CARE, AtLeast),
    (GLX_TRANSPARENT_INDEX_VALUE, 0, Ignored),
    (GLX_TRANSPARENT_RED_VALUE, 0, Ignored),
    (GLX_TRANSPARENT_GREEN_VALUE, 0, Ignored),
    (GLX_TRANSPARENT_BLUE_VALUE, 0, Ignored),
    (GLX_TRANSPARENT_ALPHA_VALUE, 0, Ignored),
    (GLX_MAX_PBUFFER_WIDTH, 0, Ignored),
    (GLX_MAX_PBUFFER_HEIGHT, 0, Ignored),
    (GLX_MAX_PBUFFER_PIXELS, 0, Ignored),
    (GLX_OPTIMAL_PBUFFER_WIDTH_SGIX, 0, Ignored),
    (GLX_OPTIMAL_PBUFFER_HEIGHT_SGIX, 0, Ignored),
    (GLX_VISUAL_ID, 0, Ignored),
    (GLX_SCREEN, 0, Ignored),
    (GLX_USE_GL, 0, Ignored),
    (GLX_RGBA, 0, Ignored),
];

#[derive(Clone, Copy)]
pub struct FbConfig {
    pub id: usize,
    pub screen: usize,
    pub(super) config: Config,
    visual: Visual,
}

/// Everything that one kind of visual can be, the most useful first.
fn configs_of(visual: Visual) -> impl Iterator<Item = Config> {
    let full = Config::common(visual.format);
    let opaque = Some(full.without_alpha()).filter(|&opaque| opaque != full && visual.depth < 32);
    let linear = [full].into_iter().chain(opaque);
    let buffered = linear.flat_map(|config| [config, Config { double_buffered: false, ..config }]);
    let plain = buffered.flat_map(Config::variations);
    let accumulating =
        plain.clone().filter(|config| config.samples == 1).map(|config| Config { accumulation: true, ..config });
    let srgb = plain.clone().filter(|config| config.has_byte_channels()).map(Config::with_srgb);
    plain.chain(accumulating).chain(srgb)
}

pub(super) fn list(screens: &[Screen]) -> Vec<FbConfig> {
    let mut configs = Vec::new();
    for (screen, Screen { visuals, .. }) in screens.iter().enumerate() {
        for alike in visuals.chunk_by(|a, b| (a.depth, a.format) == (b.depth, b.format)) {
            for (index, config) in configs_of(alike[0]).enumerate() {
                let visual = alike[index.min(alike.len() - 1)];
                configs.push(FbConfig { id: FIRST_ID + configs.len(), screen, config, visual });
            }
        }
    }
    configs
}

pub(super) fn for_visuals(screens: &[Screen], configs: &[FbConfig]) -> BTreeMap<u32, FbConfig> {
    let mut own: BTreeMap<u32, FbConfig> = configs.iter().rev().map(|entry| (entry.visual.id, *entry)).collect();
    for (screen, Screen { visuals, .. }) in screens.iter().enumerate() {
        for &visual in visuals {
            let alike = |entry: &&FbConfig| {
                (entry.screen, entry.visual.depth, entry.visual.format) == (screen, visual.depth, visual.format)
            };
            if let Some(&first) = configs.iter().find(alike) {
                own.entry(visual.id).or_insert(FbConfig { visual, ..first });
            }
        }
    }
    own
}

impl FbConfig {
    pub fn attribute(self, name: i32) -> Option<i32> {
        let FbConfig { id, screen, config, visual } = self;
        if let Some(channel) = COLORS.iter().position(|&color| color == name) {
            return Some(config.bits(channel));
        }
        if let Some(channel) = ACCUMULATED.iter().position(|&color| color == name) {
            return Some(if config.accumulation && config.bits(channel) > 0 { ACCUMULATION_BITS } else { 0 });
        }
        Some(match name {
            GLX_FBCONFIG_ID => id as i32,
            GLX_SCREEN => screen as i32,
            GLX_VISUAL_ID => visual.id as i32,
            GLX_USE_GL | GLX_RGBA | GLX_X_RENDERABLE => 1,
            GLX_BUFFER_SIZE => config.color_bits(),
            GLX_DOUBLEBUFFER => config.double_buffered.into(),
            GLX_DEPTH_SIZE => config.depth_bits.into(),
            GLX_STENCIL_SIZE => config.stencil_bits.into(),
            GLX_SAMPLES => config.sample_count(),
            GLX_SAMPLE_BUFFERS => config.sample_count().signum(),
            GLX_FRAMEBUFFER_SRGB_CAPABLE_ARB => config.is_srgb().into(),
            GLX_RENDER_TYPE => GLX_RGBA_BIT,
            GLX_DRAWABLE_TYPE => GLX_WINDOW_BIT | GLX_PIXMAP_BIT | GLX_PBUFFER_BIT,
            GLX_X_VISUAL_TYPE => GLX_TRUE_COLOR,
            GLX_CONFIG_CAVEAT | GLX_TRANSPARENT_TYPE => GLX_NONE,
            GLX_MAX_PBUFFER_WIDTH | GLX_MAX_PBUFFER_HEIGHT => MAX_SIZE as i32,
            GLX_MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as i32,
            _ => CRITERIA.iter().find(|criterion| criterion.0 == name).map(|_| 0)?,
        })
    }
}

impl Display {
    pub fn config(&self, handle: usize) -> GlxResult<FbConfig> {
        self.configs.get(handle.wrapping_sub(FIRST_ID)).copied().ok_or(Error::FbConfig)
    }

    pub fn config_of_visual(&self, visual: u32) -> GlxResult<FbConfig> {
        self.visuals.get(&visual).copied().ok_or(Error::Value(visual as i32))
    }

    pub fn all_configs(&self, screen: i32) -> Vec<FbConfig> {
        self.configs.iter().filter(|entry| entry.screen as i32 == screen).copied().collect()
    }

    /// The best comes first. Attributes of extensions that we lack match when they ask for nothing.
    pub fn choose_configs(&self, screen: i32, list: Attributes) -> Vec<FbConfig> {
        let is_known = |name: i32| CRITERIA.iter().any(|criterion| criterion.0 == name);
        let list: Vec<_> = list.iter().copied().filter(|&(name, value)| is_known(name) || value > 0).collect();
        let Some(wish) = Wish::new(CRITERIA, &list) else { return Vec::new() };
        let mut chosen = self.all_configs(screen);
        chosen.retain(|entry| wish.accepts(GLX_FBCONFIG_ID, |name| entry.attribute(name)));
        chosen.sort_by_cached_key(|entry| {
            let (config, wanted) =
                (entry.config, |names: &[i32]| -wish.wanted_bits(names, |name| entry.attribute(name)));
            // The specification prefers more depth, but no program that asks for 16 or 24 bits gains by 32.
            let depth = (config.depth_bits > 0, config.depth_bits != 24);
            let ancillary = (depth, config.stencil_bits, wanted(&ACCUMULATED), entry.id);
            (wanted(&COLORS), config.color_bits(), config.double_buffered, config.samples, ancillary)
        });
        chosen
    }

    /// `list` has a value after each name, also after those that have none in `glXChooseVisual`.
    pub fn choose_visual(&mut self, screen: i32, list: Attributes) -> Option<usize> {
        attribute(list, GLX_RGBA)?;
        let list = [&[(GLX_DOUBLEBUFFER, 0)], list].concat();
        let best = *self.choose_configs(screen, &list).first()?;
        Some(self.visual_info(best))
    }

    /// An `XVisualInfo *` for the program to free.
    pub fn visual_info(&mut self, entry: FbConfig) -> usize {
        self.visuals.insert(entry.visual.id, entry);
        self.connection.visual_info(entry.screen, entry.visual.id)
    }
}
