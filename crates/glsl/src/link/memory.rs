//! Atomic counters and shared variables.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use tilegl_interface::{Buffer, BufferKind, Coherence};

use super::flatten::flatten;
use super::module::{Binding, Global, Module};
use crate::error::{Linking, Result, ensure};
use crate::limits;
use crate::packing::{Rules, round_up};
use crate::program::{CounterBuffer, Program, Referenced, Resource, Uniform, UniformHome};
use crate::tree::{Storage, Variable};
use crate::types::Type;

fn is_counter(variable: &Variable) -> bool {
    *variable.ty.innermost() == Type::Counter
}

/// A counter's binding and offset, which the parser always settles.
fn home(variable: &Variable) -> (u32, u32) {
    (variable.decoration.binding.unwrap_or(0), variable.decoration.offset.unwrap_or(0))
}

fn check_overlaps(modules: &[Module]) -> Result<()> {
    let globals = modules.iter().flat_map(|module| &module.globals).map(|global| &global.variable);
    let mut counters: Vec<_> =
        globals.filter(|it| is_counter(it)).map(|it| (home(it), &it.name, it.ty.words())).collect();
    counters.sort_unstable();
    counters.dedup();
    for (&((binding, offset), name, count), &(next, other, _)) in counters.iter().zip(counters.iter().skip(1)) {
        ensure!(Linking, (binding, offset + 4 * count) <= next, "the atomic counters `{name}` and `{other}` overlap");
    }
    Ok(())
}

/// Gives the counter's buffer, and the uniforms that it became.
fn list_counter(variable: &Variable, program: &mut Program) -> (usize, Range<usize>) {
    let (Program { uniforms, counter_buffers, .. }, (binding, mut offset)) = (program, home(variable));
    let buffer = counter_buffers.iter().position(|it| it.binding == binding).unwrap_or_else(|| {
        counter_buffers.push(CounterBuffer {
            binding,
            size: 0,
            uniforms: Vec::new(),
            referenced_by: Referenced::default(),
        });
        counter_buffers.len() - 1
    });
    let start = uniforms.len();
    flatten(&variable.name, &variable.ty, &mut |name, ty| {
        uniforms.push(Uniform::new(Resource::new(name, ty), UniformHome::Counter { buffer, offset }));
        offset += 4 * ty.words();
    });
    counter_buffers[buffer].size = offset.max(counter_buffers[buffer].size);
    counter_buffers[buffer].uniforms.extend(start..uniforms.len());
    (buffer, start..uniforms.len())
}

/// It comes after storage blocks have their buffers.
pub fn assign_counters(modules: &mut [Module], program: &mut Program) -> Result<()> {
    check_overlaps(modules)?;
    let mut listed: FxHashMap<Arc<str>, (usize, Range<usize>)> = FxHashMap::default();
    for Module { stage, globals, buffers, .. } in modules {
        let (first, mut count) = (buffers.len(), 0);
        for Global { variable, binding } in globals.iter_mut().filter(|it| it.variable.used && is_counter(&it.variable))
        {
            count += variable.ty.words();
            let limit = limits::COUNTERS;
            ensure!(Linking, count <= limit, "the {stage} shader is past the limit of {limit} atomic counters");
            let (buffer, uniforms) =
                listed.entry(variable.name.clone()).or_insert_with(|| list_counter(variable, program)).clone();
            program.uniforms[uniforms].iter_mut().for_each(|uniform| uniform.referenced_by[*stage as usize] = true);
            program.counter_buffers[buffer].referenced_by[*stage as usize] = true;
            let own = (buffer, Buffer { kind: BufferKind::Counters, coherence: Coherence::Volatile });
            let position = buffers.iter().position(|known| *known == own).unwrap_or_else(|| {
                buffers.push(own);
                buffers.len() - 1
            });
            *binding = Binding::Counter { buffer: position as u32, offset: home(variable).1 };
        }
        let limit = limits::COUNTER_BUFFERS;
        let fits = buffers.len() - first <= limit as usize;
        ensure!(Linking, fits, "the {stage} shader is past the limit of {limit} atomic counter buffers");
    }
    Ok(())
}

pub fn assign_shared(module: &mut Module) -> Result<()> {
    let (mut end, limit) = (0, limits::SHARED_BYTES);
    for Global { variable, binding } in module.stored_mut(Storage::Shared).filter(|global| global.variable.used) {
        let measure = Rules::STD430.measure(&variable.ty);
        let offset = round_up(end, measure.alignment);
        end = offset.saturating_add(measure.size);
        ensure!(Linking, end <= limit, "shared variables are past the limit of {limit} bytes");
        *binding = Binding::Shared { offset };
    }
    module.shared_bytes = end;
    Ok(())
}
