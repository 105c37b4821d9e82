//! Uniforms, which all the stages of a program share.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tilegl_interface::Image;

use super::blocks::Blocks;
use super::flatten::flatten;
use super::merge;
use super::module::{Binding, Global, Module};
use crate::decoration::Decoration;
use crate::emit::Opaques;
use crate::error::{Linking, Result, ensure};
use crate::language::feature;
use crate::limits;
use crate::program::{Program, Resource, Uniform, UniformHome, UniformLocation};
use crate::tree::{Storage, Variable};
use crate::types::Type;

/// Subroutine uniforms are left out, since each stage has its own.
fn is_shared(variable: &Variable) -> bool {
    matches!(variable.storage, Storage::Uniform | Storage::Buffer)
        && !matches!(variable.ty.innermost(), Type::Subroutine(_))
}

fn shared<'m>(module: &'m mut Module) -> impl Iterator<Item = &'m mut Global> {
    module.globals.iter_mut().filter(|global| is_shared(&global.variable))
}

/// Checks that the stages agree on each uniform, and tells each what the others know.
pub fn unify(modules: &mut [Module]) -> Result<()> {
    let mut table = merge::Table::new(merge::Precisions {
        of_unused: modules.iter().any(|it| it.units[0].language.has(feature::MATCHING_PRECISION)),
        of_members: modules.iter().any(|it| it.units[0].language.is_strict_es()),
    });
    let positions = modules.iter_mut().flat_map(shared).map(|global| table.add(&global.variable));
    let positions = positions.collect::<Result<Vec<_>>>()?;
    for (Global { variable, .. }, position) in modules.iter_mut().flat_map(shared).zip(positions) {
        let Variable { used, used_members, used_instances, .. } = *variable;
        *variable = Variable { used, used_members, used_instances, ..table.variables[position].clone() };
    }
    Ok(())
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
    opaques: Opaques,
    /// The first word of each variable that has been placed, and the uniforms that it became.
    placed: FxHashMap<Arc<str>, (u32, Range<usize>)>,
    next_location: usize,
}

pub fn assign(modules: &mut [Module], program: &mut Program) -> Result<Opaques> {
    let mut assigner =
        Assigner { program, opaques: Opaques::default(), placed: FxHashMap::default(), next_location: 0 };
    let mut reserved = rustc_hash::FxHashSet::default();
    for Global { variable, .. } in modules.iter_mut().flat_map(shared) {
        if let Some(location) = variable.decoration.location.filter(|_| reserved.insert(variable.name.clone())) {
            assigner.reserve(variable, location as usize)?;
        }
    }
    let mut blocks = Blocks::default();
    for module in modules {
        let (stage, mut components) = (module.stage, 0);
        for index in 0..module.globals.len() {
            let Global { variable, binding } = &mut module.globals[index];
            if !is_shared(variable) || *variable.ty.innermost() == Type::Counter {
                continue;
            }
            if variable.ty.as_block().is_some() {
                blocks.assign(module, index, assigner.program)?;
            } else if variable.used || variable.has_initializer {
                let is_unit = matches!(variable.ty.innermost(), Type::Sampler(_) | Type::Image(_));
                let is_counted = variable.used && variable.builtin.is_none() && !is_unit;
                components += if is_counted { variable.reached_type().words() } else { 0 };
                let limit = limits::UNIFORM_COMPONENTS;
                ensure!(
                    Linking,
                    components <= limit,
                    "the {stage} shader is past the limit of {limit} uniform components"
                );
                let (word, uniforms) = assigner.uniform(variable)?;
                assigner.program.uniforms[uniforms]
                    .iter_mut()
                    .for_each(|it| it.referenced_by[stage as usize] = variable.used);
                *binding = Binding::Uniform { word };
            }
        }
    }
    Ok(assigner.opaques)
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

    fn uniform(&mut self, variable: &Variable) -> Result<(u32, Range<usize>)> {
        if !self.placed.contains_key(&variable.name) {
            let (word, start) = (self.program.default_words.len() as u32, self.program.uniforms.len());
            self.place(variable, word)?;
            self.note_opaques(&variable.ty, &variable.decoration, word);
            self.placed.insert(variable.name.clone(), (word, start..self.program.uniforms.len()));
        }
        Ok(self.placed[&variable.name].clone())
    }

    fn place(&mut self, variable: &Variable, first_word: u32) -> Result<()> {
        if variable.builtin.is_some() {
            flatten(&variable.name, &variable.reached_type(), &mut |name, ty| {
                self.program.uniforms.push(Uniform::new(Resource::new(name, ty), UniformHome::State))
            });
            return Ok(());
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
            let home = UniformHome::Default { location: location as u32, word };
            uniforms.push(Uniform { active_elements, ..Uniform::new(resource, home) });
            location += elements as usize;
            word += ty.words();
        });
        Ok(())
    }

    /// Notes the samplers and images in a value that starts at `word`.
    fn note_opaques(&mut self, ty: &Type, decoration: &Decoration, mut word: u32) {
        match *ty {
            Type::Sampler(sampler) => drop(self.opaques.samplers.insert(word, sampler)),
            Type::Image(shape) => {
                let image = Image { shape, format: decoration.format, coherence: decoration.memory.coherence() };
                self.opaques.images.insert(word, image);
            }
            _ if !ty.contents().has_opaque() => {}
            Type::Array(ref element, len) => {
                (0..len).for_each(|index| self.note_opaques(element, decoration, word + index * element.words()));
            }
            _ => {
                for member in ty.as_struct().into_iter().flat_map(|fields| &fields.members) {
                    self.note_opaques(&member.ty, &member.decoration, word);
                    word += member.ty.words();
                }
            }
        }
    }
}
