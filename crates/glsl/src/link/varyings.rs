//! The slots of what passes between stages.

use rustc_hash::FxHashMap;
use tilegl_interface::{Slot, slot};

use super::matching::{Feed, matches, own};
use super::module::{Binding, Global, Module};
use super::{feedback, spots};
use crate::builtin::{Source, variables};
use crate::error::{Linking, Result, ensure};
use crate::language::Stage;
use crate::limits;
use crate::program::{LinkSettings, Port};
use crate::tree::Storage;

/// Hands out the slots of one boundary between stages.
#[derive(Default)]
struct Slots {
    /// For vertices, and for the patch.
    taken: [u32; 2],
}

impl Slots {
    fn take(&mut self, global: &mut Global, stage: Stage, ports: &mut Vec<Port>) -> Result<Slot> {
        let patch = global.variable.decoration.patch;
        let (base, limit) = if patch {
            (slot::PATCH_GENERIC, limits::PATCH_COMPONENTS)
        } else {
            (slot::GENERIC, limits::VARYING_COMPONENTS)
        };
        let taken = &mut self.taken[usize::from(patch)];
        let first = base + *taken;
        *taken += global.variable.carried(stage).words();
        ensure!(
            Linking,
            *taken <= limit,
            "the {stage} shader's inputs or outputs are past the limit of {limit} components"
        );
        ports.push(bind(global, stage, first));
        Ok(first)
    }
}

fn bind(global: &mut Global, stage: Stage, first_slot: Slot) -> Port {
    let (variable, words) = (&global.variable, global.variable.carried(stage).words());
    global.binding = Binding::Slots((first_slot..first_slot + words).collect());
    let (spots, patch) = (spots::spots(variable, stage), variable.decoration.patch);
    Port { name: variable.link_name().clone(), spots, patch, first_slot, words }
}

pub fn assign(modules: &mut [Module], settings: &LinkSettings) -> Result<()> {
    for module in modules.iter_mut() {
        bind_builtins(module);
        spots::check(module, Storage::In)?;
        spots::check(module, Storage::Out)?;
    }
    if let Some(first) = modules.first_mut() {
        let mut slots = Slots::default();
        for index in own(first, Storage::In) {
            if first.globals[index].variable.used {
                slots.take(&mut first.globals[index], first.stage, &mut first.inputs)?;
            }
        }
    }
    for position in 0..modules.len() {
        let (before, after) = modules.split_at_mut(position + 1);
        pass_on(&mut before[position], after.first_mut(), settings)?;
    }
    Ok(())
}

fn bind_builtins(module: &mut Module) {
    for Global { variable, binding } in &mut module.globals {
        let slots = match (variable.builtin, variable.ty.as_block()) {
            (Some(Source::Slot(first)), _) => (first..first + variable.ty.words()).collect(),
            (Some(Source::PerVertex), Some(block)) => {
                let firsts = block.members.iter().filter_map(|it| {
                    Some((variables::per_vertex_slot(&it.name).or(variables::selector_slot(&it.name))?, it.ty.words()))
                });
                firsts.flat_map(|(first, words)| first..first + words).collect()
            }
            _ => continue,
        };
        *binding = Binding::Slots(slots);
    }
}

/// Gives slots to the outputs that something reads. The others stay private.
fn pass_on(producer: &mut Module, mut consumer: Option<&mut Module>, settings: &LinkSettings) -> Result<()> {
    let mut readers: FxHashMap<usize, Vec<usize>> = FxHashMap::default();
    if let Some(consumer) = &mut consumer {
        for (input, feed) in matches(producer, consumer, settings.separable)? {
            match feed {
                Feed::Output(output) => readers.entry(output).or_default().push(input),
                Feed::Missing(error) => consumer.globals[input].binding = Binding::Missing(error),
            }
        }
    }
    let is_open = consumer.is_none() && settings.separable;
    let is_last = consumer.as_ref().is_none_or(|consumer| consumer.stage == Stage::Fragment);
    let mut slots = Slots::default();
    for index in own(producer, Storage::Out) {
        let variable = &producer.globals[index].variable;
        let is_captured = is_last && feedback::captures(producer, variable, settings);
        let is_shared = variable.used && (is_open || producer.stage == Stage::TessControl);
        let inputs = readers.remove(&index).unwrap_or_default();
        if inputs.is_empty() && !is_captured && !is_shared {
            continue;
        }
        let first = slots.take(&mut producer.globals[index], producer.stage, &mut producer.outputs)?;
        if let Some(consumer) = &mut consumer {
            let stage = consumer.stage;
            consumer.inputs.extend(inputs.into_iter().map(|input| bind(&mut consumer.globals[input], stage, first)));
        }
    }
    Ok(())
}
