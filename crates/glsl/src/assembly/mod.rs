//! ARB_vertex_program and ARB_fragment_program. Programs have no branches, so each instruction becomes IR as it is read.

mod binding;
mod declaration;
mod instruction;
mod lexer;
mod operand;
mod state;

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use declaration::{Parameter, Symbol};
use lexer::Tokens;
use rustc_hash::{FxHashMap, FxHashSet};
use tilegl_interface::{Ask, FragmentLayout, Layout, Sampler, Shader, Slot, attribute, slot};
use tilegl_shader::{Builder, Float, Int};

use crate::error::{ensure, fail};
use crate::fog::Fog;
use crate::limits;
use crate::state_var::{MatrixName, StateList};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Vertex,
    Fragment,
}

#[derive(Debug)]
pub struct Assembled {
    pub shader: Arc<Shader>,
    pub state: StateList,
    /// The texture unit of each of the shader's samplers.
    pub units: Vec<u32>,
    pub usage: Usage,
}

/// What a program uses of each resource that has a limit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Usage {
    pub instructions: u32,
    pub texture_instructions: u32,
    pub indirections: u32,
    pub temporaries: u32,
    pub parameters: u32,
    pub attributes: u32,
    pub address_registers: u32,
}

impl Usage {
    pub const fn limit(target: Target) -> Usage {
        let (textures, address_registers) = match target {
            Target::Vertex => (0, 1),
            Target::Fragment => (limits::ASSEMBLY_INSTRUCTIONS, 0),
        };
        Usage {
            instructions: limits::ASSEMBLY_INSTRUCTIONS,
            texture_instructions: textures,
            indirections: textures,
            temporaries: limits::ASSEMBLY_TEMPORARIES,
            parameters: limits::ASSEMBLY_PARAMETERS,
            attributes: limits::VERTEX_ATTRIBS,
            address_registers,
        }
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct AssemblyError {
    /// In bytes. It is the length of the text for a fault that only the whole program shows.
    pub position: usize,
    pub message: String,
}

type Result<T> = std::result::Result<T, AssemblyError>;
type Vec4<'b> = [Float<'b>; 4];

#[derive(Default)]
struct Options {
    position_invariant: bool,
    fog: Option<Fog>,
    prefers_speed: Option<bool>,
    shadow: bool,
    draw_buffers: bool,
    origin_upper_left: bool,
    pixel_center_integer: bool,
}

struct Assembler<'s, 'b> {
    b: &'b Builder,
    target: Target,
    tokens: Tokens<'s>,
    options: Options,
    symbols: FxHashMap<&'s str, Symbol>,
    temporaries: Vec<Vec4<'b>>,
    address: Int<'b>,
    outputs: BTreeMap<Slot, Float<'b>>,
    inputs: BTreeSet<binding::Input>,
    /// Every parameter that the program names, and those that it reaches with a relative address.
    parameters: FxHashSet<Parameter>,
    addressed: FxHashSet<Parameter>,
    state: StateList,
    samplers: Vec<(u32, Sampler)>,
    /// The temporaries that have been written since the last texture indirection.
    fresh: FxHashSet<usize>,
    usage: Usage,
    /// Parameters bound so far, counting repeats.
    spent: usize,
}

pub fn assemble(target: Target, text: &[u8]) -> Result<Assembled> {
    let builder = Builder::new();
    let header = if target == Target::Vertex { "!!ARBvp1.0" } else { "!!ARBfp1.0" };
    let mut assembler = Assembler {
        b: &builder,
        target,
        tokens: Tokens::new(text, header)?,
        options: Options::default(),
        symbols: FxHashMap::default(),
        temporaries: Vec::new(),
        address: builder.int(0),
        outputs: BTreeMap::new(),
        inputs: BTreeSet::new(),
        parameters: FxHashSet::default(),
        addressed: FxHashSet::default(),
        state: StateList::default(),
        samplers: Vec::new(),
        fresh: FxHashSet::default(),
        spent: 0,
        usage: Usage { indirections: (target == Target::Fragment).into(), ..Usage::default() },
    };
    assembler.program()?;
    let layout = assembler.finish();
    let Assembler { state, samplers, usage, .. } = assembler;
    let (units, samplers) = samplers.into_iter().unzip();
    let shader =
        Shader { samplers, state_size: 16 * state.vars().len() as u32, ..Shader::new(builder.finish(), layout) };
    Ok(Assembled { shader: Arc::new(shader), state, units, usage })
}

impl Assembler<'_, '_> {
    fn error(&self, message: std::fmt::Arguments) -> AssemblyError {
        self.tokens.error(message)
    }

