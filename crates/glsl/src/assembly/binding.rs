//! `vertex.…`, `fragment.…` and `result.…`.

use tilegl_interface::{Ask, Slot, System, attribute, slot};

use super::{Assembler, Result, Target, Vec4};
use crate::error::{ensure, fail};
use crate::limits::{DRAW_BUFFERS, TEXTURE_COORDS, VERTEX_ATTRIBS};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Input {
    /// One of fixed function's, by its location.
    Attribute(u32),
    Generic(u32),
    Varying(Slot),
    FragCoord,
}

/// The slot that each component goes to, if it goes anywhere.
pub type Output = [Option<Slot>; 4];

/// The generic attribute that the extension lets share a register with one of fixed function's.
fn alias(location: u32) -> u32 {
    match location {
        attribute::NORMAL..=attribute::FOG_COORD => location - attribute::NORMAL + 2,
        attribute::TEX_COORD.. => location - attribute::TEX_COORD + 8,
        _ => 0,
    }
}

impl<'b> Assembler<'_, 'b> {
    pub(super) fn input_keyword(&self) -> &'static str {
        if self.is_vertex() { "vertex" } else { "fragment" }
    }

    fn is_secondary(&mut self) -> bool {
        self.tokens.optional_member(&["primary", "secondary"]) == Some(1)
    }

    pub(super) fn input_binding(&mut self) -> Result<Input> {
        self.tokens.expect(self.input_keyword())?;
        let input = match (self.target, self.tokens.member()?) {
            (Target::Vertex, "position") => Input::Attribute(attribute::POSITION),
            (Target::Vertex, "normal") => Input::Attribute(attribute::NORMAL),
            (Target::Vertex, "color") => Input::Attribute(attribute::COLOR + u32::from(self.is_secondary())),
            (Target::Vertex, "fogcoord") => Input::Attribute(attribute::FOG_COORD),
            (Target::Vertex, "texcoord") => {
                Input::Attribute(attribute::TEX_COORD + self.tokens.optional_subscript(TEXTURE_COORDS)?)
            }
            (Target::Vertex, "attrib") => Input::Generic(self.tokens.subscript(VERTEX_ATTRIBS)?),
            (Target::Fragment, "position") => Input::FragCoord,
            (Target::Fragment, "color") => {
                Input::Varying(if self.is_secondary() { slot::SECONDARY_COLOR } else { slot::COLOR })
            }
            (Target::Fragment, "fogcoord") => Input::Varying(slot::FOG_COORD),
            (Target::Fragment, "texcoord") => {
                Input::Varying(slot::TEX_COORD + 4 * self.tokens.optional_subscript(TEXTURE_COORDS)?)
            }
            (_, other) => fail!(self, "there is no attribute `{other}`"),
        };
        let clashes = |&other: &Input| match (input.min(other), input.max(other)) {
            (Input::Attribute(location), Input::Generic(index)) => alias(location) == index,
            _ => false,
        };
        ensure!(
            self,
            !self.inputs.iter().any(clashes),
            "a conventional attribute and the generic one that aliases it are both bound"
        );
        self.inputs.insert(input);
        Ok(input)
    }

    pub(super) fn read_input(&self, input: Input) -> Vec4<'b> {
        let b = self.b;
        [0, 1, 2, 3].map(|word| match (input, word) {
            (Input::Attribute(attribute::FOG_COORD | attribute::NORMAL) | Input::Varying(slot::FOG_COORD), 3) => {
                b.float(1.0)
            }
            (Input::Attribute(attribute::FOG_COORD) | Input::Varying(slot::FOG_COORD), 1 | 2) => b.float(0.0),
            (Input::Attribute(location) | Input::Generic(location), _) => b.attribute(location, word).as_float(),
            (Input::Varying(first), _) => b.input(first + word).as_float(),
            (Input::FragCoord, _) => b.system(System::FragCoord(word as u8)).as_float(),
        })
    }

    pub(super) fn output_binding(&mut self) -> Result<Output> {
        self.tokens.expect("result")?;
        let first = match (self.target, self.tokens.member()?) {
            (Target::Vertex, "position") if !self.options.position_invariant => slot::POSITION,
            (Target::Vertex, "color") => {
                let is_back = self.tokens.optional_member(&["front", "back"]) == Some(1);
                (if is_back { slot::BACK_COLOR } else { slot::COLOR }) + 4 * u32::from(self.is_secondary())
            }
            (Target::Vertex, "texcoord") => slot::TEX_COORD + 4 * self.tokens.optional_subscript(TEXTURE_COORDS)?,
            (Target::Vertex, "fogcoord") => return Ok([Some(slot::FOG_COORD), None, None, None]),
            (Target::Vertex, "pointsize") => return Ok([Some(slot::POINT_SIZE), None, None, None]),
            (Target::Fragment, "color") if self.options.draw_buffers => {
                slot::fragment::COLOR + 4 * self.tokens.optional_subscript(DRAW_BUFFERS)?
            }
            (Target::Fragment, "color") => slot::fragment::COLOR,
            (Target::Fragment, "depth") => return Ok([None, None, Some(slot::fragment::DEPTH), None]),
            (_, other) => fail!(self, "this program has no result `{other}`"),
        };
        Ok([0, 1, 2, 3].map(|word| Some(first + word)))
    }
}
