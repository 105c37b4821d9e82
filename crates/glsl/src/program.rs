//! What linking takes and gives.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use tilegl_interface::{CaptureLayout, Shader, Slot};

use crate::language::Stage;
use crate::state_var::StateList;
use crate::types::Type;

/// What the API has said about a program before it is linked.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct LinkSettings {
    pub attribute_locations: BTreeMap<String, u32>,
    /// A fragment output's location and its index for dual-source blending.
    pub output_locations: BTreeMap<String, (u32, u32)>,
    pub feedback_varyings: Vec<String>,
    /// Each varying goes to a buffer of its own.
    pub feedback_separate: bool,
    pub separable: bool,
}

#[derive(Debug, Default)]
pub struct Program {
    /// By `stage as usize`. A program with a compute stage has no other.
    pub stages: [Option<LinkedStage>; Stage::COUNT],
    pub uniforms: Vec<Uniform>,
    /// What each uniform location names.
    pub locations: Vec<UniformLocation>,
    /// The first contents of `Space::Default`, which all stages share. A sampler's or image's word is its unit.
    pub default_words: Vec<u32>,
    /// The word among them that the clock's high half starts from, if a shader reads the clock.
    pub clock_word: Option<u32>,
    pub blocks: Vec<Block>,
    pub storage_blocks: Vec<Block>,
    pub buffer_variables: Vec<BufferVariable>,
    pub counter_buffers: Vec<CounterBuffer>,
    /// Those of the first stage.
    pub inputs: Vec<StageVariable>,
    /// Those of the last stage.
    pub outputs: Vec<StageVariable>,
    pub feedback_varyings: Vec<FeedbackVarying>,
    pub capture: Option<Arc<CaptureLayout>>,
}

impl Program {
    pub fn attributes(&self) -> &[StageVariable] {
        if self.stages[Stage::Vertex as usize].is_some() { &self.inputs } else { &[] }
    }

    pub(crate) fn forget_names(&mut self) {
        let variables = self.inputs.iter_mut().chain(&mut self.outputs).map(|it| &mut it.resource);
        let resources = variables
            .chain(self.uniforms.iter_mut().map(|it| &mut it.resource))
            .chain(self.buffer_variables.iter_mut().map(|it| &mut it.resource))
            .chain(self.feedback_varyings.iter_mut().map(|it| &mut it.resource));
        let blocks = self.blocks.iter_mut().chain(&mut self.storage_blocks).map(|block| &mut block.name);
        resources.map(|resource| &mut resource.name).chain(blocks).for_each(String::clear);
    }
}

/// By `stage as usize`, whether that stage uses something.
pub type Referenced = [bool; Stage::COUNT];

#[derive(Debug)]
pub struct LinkedStage {
    pub shader: Arc<Shader>,
    pub state: StateList,
    /// For each of the shader's samplers, the word of `Space::Default` that holds its unit.
    pub sampler_words: Vec<u32>,
    /// Those of them that a lookup reads as one comparison, rather than as a colour.
    pub scalar_shadow_words: BTreeSet<u32>,
    /// For each `Space::Block`, its position in [`Program::blocks`].
    pub blocks: Vec<usize>,
    /// For each of the shader's buffers, its position in [`Program::storage_blocks`] or, if its kind is `Counters`, in
    /// [`Program::counter_buffers`].
    pub buffers: Vec<usize>,
    /// For each of the shader's images, the word of `Space::Default` that holds its unit.
    pub image_words: Vec<u32>,
    pub subroutines: Subroutines,
    pub(crate) inputs: Vec<Port>,
    pub(crate) outputs: Vec<Port>,
    /// Only in a context of OpenGL ES.
    pub(crate) exact: Option<crate::link::Exact>,
}

impl LinkedStage {
    /// Whether it was compiled in a context of OpenGL ES, whose rules it then keeps.
    pub fn is_of_es_context(&self) -> bool {
        self.exact.is_some()
    }
}

/// A variable or block that passes between stages.
#[derive(Clone, Debug)]
pub(crate) struct Port {
    pub name: Arc<str>,
    /// If it has a location, four times each word's location plus its component.
    pub spots: Option<Vec<u32>>,
    pub patch: bool,
    pub first_slot: Slot,
    pub words: u32,
}

/// Something active: a value of a basic type, or an array of them.
#[derive(Clone, Debug)]
pub struct Resource {
    /// Without a subscript at the end. It is empty, and nothing matches it, in a program made from SPIR-V.
    pub name: String,
    pub ty: Type,
    /// Zero if it takes its length from a buffer.
    pub array_len: Option<u32>,
}

impl Resource {
    pub(crate) fn new(name: &str, ty: &Type) -> Resource {
        Resource { name: name.to_owned(), ty: ty.innermost().clone(), array_len: ty.array_len() }
    }

    pub fn elements(&self) -> u32 {
        self.array_len.unwrap_or(1)
    }

    /// Whether it stands for `gl_NextBuffer` or `gl_SkipComponents`.
    pub fn is_gap(&self) -> bool {
        self.ty == Type::Void
    }

