//! Points, lines, and the outline of a polygon (GL 4.6 §14.4, §14.5, §14.6.3 and §14.6.4).
//!
//! Set-up itself finishes the usual points and lines, by the same rules in `routines::outline`.

use super::primitives::Rasterizer;
use crate::Rect;
use crate::bins::PixelSpan;
use crate::record::{self, Edge, Note, Record, Route, Tag, snap_within_reach as snap};
use crate::state::{MAX_LINE_WIDTH, MAX_POINT_SIZE, PolygonMode};

/// A corner of a [`Record`], and the byte offset of its vertex.
type End = ([f32; 4], u32);

/// What the points and lines of one primitive have in common.
#[derive(Clone, Copy)]
struct Owner {
    flags: u32,
    provoking: u32,
    id: u32,
}

/// The ends of a line on the grid, and those to interpolate between. Those are on the grid too if snapping could change
/// the line's length by more than the overshoot that is allowed.
fn place_ends(ends: [[f32; 4]; 2]) -> [[[f32; 4]; 2]; 2] {
    let on_grid = |value: f32| record::snap(value) as f32 / 256.0;
    let snapped = ends.map(|[x, y, z, w]| [on_grid(x), on_grid(y), z, w]);
    let length = (ends[1][0] - ends[0][0]).abs().max((ends[1][1] - ends[0][1]).abs());
    [snapped, if length * record::OVERSHOOT > 1.0 / 256.0 { ends } else { snapped }]
}

/// The first pixel whose centre is at or past a sub-pixel position.
fn pixel_from(position: i32) -> i32 {
    (position + 127) >> 8
}

/// The pixels with a sample that may be inside the box around `points`.
fn bounds(points: &[[i32; 2]], spread: i32) -> Rect {
    let [(left, right), (bottom, top)] = [0, 1].map(|axis| {
        let (low, high) = points
            .iter()
            .fold((i32::MAX, i32::MIN), |(low, high), point| (low.min(point[axis]), high.max(point[axis])));
        (pixel_from(low - spread), pixel_from(high + spread))
    });
    Rect { left, bottom, right, top }
}

/// The first pixel along the major axis whose diamond a line from `point` has yet to leave (GL 4.6 §14.5.1).
fn next_diamond(point: [i32; 2], major: usize, direction: i32) -> i32 {
    // The specification nudges each end towards negative x and y, which settles every tie.
    let pixel = point.map(|position| (position - 1) >> 8);
    let from_centre = [0, 1].map(|axis| point[axis] - (pixel[axis] * 256 + 128));
    let distance = from_centre[0].abs() + from_centre[1].abs();
    // But an end between two pixels of a row counts as it lies, so a line from x = 2 to 5 fills columns 2, 3 and 4.
    let is_between = major == 0 && from_centre[0] == 128;
    let is_inside = distance < 128 || (distance == 128 && from_centre[0] > 0 && !is_between);
    let is_past = (from_centre[major] > 0) == (direction > 0);
    pixel[major] + if is_past && !is_inside { direction } else { 0 }
}

