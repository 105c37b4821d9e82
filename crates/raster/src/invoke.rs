//! The only way into generated code. Each function sizes or checks the memory that its routine will touch.
//!
//! They all rely on the same things. A routine was linked for the segment's state and its layouts. Uniforms, blocks,
//! arrays and textures are clamped by the code to sizes that were checked when the draw was recorded. Each corner
//! indexes a vertex that the stage before wrote. And the caller has an `Access` to all that the segment's draw uses.

use tilegl_shader::ir::MAX_LANES;
use tilegl_shader::{Routine, Scratch, Vector};

use crate::chunk::Segment;
use crate::geometry::{Output, Primitives};
use crate::pipeline::link::{Geometry, Tessellation};
use crate::routines::argument;
use crate::routines::fragment::{FragmentRoutines, Listed, MOST_SURVIVORS, Tile, WORD_STRIDE, entry_words};
use crate::routines::setup::Batch;
use crate::state::{FRAGMENT, GEOMETRY, TESS_CONTROL, TESS_EVALUATION, VERTEX};

/// A draw, and the private memory of the thread that is working on it.
pub struct Invoker<'a> {
    pub segment: &'a Segment,
    pub constants: &'a [u32],
    pub scratch: &'a mut Scratch,
}

fn address<T>(values: &[T]) -> usize {
    values.as_ptr() as usize
}

fn address_mut<T>(values: &mut [T]) -> usize {
    values.as_mut_ptr() as usize
}

/// The corners and tags of a whole vector of primitives from `first`.
fn vector_of(primitives: &Primitives, first: usize) -> [usize; 2] {
    let corners = &primitives.corners[first * primitives.size..(first + MAX_LANES) * primitives.size + 3];
    [address(corners), address(&primitives.tags[first..first + MAX_LANES])]
}

