//! Configs, their attributes, and choosing among them (EGL 1.5 §3.4).

use tilegl_raster::format::Encoding;
use tilegl_raster::{Format, MAX_SIZE};

use super::enums::*;
use super::{Display, EglResult, bad_pair, unknown_attribute};
use crate::window::choose::Rule::{AtLeast, Exact, Ignored, Mask};
use crate::window::choose::{Criterion, DONT_CARE, Wish};
use crate::window::config::{BGRA8, Config};
use crate::window::refusal::{log, refusal};
use crate::window::x11::{Screen, Visual};
use crate::window::{Attributes, attribute};

const TRUE_COLOR: i32 = 4;
const COLORS: [i32; 4] = [EGL_RED_SIZE, EGL_GREEN_SIZE, EGL_BLUE_SIZE, EGL_ALPHA_SIZE];

/// Any display has these for pbuffers.
const OTHER_COLORS: [Format; 3] = [
    Format::packed(Encoding::Unorm, [5, 6, 5, 0]),
    Format::packed(Encoding::Unorm, [10, 10, 10, 2]),
    Format::packed(Encoding::Float, [16; 4]),
];

const CRITERIA: &[Criterion] = &[
    (EGL_ALPHA_MASK_SIZE, 0, AtLeast),
    (EGL_ALPHA_SIZE, 0, AtLeast),
    (EGL_BIND_TO_TEXTURE_RGB, DONT_CARE, Exact),
    (EGL_BIND_TO_TEXTURE_RGBA, DONT_CARE, Exact),
    (EGL_BLUE_SIZE, 0, AtLeast),
    (EGL_BUFFER_SIZE, 0, AtLeast),
    (EGL_COLOR_BUFFER_TYPE, EGL_RGB_BUFFER, Exact),
    (EGL_COLOR_COMPONENT_TYPE_EXT, EGL_COLOR_COMPONENT_TYPE_FIXED_EXT, Exact),
    (EGL_CONFIG_CAVEAT, DONT_CARE, Exact),
    (EGL_CONFIG_ID, DONT_CARE, Exact),
    (EGL_CONFIG_SELECT_GROUP_EXT, 0, Ignored),
    (EGL_CONFORMANT, 0, Mask),
    (EGL_DEPTH_SIZE, 0, AtLeast),
    (EGL_GREEN_SIZE, 0, AtLeast),
    (EGL_LEVEL, 0, Exact),
    (EGL_LUMINANCE_SIZE, 0, AtLeast),
    (EGL_MATCH_NATIVE_PIXMAP, EGL_NONE, Ignored),
    (EGL_MAX_PBUFFER_HEIGHT, 0, Ignored),
    (EGL_MAX_PBUFFER_PIXELS, 0, Ignored),
    (EGL_MAX_PBUFFER_WIDTH, 0, Ignored),
    (EGL_MAX_SWAP_INTERVAL, DONT_CARE, Exact),
    (EGL_MIN_SWAP_INTERVAL, DONT_CARE, Exact),
    (EGL_NATIVE_RENDERABLE, DONT_CARE, Exact),
    (EGL_NATIVE_VISUAL_ID, 0, Ignored),
    (EGL_NATIVE_VISUAL_TYPE, DONT_CARE, Exact),
    (EGL_RED_SIZE, 0, AtLeast),
    (EGL_RENDERABLE_TYPE, EGL_OPENGL_ES_BIT, Mask),
    (EGL_SAMPLE_BUFFERS, 0, AtLeast),
    (EGL_SAMPLES, 0, AtLeast),
    (EGL_STENCIL_SIZE, 0, AtLeast),
    (EGL_SURFACE_TYPE, EGL_WINDOW_BIT, Mask),
    (EGL_TRANSPARENT_TYPE, EGL_NONE, Exact),
    (EGL_TRANSPARENT_RED_VALUE, 0, Ignored),
    (EGL_TRANSPARENT_GREEN_VALUE, 0, Ignored),
    (EGL_TRANSPARENT_BLUE_VALUE, 0, Ignored),
];

#[derive(Clone, Copy)]
pub struct EglConfig {
    /// Also its handle.
    pub id: i32,
    pub config: Config,
    pub visual: Option<Visual>,
    pub surface_types: i32,
    /// A config of a higher group is chosen later, however well it fits.
    group: i32,
}

