//! The queries that are active, and the condition of conditional rendering.

use tilegl_raster::state::{Counter, FeedbackQueries, Statistic, Statistics};

use super::group::Changes;
use crate::gl::base::prelude::*;
use crate::gl::objects::cell::{Object, unbind};
use crate::gl::objects::query::{Query, QueryTarget};

const STREAMS: usize = limits::VERTEX_STREAMS;
/// Places among the active queries. The kinds of occlusion query share one.
const OCCLUSION: usize = 0;
const TIME: usize = 1;
const GENERATED: usize = 2;
const WRITTEN: usize = GENERATED + STREAMS;
const STREAM_OVERFLOW: usize = WRITTEN + STREAMS;
const OVERFLOW: usize = STREAM_OVERFLOW + STREAMS;
const STATISTICS: usize = OVERFLOW + 1;
const COMPUTE: usize = STATISTICS + Statistic::ComputeInvocations as usize;

#[derive(Default)]
pub struct Queries {
    changes: Changes,
    active: [Option<Object<Query>>; COMPUTE + 1],
    /// During conditional rendering, whether to draw.
    condition: Option<bool>,
}

/// Where a query of one kind and stream is while it is active.
#[derive(Clone, Copy)]
pub struct QueryPlace(usize);

impl QueryPlace {
    pub fn new(target: QueryTarget, index: u32) -> GlResult<QueryPlace> {
        let of = |statistic: Statistic| (STATISTICS + statistic as usize, 1);
        let (first, count) = match target {
            QueryTarget::Samples | QueryTarget::AnySamples | QueryTarget::AnySamplesRoughly => (OCCLUSION, 1),
            QueryTarget::Elapsed => (TIME, 1),
            QueryTarget::Generated => (GENERATED, STREAMS),
            QueryTarget::Written => (WRITTEN, STREAMS),
            QueryTarget::StreamOverflow => (STREAM_OVERFLOW, STREAMS),
            QueryTarget::Overflow => (OVERFLOW, 1),
            QueryTarget::VerticesSubmitted => of(Statistic::VerticesSubmitted),
            QueryTarget::PrimitivesSubmitted => of(Statistic::PrimitivesSubmitted),
            QueryTarget::VertexInvocations => of(Statistic::VertexInvocations),
            QueryTarget::Patches => of(Statistic::Patches),
            QueryTarget::EvaluationInvocations => of(Statistic::EvaluationInvocations),
            QueryTarget::GeometryInvocations => of(Statistic::GeometryInvocations),
            QueryTarget::GeometryPrimitives => of(Statistic::GeometryPrimitives),
            QueryTarget::ClippingInputs => of(Statistic::ClippingInputs),
            QueryTarget::ClippingOutputs => of(Statistic::ClippingOutputs),
            QueryTarget::FragmentInvocations => of(Statistic::FragmentInvocations),
            QueryTarget::ComputeInvocations => of(Statistic::ComputeInvocations),
            QueryTarget::Timestamp => return Err(GlError::bad_enum("target", target.into())),
        };
        Ok(QueryPlace(first + below("index", index, count)?))
    }
}

tracks_changes!(Queries);

getters!(Queries { condition: Option<bool> });

impl Queries {
    fn counter(&self, place: usize) -> Option<Counter> {
        self.active[place].as_ref().map(|query| query.borrow().counter().clone())
    }

    pub fn samples_passed(&self) -> Option<Counter> {
        self.counter(OCCLUSION)
    }

    pub fn primitives_generated(&self) -> [Option<Counter>; STREAMS] {
        std::array::from_fn(|stream| self.counter(GENERATED + stream))
    }

    pub fn of_feedback(&self) -> [FeedbackQueries; STREAMS] {
        std::array::from_fn(|stream| FeedbackQueries {
            written: self.counter(WRITTEN + stream),
            dropped: [STREAM_OVERFLOW + stream, OVERFLOW].map(|place| self.counter(place)),
        })
    }

    /// `None` if no draw need count anything.
    pub fn statistics(&self) -> Option<Box<Statistics>> {
        let is_any_active = self.active[STATISTICS..COMPUTE].iter().any(Option::is_some);
        is_any_active.then(|| Box::new(std::array::from_fn(|index| self.counter(STATISTICS + index))))
    }

    pub fn compute_invocations(&self) -> Option<Counter> {
        self.counter(COMPUTE)
    }

    /// Drawing, clearing and blitting do nothing while this holds.
    pub fn condition_fails(&self) -> bool {
        self.condition == Some(false)
    }

    pub fn active(&self, place: QueryPlace) -> Option<&Object<Query>> {
        self.active[place.0].as_ref()
    }

    pub fn set_active(&mut self, place: QueryPlace, query: Option<Object<Query>>) {
        self.changes.bind(Changes::QUERIES, &mut self.active[place.0], query);
    }

    pub fn release(&mut self, query: &Object<Query>) {
        self.active.iter_mut().for_each(|active| self.changes.mark_if(Changes::QUERIES, unbind(active, query)));
    }

    /// Every draw looks at it.
    pub fn set_condition(&mut self, condition: Option<bool>) {
        self.condition = condition;
    }
}
