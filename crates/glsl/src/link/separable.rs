//! Joining stages that were linked apart.

use tilegl_interface::{Interpolation, Layout, Request, Shader, Slot};
use tilegl_system::room;

use super::matching::{own, start};
use super::module::Module;
use crate::decoration::Decoration;
use crate::language::Stage;
use crate::limits;
use crate::program::{LinkedStage, Port};
use crate::tree::{Storage, Variable};
use crate::types::Type;

fn renumber(producer: &LinkedStage, consumer: &LinkedStage, slot: Slot) -> Slot {
    let holds = |port: &&Port| (port.first_slot..port.first_slot + port.words).contains(&slot);
    let Some(input) = consumer.inputs.iter().find(holds) else { return slot };
    let word = slot - input.first_slot;
    let feed = |output: &Port| {
        let word = match &input.spots {
            Some(wanted) => output.spots.as_ref()?.iter().position(|&spot| spot == wanted[word as usize])? as u32,
            None => (output.name == input.name && word < output.words).then_some(word)?,
        };
        (output.patch == input.patch).then_some(output.first_slot + word)
    };
    // What nothing feeds is moved past everything that a producer can write.
    producer.outputs.iter().find_map(feed).unwrap_or(slot + limits::VARYING_COMPONENTS)
}

/// The consumer's shader, reading the slots that the producer writes. `None` if it already does.
pub fn connect(producer: &LinkedStage, consumer: &LinkedStage) -> Option<Shader> {
    let renumber = |slot| renumber(producer, consumer, slot);
    if consumer.shader.slots_read().all(|slot| renumber(slot) == slot) {
        return None;
    }
    room::require(2 * consumer.shader.function.bytes());
    let mut shader = Shader::clone(&consumer.shader);
    for request in &mut shader.requests {
        if let Request::Input(slot) | Request::Interpolate { slot, .. } | Request::VertexInput { slot, .. } = request {
            *slot = renumber(*slot);
        }
    }
    if let Layout::Fragment(layout) = &mut shader.layout {
        layout.inputs = layout.inputs.iter().map(|(&slot, &varying)| (renumber(slot), varying)).collect();
    }
    Some(shader)
}

/// All that a stage declares, used or not. ES wants the stages of a pipeline to match exactly (ES 3.2 §7.4.1).
#[derive(Debug)]
pub struct Exact {
    stage: Stage,
    inputs: Vec<Variable>,
    outputs: Vec<Variable>,
}

impl Exact {
    pub fn of(module: &Module) -> Option<Exact> {
        let declared =
            |storage| own(module, storage).into_iter().map(|index| module.globals[index].variable.clone()).collect();
        let describe = || Exact { stage: module.stage, inputs: declared(Storage::In), outputs: declared(Storage::Out) };
        module.units[0].language.is_in_es_context().then(describe)
    }
}

fn is_identical(a: (&Type, &Decoration), b: (&Type, &Decoration)) -> bool {
    let traits =
        |it: &Decoration| (it.interpolation.unwrap_or(Interpolation::Smooth), it.patch, it.precision, it.location);
    traits(a.1) == traits(b.1)
        && a.0.dimensions().eq(b.0.dimensions())
        && match (a.0.innermost(), b.0.innermost()) {
            (Type::Struct(a), Type::Struct(b)) => {
                a.name == b.name
                    && a.members.len() == b.members.len()
                    && a.members
                        .iter()
                        .zip(&b.members)
                        .all(|(a, b)| a.name == b.name && is_identical((&a.ty, &a.decoration), (&b.ty, &b.decoration)))
            }
            (a, b) => a == b,
        }
}

/// Whether two stages that were linked apart may follow one another in a pipeline. The error is the reason why not.
pub fn check_connection(producer: &LinkedStage, consumer: &LinkedStage) -> Result<(), String> {
    let Some((before, after)) = producer.exact.as_ref().zip(consumer.exact.as_ref()) else { return Ok(()) };
    let (from, to) = (before.stage, after.stage);
    let are_paired = |output: &Variable, input: &Variable| match (output.ty.as_block(), input.ty.as_block()) {
        (Some(a), Some(b)) => a.name == b.name,
        (None, None) => start(output) == start(input) && (start(input).is_some() || output.name == input.name),
        _ => false,
    };
    for input in &after.inputs {
        let name = input.link_name();
        let Some(output) = before.outputs.iter().find(|output| are_paired(output, input)) else {
            return Err(format!("the {to} shader's input `{name}` matches no output of the {from} shader"));
        };
        if !is_identical((output.carried(from), &output.decoration), (input.carried(to), &input.decoration)) {
            return Err(format!(
                "`{name}` has another type, precision or qualifier in the {from} shader than in the {to} shader"
            ));
        }
    }
    match before.outputs.iter().find(|output| !after.inputs.iter().any(|input| are_paired(output, input))) {
        Some(spare) => {
            Err(format!("the {from} shader's output `{}` matches no input of the {to} shader", spare.link_name()))
        }
        None => Ok(()),
    }
}
