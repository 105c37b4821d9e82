//! Uniforms and uniform blocks, which all the stages of a program share.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use tilegl_system::room;

use super::module::{Binding, Global, Module};
use super::{merge, std140};
use crate::emit::SamplerTypes;
use crate::error::{Linking, Result, ensure};
use crate::language::Stage;
use crate::limits;
use crate::program::{Program, Resource, Uniform, UniformBlock, UniformHome, UniformLocation};
use crate::tree::{Storage, Variable};
use crate::types::{Packing, Struct, Type};

/// Subroutine uniforms are left out, since each stage has its own.
fn shared<'m>(module: &'m mut Module) -> impl Iterator<Item = &'m mut Global> {
    module.stored_mut(Storage::Uniform).filter(|global| !matches!(global.variable.ty.innermost(), Type::Subroutine(_)))
}

/// Checks that the stages agree on each uniform, and tells each what the others know.
pub fn unify(modules: &mut [Module]) -> Result<()> {
    let mut table = merge::Table::default();
    let positions = modules.iter_mut().flat_map(shared).map(|global| table.add(&global.variable));
    let positions = positions.collect::<Result<Vec<_>>>()?;
    for (Global { variable, .. }, position) in modules.iter_mut().flat_map(shared).zip(positions) {
        *variable = Variable { used: variable.used, ..table.variables[position].clone() };
    }
    Ok(())
}

/// Visits each value of a basic type, and each array of them, in the order of their words.
fn flatten(name: &str, ty: &Type, visit: &mut dyn FnMut(&str, &Type)) {
    match ty {
        Type::Struct(fields) => {
            fields.members.iter().for_each(|it| flatten(&format!("{name}.{}", it.name), &it.ty, visit))
        }
        Type::Array(element, len) if element.as_struct().is_some() => {
            (0..*len).for_each(|index| flatten(&format!("{name}[{index}]"), element, visit));
        }
        _ => {
            room::check();
            visit(name, ty)
        }
    }
}

fn listed(name: &str, ty: &Type, home: UniformHome) -> Uniform {
    Uniform { resource: Resource::new(name, ty), home, active_elements: ty.array_len().unwrap_or(1) }
}

fn location_count(ty: &Type) -> u32 {
    match ty {
        Type::Struct(fields) => fields.members.iter().map(|member| location_count(&member.ty)).sum(),
        Type::Array(element, len) => len * location_count(element),
        _ => 1,
    }
}

struct Assigner<'p> {
    program: &'p mut Program,
    samplers: SamplerTypes,
    /// The first word of each uniform that has been placed.
    words: FxHashMap<Arc<str>, u32>,
    /// The first element of each block that has been placed, and its words' offsets.
    blocks: FxHashMap<Arc<str>, (usize, Arc<[u32]>)>,
    next_location: usize,
}

pub fn assign(modules: &mut [Module], program: &mut Program) -> Result<SamplerTypes> {
    let mut assigner = Assigner {
        program,
        samplers: SamplerTypes::default(),
        words: FxHashMap::default(),
        blocks: FxHashMap::default(),
        next_location: 0,
    };
    let mut reserved = rustc_hash::FxHashSet::default();
    for Global { variable, .. } in modules.iter_mut().flat_map(shared) {
        if let Some(location) = variable.decoration.location.filter(|_| reserved.insert(variable.name.clone())) {
            assigner.reserve(variable, location as usize)?;
        }
    }
    for module in modules {
        let (stage, mut components, mut blocks) = (module.stage, 0, Vec::new());
        for Global { variable, binding } in shared(module) {
            if let Some(contents) = variable.ty.as_block() {
                if variable.used || variable.decoration.packing != Packing::Packed {
                    *binding = assigner.block(variable, contents, stage, &mut blocks)?;
                }
            } else if variable.used || variable.has_initializer {
                let is_counted =
                    variable.used && variable.builtin.is_none() && !matches!(variable.ty.innermost(), Type::Sampler(_));
                components += if is_counted { variable.reached_type().words() } else { 0 };
                let limit = limits::UNIFORM_COMPONENTS;
                ensure!(
                    Linking,
                    components <= limit,
                    "the {stage} shader is past the limit of {limit} uniform components"
                );
                *binding = Binding::Uniform { word: assigner.uniform(variable)? };
            }
        }
        module.blocks = blocks;
    }
    Ok(assigner.samplers)
}

