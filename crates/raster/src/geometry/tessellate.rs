//! The tessellation primitive generator (GL 4.6 §11.2.2), between its two shaders.

use std::ops::Range;

use tilegl_interface::{Domain, Primitive, Spacing, TessLayout};
use tilegl_shader::ir::MAX_LANES;

use super::Primitives;
use super::Words;
use super::stages::{BATCH_WORDS, Between};
use crate::invoke::Invoker;
use crate::pipeline::link::Tessellation;
use crate::record::Tag;
use crate::state::Statistic;

const MAX_LEVEL: f32 = 64.0;
/// Of a triangle. The nearest floats to a third would add up to more than one.
const CENTRE: [f32; 3] = {
    let third = (1f32 / 3.0).next_down();
    [third, third, 1.0 - 2.0 * third]
};

/// An edge cut into segments.
#[derive(Clone, Copy)]
struct Division {
    segments: usize,
    level: f32,
}

impl Division {
    fn new(level: f32, spacing: Spacing) -> Division {
        let within = |low: f32, high: f32| if level > low { level.min(high) } else { low };
        let (level, segments) = match spacing {
            Spacing::Equal => (within(1.0, MAX_LEVEL).ceil(), within(1.0, MAX_LEVEL).ceil() as usize),
            Spacing::FractionalEven => {
                (within(2.0, MAX_LEVEL), (within(2.0, MAX_LEVEL).ceil() as usize).next_multiple_of(2))
            }
            Spacing::FractionalOdd => (within(1.0, MAX_LEVEL - 1.0), within(1.0, MAX_LEVEL - 1.0).ceil() as usize | 1),
        };
        Division { segments, level }
    }

    /// An inner level of one counts as just over one, so that there is an inside.
    fn inner(level: f32, spacing: Spacing) -> Division {
        match spacing {
            // The two short segments then have no length at all.
            Spacing::FractionalOdd if level <= 1.0 => Division { segments: 3, level: 1.0 },
            _ => Division::new(level.max(1f32.next_up()), spacing),
        }
    }

    /// The two short segments are next to the middle. Each position's mirror image is exactly one minus it.
    fn position(self, index: usize) -> f32 {
        let position = match index {
            _ if 2 * index > self.segments => return 1.0 - self.position(self.segments - index),
            _ if 2 * index == self.segments => 0.5,
            _ if 2 * index + 1 == self.segments => 0.5 - 0.5 / self.level,
            _ => index as f32 / self.level,
        };
        1.0 - (1.0 - position)
    }
}

/// The points of the domain, and lines or anticlockwise triangles between them.
#[derive(Default)]
struct Mesh {
    points: Vec<[f32; 4]>,
    corners: Vec<u32>,
}

impl Mesh {
    fn point(&mut self, [u, v, w]: [f32; 3]) -> u32 {
        self.points.push([u, v, w, 0.0]);
        self.points.len() as u32 - 1
    }

    /// A closed ring, as the points along each side with both its ends. `place` takes a side and a step along it.
    fn ring(&mut self, segments: &[usize], place: impl Fn(usize, usize) -> [f32; 3]) -> Vec<Vec<u32>> {
        let (first, total) = (self.points.len() as u32, segments.iter().sum::<usize>() as u32);
        let side = |(side, &count): (usize, &usize)| {
            let start = self.points.len() as u32 - first;
            (0..count).for_each(|step| _ = self.point(place(side, step)));
            (0..=count as u32).map(|step| first + (start + step) % total).collect()
        };
        segments.iter().enumerate().map(side).collect()
    }

