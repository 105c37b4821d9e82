//! `glPixelTransfer` and `glPixelZoom`, and the steps that they add to a conversion (GL 4.6 §8.4.5).

use std::sync::Arc;

use tilegl_raster::Format;
use tilegl_raster::format::{Color, Edit};

use super::Pixels;
use crate::gl::api::format::Aspect;
use crate::gl::api::format::client::Contents;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::objects::pixels::{Step, Steps, chain, float_step};

/// Red, green, blue, alpha and depth.
const SCALES: [u32; 5] = [GL_RED_SCALE, GL_GREEN_SCALE, GL_BLUE_SCALE, GL_ALPHA_SCALE, GL_DEPTH_SCALE];
const BIASES: [u32; 5] = [GL_RED_BIAS, GL_GREEN_BIAS, GL_BLUE_BIAS, GL_ALPHA_BIAS, GL_DEPTH_BIAS];

#[derive(Clone, Copy)]
pub struct Transfer {
    scale: [f32; 5],
    bias: [f32; 5],
    index_shift: i32,
    index_offset: i32,
    map_color: bool,
    map_stencil: bool,
    pub zoom: [f32; 2],
}

impl Default for Transfer {
    fn default() -> Transfer {
        let (scale, bias, zoom) = ([1.0; 5], [0.0; 5], [1.0; 2]);
        Transfer { scale, bias, index_shift: 0, index_offset: 0, map_color: false, map_stencil: false, zoom }
    }
}

fn index_step(edit: impl Fn(u32) -> Color + Send + Sync + 'static) -> Step {
    Arc::new(move |colors| colors.iter_mut().for_each(|color| *color = edit(color[0])))
}

impl Pixels {
    /// For values of `aspect` that are in `format`. Stencil comes out as integers, and is not yet masked.
    pub fn steps(&self, aspect: Aspect, format: Format) -> Steps {
        let Transfer { scale, bias, map_color, map_stencil, .. } = self.transfer;
        let is_scaled = |range: std::ops::Range<usize>| range.into_iter().any(|i| scale[i] != 1.0 || bias[i] != 0.0);
        let mut steps = Steps::new();
        match aspect {
            Aspect::Color if format.is_integer() => {}
            Aspect::Color => {
                if is_scaled(0..4) {
                    steps.push(float_step(move |color| std::array::from_fn(|i| color[i] * scale[i] + bias[i])));
                }
                if map_color {
                    let maps = self.maps.clone();
                    steps.push(float_step(move |color| maps.map_color(color)));
                }
            }
            Aspect::Depth if is_scaled(4..5) => {
                steps.push(float_step(move |[depth, ..]| [depth * scale[4] + bias[4], 0.0, 0.0, 1.0]));
            }
            Aspect::Depth => {}
            Aspect::Stencil => {
                steps.extend(self.index_arithmetic(format));
                if map_stencil {
                    let maps = self.maps.clone();
                    steps.push(index_step(move |index| [maps.map_index(GL_PIXEL_MAP_S_TO_S, index), 0, 0, 0]));
                }
            }
        }
        steps
    }

    fn index_arithmetic(&self, format: Format) -> Option<Step> {
        let Transfer { index_shift, index_offset, .. } = self.transfer;
        let scale = f64::from_bits(((index_shift.clamp(-64, 64) + 1023) as u64) << 52);
        (index_shift != 0 || index_offset != 0 || !format.is_integer()).then(|| {
            index_step(move |bits| {
                let index = if format.is_integer() { f64::from(bits as i32) } else { f32::from_bits(bits).into() };
                [((index * scale).floor() as i128 as u32).wrapping_add_signed(index_offset), 0, 0, 0]
            })
        })
    }

    /// Everything between decoding pixels and storing them in an image.
    pub fn incoming_edit(&self, contents: Contents, aspect: Aspect, format: Format) -> Option<Box<Edit<'static>>> {
        if contents == Contents::Index {
            // `GL_MAP_COLOR` plays no part: its index-to-index map is only for indices that stay indices.
            let maps = self.maps.clone();
            let look_up = index_step(move |index| maps.index_to_color(index));
            return chain(self.index_arithmetic(format).into_iter().chain([look_up]).collect());
        }
        let mut steps = self.steps(aspect, format);
        if aspect == Aspect::Stencil && !(steps.is_empty() && format == Format::STENCIL8) {
            steps.push(index_step(|index| [index & 0xff, 0, 0, 0]));
        }
        chain(steps)
    }
}

const fn scale<const INDEX: usize>() -> Row {
    Row::new(SCALES[INDEX], |c| c.legacy.pixels.transfer.scale[INDEX].into())
}

const fn bias<const INDEX: usize>() -> Row {
    Row::new(BIASES[INDEX], |c| c.legacy.pixels.transfer.bias[INDEX].into())
}

impl Context {
    #[doc(alias = "glPixelTransfer{i,f}")]
    pub fn pixel_transfer<T: Number>(&mut self, pname: u32, value: T) -> GlResult {
        let transfer = &mut self.legacy.pixels.transfer;
        let position = |names: [u32; 5]| names.iter().position(|&name| name == pname);
        match (pname, position(SCALES), position(BIASES)) {
            (_, Some(index), _) => transfer.scale[index] = value.to_f32(),
            (_, _, Some(index)) => transfer.bias[index] = value.to_f32(),
            (GL_INDEX_SHIFT, ..) => transfer.index_shift = value.to_i32(),
            (GL_INDEX_OFFSET, ..) => transfer.index_offset = value.to_i32(),
            (GL_MAP_COLOR, ..) => transfer.map_color = value.to_f64() != 0.0,
            (GL_MAP_STENCIL, ..) => transfer.map_stencil = value.to_f64() != 0.0,
            _ => return Err(GlError::bad_enum("pname", pname)),
        }
        Ok(())
    }

    #[doc(alias = "glPixelZoom")]
    pub fn pixel_zoom(&mut self, x: f32, y: f32) {
        self.legacy.pixels.transfer.zoom = [x, y];
    }
}

pub const QUERIES: &[Row] = &[
    scale::<0>(),
    scale::<1>(),
    scale::<2>(),
    scale::<3>(),
    scale::<4>(),
    bias::<0>(),
    bias::<1>(),
    bias::<2>(),
    bias::<3>(),
    bias::<4>(),
    Row::new(GL_INDEX_SHIFT, |c| c.legacy.pixels.transfer.index_shift.into()),
    Row::new(GL_INDEX_OFFSET, |c| c.legacy.pixels.transfer.index_offset.into()),
    Row::new(GL_MAP_COLOR, |c| c.legacy.pixels.transfer.map_color.into()),
    Row::new(GL_MAP_STENCIL, |c| c.legacy.pixels.transfer.map_stencil.into()),
    Row::new(GL_ZOOM_X, |c| c.legacy.pixels.transfer.zoom[0].into()),
    Row::new(GL_ZOOM_Y, |c| c.legacy.pixels.transfer.zoom[1].into()),
];
