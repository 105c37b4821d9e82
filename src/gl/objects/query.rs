//! Query objects (GL 4.6 §4.2 and §4.3).

use std::sync::atomic::Ordering;
use std::time::Instant;

use once_cell::sync::Lazy;
use tilegl_raster::Renderer;
use tilegl_raster::state::Counter;

use crate::gl::base::prelude::*;

gl_enum! {
    pub enum QueryTarget {
        Samples = GL_SAMPLES_PASSED,
        AnySamples = GL_ANY_SAMPLES_PASSED,
        Elapsed = GL_TIME_ELAPSED,
        Timestamp = GL_TIMESTAMP,
        Generated = GL_PRIMITIVES_GENERATED,
        Written = GL_TRANSFORM_FEEDBACK_PRIMITIVES_WRITTEN,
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

fn finished_time(renderer: &mut Renderer) -> u64 {
    renderer.finish();
    now()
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
        let start =
            if matches!(target, QueryTarget::Elapsed | QueryTarget::Timestamp) { finished_time(renderer) } else { 0 };
        (self.counter, self.is_active) = (Counter::new(start.into()), target != QueryTarget::Timestamp);
        Ok(())
    }

    pub fn end(&mut self, renderer: &mut Renderer) {
        self.is_active = false;
        if self.target == QueryTarget::Elapsed {
            self.counter.store(finished_time(renderer) - self.counter.load(Ordering::Relaxed), Ordering::Relaxed);
        }
    }

    pub fn result(&self, renderer: &mut Renderer) -> GlResult<u64> {
        require!(!self.is_active, GL_INVALID_OPERATION, "query {} is active", self.name);
        // Only a draw that has not been carried out still holds the counter.
        if Counter::strong_count(&self.counter) > 1 {
            renderer.finish();
        }
        let count = self.counter.load(Ordering::Relaxed);
        Ok(if self.target == QueryTarget::AnySamples { count.min(1) } else { count })
    }
}
