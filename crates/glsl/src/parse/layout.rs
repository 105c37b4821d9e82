//! Layout qualifiers, and the declarations that are nothing else.

use tilegl_interface::{Domain, Primitive, Spacing};

use super::Parser;
use super::qualifier::{Qualifiers, kind};
use crate::error::{Result, ensure, fail};
use crate::language::{Feature, Stage, feature};
use crate::limits;
use crate::preprocess::{Kind, parse_integer};
use crate::tree::{Storage, VariableId};
use crate::types::{Decoration, Packing};

/// Identifiers with their values, in order. Whatever applies one takes it out, and any left over is an error.
#[derive(Clone, Default)]
pub struct Layout<'s>(Vec<(&'s str, Option<u32>)>);

impl Layout<'_> {
    fn take(&mut self, has_value: bool, names: &[&str]) -> Vec<(usize, u32)> {
        let mut found = Vec::new();
        self.0.retain(|&(name, value)| {
            let position =
                names.iter().position(|known| known.eq_ignore_ascii_case(name) && value.is_some() == has_value);
            found.extend(position.map(|position| (position, value.unwrap_or(0))));
            position.is_none()
        });
        found
    }

    /// The last of `choices` that is present.
    pub fn choice<T: Copy>(&mut self, choices: &[(&str, T)]) -> Option<T> {
        self.choices(choices).pop()
    }

    fn choices<T: Copy>(&mut self, choices: &[(&str, T)]) -> Vec<T> {
        let names: Vec<_> = choices.iter().map(|choice| choice.0).collect();
        self.take(false, &names).into_iter().map(|(position, _)| choices[position].1).collect()
    }

    pub fn flag(&mut self, name: &str) -> bool {
        !self.take(false, &[name]).is_empty()
    }

    fn values(&mut self, name: &str) -> Vec<u32> {
        self.take(true, &[name]).into_iter().map(|(_, value)| value).collect()
    }

    pub fn apply_matrix_order(&mut self, decoration: &mut Decoration) {
        decoration.row_major =
            self.choice(&[("row_major", true), ("column_major", false)]).unwrap_or(decoration.row_major);
    }

    pub fn apply_block_layout(&mut self, decoration: &mut Decoration) {
        let packings = [("shared", Packing::Shared), ("packed", Packing::Packed), ("std140", Packing::Std140)];
        decoration.packing = self.choice(&packings).unwrap_or(decoration.packing);
        self.apply_matrix_order(decoration);
    }
}

impl<'s> Parser<'s> {
    pub(super) fn layout(&mut self, layout: &mut Layout<'s>) -> Result<()> {
        self.expect("(")?;
        loop {
            if self.token(0).kind != Kind::Word {
                return Err(self.unexpected("a layout qualifier"));
            }
            let name = self.advance();
            let value = if self.eat("=") { Some(self.layout_integer()?) } else { None };
            layout.0.push((name, value));
            if !self.eat(",") {
                return self.expect(")");
            }
        }
    }

    fn layout_integer(&mut self) -> Result<u32> {
        let value = parse_integer(self.peek().trim_end_matches(['u', 'U'])).and_then(|value| i32::try_from(value).ok());
        let value = value.ok_or_else(|| self.unexpected("an integer literal that is not negative"))?;
        self.advance();
        Ok(value as u32)
    }

    /// Takes out a value, which needs `feature` and must be below `limit`.
    pub(super) fn layout_value(
        &self,
        layout: &mut Layout,
        name: &str,
        feature: Feature,
        limit: u32,
    ) -> Result<Option<u32>> {
        let Some(value) = self.agree(None, layout.values(name), name)? else { return Ok(None) };
        self.require(feature, &format!("`{name}` here"))?;
        ensure!(self, value < limit, "`{name} = {value}` is past the limit of {}", limit.saturating_sub(1));
        Ok(Some(value))
    }

    pub(super) fn layout_stream(&mut self, layout: &mut Layout, default: u32) -> Result<u32> {
        if self.language.stage != Stage::Geometry {
            return Ok(0);
        }
        Ok(self.layout_value(layout, "stream", feature::GPU_SHADER5, limits::VERTEX_STREAMS)?.unwrap_or(default))
    }

    pub(super) fn finish_layout(&self, layout: &Layout, target: &str) -> Result<()> {
        match layout.0.first() {
            Some((name, _)) => fail!(self, "`{name}` is not a layout qualifier for {target}"),
            None => Ok(()),
        }
    }

    /// `layout(…) in;`, `layout(…) out;` or `layout(…) uniform;`.
    pub(super) fn default_layout(&mut self, mut qualifiers: Qualifiers) -> Result<()> {
        self.allow_only(&qualifiers, kind::LAYOUT | kind::STORAGE, "a layout declaration")?;
        ensure!(self, self.scopes.is_global() && qualifiers.has(kind::LAYOUT), "the declaration declares nothing");
        let layout = &mut qualifiers.layout;
        let vertices = (self.unit.layout.input_vertices, self.unit.layout.patch_vertices);
        match (self.language.stage, qualifiers.storage) {
            (_, "uniform") => {
                self.require(feature::UNIFORM_BLOCKS, "a uniform layout")?;
                layout.apply_block_layout(&mut self.defaults);
            }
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

    fn agree<T: Copy + PartialEq>(&self, earlier: Option<T>, mut given: Vec<T>, what: &str) -> Result<Option<T>> {
        if self.language.has(feature::PACK420) {
            given.drain(..given.len().saturating_sub(1));
        }
        let value = earlier.or(given.first().copied());
        ensure!(self, given.iter().all(|&other| Some(other) == value), "the layout contradicts an earlier {what}");
        Ok(value)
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

    fn geometry_input(&mut self, layout: &mut Layout) -> Result<()> {
        let primitives =
            [("points", 1), ("lines", 2), ("triangles", 3), ("lines_adjacency", 4), ("triangles_adjacency", 6)];
        let vertices = layout.choices(&primitives);
        ensure!(self, vertices.len() < 2 || self.language.has(feature::PACK420), "a layout takes one input primitive");
        self.unit.layout.input_vertices = self.agree(self.unit.layout.input_vertices, vertices, "input primitive")?;
        if self.language.has(feature::GPU_SHADER5) {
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
        self.unit[id].ty = variable.ty.innermost().clone().array(required);
        Ok(())
    }
}
