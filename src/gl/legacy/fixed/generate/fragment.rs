//! The fragment stage: texturing, colour sum and fog (GL 4.6 chapter 16).

use tilegl_glsl::fog::Fog;
use tilegl_glsl::state_var::{StateList, StateVar};
use tilegl_interface::{
    Ask, Dimensions, FragmentLayout, Layout, Lod, Sampler, Slot, TexelType, TextureOp, TextureRequest, slot,
};
use tilegl_shader::Builder;

use super::combine::Inputs;
use super::key::{FragmentKey, UnitKey};
use super::{Vec4, output, stage};
use crate::gl::base::prelude::*;
use crate::gl::objects::stage::Stage;

fn input(b: &Builder, first: Slot) -> Vec4<'_> {
    [0, 1, 2, 3].map(|word| b.input(first + word).as_float())
}

fn sample<'b>(b: &'b Builder, sampler: u32, key: &UnitKey) -> Vec4<'b> {
    let given = input(b, slot::TEX_COORD + 4 * u32::from(key.unit));
    let (coordinates, reference) = match key.dimensions {
        Dimensions::Cube => (given, given[3]),
        _ => {
            let projected = given.map(|value| value * (1.0 / given[3]));
            (projected, projected[2])
        }
    };
    let used = key.dimensions.coordinates();
    let request = TextureRequest {
        sampler,
        op: TextureOp::Sample(Lod::Implicit),
        coordinates: std::array::from_fn(|index| if index < used { coordinates[index].as_int() } else { b.int(0) }),
        reference: key.shadow.then(|| reference.as_int()),
        offset: None,
    };
    b.texture(request).map(|word| word.as_float())
}

fn fogged<'b>(b: &'b Builder, state: &mut StateList, (mode, is_absolute): (u32, bool), color: Vec4<'b>) -> Vec4<'b> {
    let given = b.input(slot::FOG_COORD).as_float();
    let distance = if is_absolute { given.abs() } else { given };
    let fog = match mode {
        GL_LINEAR => Fog::Linear,
        GL_EXP => Fog::Exp,
        _ => Fog::Exp2,
    };
    fog.apply(b, state, distance, color)
}

fn shade(b: &Builder, state: &mut StateList, key: &FragmentKey) {
    let primary = input(b, slot::COLOR);
    let mut texels = [None; limits::TEXTURE_COORDS];
    (0..).zip(&key.units).for_each(|(sampler, unit)| texels[usize::from(unit.unit)] = Some(sample(b, sampler, unit)));
    let mut color = primary;
    for unit in &key.units {
        let constant = state.load(b, StateVar::TextureEnvColor(unit.unit));
        color = Inputs { b, primary, previous: color, constant, texels: &texels, clamp: key.clamp }.apply(unit);
    }
    if key.color_sum {
        let secondary = input(b, slot::SECONDARY_COLOR);
        for channel in 0..3 {
            let sum = color[channel] + secondary[channel];
            color[channel] = if key.clamp { sum.saturate() } else { sum };
        }
    }
    output(b, slot::fragment::COLOR, &key.fog.map_or(color, |fog| fogged(b, state, fog, color)));
}

pub fn build(key: &FragmentKey) -> Stage {
    let (b, mut state) = (Builder::new(), StateList::default());
    shade(&b, &mut state, key);
    let sampler = |unit: &UnitKey| Sampler {
        dimensions: unit.dimensions,
        arrayed: false,
        shadow: unit.shadow,
        texel: TexelType::Float,
    };
    let layout = Layout::Fragment(FragmentLayout { broadcast_color: true, ..FragmentLayout::default() });
    let stage = stage(b, layout, &state, |shader| shader.samplers = key.units.iter().map(sampler).collect());
    Stage { units: key.units.iter().map(|unit| unit.unit.into()).collect(), ..stage }
}