    fn after_name<'t>(&self, text: &'t str) -> Option<&'t str> {
        text.strip_prefix(&self.name).filter(|_| !self.name.is_empty())
    }

    /// An array also goes by the name of its first element.
    pub fn is_named(&self, name: &str) -> bool {
        self.after_name(name).is_some_and(|rest| rest.is_empty() || (rest == "[0]" && self.array_len.is_some()))
    }

    /// The element that `name` or `name[i]` refers to.
    pub fn element_named(&self, name: &str) -> Option<u32> {
        let subscript = self.after_name(name)?;
        if subscript.is_empty() {
            return Some(0);
        }
        let (element, "") = split_subscript(subscript)? else { return None };
        (element < self.array_len?).then_some(element)
    }
}

/// Reads `[i]`, in decimal with no sign, spaces or leading zeros.
pub(crate) fn split_subscript(text: &str) -> Option<(u32, &str)> {
    let (digits, rest) = text.strip_prefix('[')?.split_once(']')?;
    let is_plain = digits == "0" || digits.starts_with(|first| ('1'..='9').contains(&first));
    Some((digits.parse().ok().filter(|_| is_plain)?, rest))
}

#[derive(Debug)]
pub struct Uniform {
    pub resource: Resource,
    pub home: UniformHome,
    /// The elements up to the last that a shader can reach. The others have no location.
    pub active_elements: u32,
    pub referenced_by: Referenced,
}

impl Uniform {
    pub(crate) fn new(resource: Resource, home: UniformHome) -> Uniform {
        Uniform { active_elements: resource.elements(), resource, home, referenced_by: Referenced::default() }
    }
}

/// A part of a storage block.
#[derive(Debug)]
pub struct BufferVariable {
    pub resource: Resource,
    /// The first of an array of them.
    pub block: usize,
    pub layout: MemberLayout,
    /// Of the block's member, if that is an array of arrays or structures, whose first element alone is listed.
    pub top_level_len: u32,
    pub top_level_stride: u32,
    pub referenced_by: Referenced,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UniformHome {
    /// Elements have consecutive locations, and their words follow one another with no padding.
    Default {
        location: u32,
        word: u32,
    },
    Block {
        block: usize,
        layout: MemberLayout,
    },
    /// The offset is in bytes.
    Counter {
        buffer: usize,
        offset: u32,
    },
    /// A built-in uniform.
    State,
}

/// In bytes. A stride is zero where it does not apply.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MemberLayout {
    pub offset: u32,
    pub array_stride: u32,
    pub matrix_stride: u32,
    pub row_major: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UniformLocation {
    Free,
    /// A shader gave it to a uniform that turned out not to be active.
    Inactive,
    Active {
        uniform: u32,
        element: u32,
    },
}

/// One block, or one element of an array of them.
#[derive(Debug)]
pub struct Block {
    pub name: String,
    pub size: u32,
    pub binding: u32,
    /// Its members' positions in [`Program::uniforms`], or in [`Program::buffer_variables`].
    pub members: std::ops::Range<usize>,
    pub referenced_by: Referenced,
}

/// The atomic counters that share a binding point.
#[derive(Debug)]
pub struct CounterBuffer {
    pub binding: u32,
    /// The bytes up to the end of its last counter.
    pub size: u32,
    /// Its counters' positions in [`Program::uniforms`].
    pub uniforms: Vec<usize>,
    pub referenced_by: Referenced,
}

/// An input or an output, or a part of one.
#[derive(Debug)]
pub struct StageVariable {
    pub resource: Resource,
    pub stage: Stage,
    /// `None` if it is built in, or passes between shaders by its name.
    pub location: Option<u32>,
    /// The locations that each element takes.
    pub location_stride: u32,
    pub component: u32,
    /// For dual-source blending. Only a fragment shader's own outputs have one.
    pub index: Option<u32>,
    pub patch: bool,
}

impl StageVariable {
    /// The location of `name` or `name[i]`.
    pub fn location_of(&self, name: &str) -> Option<u32> {
        Some(self.location? + self.resource.element_named(name)? * self.location_stride)
    }
}

#[derive(Debug)]
pub struct FeedbackVarying {
    /// A gap or a change of buffer is an array of `Void`, with an element for each component that it skips.
    pub resource: Resource,
    pub buffer: u32,
    /// In bytes.
    pub offset: u32,
}

#[derive(Debug)]
pub struct Subroutines {
    /// Names, by index.
    pub functions: BTreeMap<u32, String>,
    pub uniforms: Vec<SubroutineUniform>,
    /// One more than the highest location.
    pub locations: u32,
}

impl Subroutines {
    pub const NONE: Subroutines = Subroutines { functions: BTreeMap::new(), uniforms: Vec::new(), locations: 0 };
}

#[derive(Debug)]
pub struct SubroutineUniform {
    pub resource: Resource,
    pub location: u32,
    /// The word of `Space::Default` that holds the first element's function index.
    pub word: u32,
    pub compatible: Vec<u32>,
}
