//! Clipping (GL 4.6 §13.7). New vertices join the batch's own.

use smallvec::SmallVec;
use tilegl_interface::{Interpolation, slot};

use super::primitives::Rasterizer;
use crate::record::{Route, Tag};
use crate::routines::setup::GUARD_BAND;

/// Each vertex, and whether the edge that leaves it is on the boundary.
pub type Polygon = SmallVec<[(u32, bool); 12]>;

#[derive(Clone, Copy)]
enum Plane {
    /// The distance is `sign * position[axis] + reach * w`.
    Volume { axis: usize, sign: f64, reach: f64 },
    /// The distance is this word of the vertex.
    User(usize),
}

impl Rasterizer<'_> {
    #[inline]
    fn position(&self, vertex: u32, route: Route) -> [f32; 4] {
        let words = self.vertex(vertex);
        self.state
            .description
            .viewports
            .swizzled(route.viewport(), std::array::from_fn(|axis| f32::from_bits(words[axis])))
    }

    #[inline]
    fn distance(&self, plane: Plane, vertex: u32, position: [f32; 4]) -> f64 {
        match plane {
            Plane::Volume { axis, sign, reach } => sign * f64::from(position[axis]) + reach * f64::from(position[3]),
            Plane::User(word) => f32::from_bits(self.vertex(vertex)[word]).into(),
        }
    }

    /// With `to_guard_band`, the sides are as far out as set-up allows.
    fn planes(&self, route: Route, to_guard_band: bool) -> impl Iterator<Item = Plane> + use<> {
        let (modes, placement) = (&self.state.description.raster, self.invoker.segment.placement_of(route));
        let mut planes = SmallVec::<[Plane; 14]>::new();
        for axis in (0..if modes.depth_clamp { 2 } else { 3 }).rev() {
            let [scale, offset] = [placement.scale, placement.offset].map(|values| f64::from(values[axis.min(1)]));
            let [low, high] = match axis {
                2 if modes.zero_to_one => [0.0, 1.0],
                ..2 if to_guard_band && scale != 0.0 => {
                    [GUARD_BAND[0] + 64.0, GUARD_BAND[1] - 64.0].map(|side| (f64::from(side) - offset) / scale)
                }
                _ => [-1.0, 1.0],
            };
            planes.push(Plane::Volume { axis, sign: 1.0, reach: -low.min(high) });
            planes.push(Plane::Volume { axis, sign: -1.0, reach: low.max(high) });
        }
        let enabled = (0..8).filter(|plane| modes.clip_planes >> plane & 1 != 0);
        planes.extend(
            enabled.filter_map(|plane| self.state.pipeline.layout.word(slot::CLIP_DISTANCE + plane)).map(Plane::User),
        );
        planes.into_iter()
    }

    fn is_finite(&self, vertex: u32) -> bool {
        self.vertex(vertex)[..4].iter().all(|&word| f32::from_bits(word).is_finite())
    }

    fn can_project(&self, vertex: u32, route: Route) -> bool {
        self.is_finite(vertex) && self.position(vertex, route)[3] > 0.0
    }

    fn append(&mut self, words: &[u32]) -> u32 {
        let index = (self.output.vertices.len() - self.start) / words.len();
        self.output.vertices.grow(words.len()).copy_from_slice(words);
        index as u32
    }

    /// Where an edge leaves a plane. It always starts from the inside, so primitives that share the edge agree.
    fn cut(&mut self, (inside, near): (u32, f64), (outside, far): (u32, f64)) -> u32 {
        let (from, to, along) = (self.vertex(inside), self.vertex(outside), near / (near - far));
        let value = |word: u32| f64::from(f32::from_bits(word));
        let mix = |word: usize, weight: f64| value(from[word]) + weight * (value(to[word]) - value(from[word]));
        let mut words: SmallVec<[u32; 32]> = (0..from.len()).map(|word| (mix(word, along) as f32).to_bits()).collect();
        for &(word, _) in self.raster.special_words.iter().filter(|(_, mode)| *mode == Interpolation::NoPerspective) {
            words[word] = (mix(word, along * value(to[3]) / mix(3, along)) as f32).to_bits();
        }
        self.append(&words)
    }

    /// The vertex, with the flat values of the provoking one.
    fn flattened(&mut self, vertex: u32, provoking: u32) -> u32 {
        let flat = self.raster.special_words.iter().filter(|(_, mode)| *mode == Interpolation::Flat);
        if flat.clone().all(|&(word, _)| self.vertex(vertex)[word] == self.vertex(provoking)[word]) {
            return vertex;
        }
        let mut words = SmallVec::<[u32; 32]>::from_slice(self.vertex(vertex));
        flat.for_each(|&(word, _)| words[word] = self.vertex(provoking)[word]);
        self.append(&words)
    }

    pub(super) fn clip_triangle(&mut self, corners: &[u32], route: Route, tag: Tag) -> Polygon {
        let mut polygon: Polygon = (0..3).map(|corner| (corners[corner], tag.has(1 << corner))).collect();
        if !corners.iter().all(|&corner| self.is_finite(corner)) {
            return Polygon::new();
        }
        let given = [0, 1, 2].map(|corner| (corners[corner], self.position(corners[corner], route)));
        for plane in self.planes(route, !self.state.description.raster.clips_at_sides()) {
            if given.iter().all(|&(vertex, position)| self.distance(plane, vertex, position) >= 0.0) {
                continue;
            }
            let distances: SmallVec<[f64; 12]> =
                polygon.iter().map(|&(vertex, _)| self.distance(plane, vertex, self.position(vertex, route))).collect();
            if distances.iter().all(|&distance| distance >= 0.0) {
                continue;
            }
            let mut kept = Polygon::new();
            for (index, &(vertex, boundary)) in polygon.iter().enumerate() {
                let following = (index + 1) % polygon.len();
                let (here, next) = ((vertex, distances[index]), (polygon[following].0, distances[following]));
                match (here.1 >= 0.0, next.1 >= 0.0) {
                    (true, true) => kept.push((vertex, boundary)),
                    // A vertex on the plane is its own cut. A second one would make a triangle with no facing.
                    (true, false) if here.1 == 0.0 => kept.push((vertex, true)),
                    (false, true) if next.1 == 0.0 => {}
                    // The edge along the plane is part of the boundary.
                    (true, false) => kept.extend([(vertex, boundary), (self.cut(here, next), true)]),
                    (false, true) => kept.push((self.cut(next, here), boundary)),
                    (false, false) => {}
                }
            }
            polygon = kept;
        }
        if !polygon.iter().all(|&(vertex, _)| self.can_project(vertex, route)) {
            return Polygon::new();
        }
        let provoking = self.provoking(corners);
        polygon.into_iter().map(|(vertex, boundary)| (self.flattened(vertex, provoking), boundary)).collect()
    }

    /// The ends of what is left of a line. A point is a line from itself to itself.
    pub(super) fn clip_line(&mut self, corners: &[u32], route: Route) -> Option<[u32; 2]> {
        let mut ends = [corners[0], corners[corners.len() - 1]];
        let modes = &self.state.description.raster;
        for plane in self.planes(route, modes.trims_outlines && !modes.splits_pixels) {
            let [a, b] = ends.map(|end| (end, self.distance(plane, end, self.position(end, route))));
            match (a.1 >= 0.0, b.1 >= 0.0) {
                (true, true) => {}
                (true, false) => ends[1] = self.cut(a, b),
                (false, true) => ends[0] = self.cut(b, a),
                (false, false) => return None,
            }
        }
        let provoking = self.provoking(corners);
        ends.iter().all(|&end| self.can_project(end, route)).then(|| ends.map(|end| self.flattened(end, provoking)))
    }
}
