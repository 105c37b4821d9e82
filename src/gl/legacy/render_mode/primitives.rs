//! Clips and culls the primitives of a draw that is reported and not rasterized.

use smallvec::SmallVec;
use tilegl_interface::{Slot, slot};
use tilegl_raster::Marks;
use tilegl_raster::state::PolygonMode;

use crate::gl::base::prelude::*;
use crate::gl::legacy::Reporting;
use crate::gl::legacy::fixed::matrix::dot;
use crate::gl::legacy::raster_position::RasterPosition;
use crate::gl::state::raster::{Faces, Origin, Provoking, ShadeModel, Winding};
use crate::gl::state::viewport::ClipDepth;

/// A vertex is its first so many slots. Each kind of report needs more of them than the one before.
pub const SELECTION_SLOTS: usize = slot::CLIP_VERTEX as usize;
pub const FEEDBACK_SLOTS: usize = slot::TEX_COORD as usize + 4;
pub const ALL_SLOTS: usize = slot::TEX_COORD as usize + 4 * limits::TEXTURE_COORDS;
/// No report needs the point size, so its place holds the vertex's [`Marks`].
pub const MARKS: usize = slot::POINT_SIZE as usize;
type Polygon<const N: usize> = SmallVec<[[f32; N]; 4]>;

/// What a vertex must be on the positive side of.
#[derive(Clone, Copy)]
enum Boundary {
    Plane([f32; 4]),
    Distance(usize),
}

fn vector(vertex: &[f32], first: Slot) -> [f32; 4] {
    std::array::from_fn(|index| vertex.get(first as usize + index).copied().unwrap_or(0.0))
}

fn has_mark(vertex: &[f32], mark: u32) -> bool {
    vertex[MARKS].to_bits() & mark != 0
}

fn line_token(resets_stipple: bool) -> u32 {
    if resets_stipple { GL_LINE_RESET_TOKEN } else { GL_LINE_TOKEN }
}

impl Boundary {
    fn distance(self, vertex: &[f32]) -> f32 {
        match self {
            Boundary::Plane(plane) => dot(plane, vector(vertex, slot::POSITION)),
            Boundary::Distance(index) => vertex[slot::CLIP_DISTANCE as usize + index],
        }
    }

    /// It serves points and lines too, which are not `closed`.
    fn clip<const N: usize>(self, polygon: Polygon<N>, closed: bool) -> Polygon<N> {
        if polygon.iter().all(|vertex| self.distance(vertex) >= 0.0) {
            return polygon;
        }
        let mut kept = Polygon::new();
        for (index, from) in polygon.iter().enumerate() {
            let to = &polygon[if closed { (index + 1) % polygon.len() } else { (index + 1).min(polygon.len() - 1) }];
            let (near, far) = (self.distance(from), self.distance(to));
            kept.extend((near >= 0.0).then_some(*from));
            if (near >= 0.0 && far < 0.0) || (near < 0.0 && far >= 0.0) {
                let mut cut: [f32; N] =
                    std::array::from_fn(|slot| from[slot] + (to[slot] - from[slot]) * (near / (near - far)));
                // The edge along the plane is part of the boundary.
                cut[MARKS] = if near >= 0.0 { f32::from_bits(Marks::BOUNDARY) } else { from[MARKS] };
                kept.push(cut);
            }
        }
        kept
    }
}

