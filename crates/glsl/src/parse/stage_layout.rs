//! The declarations that are only a layout, and the arrays whose size those decide.

use tilegl_interface::{AdvancedBlend, Domain, Primitive, Spacing};

use super::Parser;
use super::layout::Layout;
use super::qualifier::{Qualifiers, kind};
use crate::error::{Result, ensure, fail};
use crate::language::{Stage, feature};
use crate::limits;
use crate::tree::{Storage, VariableId};

/// Reads a name such as `blend_support_screen`, as the bits of [`AdvancedBlend`].
fn blend_support(name: &str) -> Option<u16> {
    const NAMES: [&str; AdvancedBlend::ALL.len()] = [
        "multiply",
        "screen",
        "overlay",
        "darken",
        "lighten",
        "colordodge",
        "colorburn",
        "hardlight",
        "softlight",
        "difference",
        "exclusion",
        "hsl_hue",
        "hsl_saturation",
        "hsl_color",
        "hsl_luminosity",
    ];
    match name.strip_prefix("blend_support_")? {
        "all_equations" => Some(AdvancedBlend::ALL.iter().map(|equation| equation.bit()).sum()),
        own => NAMES.iter().position(|&known| known == own).map(|index| AdvancedBlend::ALL[index].bit()),
    }
}

impl Parser<'_> {
    /// `layout(…) in;`, or the same with `out`, `uniform` or `buffer`.
    pub(super) fn default_layout(&mut self, mut qualifiers: Qualifiers) -> Result<()> {
        self.allow_only(&qualifiers, kind::LAYOUT | kind::STORAGE, "a layout declaration")?;
        ensure!(self, self.scopes.is_global() && qualifiers.has(kind::LAYOUT), "the declaration declares nothing");
        let layout = &mut qualifiers.layout;
        let vertices = (self.unit.layout.input_vertices, self.unit.layout.patch_vertices);
        if qualifiers.storage == "out" && self.is_varying(Storage::Out) {
            self.defaults.xfb_buffer = self.capture_buffer(layout, self.defaults.xfb_buffer)?;
        }
        match (self.language.stage, qualifiers.storage) {
            (_, "uniform") if layout.has("offset") && self.language.has(feature::UNTYPED_COUNTER_DEFAULTS) => {
                return self.default_counter_offset(qualifiers.layout);
            }
            (_, "uniform") => {
                self.require(feature::UNIFORM_BLOCKS, "a uniform layout")?;
                layout.apply_block_layout(&mut self.defaults.uniform);
                self.check_uniform_packing(&self.defaults.uniform)?;
            }
            (_, "buffer") => layout.apply_block_layout(&mut self.defaults.buffer),
            (Stage::Fragment, "in") => {
                let post_depth = self.language.has(feature::POST_DEPTH_COVERAGE) && layout.flag("post_depth_coverage");
                let may_be_early =
                    self.language.has(feature::IMAGES) || self.language.has(feature::POST_DEPTH_COVERAGE);
                self.unit.layout.early_tests |= (may_be_early && layout.flag("early_fragment_tests")) || post_depth;
                self.unit.layout.post_depth_coverage |= post_depth;
            }
            (Stage::Fragment, "out") if self.language.has(feature::BLEND_SUPPORT) => {
                self.unit.layout.blend_support |=
                    layout.flags_read_by(blend_support).into_iter().fold(0, |all, bits| all | bits);
            }
            (Stage::Vertex, "in") if self.language.has(feature::MULTIVIEW) => {
                let counts = self.counts(layout, "num_views", 1, limits::VIEWS)?;
                self.unit.layout.views = self.agree(self.unit.layout.views, counts, "`num_views`")?;
            }
            (Stage::Compute, "in") => self.compute_input(layout)?,
            (Stage::Geometry, "in") => self.geometry_input(layout)?,
            (Stage::Geometry, "out") => self.geometry_output(layout)?,
            (Stage::TessEvaluation, "in") => self.tessellation_input(layout)?,
            (Stage::TessControl, "out") => {
                let counts = self.counts(layout, "vertices", 1, limits::PATCH_VERTICES)?;
                self.unit.layout.patch_vertices =
                    self.agree(self.unit.layout.patch_vertices, counts, "vertex count")?;
            }
            _ => {}
        }
        self.finish_layout(layout, "this declaration")?;
        if vertices == (self.unit.layout.input_vertices, self.unit.layout.patch_vertices) {
            return Ok(());
        }
        (0..self.unit.variables.len()).try_for_each(|index| self.fit_per_vertex(VariableId(index)))
    }

    fn counts(&self, layout: &mut Layout, name: &str, least: u32, most: u32) -> Result<Vec<u32>> {
        let values = layout.values(name);
        ensure!(
            self,
            values.iter().all(|value| (least..=most).contains(value)),
            "`{name}` must be from {least} to {most}"
        );
        Ok(values)
    }

    fn compute_input(&mut self, layout: &mut Layout) -> Result<()> {
        let mut size = [1; 3];
        for (axis, name) in ["local_size_x", "local_size_y", "local_size_z"].into_iter().enumerate() {
            let given = self.counts(layout, name, 1, limits::WORK_GROUP_SIZE[axis])?;
            size[axis] = self.agree(None, given, "local size")?.unwrap_or(1);
        }
        let limit = limits::WORK_GROUP_INVOCATIONS;
        ensure!(self, size.iter().product::<u32>() <= limit, "the local size is past the limit of {limit} invocations");
        self.unit.layout.local_size = self.agree(self.unit.layout.local_size, vec![size], "local size")?;
        Ok(())
    }

    fn geometry_input(&mut self, layout: &mut Layout) -> Result<()> {
        let primitives =
            [("points", 1), ("lines", 2), ("triangles", 3), ("lines_adjacency", 4), ("triangles_adjacency", 6)];
        let vertices = layout.choices(&primitives);
        ensure!(
            self,
            vertices.len() < 2 || self.language.has(feature::REPEATED_LAYOUTS),
            "a layout takes one input primitive"
        );
        self.unit.layout.input_vertices = self.agree(self.unit.layout.input_vertices, vertices, "input primitive")?;
        if self.language.has(feature::GEOMETRY_INVOCATIONS) {
            let counts = self.counts(layout, "invocations", 1, limits::GEOMETRY_INVOCATIONS)?;
            self.unit.layout.invocations = self.agree(self.unit.layout.invocations, counts, "invocation count")?;
        }
        Ok(())
    }

    fn geometry_output(&mut self, layout: &mut Layout) -> Result<()> {
        let primitives =
            [("points", Primitive::Point), ("line_strip", Primitive::Line), ("triangle_strip", Primitive::Triangle)];
        let given = layout.choices(&primitives);
        self.unit.layout.output_primitive = self.agree(self.unit.layout.output_primitive, given, "output primitive")?;
        let counts = self.counts(layout, "max_vertices", 0, limits::GEOMETRY_OUTPUT_VERTICES)?;
        self.unit.layout.max_vertices = self.agree(self.unit.layout.max_vertices, counts, "`max_vertices`")?;
        self.defaults.stream = self.layout_stream(layout, self.defaults.stream)?;
        Ok(())
    }

    fn tessellation_input(&mut self, layout: &mut Layout) -> Result<()> {
        let domains = layout.choices(&[
            ("isolines", Domain::Isolines),
            ("triangles", Domain::Triangles),
            ("quads", Domain::Quads),
        ]);
        self.unit.layout.domain = self.agree(self.unit.layout.domain, domains, "primitive mode")?;
        let spacings = layout.choices(&[
            ("equal_spacing", Spacing::Equal),
            ("fractional_even_spacing", Spacing::FractionalEven),
            ("fractional_odd_spacing", Spacing::FractionalOdd),
        ]);
        self.unit.layout.spacing = self.agree(self.unit.layout.spacing, spacings, "spacing")?;
        let orders = layout.choices(&[("cw", true), ("ccw", false)]);
        self.unit.layout.clockwise = self.agree(self.unit.layout.clockwise, orders, "vertex order")?;
        self.unit.layout.point_mode |= layout.flag("point_mode");
        Ok(())
    }

    /// Sizes a per-vertex array, or checks its size. Other variables are left alone.
    pub(super) fn fit_per_vertex(&mut self, id: VariableId) -> Result<()> {
        let variable = &self.unit[id];
        if !variable.is_per_vertex(self.language.stage) {
            return Ok(());
        }
        let name = variable.link_name();
        let Some(len) = variable.ty.array_len() else {
            fail!(self, "`{name}` must be an array, with an element for each vertex")
        };
        let Some(required) = self.unit.layout.required_vertices(self.language.stage, variable) else {
            let implied = &mut self.implied_vertices[usize::from(variable.storage == Storage::Out)];
            let agrees = len == 0 || *implied.get_or_insert(len) == len;
            ensure!(self, agrees, "the size of `{name}` contradicts that of an earlier per-vertex array");
            return Ok(());
        };
        ensure!(self, len == 0 || len == required, "`{name}` has {len} elements, but there are {required} vertices");
        ensure!(self, variable.extents[0] <= required, "`{name}` has a subscript past its {required} vertices");
        self.unit[id].ty = variable.ty.resized(required);
        Ok(())
    }
}
