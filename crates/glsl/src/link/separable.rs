//! Joining stages that were linked apart.

use tilegl_interface::{Layout, Request, Shader, Slot};
use tilegl_system::room;

use crate::limits;
use crate::program::{LinkedStage, Port};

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
