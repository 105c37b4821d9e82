//! Counts what a draw submits, before it is cut into parts.

use super::Renderer;
use crate::state::{Description, DrawCall, Elements, Indices, Statistic, Topology};

impl Renderer {
    /// It waits for the indices if they can restart.
    #[cold]
    pub(crate) fn count_submitted(&mut self, description: &Description, call: &DrawCall) {
        let count_run = |len: usize| {
            let primitives = call.topology.primitives(len);
            let primitives = if call.topology == Topology::Polygon { primitives.min(1) } else { primitives };
            description.count(Statistic::VerticesSubmitted, len * call.instances as usize);
            description.count(Statistic::PrimitivesSubmitted, primitives * call.instances as usize);
        };
        match &call.elements {
            Elements::Indexed(indices @ Indices { restart: Some(restart), .. }) => {
                let mut start = 0;
                indices.for_each_place_of(&self.read(&indices.memory), *restart, |end| {
                    count_run(end - std::mem::replace(&mut start, end + 1));
                });
            }
            elements => count_run(elements.count()),
        }
    }
}