pub(super) fn list(screen: Option<&Screen>, is_wayland: bool) -> Vec<EglConfig> {
    let mut visuals: Vec<Option<Visual>> =
        screen.iter().flat_map(|screen| &screen.visuals).copied().map(Some).collect();
    visuals.dedup_by_key(|visual| visual.map(|visual| visual.depth));
    if visuals.is_empty() {
        visuals.push(None);
    }
    let is_shallow = visuals[0].is_some_and(|visual| visual.depth < 24);
    let mut configs = Vec::new();
    let mut add = |colors: Config, visual, native: i32, group| {
        let surface_types = native | EGL_PBUFFER_BIT | EGL_SWAP_BEHAVIOR_PRESERVED_BIT;
        for config in colors.variations() {
            configs.push(EglConfig { id: configs.len() as i32 + 1, config, visual, surface_types, group });
        }
    };
    for &visual in &visuals {
        let full = Config::common(visual.map_or(BGRA8, |visual| visual.format));
        let opaque = Some(full.without_alpha()).filter(|&opaque| opaque != full && visual.is_none_or(|v| v.depth < 32));
        let native = visual.map_or(if is_wayland { EGL_WINDOW_BIT } else { 0 }, |_| EGL_WINDOW_BIT | EGL_PIXMAP_BIT);
        // On a shallow screen, more bits must not lead a program to a window that can be seen through.
        let group = (is_shallow && visual.is_some_and(Visual::is_translucent)).into();
        opaque.into_iter().chain([full]).for_each(|colors| add(colors, visual, native, group));
    }
    // A program that names no sizes, or only the least, expects neither the smallest colours nor the largest.
    for colors in OTHER_COLORS.map(Config::common) {
        if !visuals.iter().flatten().any(|visual| Config::common(visual.format).is_compatible(colors)) {
            add(colors, None, 0, 2);
        }
    }
    configs
}

impl EglConfig {
    pub fn can_be_texture(self, with_alpha: bool) -> bool {
        self.config.has_byte_channels() && self.config.samples == 1 && (!with_alpha || self.config.bits(3) > 0)
    }

    pub fn attribute(self, name: i32) -> Option<i32> {
        let EglConfig { id, config, visual, surface_types, group } = self;
        if let Some(channel) = COLORS.iter().position(|&color| color == name) {
            return Some(config.bits(channel));
        }
        Some(match name {
            EGL_CONFIG_ID => id,
            EGL_BUFFER_SIZE => config.color_bits(),
            EGL_DEPTH_SIZE => config.depth_bits.into(),
            EGL_STENCIL_SIZE => config.stencil_bits.into(),
            EGL_SAMPLES => config.sample_count(),
            EGL_SAMPLE_BUFFERS => config.sample_count().signum(),
            EGL_COLOR_BUFFER_TYPE => EGL_RGB_BUFFER,
            EGL_CONFIG_CAVEAT | EGL_TRANSPARENT_TYPE => EGL_NONE,
            EGL_CONFORMANT | EGL_RENDERABLE_TYPE => {
                EGL_OPENGL_BIT | EGL_OPENGL_ES_BIT | EGL_OPENGL_ES2_BIT | EGL_OPENGL_ES3_BIT
            }
            EGL_MAX_PBUFFER_WIDTH | EGL_MAX_PBUFFER_HEIGHT => MAX_SIZE as i32,
            EGL_MAX_PBUFFER_PIXELS => (MAX_SIZE * MAX_SIZE) as i32,
            EGL_MAX_SWAP_INTERVAL => 1,
            EGL_NATIVE_RENDERABLE => visual.is_some().into(),
            EGL_NATIVE_VISUAL_ID => visual.map_or(0, |visual| visual.id as i32),
            EGL_NATIVE_VISUAL_TYPE => visual.map_or(EGL_NONE, |_| TRUE_COLOR),
            EGL_SURFACE_TYPE => surface_types,
            EGL_CONFIG_SELECT_GROUP_EXT => group,
            EGL_BIND_TO_TEXTURE_RGB | EGL_BIND_TO_TEXTURE_RGBA => {
                self.can_be_texture(name == EGL_BIND_TO_TEXTURE_RGBA).into()
            }
            EGL_COLOR_COMPONENT_TYPE_EXT if config.holds_floats() => EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT,
            EGL_COLOR_COMPONENT_TYPE_EXT => EGL_COLOR_COMPONENT_TYPE_FIXED_EXT,
            EGL_MATCH_NATIVE_PIXMAP => return None,
            _ => CRITERIA.iter().find(|criterion| criterion.0 == name).map(|_| 0)?,
        })
    }
}

