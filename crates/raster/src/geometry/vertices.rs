//! Shades each vertex of a segment once, however many primitives share it.

use tilegl_shader::ir::MAX_LANES;

use super::Primitives;
use super::Words;
use crate::invoke::Invoker;
use crate::state::{Elements, Indices, Statistic};

const RECENT: usize = 8192;

#[derive(Default)]
pub struct VertexShading {
    ids: Vec<u32>,
    instances: Vec<u32>,
    /// What the shader sees in place of `ids`, if the vertices were renumbered.
    shown_ids: Vec<u32>,
    /// By the low bits of an id, where in `ids` it may be. Stale entries fail the check, so it is never cleared.
    recent: Vec<u32>,
}

impl VertexShading {
    /// Turns the corners from vertex numbers into indices among the vertices that it appends to `out`.
    pub fn run(&mut self, invoker: &mut Invoker, primitives: &mut Primitives, out: &mut Words) {
        self.find_distinct(&mut primitives.corners, !invoker.segment.state.pipeline.vertices_have_effects);
        let (distinct, instances) = (self.ids.len(), invoker.segment.part.instances.clone());
        primitives.repeat(instances.len(), distinct);
        self.instances.clear();
        for (instance, copy) in instances.zip(0..) {
            self.instances.resize((copy + 1) * distinct, instance);
            if copy > 0 {
                self.ids.extend_from_within(..distinct);
            }
        }
        // Spare lanes repeat the last vertex, so they take no path that a real one does not.
        let (count, stride) = (self.ids.len(), invoker.segment.state.pipeline.vertex_output.layout.stride());
        let (padded, start) = (count.next_multiple_of(MAX_LANES), out.len());
        for list in [&mut self.ids, &mut self.instances] {
            list.resize(padded, list[count - 1]);
        }
        let shown = match &invoker.segment.part.source.elements {
            Elements::Indexed(Indices { vertex_ids: Some(shown), .. }) => {
                self.shown_ids.clear();
                self.shown_ids.extend(self.ids.iter().map(|&id| shown.get(id as usize).copied().unwrap_or(0)));
                &self.shown_ids
            }
            _ => &self.ids,
        };
        let views = invoker.segment.state.description.views();
        primitives.repeat(views, padded);
        invoker.segment.state.description.count(Statistic::VertexInvocations, count * views);
        invoker.shade_vertices(count, [&self.ids, shown, &self.instances], out.grow(views * padded * stride));
        out.truncate(start + ((views - 1) * padded + count) * stride);
    }

    /// With `may_add`, it takes a dense range whole, though some of it may not be named.
    fn find_distinct(&mut self, corners: &mut [u32], may_add: bool) {
        let (low, high) = corners.iter().fold((u32::MAX, 0), |(low, high), &id| (low.min(id), high.max(id)));
        self.ids.clear();
        if may_add && ((high - low) as usize) < corners.len() {
            self.ids.extend((0..high - low + 1).map(|offset| low + offset));
            return corners.iter_mut().for_each(|corner| *corner -= low);
        }
        self.recent.resize(RECENT, 0);
        self.ids.resize(corners.len(), 0);
        let (mut count, last) = (0, corners.len() as u32 - 1);
        for corner in corners {
            let place = &mut self.recent[*corner as usize % RECENT];
            let is_known = (*place < count) & (self.ids[(*place).min(last) as usize] == *corner);
            self.ids[count as usize] = *corner;
            *place = std::hint::select_unpredictable(is_known, *place, count);
            *corner = *place;
            count += u32::from(!is_known);
        }
        self.ids.truncate(count as usize);
    }
}