    /// Fills the band between an outer side and the inner one to its left.
    fn stitch(&mut self, outer: &[u32], inner: &[u32]) {
        let (mut o, mut i, outer_segments, inner_segments) = (0, 0, outer.len() - 1, inner.len() - 1);
        while o < outer_segments || i < inner_segments {
            if i == inner_segments
                || (o < outer_segments && (2 * o + 1) * (inner_segments + 2) <= (2 * i + 3) * outer_segments)
            {
                self.corners.extend([outer[o], outer[o + 1], inner[i]]);
                o += 1;
            } else {
                self.corners.extend([outer[o], inner[i + 1], inner[i]]);
                i += 1;
            }
        }
    }

    fn generate(&mut self, mode: TessLayout, levels: [f32; 6]) {
        self.points.clear();
        self.corners.clear();
        let outer_count = [2, 3, 4][mode.domain as usize];
        if !levels[..outer_count].iter().all(|&level| level > 0.0) {
            return;
        }
        let divisions = levels.map(|level| Division::new(level, mode.spacing));
        let is_whole = |used: &[usize]| used.iter().all(|&level| divisions[level].segments == 1);
        let inner = [4, 5].map(|level| Division::inner(levels[level], mode.spacing));
        match mode.domain {
            Domain::Isolines => self.isolines(Division::new(levels[0], Spacing::Equal), divisions[1]),
            Domain::Triangles => {
                self.triangle([1, 2, 0].map(|level| divisions[level]), (!is_whole(&[0, 1, 2, 4])).then_some(inner[0]));
                if mode.primitive() == Primitive::Point {
                    // GL leaves their order open. As in llvmpipe, the outer ring starts where v is one.
                    let ring = divisions[..3].iter().map(|division| division.segments).sum();
                    self.points[..ring].rotate_right(divisions[0].segments);
                }
            }
            Domain::Quads => {
                self.quad([1, 2, 3, 0].map(|level| divisions[level]), (!is_whole(&[0, 1, 2, 3, 4, 5])).then_some(inner))
            }
        }
    }

    fn isolines(&mut self, lines: Division, along: Division) {
        for line in 0..lines.segments {
            for step in 0..=along.segments {
                let point = self.point([along.position(step), lines.position(line), 0.0]);
                self.corners.extend((step > 0).then(|| [point - 1, point]).into_iter().flatten());
            }
        }
    }

    fn triangle(&mut self, outer: [Division; 3], inner: Option<Division>) {
        let place = |side: usize, along: f32, inset: f32| {
            let mut weights = [along - inset / 3.0, 2.0 * inset / 3.0, (1.0 - along) - inset / 3.0];
            weights.rotate_right(side);
            weights
        };
        let mut sides = self
            .ring(&outer.map(|division| division.segments), |side, step| place(side, outer[side].position(step), 0.0));
        for (ring, inner) in inner.iter().flat_map(|inner| (1..=inner.segments / 2).map(move |ring| (ring, inner))) {
            let next = match inner.segments - 2 * ring {
                0 => vec![vec![self.point(CENTRE)]; 3],
                segments => self
                    .ring(&[segments; 3], |side, step| place(side, inner.position(ring + step), inner.position(ring))),
            };
            sides.iter().zip(&next).for_each(|(outer, inner)| self.stitch(outer, inner));
            sides = next;
        }
        if sides[0].len() == 2 {
            self.corners.extend(sides.iter().map(|side| side[0]));
        }
    }

