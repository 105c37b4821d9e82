//! `glHint` (GL 4.6 §21.5).

use crate::gl::api::GlEnum;
use crate::gl::base::prelude::*;
use crate::gl::context::Context;
use crate::gl::context::query::Row;
use crate::gl::state::hints::HintTarget;

const fn row<const INDEX: usize>() -> Row {
    let (name, _, feature) = HintTarget::ROWS[INDEX];
    Row::new(name, |c| c.state.hints.get(HintTarget::ROWS[INDEX].1).into()).needs(feature)
}

impl Context {
    #[doc(alias = "glHint")]
    pub fn hint(&mut self, target: u32, mode: u32) -> GlResult {
        self.state.hints.set(self.api.parse("target", target)?, self.api.parse("mode", mode)?);
        Ok(())
    }
}

pub const QUERIES: &[Row] =
    &[row::<0>(), row::<1>(), row::<2>(), row::<3>(), row::<4>(), row::<5>(), row::<6>(), row::<7>()];