impl Rasterizer<'_> {
    fn is_multisample(&self) -> bool {
        self.state.description.raster.multisample && self.state.description.framebuffer.extent.samples > 1
    }

    /// The pixels that a point or a line with these flags may touch.
    #[inline]
    fn drawable(&self, flags: u32) -> Rect {
        self.invoker.segment.placement_of(Route(flags)).drawable(self.state.description.raster.trims_outlines)
    }

    /// The record is from set-up. Unless that finished it, the ends are in its first two corners.
    #[inline]
    pub(super) fn point_or_line(&mut self, (record, span): (&Record, PixelSpan), tag: Tag) {
        if self.raster.has_finished_outlines {
            return self.keep(&[*record], span, Note { id: tag.id(), stipple: 0.0 });
        }
        let owner = Owner { flags: record.flags, provoking: record.vertices[2], id: tag.id() };
        let end = |corner: usize| (record.corners[corner], record.vertices[corner]);
        self.line([end(0), end(1)], owner);
    }

    /// Draws the triangle's edges, its corners or its smooth shape, or returns false if it is plainly filled.
    pub(super) fn outlined_triangle(&mut self, record: &Record, tag: Tag) -> bool {
        let modes = &self.state.description.raster;
        let mode = modes.polygon_modes[usize::from(record.flags & Record::BACK_FACING != 0)];
        if mode == PolygonMode::Fill {
            return modes.smooth_polygons.then(|| self.smooth_triangle(*record, tag)).is_some();
        }
        // Set-up turned the corners so that the provoking one is last.
        let turn = if modes.first_vertex_provokes { 2 } else { 0 };
        if tag.has(Tag::STARTS) {
            self.stipple = 0.0;
        }
        let owner = Owner { flags: record.flags, provoking: record.vertices[2], id: tag.id() };
        let end = |corner: usize| (record.corners[(corner + turn) % 3], record.vertices[(corner + turn) % 3]);
        for corner in (0..3).filter(|corner| tag.has(1 << corner)) {
            if mode == PolygonMode::Point {
                self.point(end(corner), owner)
            } else {
                self.line([end(corner), end(corner + 1)], owner)
            }
        }
        true
    }

    /// Moves each edge outwards, to take in every pixel whose square it touches.
    fn smooth_triangle(&mut self, mut record: Record, tag: Tag) {
        let corners = record.corners.map(|corner| [snap(corner[0]), snap(corner[1])]);
        let mut edges = [Edge::default(); 4];
        for (side, edge) in edges[..3].iter_mut().enumerate() {
            let [from, to, opposite] = [0, 1, 2].map(|step| (side + step) % 3);
            let (from, to) = if record.flags & Record::CLOCKWISE == 0 { (from, to) } else { (to, from) };
            *edge = Edge::through(corners[from], corners[to]);
            if edge.at(corners[opposite][0], corners[opposite][1]) <= 0 {
                return;
            }
            edge.c += 128 * i64::from(edge.a.abs() + edge.b.abs());
        }
        record.flags |= Record::SMOOTH;
        let inside = self.invoker.segment.placement_of(Route(record.flags)).drawable(true);
        self.keep_shape(record, edges, bounds(&corners, 128).intersect(inside), tag.id());
    }

    fn keep_shape(&mut self, record: Record, edges: [Edge; 4], rect: Rect, id: u32) {
        let scissor = self.drawable(record.flags);
        if let Some(span) = PixelSpan::of(rect.intersect(scissor)) {
            self.keep(&[record, bytemuck::cast(edges)], span, Note { id, stipple: self.stipple });
        }
    }

    /// `corners` go anticlockwise.
    fn keep_quad(&mut self, record: Record, corners: [[i32; 2]; 4], id: u32) {
        self.keep_shape(
            record,
            Edge::around(corners),
            bounds(&corners, if self.is_multisample() { 112 } else { 0 }),
            id,
        );
    }

    fn point(&mut self, ([mut x, mut y, z, w], vertex): End, owner: Owner) {
        let (modes, parameters) = (&self.state.description.raster, &self.state.description.parameters);
        let size_word = self.raster.point_size_word.map(|word| self.start + vertex as usize / 4 + word);
        let written = size_word.map(|word| f32::from_bits(self.output.vertices[word]));
        let [smallest, largest] = parameters.point_size_range;
        let mut size = written.unwrap_or(parameters.point_size).max(smallest).min(largest).min(MAX_POINT_SIZE);
        let is_smooth = modes.smooth_points && !modes.point_sprites;
        size = size.max(if self.is_multisample() { 1.0 / 128.0 } else { 1.0 });
        if !modes.point_sprites && !is_smooth && !self.is_multisample() {
            // A plain point is a whole number of pixels, centred on a pixel or on a corner between them.
            // The specification leaves halves open. Programs are tuned on Mesa, where they round down.
            let pixels = pixel_from(snap(size));
            let centre = |value: f32| {
                if pixels % 2 == 1 { (snap(value) >> 8) as f32 + 0.5 } else { ((snap(value) + 128) >> 8) as f32 }
            };
            (x, y, size) = (centre(x), centre(y), pixels as f32);
        }
        let corners = [[x, y, z, w], [x + size, y, z, w], [x, y + size, z, w]];
        let record =
            Record { corners, vertices: [vertex, vertex, owner.provoking], flags: owner.flags | Record::POINT };
        let (x, y, reach) = (snap(x), snap(y), snap(0.5 * size) + if is_smooth { 128 } else { 0 });
        if !self.is_multisample() {
            let scissor = self.drawable(record.flags);
            let rect = bounds(&[[x - reach, y - reach], [x + reach, y + reach]], 0).intersect(scissor);
            let (record, note) =
                (Record { flags: record.flags | Record::BOX, ..record }, Note { id: owner.id, stipple: 0.0 });
            return PixelSpan::of(rect).map_or((), |span| self.keep(&[record], span, note));
        }
        self.keep_quad(
            record,
            [[x - reach, y - reach], [x + reach, y - reach], [x + reach, y + reach], [x - reach, y + reach]],
            owner.id,
        );
    }

    fn line(&mut self, [(from, first), (to, second)]: [End; 2], owner: Owner) {
        let (modes, parameters) = (&self.state.description.raster, &self.state.description.parameters);
        let [snapped, [from, to]] = place_ends([from, to]);
        let (width, delta) =
            (parameters.line_width.min(MAX_LINE_WIDTH), [0, 1].map(|axis| snapped[1][axis] - snapped[0][axis]));
        if delta == [0.0; 2] {
            return;
        }
        let (major, ends) =
            (usize::from(delta[1].abs() > delta[0].abs()), [from, to].map(|end| [snap(end[0]), snap(end[1])]));
        let record = |side: [f32; 2]| Record {
            corners: [from, to, [from[0] + side[0], from[1] + side[1], from[2], from[3]]],
            vertices: [first, second, owner.provoking],
            flags: owner.flags | Record::LINE,
        };
        let mut length = delta[major].abs();
        if modes.smooth_lines || self.is_multisample() {
            let along = delta.map(|part| part / (delta[0] * delta[0] + delta[1] * delta[1]).sqrt());
            let (left, fringe) = ([-along[1], along[0]], if self.is_multisample() { 0.0 } else { 0.5 });
            let corner = |(end, side): (usize, f32)| {
                let forwards = [-fringe, fringe][end];
                [0, 1].map(|axis| {
                    ends[end][axis] + snap(side * left[axis] * (0.5 * width + fringe) + forwards * along[axis])
                })
            };
            self.keep_quad(record(left), [(0, -1.0), (1, -1.0), (1, 1.0), (0, 1.0)].map(corner), owner.id);
        } else {
            let direction = if delta[major] > 0.0 { 1 } else { -1 };
            let [start, stop] = ends.map(|end| next_diamond(end, major, direction));
            let columns = if direction > 0 { start..stop } else { stop + 1..start + 1 };
            let width = ((width + 0.5) as i32).max(1);
            let mut rect = bounds(&ends, 128 * width + 128);
            (*[&mut rect.left, &mut rect.bottom][major], *[&mut rect.right, &mut rect.top][major]) =
                (columns.start, columns.end);
            // The counter is at a half on the first fragment, wherever in that pixel the line starts.
            let lead = 0.5 - (start as f32 + 0.5 - from[major]) * direction as f32;
            self.stipple += lead;
            let mut record = record([[0.0, width as f32], [width as f32, 0.0]][major]);
            record.flags |= Record::BAND;
            if let Some(span) = PixelSpan::of(rect.intersect(self.drawable(record.flags))) {
                self.keep(&[record], span, Note { id: owner.id, stipple: self.stipple });
            }
            length = columns.len() as f32 - lead;
        }
        if modes.line_stipple {
            self.stipple = (self.stipple + length) % (16.0 * parameters.stipple_repeat);
        }
    }
}
