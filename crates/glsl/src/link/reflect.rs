//! The inputs and outputs that a program reports.

use super::flatten::{flatten, parts};
use super::module::{Global, Module};
use crate::language::Stage;
use crate::program::{Resource, StageVariable};
use crate::tree::Storage;

/// Attributes and fragment outputs must have their locations by now.
pub fn stage_variables(module: &Module, storage: Storage) -> Vec<StageVariable> {
    let (stage, mut listed) = (module.stage, Vec::new());
    for Global { variable, .. } in module.stored(storage) {
        for part in parts(variable, stage) {
            let decoration = part.decoration;
            let is_active = match part.member {
                None => variable.used || decoration.index.is_some(),
                Some((instance, index)) => instance == 0 && variable.uses_member(index),
            };
            if !is_active {
                continue;
            }
            let is_qualified = part.member.is_some() && !variable.name.is_empty();
            let name =
                if is_qualified { format!("{}.{}", variable.link_name(), part.name) } else { part.name.to_owned() };
            // A variable keeps the dimension of its vertices, which all have the same locations.
            let (ty, mut taken) = (if part.member.is_some() { part.ty } else { &variable.ty }, 0);
            flatten(&name, ty, &mut |name, ty| {
                let location_stride = match ty.innermost().as_numeric() {
                    Some(numeric) if (stage, storage) == (Stage::Vertex, Storage::In) => numeric.columns.into(),
                    _ => ty.innermost().locations(),
                };
                listed.push(StageVariable {
                    resource: Resource::new(name, ty),
                    stage,
                    location: decoration.location.map(|first| first + taken % part.ty.locations()),
                    location_stride,
                    component: decoration.component.unwrap_or(0),
                    index: decoration.index,
                    patch: decoration.patch,
                });
                taken += location_stride * ty.instances();
            });
        }
    }
    listed
}
