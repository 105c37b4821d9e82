//! Globals: inputs, outputs and uniforms as requests to the pipeline.

use tilegl_interface::{Ask, Position, Slot, Space, System, slot};
use tilegl_shader::{Bool, Int, Var};

use super::Emitter;
use super::access::counter_value;
use super::memory::Address;
use super::place::{Cell, Outer, Place, update};
use crate::builtin::Source;
use crate::builtin::state::StateUniform;
use crate::error::Result;
use crate::language::Stage;
use crate::link::{Binding, Global};
use crate::tree::Storage;

/// An output, kept in variables so that the shader can read it back.
pub struct Output<'b, 'm> {
    pub variables: Vec<Var<'b, Int<'b>>>,
    slots: &'m [Slot],
    written: Vec<bool>,
}

impl<'b, 'm> Emitter<'b, 'm> {
    pub(super) fn declare_globals(&mut self) -> Result<()> {
        let module = self.module;
        let places = module.globals.iter().map(|global| global.variable.used.then(|| self.global(global)).transpose());
        let places = places.collect::<Result<Vec<_>>>()?;
        for (variables, members) in self.variables.iter_mut().zip(&module.members) {
            members.iter().for_each(|(&id, &global)| variables[id] = places[global].clone());
        }
        Ok(())
    }

    fn global(&mut self, global: &'m Global) -> Result<Place<'b, 'm>> {
        let (variable, stage) = (&global.variable, self.module.stage);
        match (variable.storage, &global.binding, &variable.value) {
            (Storage::Global, _, Some(value)) => {
                self.allocate_copy(variable, Place::new(Cell::Table(value), &variable.ty))
            }
            (_, &Binding::Shared { offset }, _) => {
                Ok(Place::new(Cell::Memory(Address::shared(self.b, offset)), &variable.ty))
            }
            (_, &Binding::Storage { first }, _) => {
                let place = Place::new(Cell::Memory(Address::in_block(self.b, first, variable)), &variable.ty);
                Ok(place.with_outer(variable.ty.dimensions().count()))
            }
            (Storage::Global | Storage::Out, Binding::Private, _) => self.allocate(variable, None),
            (Storage::Out, Binding::Slots(slots), _) if stage != Stage::TessControl => {
                let (variables, fetches) = (self.carriers(slots.len() as u32), variable.decoration.fetches);
                for (own, &slot) in variables.iter().zip(slots).filter(|_| fetches) {
                    own.set(self.b.system(System::LastColor((slot % slot::fragment::SECOND_COLOR) as u8)));
                }
                // The components that the shader leaves alone go back as they came.
                self.outputs.push(Output {
                    variables,
                    slots,
                    written: vec![fetches && variable.writes > 0; slots.len()],
                });
                Ok(Place::new(Cell::Output(self.outputs.len() - 1), &variable.ty))
            }
            // A tessellation control shader's own choice of layer or viewport has no effect.
            (Storage::Out, ..) if !variable.is_per_vertex(stage) && !variable.decoration.patch => {
                self.allocate(variable, None)
            }
            (_, binding, _) => {
                let levels = match binding {
                    Binding::Block { .. } => variable.ty.dimensions().count(),
                    _ => variable.is_per_vertex(stage).into(),
                };
                Ok(Place::new(Cell::Interface(global), &variable.ty).with_outer(levels))
            }
        }
    }

    pub(super) fn write_output(&mut self, index: usize, word: u32, lanes: Bool<'b>, value: Int<'b>) {
        let (output, word) = (&mut self.outputs[index], word as usize);
        update(output.variables[word], lanes, value);
        if self.module.stage == Stage::Geometry {
            let (slot, value) = (output.slots[word], output.variables[word].get());
            self.send(slot, value);
        } else {
            output.written[word] = true;
        }
    }

    fn send(&self, slot: Slot, value: Int<'b>) {
        self.b.output(slot, value);
        if self.clips_position && (slot::POSITION..slot::POSITION + 4).contains(&slot) {
            self.b.output(slot - slot::POSITION + slot::CLIP_VERTEX, value);
        }
    }

    pub(super) fn flush_outputs(&self) {
        for Output { variables, slots, written } in &self.outputs {
            for word in (0..slots.len()).filter(|&word| written[word]) {
                self.send(slots[word], variables[word].get());
            }
        }
    }

    /// A tessellation control shader's outputs go out at once, since other invocations read them.
    pub(super) fn write_patch(&self, global: &Global, place: &Place<'b, 'm>, word: u32, value: Int<'b>) {
        let Binding::Slots(slots) = &global.binding else { unreachable!("only outputs are written") };
        place.scatter(self.b, word, |word, lanes| self.b.when(lanes, || self.b.output(slots[word as usize], value)));
    }

