//! Query objects (GL 4.6 §4.2 and §4.3).

use std::time::Instant;

use once_cell::sync::Lazy;
use tilegl_raster::Renderer;
use tilegl_raster::state::Counter;

use crate::gl::base::prelude::*;

gl_enum! {
    pub enum QueryTarget {
        Samples = GL_SAMPLES_PASSED,
        AnySamples = GL_ANY_SAMPLES_PASSED,
        AnySamplesRoughly = GL_ANY_SAMPLES_PASSED_CONSERVATIVE if FromEs3,
        Elapsed = GL_TIME_ELAPSED,
        Timestamp = GL_TIMESTAMP,
        Generated = GL_PRIMITIVES_GENERATED,
        Written = GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
        Overflow = GL_TRANSFORM_FEEDBACK_OVERFLOW,
        StreamOverflow = GL_TRANSFORM_FEEDBACK_STREAM_OVERFLOW,
        VerticesSubmitted = GL_VERTICES_SUBMITTED,
        PrimitivesSubmitted = GL_PRIMITIVES_SUBMITTED,
        VertexInvocations = GL_VERTEX_SHADER_INVOCATIONS,
        Patches = GL_TESS_CONTROL_SHADER_PATCHES,
        EvaluationInvocations = GL_TESS_EVALUATION_SHADER_INVOCATIONS,
        GeometryInvocations = GL_GEOMETRY_SHADER_INVOCATIONS,
        GeometryPrimitives = GL_GEOMETRY_SHADER_PRIMITIVES_EMITTED,
        ClippingInputs = GL_CLIPPING_INPUT_PRIMITIVES,
        ClippingOutputs = GL_CLIPPING_OUTPUT_PRIMITIVES,
        FragmentInvocations = GL_FRAGMENT_SHADER_INVOCATIONS,
        ComputeInvocations = GL_COMPUTE_SHADER_INVOCATIONS,
    }
}

impl QueryTarget {
    /// Its result says only whether anything was counted.
    pub fn is_boolean(self) -> bool {
        use QueryTarget::*;
        matches!(self, AnySamples | AnySamplesRoughly | Overflow | StreamOverflow)
    }
}

pub struct Query {
    name: u32,
    target: QueryTarget,
    counter: Counter,
    is_active: bool,
}

/// In nanoseconds.
pub fn now() -> u64 {
    static START: Lazy<Instant> = Lazy::new(Instant::now);
    START.elapsed().as_nanos() as u64
}

getters!(Query { name: u32, target: QueryTarget });

impl Query {
    pub fn new(name: u32, target: QueryTarget) -> Query {
        Query { name, target, counter: Counter::default(), is_active: false }
    }

    pub fn counter(&self) -> &Counter {
        &self.counter
    }

    /// Gives the query a new counter, so that waiting draws add to the old one. A timestamp is over at once.
    pub fn begin(&mut self, renderer: &mut Renderer, target: QueryTarget) -> GlResult {
        require!(!self.is_active, GL_INVALID_OPERATION, "query {} is active", self.name);
        require!(self.target == target, GL_INVALID_OPERATION, "query {} is of another type", self.name);
        (self.counter, self.is_active) = (Counter::default(), target != QueryTarget::Timestamp);
        match target {
            QueryTarget::Elapsed => renderer.add_time(&self.counter, || now().wrapping_neg()),
            QueryTarget::Timestamp => renderer.add_time(&self.counter, now),
            _ => {}
        }
        Ok(())
    }

    pub fn end(&mut self, renderer: &mut Renderer) {
        self.is_active = false;
        if self.target == QueryTarget::Elapsed {
            renderer.add_time(&self.counter, now);
        }
    }

    pub fn result(&self, renderer: &mut Renderer) -> GlResult<u64> {
        require!(!self.is_active, GL_INVALID_OPERATION, "query {} is active", self.name);
        let count = renderer.total(&self.counter);
        Ok(if self.target.is_boolean() { count.min(1) } else { count })
    }
}