impl Invoker<'_> {
    /// # Safety
    /// `own` must be what the routine expects.
    #[inline]
    unsafe fn run<const N: usize>(&mut self, routine: &Routine, stage: usize, own: [usize; N]) {
        let (state, spaces) = (&*self.segment.state, self.segment.spaces[stage]);
        let mut arguments = [0; argument::OWN + 8];
        arguments[argument::PARAMETERS] = &raw const state.description.parameters as usize;
        arguments[argument::VIEWPORTS] = &raw const *state.description.viewports as usize;
        arguments[argument::TABLE] = address(&state.tables[stage]);
        for (argument, start) in
            [argument::DEFAULT_SPACE, argument::STATE_SPACE, argument::SMALL_BLOCKS].into_iter().zip(spaces)
        {
            arguments[argument] = address(&self.constants[start as usize..]);
        }
        arguments[argument::LOOP_BUDGET] = self.segment.part.loop_budget.as_ref().map_or(0, |it| it.as_ptr() as usize);
        arguments[argument::OWN..][..N].copy_from_slice(&own);
        // SAFETY: the module's documentation covers the common arguments, and the caller the rest.
        unsafe { routine.run(&arguments, self.scratch) }
    }

    /// The lists are of each vertex's element in the arrays, its number for the shader, and its instance. They and
    /// `vertices` must have room for a whole last vector.
    pub fn shade_vertices(&mut self, count: usize, lists: [&[u32]; 3], vertices: &mut [u32]) {
        let Segment { state, inputs, part, current, .. } = self.segment;
        let padded = count.next_multiple_of(MAX_LANES);
        assert!(count > 0 && lists.iter().all(|list| list.len() >= padded));
        assert!(vertices.len() >= padded * state.pipeline.vertex_output.layout.stride());
        let (arrays, current) = (address(&inputs.parameters), address(&self.constants[*current as usize..]));
        let ([ids, shown_ids, instances], base_instance) = (lists.map(address), part.base_instance as usize);
        let own = [arrays, current, ids, instances, base_instance, count, address_mut(vertices), shown_ids];
        // SAFETY: the sizes were just checked.
        unsafe { self.run(&inputs.routine, VERTEX, own) }
    }

    pub fn control_patches(
        &mut self,
        stage: &Tessellation,
        vertices: &[u32],
        input: &Primitives,
        first: usize,
        patches: &mut [u32],
    ) {
        assert!(patches.len() >= MAX_LANES * stage.patch.words());
        let [corners, tags] = vector_of(input, first);
        // SAFETY: the sizes were just checked.
        unsafe { self.run(&stage.control, TESS_CONTROL, [address(vertices), corners, tags, address_mut(patches)]) }
    }

    /// `points` must be padded to whole vectors.
    pub fn evaluate_patch(
        &mut self,
        stage: &Tessellation,
        patch: &[u32],
        id: u32,
        points: &[[f32; 4]],
        vertices: &mut [u32],
    ) {
        assert!(patch.len() >= stage.patch.words() && vertices.len() >= points.len() * stage.output.stride());
        assert!(!points.is_empty() && points.len().is_multiple_of(MAX_LANES));
        let own = [address(patch), id as usize, address(points), points.len(), address_mut(vertices)];
        // SAFETY: the sizes were just checked.
        unsafe { self.run(&stage.evaluation, TESS_EVALUATION, own) }
    }

    /// `out` is the emitted vertices, their marks, and their counts.
    pub fn shade_primitives(
        &mut self,
        stage: &Geometry,
        vertices: &[u32],
        input: &Primitives,
        first: usize,
        out: [&mut [u32]; 3],
    ) {
        let invocations = MAX_LANES * stage.shape.invocations as usize;
        let places = invocations * stage.shape.max_vertices as usize + 1;
        let sizes = [places * self.segment.state.pipeline.layout.stride(), places, invocations];
        assert!(out.iter().zip(sizes).all(|(memory, size)| memory.len() >= size));
        let ([corners, tags], [emitted, marks, counts]) = (vector_of(input, first), out.map(address_mut));
        // SAFETY: the sizes were just checked.
        unsafe { self.run(&stage.routine, GEOMETRY, [address(vertices), corners, tags, emitted, marks, counts]) }
    }

    /// It reads four words from the first corner of each primitive in a whole vector.
    #[inline]
    pub fn set_up(
        &mut self,
        routine: &Routine,
        vertices: &[u32],
        corners: &[u32],
        viewports: &[u32],
        clipped: bool,
        batch: &mut Batch,
    ) {
        assert!(
            corners.len() >= self.segment.state.pipeline.corners * (MAX_LANES - 1) + 4 && viewports.len() >= MAX_LANES
        );
        let own = [address(vertices), address(corners), address(viewports), clipped.into(), &raw mut *batch as usize];
        // SAFETY: the sizes were just checked.
        unsafe { self.run(routine, VERTEX, own) }
    }

    /// Every lane of `listed` must name a record in `output`, of a segment that draws as this one does.
    #[inline]
    pub fn prepare_primitives(
        &mut self,
        routines: &FragmentRoutines,
        tile: &Tile,
        (listed, count): (&mut Listed, usize),
        output: &Output,
        planes: &mut [Vector],
    ) {
        assert!(planes.len() * MAX_LANES >= routines.plane_words && count <= MAX_LANES);
        let [records, notes, vertices] = [address(&output.records), address(&output.notes), address(&output.vertices)];
        let own = [
            &raw const *tile as usize,
            &raw mut *listed as usize,
            count,
            records,
            notes,
            vertices,
            address_mut(planes),
        ];
        // SAFETY: the size was just checked, and a draw that reads notes has one for each record.
        unsafe { self.run(&routines.prepare, FRAGMENT, own) }
    }

    /// Draws the first of `blocks`, as many as the queue has room for, and returns their words. It calls `between` twice.
    ///
    /// Each entry must name prepared planes, and pixels that lie inside the tile and the framebuffer.
    #[inline]
    pub fn draw_blocks(
        &mut self,
        routines: &FragmentRoutines,
        tile: &mut Tile,
        (blocks, planes): (&[u64], &[Vector]),
        (queue, survivors): (&mut [Vector], &mut [u64]),
        mut between: impl FnMut(),
    ) -> usize {
        let words = routines.shading.as_ref().map_or(0, |shading| shading.words);
        assert!(!blocks.is_empty() && queue.len() * MAX_LANES >= words * WORD_STRIDE);
        assert!(survivors.len() > MOST_SURVIVORS * entry_words(8));
        let [planes, queue, survivors] = [address(planes), address_mut(queue), address_mut(survivors)];
        let [start, end] = [address(blocks), blocks.as_ptr_range().end as usize];
        between();
        // SAFETY: the sizes were just checked, binning keeps every span inside the framebuffer, and only this thread has
        // the tile.
        unsafe { self.run(&routines.admit, FRAGMENT, [&raw mut *tile as usize, planes, start, end, queue, survivors]) };
        between();
        if let Some(shading) = routines.shading.as_ref().filter(|_| tile.queued > 0) {
            let count = if shading.is_shared { 4 } else { tile.queued as usize };
            let end = survivors + tile.bytes_surviving as usize;
            // SAFETY: as above. They go over what `admit` wrote, and the queue has room for a last whole vector.
            unsafe {
                self.run(&shading.shade, FRAGMENT, [queue, count, shading.shade.lanes()]);
                self.run(&shading.merge, FRAGMENT, [&raw mut *tile as usize, planes, survivors, end, queue]);
            }
        }
        tile.bytes_read as usize / size_of::<u64>()
    }
}