    fn quad(&mut self, outer: [Division; 4], inner: Option<[Division; 2]>) {
        let sides = self.ring(&outer.map(|division| division.segments), |side, step| {
            let along = outer[side].position(step);
            [[along, 0.0, 0.0], [1.0, along, 0.0], [1.0 - along, 1.0, 0.0], [0.0, 1.0 - along, 0.0]][side]
        });
        let Some([across, up]) = inner else { return self.corners.extend([0, 1, 2, 0, 2, 3]) };
        let (first, columns, rows) = (self.points.len() as u32, across.segments as u32 - 1, up.segments as u32 - 1);
        let at = |column: u32, row: u32| first + row * columns + column;
        for (row, column) in (0..rows).flat_map(|row| (0..columns).map(move |column| (row, column))) {
            let point = self.point([across.position(column as usize + 1), up.position(row as usize + 1), 0.0]);
            if row > 0 && column > 0 {
                // Diagonals point at the middle, so that the triangles form rings as the outer ones do.
                let [a, b, c, d] = [at(column - 1, row - 1), at(column, row - 1), point, point - 1];
                let rises = (2 * column <= columns) == (2 * row <= rows);
                self.corners.extend(if rises { [a, b, c, a, c, d] } else { [a, b, d, b, c, d] });
            }
        }
        let inside: [Vec<u32>; 4] = [
            (0..columns).map(|column| at(column, 0)).collect(),
            (0..rows).map(|row| at(columns - 1, row)).collect(),
            (0..columns).rev().map(|column| at(column, rows - 1)).collect(),
            (0..rows).rev().map(|row| at(0, row)).collect(),
        ];
        sides.iter().zip(&inside).for_each(|(outer, inner)| self.stitch(outer, inner));
    }
}

#[derive(Default)]
pub struct Tessellator {
    patches: Words,
    mesh: Mesh,
    /// What `mesh` was made for, and its points before padding. Neighbouring patches often agree.
    made_for: Option<(TessLayout, [u32; 6])>,
    point_count: usize,
    /// The patches that it has not evaluated.
    left: Range<usize>,
}

impl Tessellator {
    pub fn start(&mut self, input: &mut Primitives) {
        self.left = 0..input.pad();
    }

    pub fn has_more(&self) -> bool {
        !self.left.is_empty()
    }

    /// Since it started.
    pub fn patches_done(&self) -> usize {
        self.left.start
    }

    /// Makes one batch.
    pub fn run(
        &mut self,
        invoker: &mut Invoker,
        stage: &Tessellation,
        lanes: usize,
        Between { vertices, primitives: input }: &Between,
        (out, primitives): (&mut Words, &mut Primitives),
    ) {
        let (words, stride, start) = (stage.patch.words(), stage.output.stride(), out.len());
        primitives.reset(stage.mode.primitive() as usize);
        while out.len() - start + primitives.corners.len() < BATCH_WORDS
            && let Some(index) = self.left.next()
        {
            if index % lanes == 0 {
                self.patches.reset(MAX_LANES * words).fill(0);
                invoker.control_patches(stage, vertices, input, index..self.left.end, &mut self.patches);
            }
            let (patch, id) = (&self.patches[index % lanes * words..][..words], input.tags[index].id());
            let levels = std::array::from_fn(|level| patch[level]);
            if self.made_for.replace((stage.mode, levels)) != Some((stage.mode, levels)) {
                self.mesh.generate(stage.mode, levels.map(f32::from_bits));
                self.point_count = self.mesh.points.len();
                self.mesh.points.resize(self.point_count.next_multiple_of(MAX_LANES), [0.0; 4]);
            }
            if self.point_count == 0 {
                continue;
            }
            let (end, first) = (out.len() + self.point_count * stride, ((out.len() - start) / stride) as u32);
            let points = (&self.mesh.points[..], self.point_count);
            invoker.segment.state.description.count(Statistic::EvaluationInvocations, self.point_count);
            invoker.evaluate_patch(stage, patch, id, points, out.grow(self.mesh.points.len() * stride));
            out.truncate(end);
            let before = primitives.corners.len();
            match primitives.size {
                1 => primitives.corners.extend(first..first + self.point_count as u32),
                _ => primitives.corners.extend(self.mesh.corners.iter().map(|corner| first + corner)),
            }
            if stage.mode.clockwise && primitives.size == 3 {
                primitives.corners[before..].chunks_exact_mut(3).for_each(|triangle| triangle.swap(1, 2));
            }
            primitives.tags.resize(primitives.count(), Tag::new(id, Tag::STARTS | Tag::ALL_EDGES));
        }
    }
}
