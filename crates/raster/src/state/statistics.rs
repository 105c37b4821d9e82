//! Counting the work of each stage, for the queries of pipeline statistics.

use super::{Counter, Description};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Statistic {
    VerticesSubmitted,
    PrimitivesSubmitted,
    VertexInvocations,
    Patches,
    EvaluationInvocations,
    GeometryInvocations,
    GeometryPrimitives,
    ClippingInputs,
    /// It is the same as the inputs, which GL allows.
    ClippingOutputs,
    FragmentInvocations,
    ComputeInvocations,
}

/// By [`Statistic`].
pub type Statistics = [Option<Counter>; Statistic::ComputeInvocations as usize + 1];

impl Description {
    #[inline]
    pub(crate) fn statistic(&self, statistic: Statistic) -> Option<&Counter> {
        self.statistics.as_ref()?[statistic as usize].as_ref()
    }

    #[inline]
    pub(crate) fn count(&self, statistic: Statistic, amount: usize) {
        self.statistic(statistic).inspect(|counter| counter.add(amount as u64));
    }
}
