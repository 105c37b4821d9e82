//! How primitives become fragments.

pub const MAX_POINT_SIZE: f32 = 255.0;
pub const MAX_LINE_WIDTH: f32 = 255.0;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub enum PolygonMode {
    Point,
    Line,
    #[default]
    Fill,
}

/// Pairs are for front and back faces.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct RasterModes {
    pub discard: bool,
    pub cull: [bool; 2],
    pub front_is_clockwise: bool,
    pub polygon_modes: [PolygonMode; 2],
    pub offset: [bool; 2],
    pub first_vertex_provokes: bool,
    pub flat_colors: bool,
    pub two_sided_colors: bool,
    pub clamp_vertex_colors: bool,
    /// A bit for each.
    pub clip_planes: u8,
    pub depth_clamp: bool,
    /// The near plane is z = 0, not z = -w.
    pub zero_to_one: bool,
    pub program_point_size: bool,
    pub point_sprites: bool,
    /// A bit for each set of texture coordinates that a sprite replaces.
    pub sprite_coordinates: u8,
    pub sprite_origin_is_top: bool,
    pub smooth_points: bool,
    pub smooth_lines: bool,
    pub smooth_polygons: bool,
    pub line_stipple: bool,
    pub polygon_stipple: bool,
    /// Without it, all the samples of a pixel are at its centre.
    pub multisample: bool,
    /// The side of a viewport passes between the samples of a pixel.
    pub splits_pixels: bool,
    /// Points and lines are not clipped at the sides of the view. Their pixels outside the viewport are dropped instead.
    pub trims_outlines: bool,
    /// The vertex shader runs for each layer of the framebuffer, which is that view's.
    pub multiview: bool,
}

impl RasterModes {
    /// Whether triangles are clipped at the sides of the view, where otherwise whole pixels would be left out.
    pub(crate) fn clips_at_sides(&self) -> bool {
        self.splits_pixels || (self.shows_outline() && !self.trims_outlines)
    }

    /// Whether what lies wholly to one side of the view may still be wide enough to reach into it.
    pub(crate) fn reaches_in_from_sides(&self) -> bool {
        self.shows_outline() && !self.clips_at_sides()
    }

    /// Whether a triangle's outline shows: as lines or points, or as smooth edges.
    pub(crate) fn shows_outline(&self) -> bool {
        self.smooth_polygons || (0..2).any(|side| !self.cull[side] && self.polygon_modes[side] != PolygonMode::Fill)
    }
}
