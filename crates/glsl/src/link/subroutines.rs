//! Indices of one stage's subroutines, and locations of its subroutine uniforms.

use super::flatten::flatten;
use super::module::{Binding, Module};
use crate::error::{Linking, Result, ensure, fail};
use crate::limits;
use crate::program::{Resource, SubroutineUniform};
use crate::types::Type;

pub fn assign(module: &mut Module, default_words: &mut Vec<u32>) -> Result<()> {
    number_functions(module)?;
    let is_subroutine = |index: &usize| matches!(module.globals[*index].variable.ty.innermost(), Type::Subroutine(_));
    let mut uniforms: Vec<_> = (0..module.globals.len()).filter(is_subroutine).collect();
    uniforms.sort_by_key(|&index| module.globals[index].variable.decoration.location.is_none());
    let mut taken = Vec::new();
    for index in uniforms {
        let variable = &module.globals[index].variable;
        let wanted = variable.decoration.location;
        if !variable.used && wanted.is_none() {
            continue;
        }
        let (name, count, limit) =
            (&variable.name, variable.ty.instances() as usize, limits::SUBROUTINE_UNIFORM_LOCATIONS as usize);
        let is_free =
            |first: &usize| first + count <= limit && !taken.iter().skip(*first).take(count).any(|&taken| taken);
        let Some(first) = wanted.map_or_else(|| (0..limit).find(is_free), |first| Some(first as usize).filter(is_free))
        else {
            fail!(Linking, "`{name}` overlaps another subroutine uniform, or is past the limit of {limit} locations")
        };
        taken.resize(taken.len().max(first + count), false);
        taken[first..first + count].fill(true);
        if variable.used {
            let compatible: Vec<_> =
                module.implementing(&variable.ty.innermost().to_string()).map(|(index, _)| index).collect();
            ensure!(Linking, !compatible.is_empty(), "no subroutine suits `{name}`");
            let word = default_words.len() as u32;
            default_words.resize(default_words.len() + count, compatible[0]);
            let mut element = 0;
            flatten(name, &variable.ty, &mut |name, ty| {
                let (resource, location, word) = (Resource::new(name, ty), first as u32 + element, word + element);
                module.subroutines.uniforms.push(SubroutineUniform {
                    resource,
                    location,
                    word,
                    compatible: compatible.clone(),
                });
                element += ty.words();
            });
            module.globals[index].binding = Binding::Uniform { word };
        }
    }
    module.subroutines.locations = taken.len() as u32;
    Ok(())
}

fn number_functions(module: &mut Module) -> Result<()> {
    let mut functions = std::mem::take(&mut module.implementations);
    functions.sort_by_key(|&(_, callee)| module.function(callee).subroutine_index.is_none());
    for (index, callee) in &mut functions {
        let (function, names) = (module.function(*callee), &mut module.subroutines.functions);
        let Some(chosen) =
            function.subroutine_index.or_else(|| (0..limits::SUBROUTINES).find(|it| !names.contains_key(it)))
        else {
            fail!(Linking, "the {} shader is past the limit of {} subroutines", module.stage, limits::SUBROUTINES)
        };
        ensure!(
            Linking,
            names.insert(chosen, function.name.to_string()).is_none(),
            "two subroutines have the index {chosen}"
        );
        *index = chosen;
    }
    module.implementations = functions;
    Ok(())
}