fn is_valid(&(name, value): &(i32, i32)) -> bool {
    let boolean = [EGL_BIND_TO_TEXTURE_RGB, EGL_BIND_TO_TEXTURE_RGBA, EGL_NATIVE_RENDERABLE].contains(&name);
    match name {
        EGL_LEVEL | EGL_MATCH_NATIVE_PIXMAP => value != DONT_CARE,
        _ if value == DONT_CARE => true,
        EGL_COLOR_BUFFER_TYPE => [EGL_RGB_BUFFER, EGL_LUMINANCE_BUFFER].contains(&value),
        EGL_COLOR_COMPONENT_TYPE_EXT => {
            [EGL_COLOR_COMPONENT_TYPE_FIXED_EXT, EGL_COLOR_COMPONENT_TYPE_FLOAT_EXT].contains(&value)
        }
        EGL_CONFIG_CAVEAT => [EGL_NONE, EGL_SLOW_CONFIG, EGL_NON_CONFORMANT_CONFIG].contains(&value),
        EGL_TRANSPARENT_TYPE => [EGL_NONE, EGL_TRANSPARENT_RGB].contains(&value),
        _ => value >= 0 && (!boolean || value <= 1),
    }
}

impl Display {
    pub fn config(&self, handle: usize) -> EglResult<EglConfig> {
        let missing =
            || refusal!(EGL_BAD_CONFIG, "{handle:#x} is not one of the display's {} configs", self.configs.len());
        self.configs.get(handle.wrapping_sub(1)).copied().ok_or_else(missing)
    }

    pub fn all_configs(&self) -> Vec<usize> {
        (1..=self.configs.len()).collect()
    }

    pub fn choose_configs(&self, list: Attributes) -> EglResult<Vec<usize>> {
        if let Some(&pair) = list.iter().find(|pair| !is_valid(pair)) {
            return Err(bad_pair(EGL_BAD_ATTRIBUTE, pair, "the values of EGL 1.5"));
        }
        let mut eased: Vec<_> = list.to_vec();
        let wants_window = attribute(list, EGL_SURFACE_TYPE).is_none_or(|kinds| kinds & EGL_WINDOW_BIT != 0);
        if !wants_window || self.system.x11().is_none() {
            eased.retain(|pair| pair.0 != EGL_NATIVE_VISUAL_TYPE);
        }
        let wish = Wish::new(CRITERIA, &eased).map_err(|name| unknown_attribute(name, "a config"))?;
        let is_by_id = attribute(list, EGL_CONFIG_ID).is_some_and(|id| id != DONT_CARE);
        let pixmap = attribute(list, EGL_MATCH_NATIVE_PIXMAP).filter(|&pixmap| pixmap != EGL_NONE && !is_by_id);
        let geometry = pixmap.map(|pixmap| self.pixmap(pixmap as usize)).transpose()?;
        let mut chosen = self.configs.clone();
        chosen.retain(|config| wish.accepts(EGL_CONFIG_ID, |name| config.attribute(name)));
        chosen.retain(|config| {
            geometry.is_none_or(|(_, geometry)| config.visual.is_some() && geometry.suits(config.config))
        });
        chosen.sort_by_key(|entry| {
            let (config, wanted) = (entry.config, wish.wanted_bits(&COLORS, |name| entry.attribute(name)));
            (
                entry.group,
                config.holds_floats(),
                -wanted,
                config.color_bits(),
                config.samples,
                config.depth_bits,
                config.stencil_bits,
                entry.id,
            )
        });
        if chosen.is_empty() {
            log("eglChooseConfig", format_args!("{}", wish.explain(NAMES, &self.configs, EglConfig::attribute)));
        }
        Ok(chosen.iter().map(|config| config.id as usize).collect())
    }
}