    fn is_vertex(&self) -> bool {
        self.target == Target::Vertex
    }

    fn program(&mut self) -> Result<()> {
        while self.tokens.eat("OPTION") {
            self.option()?;
            self.tokens.expect(";")?;
        }
        while self.tokens.peek() != "END" {
            if !self.declaration()? {
                self.instruction()?;
            }
            self.tokens.expect(";")?;
            self.check_usage()?;
        }
        Ok(())
    }

    fn option(&mut self) -> Result<()> {
        let (name, options) = (self.tokens.advance(), &mut self.options);
        let mut fog = |mode| *options.fog.get_or_insert(mode) == mode;
        let agrees = match (self.target, name) {
            (Target::Fragment, "ARB_fog_linear") => fog(Fog::Linear),
            (Target::Fragment, "ARB_fog_exp") => fog(Fog::Exp),
            (Target::Fragment, "ARB_fog_exp2") => fog(Fog::Exp2),
            (Target::Fragment, "ARB_precision_hint_fastest") => *options.prefers_speed.get_or_insert(true),
            (Target::Fragment, "ARB_precision_hint_nicest") => !*options.prefers_speed.get_or_insert(false),
            _ => {
                *match (self.target, name) {
                    (Target::Vertex, "ARB_position_invariant") => &mut options.position_invariant,
                    (Target::Fragment, "ARB_fragment_program_shadow") => &mut options.shadow,
                    (Target::Fragment, "ARB_draw_buffers" | "ATI_draw_buffers") => &mut options.draw_buffers,
                    (Target::Fragment, "ARB_fragment_coord_origin_upper_left") => &mut options.origin_upper_left,
                    (Target::Fragment, "ARB_fragment_coord_pixel_center_integer") => &mut options.pixel_center_integer,
                    _ => fail!(self, "the option `{name}` is not supported"),
                } = true;
                true
            }
        };
        ensure!(self, agrees, "`{name}` contradicts an earlier option");
        Ok(())
    }

    fn check_usage(&mut self) -> Result<()> {
        self.usage.temporaries = self.temporaries.len() as u32;
        self.usage.attributes = self.inputs.len() as u32;
        self.usage.parameters = self.parameters.len() as u32;
        let counts = |it: Usage| [it.instructions, it.temporaries, it.parameters, it.attributes, it.address_registers];
        let names = ["instructions", "temporaries", "parameters", "attributes", "address registers"];
        for ((used, limit), name) in counts(self.usage).into_iter().zip(counts(Usage::limit(self.target))).zip(names) {
            if used > limit {
                return Err(self.tokens.whole_error(format_args!("the program is past the limit of {limit} {name}")));
            }
        }
        Ok(())
    }

    fn finish(&mut self) -> Layout {
        let (b, Options { fog, origin_upper_left, pixel_center_integer, .. }) = (self.b, &self.options);
        if self.options.position_invariant {
            let vertex = [0, 1, 2, 3].map(|word| b.attribute(attribute::POSITION, word).as_float());
            for (first, matrix) in
                [(slot::POSITION, MatrixName::ModelViewProjection), (slot::CLIP_VERTEX, MatrixName::ModelView)]
            {
                self.outputs.extend((first..).zip(self.state.transform(b, matrix, vertex)));
            }
        }
        if let Some(fog) = fog {
            let color = [0, 1, 2, 3]
                .map(|word| self.outputs.get(&(slot::fragment::COLOR + word)).map_or(b.float(0.0), |it| it.saturate()));
            let fogged = fog.apply(b, &mut self.state, b.input(slot::FOG_COORD).as_float().abs(), color);
            self.outputs.extend((slot::fragment::COLOR..).zip(fogged));
        }
        self.outputs.iter().for_each(|(&slot, value)| b.output(slot, value.as_int()));
        match self.target {
            Target::Vertex => Layout::Vertex,
            Target::Fragment => Layout::Fragment(FragmentLayout {
                broadcast_color: !self.options.draw_buffers,
                origin_upper_left: *origin_upper_left,
                pixel_center_integer: *pixel_center_integer,
                ..FragmentLayout::default()
            }),
        }
    }
}