impl Assigner<'_> {
    fn reserve(&mut self, variable: &Variable, first: usize) -> Result<()> {
        let (locations, end) = (&mut self.program.locations, first + location_count(&variable.ty) as usize);
        let (name, limit) = (&variable.name, limits::UNIFORM_LOCATIONS);
        ensure!(Linking, end <= limit as usize, "`{name}` is past the limit of {limit} uniform locations");
        locations.resize(end.max(locations.len()), UniformLocation::Free);
        let is_free = locations[first..end].iter().all(|&location| location == UniformLocation::Free);
        ensure!(Linking, is_free, "the location of `{name}` overlaps that of another uniform");
        locations[first..end].fill(UniformLocation::Inactive);
        Ok(())
    }

    fn free_locations(&mut self, count: usize) -> usize {
        let taken = |first: usize| {
            self.program.locations.iter().skip(first).take(count).rposition(|&it| it != UniformLocation::Free)
        };
        let mut first = self.next_location;
        while let Some(last) = taken(first) {
            first += last + 1;
        }
        self.next_location = first + count;
        first
    }

    /// Gives its first word.
    fn uniform(&mut self, variable: &Variable) -> Result<u32> {
        if let Some(&word) = self.words.get(&variable.name) {
            return Ok(word);
        }
        let first_word = self.program.default_words.len() as u32;
        self.words.insert(variable.name.clone(), first_word);
        if variable.builtin.is_some() {
            flatten(&variable.name, &variable.reached_type(), &mut |name, ty| {
                self.program.uniforms.push(listed(name, ty, UniformHome::State))
            });
            return Ok(first_word);
        }
        let count = location_count(&variable.ty) as usize;
        let mut location =
            variable.decoration.location.map_or_else(|| self.free_locations(count), |first| first as usize);
        self.program.locations.resize(self.program.locations.len().max(location + count), UniformLocation::Free);
        let Program { uniforms, locations, default_words, .. } = self.program;
        let limit = limits::UNIFORM_LOCATIONS;
        ensure!(
            Linking,
            locations.len() <= limit as usize,
            "the program is past the limit of {limit} uniform locations"
        );
        match (&variable.value, variable.decoration.binding) {
            (Some(value), _) => default_words.extend_from_slice(value),
            (_, Some(unit)) => default_words.extend(unit..unit + variable.ty.words()),
            _ => default_words.resize((first_word + variable.ty.words()) as usize, 0),
        }
        let mut word = first_word;
        flatten(&variable.name, &variable.ty, &mut |name, ty| {
            let (resource, uniform) = (Resource::new(name, ty), uniforms.len() as u32);
            let elements = resource.elements();
            let active_elements =
                variable.reached_type().array_len().filter(|_| *ty == variable.ty).unwrap_or(elements);
            for element in 0..active_elements {
                locations[location + element as usize] = UniformLocation::Active { uniform, element };
            }
            if let Type::Sampler(sampler) = resource.ty {
                self.samplers.extend((word..word + elements).map(|word| (word, sampler)));
            }
            uniforms.push(Uniform {
                resource,
                home: UniformHome::Default { location: location as u32, word },
                active_elements,
            });
            location += elements as usize;
            word += ty.words();
        });
        Ok(first_word)
    }

    fn block(
        &mut self,
        variable: &Variable,
        contents: &Struct,
        stage: Stage,
        of_stage: &mut Vec<usize>,
    ) -> Result<Binding> {
        let elements = variable.ty.array_len().unwrap_or(1) as usize;
        let limit = limits::UNIFORM_BLOCKS;
        ensure!(
            Linking,
            of_stage.len() + elements <= limit as usize,
            "the {stage} shader is past the limit of {limit} uniform blocks"
        );
        if !self.blocks.contains_key(&contents.name) {
            self.lay_out(variable, contents)?;
        }
        let (start, offsets) = self.blocks[&contents.name].clone();
        let first = of_stage.len() as u32;
        for block in (start..start + elements).filter(|_| variable.used) {
            self.program.blocks[block].referenced_by[stage as usize] = true;
            of_stage.push(block);
        }
        Ok(Binding::Block { first, offsets })
    }

    fn lay_out(&mut self, variable: &Variable, contents: &Struct) -> Result<()> {
        let (name, mut laid) = (&contents.name, std140::Block::default());
        let check = |size: u32| {
            let limit = limits::UNIFORM_BLOCK_SIZE;
            ensure!(Linking, size <= limit, "the size of the block `{name}` is past the limit of {limit} bytes");
            Ok(size)
        };
        check(4 * variable.ty.innermost().words())?;
        for member in &contents.members {
            let full_name =
                if variable.name.is_empty() { member.name.to_string() } else { format!("{name}.{}", member.name) };
            laid.add(&full_name, &member.ty, member.decoration.row_major);
        }
        let size = check(laid.size())?;
        let Program { uniforms, blocks, .. } = self.program;
        let elements = variable.ty.array_len().unwrap_or(1) as usize;
        if uniforms.try_reserve(laid.leaves.len()).and(blocks.try_reserve(elements)).is_err() {
            room::give_up();
        }
        let (block, members) = (blocks.len(), uniforms.len()..uniforms.len() + laid.leaves.len());
        for (name, ty, layout) in laid.leaves {
            room::check();
            uniforms.push(listed(&name, &ty, UniformHome::Block { block, layout }));
        }
        blocks.extend((0..variable.ty.array_len().unwrap_or(1)).map(|element| UniformBlock {
            name: if variable.ty.is_array() { format!("{name}[{element}]") } else { name.to_string() },
            size,
            binding: variable.decoration.binding.map_or(0, |first| first + element),
            uniforms: members.clone(),
            referenced_by: [false; Stage::KINDS],
        }));
        self.blocks.insert(name.clone(), (block, laid.offsets.into()));
        Ok(())
    }
}
