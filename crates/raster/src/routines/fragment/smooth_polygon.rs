//! How much of a pixel a smooth polygon covers (GL 4.6 §14.3 and §14.6.3).

use tilegl_shader::{Float, Int};

use super::inputs::Fragments;
use super::planes::Plane;
use crate::state::{Blend, BlendEquation, BlendFactor, Compare, Description, StencilOp};

/// No two of a pixel's sixteen points share a row, a column or a diagonal.
const ROWS: [u8; 16] = [7, 10, 2, 13, 9, 1, 4, 8, 0, 3, 14, 6, 11, 15, 5, 12];

/// Whether the shares that neighbouring polygons have of a pixel add up again in the framebuffer.
///
/// Where they do not, as under ordinary alpha blending or a depth test, shares would draw a seam along every edge of a
/// mesh. The pixel's centre then decides alone, which meets the conditions of §14.3 too, and is what llvmpipe draws.
pub fn shares_add_up(Description { output, framebuffer, .. }: &Description) -> bool {
    let hides = output.depth.is_some_and(|test| test.write && test.compare != Compare::Always);
    let marks =
        output.stencil.iter().flatten().any(|face| face.ops != [StencilOp::Keep; 3] && face.compare != Compare::Always);
    let drops = output.alpha_test.is_some_and(|compare| compare != Compare::Always);
    let adds = |blend: Blend| {
        matches!(blend.equation[0], BlendEquation::Add | BlendEquation::ReverseSubtract)
            && matches!(blend.source[0], BlendFactor::SourceAlpha | BlendFactor::AlphaSaturate)
            && blend.destination[0] == BlendFactor::One
    };
    let mut targets = output.blends.iter().zip(&framebuffer.colors).filter(|(_, target)| target.is_some()).peekable();
    let loses_shares = drops || (hides && framebuffer.depth.is_some()) || (marks && framebuffer.stencil.is_some());
    !loses_shares && targets.peek().is_some() && targets.all(|(blend, _)| blend.is_some_and(adds))
}

/// The slopes of an edge that runs between two points of the grid, the end to measure it from, and the value above which
/// a point is inside. Neighbours measure from the same end, so their values differ only in sign and just one has each point.
pub fn edge_words<'b>([from, to]: [[Int<'b>; 2]; 2], slopes @ [a, b]: [Int<'b>; 2]) -> [Float<'b>; 5] {
    let owns = (a + a + b.clamp(-1, 1)).gt(0);
    let is_forwards = from[0].lt(to[0]) | (from[0].eq(to[0]) & from[1].lt(to[1]));
    let [x, y] = [0, 1].map(|axis| is_forwards.select(from[axis], to[axis]).to_float() / 256.0);
    let [a, b] = slopes.map(Int::to_float);
    // No value but zero is nearer to zero than 1/256.
    [a, b, x, y, owns.to_int().to_float() / -512.0]
}

impl<'b> Fragments<'_, 'b> {
    /// The share of sixteen points of each pixel that are inside the polygon. The shares of neighbours add up to one.
    pub(super) fn polygon_coverage(&self) -> Float<'b> {
        let b = self.primitive.b;
        let edges =
            [0, 1, 2].map(|edge| [0, 1, 2, 3, 4].map(|word| self.primitive.float(Plane::SmoothEdge { edge, word })));
        (0..).zip(ROWS).fold(b.float(0.0), |sum, point| {
            let [right, up] = [point.0, point.1].map(|place: u8| (f32::from(place) + 0.5) / 16.0);
            // The products are not fused, so that a point on either end of an edge gives exactly zero.
            let [first, second, third] = edges
                .map(|[a, b, x, y, least]| (a * (self.pixel[0] - x + right) + b * (self.pixel[1] - y + up)).gt(least));
            (first & second & third).select(sum + 1.0 / 16.0, sum)
        })
    }
}