    pub(super) fn read_interface(
        &mut self,
        global: &Global,
        place: &Place<'b, 'm>,
        word: u32,
        at: Option<Position<Int<'b>>>,
    ) -> Int<'b> {
        let (b, variable) = (self.b, &global.variable);
        match (variable.builtin, &global.binding) {
            (Some(Source::State(state)), _) => self.read_state(state, variable.ty.innermost().words(), place, word),
            (Some(Source::Group(value)), _) => value.word(b, word),
            (Some(Source::System(value)), _) => place.select(b, word, |word| b.system(component_of(value, word as u8))),
            (Some(Source::Attribute(location)), _) | (_, &Binding::Attribute { location }) => {
                let column = variable.ty.innermost().as_numeric().map_or(4, |numeric| numeric.column_words());
                let first = variable.decoration.component.unwrap_or(0);
                place.select(b, word, |word| b.attribute(location + word / column, first + word % column))
            }
            (_, &Binding::Uniform { word: first })
                if self.opaques.samplers.contains_key(&(first + word))
                    || self.opaques.images.contains_key(&(first + word)) =>
            {
                place.displacement(b, |stride| stride) + (first + word)
            }
            (_, &Binding::Counter { buffer, offset }) => {
                place.displacement(b, |stride| 4 * stride) + counter_value(buffer, offset + 4 * word)
            }
            (_, &Binding::Uniform { word: first }) => {
                b.uniform(Space::Default, place.displacement(b, |stride| 4 * stride) + 4 * (first + word))
            }
            (_, Binding::Block { first, offsets }) => {
                let start = offsets[word as usize];
                let offset = place.displacement(b, |stride| offsets[(word + stride) as usize] - start) + start;
                let read = |element: u32| b.uniform(Space::Block(first + element), offset);
                place.choose_block(b, variable.ty.instances(), |element| [read(element)])[0]
            }
            (_, Binding::Slots(slots)) => place.select(b, word, |word| {
                let (vertex, slot) = (word / slots.len() as u32, slots[word as usize % slots.len()]);
                let vertex = match place.outer {
                    Outer::Absent => None,
                    Outer::Awaited => Some(b.uint(vertex)),
                    Outer::Given(index) => Some(index),
                };
                match (variable.storage, vertex, at) {
                    (Storage::Out, ..) => b.read_output(vertex, slot),
                    (_, Some(vertex), _) => b.vertex_input(vertex, slot),
                    (_, None, Some(at)) => b.interpolate(slot, at),
                    (_, None, None) => b.input(slot),
                }
            }),
            (_, Binding::Missing(error)) => {
                self.missing_input.get_or_insert_with(|| error.clone());
                b.int(0)
            }
            (_, Binding::Private | Binding::Storage { .. } | Binding::Shared { .. }) => {
                unreachable!("it has a cell of its own")
            }
        }
    }

    fn read_state(&mut self, state: StateUniform, element_words: u32, place: &Place<'b, 'm>, word: u32) -> Int<'b> {
        let b = self.b;
        let locate = |word: u32| state.locate((word / element_words) as u8, word % element_words);
        let component = locate(word).1;
        let choices: Vec<_> =
            place.displacements().into_iter().map(|displacement| locate(word + displacement)).collect();
        if choices.len() == 1 || choices.iter().any(|choice| choice.1 != component) {
            return place.select(b, word, |word| {
                let (var, component) = locate(word);
                self.state.load(b, var)[component as usize].as_int()
            });
        }
        let run = self.state_runs.entry(choices.into_iter().map(|choice| choice.0).collect());
        let start = *run.or_insert_with_key(|vars| self.state.append(vars.iter().copied()));
        b.uniform(Space::State, place.choice(b) * 16 + (start + 4 * component))
    }
}

fn component_of(value: System, component: u8) -> System {
    match value {
        System::TessCoord(_) => System::TessCoord(component),
        System::LastColor(_) => System::LastColor(component),
        System::FragCoord(_) => System::FragCoord(component),
        System::PointCoord(_) => System::PointCoord(component),
        System::SamplePosition(_) => System::SamplePosition(component),
        System::WorkGroupCount(_) => System::WorkGroupCount(component),
        System::WorkGroupId(_) => System::WorkGroupId(component),
        System::LocalInvocationId(_) => System::LocalInvocationId(component),
        System::GlobalInvocationId(_) => System::GlobalInvocationId(component),
        scalar => scalar,
    }
}
