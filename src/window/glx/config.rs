//! FBConfigs, and choosing among them (GLX 1.4 §3.3.3).

use tilegl_raster::MAX_SIZE;

use super::enums::*;
use super::{Display, Error, GlxResult, name_of};
use crate::window::choose::Rule::{AtLeast, Exact, Ignored, Mask};
use crate::window::choose::{Criterion, DONT_CARE, Wish};
use crate::window::config::Config;
use crate::window::refusal::{log, refusal};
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
    pub(super) visual: Visual,
}

/// Everything that one kind of visual can be, the most useful first.
fn configs_of(visual: Visual) -> impl Iterator<Item = Config> {
    let full = Config::common(visual.format);
    // Programs enable `GL_FRAMEBUFFER_SRGB` without having asked for it, and other drivers then encode.
    let full = if full.has_byte_channels() { full.with_srgb() } else { full };
    let opaque = Some(full.without_alpha()).filter(|&opaque| opaque != full && visual.depth < 32);
    let colors = [full].into_iter().chain(opaque);
    let buffered = colors.flat_map(|config| [config, Config { double_buffered: false, ..config }]);
    let plain = buffered.flat_map(Config::variations);
    let accumulating =
        plain.clone().filter(|config| config.samples == 1).map(|config| Config { accumulation: true, ..config });
    plain.chain(accumulating)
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
        let missing = || refusal!(Error::FbConfig, "{handle:#x} is not an FBConfig");
        self.configs.get(handle.wrapping_sub(FIRST_ID)).copied().ok_or_else(missing)
    }

    pub fn all_configs(&self, screen: i32) -> Vec<FbConfig> {
        self.configs.iter().filter(|entry| entry.screen as i32 == screen).copied().collect()
    }

    /// The best comes first. `function` is for the log.
    pub fn choose_configs(&self, function: &str, screen: i32, list: Attributes) -> Vec<FbConfig> {
        let (all, list) = (self.all_configs(screen), without_what_is_ignored(list));
        let wish = match Wish::new(CRITERIA, &list) {
            Ok(wish) => wish,
            Err(name) => {
                log(function, format_args!("{} was asked for, which no config has", name_of(name)));
                return Vec::new();
            }
        };
        let mut chosen = all.clone();
        chosen.retain(|entry| wish.accepts(GLX_FBCONFIG_ID, |name| entry.attribute(name)));
        chosen.sort_by_cached_key(|entry| {
            let (config, wanted) =
                (entry.config, |names: &[i32]| -wish.wanted_bits(names, |name| entry.attribute(name)));
            // The specification prefers more depth, but no program that asks for 16 or 24 bits gains by 32.
            let depth = (config.depth_bits > 0, config.depth_bits != 24);
            let ancillary = (depth, config.stencil_bits, wanted(&ACCUMULATED), entry.id);
            // On a shallow screen, more bits must not lead a program to a window that can be seen through.
            let is_last = entry.visual.is_translucent() && all[0].visual.depth < 24;
            (is_last, wanted(&COLORS), config.color_bits(), config.double_buffered, config.samples, ancillary)
        });
        if chosen.is_empty() {
            log(function, format_args!("{}", wish.explain(NAMES, &all, FbConfig::attribute)));
        }
        chosen
    }
}

/// Attributes of extensions that we lack are ignored when they ask for nothing, and a visual's type when no visual is needed.
fn without_what_is_ignored(list: Attributes) -> Vec<(i32, i32)> {
    let wants_window = attribute(list, GLX_DRAWABLE_TYPE).is_none_or(|kinds| kinds & GLX_WINDOW_BIT != 0);
    let counts = |&(name, value): &(i32, i32)| match name {
        GLX_X_VISUAL_TYPE => wants_window && attribute(list, GLX_X_RENDERABLE) != Some(0),
        _ => value > 0 || CRITERIA.iter().any(|criterion| criterion.0 == name),
    };
    list.iter().copied().filter(counts).collect()
}
