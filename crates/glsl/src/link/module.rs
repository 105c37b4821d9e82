//! All the shaders of one stage, with their globals merged.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tilegl_interface::{Buffer, Slot};
use tilegl_system::room;

use super::{calls, layout, merge};
use crate::builtin::Source;
use crate::error::{Linking, Result, ensure};
use crate::language::{Profile, Stage, feature};
use crate::limits;
use crate::program::{Port, Subroutines};
use crate::tree::{Function, FunctionId, StageLayout, Storage, Unit, Variable};
use crate::types::{Member, Struct, Type};

/// A function of one of a module's units.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Callee {
    pub unit: usize,
    pub id: FunctionId,
}

pub struct Module<'u> {
    pub stage: Stage,
    pub units: Vec<&'u Unit>,
    pub globals: Vec<Global>,
    /// For each unit, each of its global variables and that one's position in `globals`.
    pub members: Vec<FxHashMap<usize, usize>>,
    /// For each unit, where each of its functions is defined.
    pub definitions: Vec<Vec<Option<Callee>>>,
    pub main: Callee,
    pub layout: StageLayout,
    /// The subroutine functions, each with its index once that is assigned.
    pub implementations: Vec<(u32, Callee)>,
    pub subroutines: Subroutines,
    pub blocks: Vec<usize>,
    /// Each with its position among the program's storage blocks or counter buffers.
    pub buffers: Vec<(usize, Buffer)>,
    pub shared_bytes: u32,
    pub clock_word: Option<u32>,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
}

pub struct Global {
    /// Here `used` means that `main` can reach a use.
    pub variable: Variable,
    pub binding: Binding,
}

/// Where a global's words are.
pub enum Binding {
    /// In the shader alone, or wherever its built-in source says.
    Private,
    Uniform {
        word: u32,
    },
    /// The stage's first block for it, and the byte offset of each word of one element.
    Block {
        first: u32,
        offsets: Arc<[u32]>,
    },
    /// The stage's first buffer for it.
    Storage {
        first: u32,
    },
    /// One of the stage's buffers, and a byte offset.
    Counter {
        buffer: u32,
        offset: u32,
    },
    Shared {
        offset: u32,
    },
    Attribute {
        location: u32,
    },
    /// The slot of each word, or of each word of one vertex.
    Slots(Vec<Slot>),
    /// An input that the stage before lacks, with the error that it is if code that can run reads it.
    Missing(String),
}

impl<'u> Module<'u> {
    pub fn new(stage: Stage, units: Vec<&'u Unit>) -> Result<Module<'u>> {
        let calls::Resolved { definitions, main, implementations } = calls::resolve(stage, &units)?;
        let mut module = Module {
            stage,
            layout: layout::merge(stage, &units)?,
            units,
            globals: Vec::new(),
            members: Vec::new(),
            definitions,
            main,
            implementations,
            subroutines: Subroutines::NONE,
            blocks: Vec::new(),
            buffers: Vec::new(),
            shared_bytes: 0,
            clock_word: None,
            inputs: Vec::new(),
            outputs: Vec::new(),
        };
        module.merge_globals()?;
        for (unit, body) in calls::reachable(&module)? {
            for id in &body.globals {
                module.globals[module.members[unit][&id.0]].variable.used = true;
            }
        }
        Ok(module)
    }

    pub fn function(&self, callee: Callee) -> &'u Function {
        &self.units[callee.unit][callee.id]
    }

    /// The subroutine functions of one type.
    pub fn implementing(&self, ty: &str) -> impl Iterator<Item = (u32, Callee)> {
        let implements = move |callee| self.function(callee).subroutine_types.iter().any(|own| **own == *ty);
        self.implementations.iter().copied().filter(move |&(_, callee)| implements(callee))
    }

    /// Whether `gl_Position` meets the user's clip planes as it is, in place of `gl_ClipVertex` (GLSL 1.30 §7.1).
    pub fn clips_position(&self) -> bool {
        let has_rule = |unit: &&Unit| {
            unit.language.has(feature::CLIPS_POSITION) && unit.language.offer.profile == Profile::Compatibility
        };
        let clips =
            |it: &Global| it.variable.writes > 0 && matches!(&*it.variable.name, "gl_ClipVertex" | "gl_ClipDistance");
        self.stage < Stage::Fragment && self.units.iter().any(has_rule) && !self.stored(Storage::Out).any(clips)
    }

    pub fn stored(&self, storage: Storage) -> impl Iterator<Item = &Global> {
        self.globals.iter().filter(move |global| global.variable.storage == storage)
    }

    pub fn stored_mut(&mut self, storage: Storage) -> impl Iterator<Item = &mut Global> {
        self.globals.iter_mut().filter(move |global| global.variable.storage == storage)
    }

    fn merge_globals(&mut self) -> Result<()> {
        let mut table = merge::Table::default();
        for unit in &self.units {
            let mut members = FxHashMap::default();
            for (id, variable) in unit.variables.iter().enumerate().filter(|(_, it)| it.storage != Storage::Local) {
                room::check();
                members.insert(id, table.add(variable)?);
            }
            self.members.push(members);
        }
        let global = |variable| Global { variable: Variable { used: false, ..variable }, binding: Binding::Private };
        self.globals = table.variables.into_iter().map(global).collect();
        Ok(())
    }

    /// Gives every array that still has no size the one that its uses or the stage's layout imply.
    pub fn settle_sizes(&mut self) -> Result<()> {
        for Global { variable, .. } in &mut self.globals {
            if let Some(vertices) = self.layout.required_vertices(self.stage, variable) {
                let fits = matches!(variable.ty.array_len(), Some(len) if len == 0 || len == vertices);
                let name =
                    if variable.builtin == Some(Source::PerVertex) { &variable.name } else { variable.link_name() };
                ensure!(Linking, fits && variable.extents[0] <= vertices, "`{name}` does not suit {vertices} vertices");
                variable.extents[0] = vertices;
            }
            room::check();
            settle_size(variable)?;
            let limit = limits::VARIABLE_WORDS;
            ensure!(
                Linking,
                variable.ty.words() <= limit || variable.storage == Storage::Buffer,
                "the size of `{}` is past the limit of {limit} words",
                variable.link_name()
            );
        }
        Ok(())
    }
}

fn settle_size(variable: &mut Variable) -> Result<()> {
    let sized = |ty: &Type, extent: u32| if ty.is_unsized() { ty.resized(extent.max(1)) } else { ty.clone() };
    if let Some(block) = variable.ty.as_block().filter(|block| block.members.iter().any(|it| it.ty.is_unsized())) {
        let (mut members, is_storage) = (block.members.clone(), variable.storage == Storage::Buffer);
        // The last member of a storage block takes its length from the buffer.
        let settled = members.len() - usize::from(is_storage);
        for (Member { name, ty, .. }, &extent) in members[..settled].iter_mut().zip(&variable.extents[1..]) {
            let is_known = !is_storage || !ty.is_unsized() || extent > 0;
            ensure!(Linking, is_known, "`{name}` has no size, and is not the last member of its block");
            *ty = sized(ty, extent);
        }
        let contents = Struct::build(block.name.clone(), members, true);
        variable.ty = Vec::from_iter(variable.ty.dimensions()).into_iter().rfold(contents, Type::array);
    }
    variable.ty = sized(&variable.ty, variable.extents[0]);
    Ok(())
}
