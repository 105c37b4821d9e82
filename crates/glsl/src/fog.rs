//! Fog, for fixed function and for the options of fragment programs (GL 4.6 §16.4).

use tilegl_shader::{Builder, Float};

use crate::state_var::{StateList, StateVar};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Fog {
    Linear,
    Exp,
    Exp2,
}

impl Fog {
    pub fn apply<'b>(
        self,
        b: &'b Builder,
        state: &mut StateList,
        distance: Float<'b>,
        mut color: [Float<'b>; 4],
    ) -> [Float<'b>; 4] {
        let ([density, _, end, scale], fog) =
            (state.load(b, StateVar::FogParameters), state.load(b, StateVar::FogColor));
        let depth = density * distance;
        let clearness = match self {
            Fog::Linear => (end - distance) * scale,
            Fog::Exp => (-depth).exp(),
            Fog::Exp2 => (-(depth * depth)).exp(),
        };
        (0..3).for_each(|channel| color[channel] = fog[channel].lerp(color[channel], clearness.saturate()));
        color
    }
}
