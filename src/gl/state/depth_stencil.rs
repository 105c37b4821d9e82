//! The depth and stencil tests (GL 4.6 §17.3.3 and §17.3.4).

use std::ops::Range;

use tilegl_raster::state::{Compare, StencilOp};

use super::State;
use super::group::Changes;
use crate::gl::base::prelude::*;

const FIRST_FACE: StencilFace = StencilFace {
    compare: Compare::Always,
    reference: 0,
    value_mask: u32::MAX,
    write_mask: u32::MAX,
    ops: [StencilOp::Keep; 3],
};

#[derive(Clone, Copy, PartialEq)]
pub struct StencilFace {
    compare: Compare,
    reference: i32,
    value_mask: u32,
    write_mask: u32,
    /// When the stencil test fails, when the depth test does, and when both pass.
    ops: [StencilOp; 3],
}

impl StencilFace {
    pub fn reference(&self) -> u32 {
        self.reference.clamp(0, 255) as u32
    }
}

getters!(StencilFace { compare: Compare, value_mask: u32, write_mask: u32, ops: [StencilOp; 3] });

group! {
    pub struct DepthState marks DEPTH {
        compare / set_compare: Compare = Compare::Less,
        write / set_write: bool = true,
    }
}

group! {
    pub struct StencilState marks STENCIL {
        /// Front, back, and the back that EXT_stencil_two_side keeps apart.
        faces: [StencilFace; 3] = [FIRST_FACE; 3],
        /// EXT_stencil_two_side's active face.
        is_back_active / set_back_active: bool = false,
    }
}

impl StencilState {
    /// The faces that a command with no face argument sets.
    pub fn implied(&self) -> Range<usize> {
        if self.is_back_active { 2..3 } else { 0..2 }
    }

    pub fn queried(&self) -> &StencilFace {
        &self.faces[self.implied().start]
    }

    fn edit(&mut self, faces: Range<usize>, edit: impl Fn(StencilFace) -> StencilFace) {
        for face in &mut self.faces[faces] {
            self.changes.assign(Changes::STENCIL, face, edit(*face));
        }
    }

    pub fn set_func(&mut self, faces: Range<usize>, compare: Compare, reference: i32, value_mask: u32) {
        self.edit(faces, |face| StencilFace { compare, reference, value_mask, ..face });
    }

    pub fn set_ops(&mut self, faces: Range<usize>, ops: [StencilOp; 3]) {
        self.edit(faces, |face| StencilFace { ops, ..face });
    }

    pub fn set_mask(&mut self, faces: Range<usize>, write_mask: u32) {
        self.edit(faces, |face| StencilFace { write_mask, ..face });
    }
}

impl State {
    /// The front and back state that drawing uses.
    pub fn stencil_faces(&self) -> [StencilFace; 2] {
        [self.stencil.faces[0], self.stencil.faces[1 + usize::from(self.enabled.has(GL_STENCIL_TEST_TWO_SIDE_EXT))]]
    }
}
