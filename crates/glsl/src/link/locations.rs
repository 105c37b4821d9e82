//! Locations of vertex attributes and fragment outputs.

use std::collections::BTreeMap;

use tilegl_interface::{attribute, slot};

use super::module::{Binding, Global, Module};
use super::spots::sharing_class;
use crate::builtin::Source;
use crate::error::{Linking, Result, ensure, fail};
use crate::language::feature;
use crate::limits;
use crate::program::LinkSettings;
use crate::tree::{Storage, Variable};
use crate::types::Base;

fn count(variable: &Variable) -> u32 {
    variable.ty.instances() * variable.ty.innermost().as_numeric().map_or(1, |numeric| numeric.columns.into())
}

fn bound<T: Copy>(table: &BTreeMap<String, T>, variable: &Variable) -> Option<T> {
    let as_element = || table.get(&format!("{}[0]", variable.name)).filter(|_| variable.ty.is_array());
    table.get(&*variable.name).or_else(as_element).copied()
}

/// What each location holds: a bit for each component, and their type.
struct Locations {
    taken: Vec<(u32, Base)>,
    what: &'static str,
}

impl Locations {
    fn new(limit: u32, what: &'static str) -> Locations {
        Locations { taken: vec![(0, Base::Float); limit as usize], what }
    }

    /// Takes `wanted`, or else the first run that is free. Also says whether it was free to take.
    fn take(&mut self, variable: &mut Variable, wanted: Option<u32>) -> Result<(u32, bool)> {
        let (count, limit, what) = (count(variable) as usize, self.taken.len(), self.what);
        let free = || self.taken.windows(count).position(|run| run.iter().all(|location| location.0 == 0));
        let Some(first) = wanted.map(|first| first as usize).or_else(free).filter(|first| first + count <= limit)
        else {
            fail!(Linking, "`{}` does not fit within the limit of {limit} {what}", variable.name)
        };
        let (words, base) =
            variable.ty.innermost().as_numeric().map_or((4, Base::Float), |it| (it.column_words(), it.base));
        let (components, base) =
            (((1 << words) - 1) << variable.decoration.component.unwrap_or(0), sharing_class(base));
        let run = &mut self.taken[first..first + count];
        let was_free = run.iter().all(|&(taken, other)| taken == 0 || (taken & components == 0 && other == base));
        run.iter_mut().for_each(|location| *location = (location.0 | components, base));
        variable.decoration.location = Some(first as u32);
        Ok((first as u32, was_free))
    }
}

pub fn assign_attributes(module: &mut Module, settings: &LinkSettings) -> Result<()> {
    let may_alias = !module.units[0].language.has(feature::UNALIASED_ATTRIBUTES);
    let mut locations = Locations::new(limits::VERTEX_ATTRIBS, "vertex attributes");
    let wanted =
        |variable: &Variable| variable.decoration.location.or_else(|| bound(&settings.attribute_locations, variable));
    if !may_alias {
        // Declarations decide, whether or not they are used (GLSL ES 3.00 §12.46).
        let mut declared = Locations::new(limits::VERTEX_ATTRIBS, "vertex attributes");
        for mut variable in module.stored_mut(Storage::In).map(|global| global.variable.clone()) {
            let Some(location) = wanted(&variable) else { continue };
            let is_free = declared.take(&mut variable, Some(location)).map_or(true, |(_, was_free)| was_free);
            ensure!(Linking, is_free, "the location of `{}` overlaps that of another attribute", variable.name);
        }
    }
    let mut active: Vec<_> = module.stored_mut(Storage::In).filter(|global| global.variable.used).collect();
    let mut order: Vec<_> = (0..active.len()).collect();
    order.sort_by_key(|&index| {
        let variable = &active[index].variable;
        (variable.builtin.is_none(), wanted(variable).is_none(), std::cmp::Reverse(count(variable)))
    });
    for index in order {
        let Global { variable, binding } = &mut active[index];
        match variable.builtin {
            Some(Source::Attribute(attribute::POSITION)) => locations.taken[0].0 = 0b1111,
            Some(_) => {}
            None => {
                let (location, _) = locations.take(variable, wanted(variable))?;
                *binding = Binding::Attribute { location };
            }
        }
    }
    Ok(())
}

pub fn assign_outputs(module: &mut Module, settings: &LinkSettings) -> Result<()> {
    let mut by_index =
        [(limits::DRAW_BUFFERS, "draw buffers"), (limits::DUAL_SOURCE_DRAW_BUFFERS, "dual-source draw buffers")]
            .map(|(limit, what)| Locations::new(limit, what));
    let wanted = |variable: &Variable| match variable.decoration.location {
        Some(location) => Some((location, variable.decoration.index.unwrap_or(0))),
        None => bound(&settings.output_locations, variable),
    };
    let mut own: Vec<_> = module.stored_mut(Storage::Out).filter(|global| global.variable.builtin.is_none()).collect();
    own.retain(|global| global.variable.used || wanted(&global.variable).is_some());
    own.sort_by_key(|global| wanted(&global.variable).is_none());
    for Global { variable, binding } in own {
        let index = wanted(variable).map_or(0, |(_, index)| index.min(1));
        let (location, was_free) =
            by_index[index as usize].take(variable, wanted(variable).map(|(location, _)| location))?;
        ensure!(Linking, was_free, "the location of `{}` overlaps that of another output", variable.name);
        let first = if index == 0 { slot::fragment::COLOR } else { slot::fragment::SECOND_COLOR } + 4 * location;
        let first = first + variable.decoration.component.unwrap_or(0);
        let size = variable.ty.innermost().words();
        *binding =
            Binding::Slots((0..variable.ty.words()).map(|word| first + 4 * (word / size) + word % size).collect());
        variable.decoration.index = Some(index);
    }
    Ok(())
}