impl Reporting<'_> {
    fn boundaries(&self) -> Vec<Boundary> {
        let near = if self.state.viewports.clip_depth() == ClipDepth::ZeroToOne { 0.0 } else { 1.0 };
        let sides = [[1.0, 0.0, 0.0, 1.0], [-1.0, 0.0, 0.0, 1.0], [0.0, 1.0, 0.0, 1.0], [0.0, -1.0, 0.0, 1.0]];
        let ends = [[0.0, 0.0, 1.0, near], [0.0, 0.0, -1.0, 1.0]]
            .into_iter()
            .filter(|_| !self.state.enabled.has(GL_DEPTH_CLAMP));
        let own = (0..limits::CLIP_PLANES).filter(|&index| self.state.enabled.has(GL_CLIP_DISTANCE0 + index as u32));
        sides.into_iter().chain(ends).map(Boundary::Plane).chain(own.map(Boundary::Distance)).collect()
    }

    fn window_coordinates(&self, [x, y, z, w]: [f32; 4]) -> [f32; 4] {
        let (rect, [near, far], clip) =
            (self.state.viewports.rects()[0], self.state.viewports.depth_ranges()[0], &self.state.viewports);
        let [x, y, z] = [x, if clip.origin() == Origin::UpperLeft { -y } else { y }, z]
            .map(|value| if w == 0.0 { 0.0 } else { value / w });
        let depth = if clip.clip_depth() == ClipDepth::ZeroToOne { f64::from(z) } else { f64::from(z) * 0.5 + 0.5 };
        let depth = near + depth.clamp(0.0, 1.0) * (far - near);
        [(x + 1.0) * rect.width / 2.0 + rect.x, (y + 1.0) * rect.height / 2.0 + rect.y, depth as f32, w]
    }

    fn place(&self, vertex: &[f32], color: Slot) -> RasterPosition {
        RasterPosition {
            valid: true,
            window: self.window_coordinates(vector(vertex, slot::POSITION)),
            distance: vector(vertex, slot::FOG_COORD)[0],
            color: vector(vertex, color),
            secondary_color: vector(vertex, slot::SECONDARY_COLOR),
            tex_coords: std::array::from_fn(|unit| vector(vertex, slot::TEX_COORD + 4 * unit as u32)),
        }
    }

    /// Takes the one point that `glRasterPos` drew.
    pub fn place_raster_position(&mut self, vertex: &[f32]) {
        self.legacy.raster_position.valid = false;
        if !vertex.is_empty() && self.boundaries().iter().all(|boundary| boundary.distance(vertex) >= 0.0) {
            self.legacy.raster_position = self.place(vertex, slot::COLOR);
            self.legacy.render_mode.note_hit(self.legacy.raster_position.window[2]);
        }
    }

    fn faces_back<const N: usize>(&self, polygon: &[[f32; N]]) -> bool {
        let points: SmallVec<[_; 4]> =
            polygon.iter().map(|vertex| self.window_coordinates(vector(vertex, slot::POSITION))).collect();
        let area: f32 = points.iter().zip(points.iter().cycle().skip(1)).map(|(a, b)| a[0] * b[1] - b[0] * a[1]).sum();
        (area > 0.0)
            ^ (self.state.polygon.front_face() == Winding::CounterClockwise)
            ^ (self.state.viewports.origin() == Origin::UpperLeft)
    }

    fn report_primitive<const N: usize>(&mut self, token: u32, vertices: &[[f32; N]], color: Slot) {
        if self.legacy.render_mode.mode == GL_SELECT {
            return vertices.iter().for_each(|vertex| {
                self.legacy.render_mode.note_hit(self.window_coordinates(vector(vertex, slot::POSITION))[2])
            });
        }
        let header = [token as f32, vertices.len() as f32];
        self.legacy.render_mode.feed(&header[..if token == GL_POLYGON_TOKEN { 2 } else { 1 }]);
        vertices.iter().for_each(|vertex| self.legacy.render_mode.feed_vertex(&self.place(vertex, color)));
    }

    fn report_polygon<const N: usize>(&mut self, polygon: &[[f32; N]], starts: bool, two_sided: bool) {
        let is_back = self.faces_back(polygon);
        if self.state.enabled.has(GL_CULL_FACE)
            && self.state.polygon.cull_face() != if is_back { Faces::Front } else { Faces::Back }
        {
            return;
        }
        let color = if is_back && two_sided { slot::BACK_COLOR } else { slot::COLOR };
        let edges = (0..polygon.len()).filter(|&index| has_mark(&polygon[index], Marks::BOUNDARY));
        match self.state.polygon.modes()[usize::from(is_back)] {
            PolygonMode::Fill => self.report_primitive(GL_POLYGON_TOKEN, polygon, color),
            PolygonMode::Point => {
                edges.for_each(|index| self.report_primitive(GL_POINT_TOKEN, &[polygon[index]], color))
            }
            PolygonMode::Line => edges.enumerate().for_each(|(earlier, index)| {
                let ends = [polygon[index], polygon[(index + 1) % polygon.len()]];
                self.report_primitive(line_token(starts && earlier == 0), &ends, color);
            }),
        }
    }

    /// `words` holds whole primitives of `corners` vertices each.
    pub fn report_primitives<const N: usize>(&mut self, corners: usize, two_sided: bool, words: &[f32]) {
        let boundaries = self.boundaries();
        let provoking = if self.state.raster.provoking_vertex() == Provoking::First { 0 } else { corners - 1 };
        let colors = (slot::COLOR as usize).min(N)..(slot::TEX_COORD as usize).min(N);
        for primitive in words.as_chunks::<N>().0.chunks_exact(corners) {
            let mut polygon = Polygon::from_slice(primitive);
            if self.state.raster.shade_model() == ShadeModel::Flat {
                polygon
                    .iter_mut()
                    .for_each(|vertex| vertex[colors.clone()].copy_from_slice(&primitive[provoking][colors.clone()]));
            }
            let polygon = boundaries.iter().fold(polygon, |polygon, boundary| boundary.clip(polygon, corners == 3));
            let starts = has_mark(&primitive[0], Marks::STARTS);
            match corners {
                _ if polygon.len() < corners => {}
                1 => self.report_primitive(GL_POINT_TOKEN, &polygon, slot::COLOR),
                2 => self.report_primitive(line_token(starts), &polygon, slot::COLOR),
                _ => self.report_polygon(&polygon, starts, two_sided),
            }
        }
    }
}
