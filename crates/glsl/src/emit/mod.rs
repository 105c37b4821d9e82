//! From the trees of one stage to one IR function.

mod access;
mod call;
mod expression;
mod interface;
mod memory;
mod place;
mod repeat;
mod statement;
mod texture;

use std::collections::{BTreeMap, BTreeSet};

use interface::Output;
use place::Place;
use rustc_hash::FxHashMap;
use tilegl_interface::{Ask, Image, Request, Sampler, Space, slot};
use tilegl_shader::ir::Function;
use tilegl_shader::{Bool, Builder, Int, Label, Var};
use tilegl_system::room;

use crate::error::{Linking, Result, ensure, fail};
use crate::eval::{BYTES_PER_WORD, Words};
use crate::limits;
use crate::link::Module;
use crate::stack::Stack;
use crate::state_var::{StateList, StateVar};
use crate::tree::Unit;

/// The words of `Space::Default` that are samplers or images. In a shader, the value of one is its word's position.
#[derive(Default)]
pub struct Opaques {
    pub samplers: BTreeMap<u32, Sampler>,
    pub images: BTreeMap<u32, Image>,
}

pub struct Emitted {
    pub function: Function,
    pub state: StateList,
    pub sampler_words: Vec<u32>,
    pub scalar_shadow_words: BTreeSet<u32>,
    pub image_words: Vec<u32>,
}

/// Where jumps go, in the function being inlined.
#[derive(Default)]
struct Frame<'b> {
    unit: usize,
    exit: Option<Label>,
    result: Vec<Var<'b, Int<'b>>>,
    break_to: Option<Label>,
    continue_to: Option<Label>,
    numbered: Vec<(u32, Label)>,
}

struct Emitter<'b, 'm> {
    b: &'b Builder,
    module: &'m Module<'m>,
    opaques: &'m Opaques,
    frame: Frame<'b>,
    /// Where each variable of each unit is now. Without recursion, a variable has one instance at a time.
    variables: Vec<Vec<Option<Place<'b, 'm>>>>,
    outputs: Vec<Output<'b, 'm>>,
    clips_position: bool,
    outermost_loop: Option<Label>,
    /// The fragments that have been discarded, and whether any can have been by now.
    discarded: Var<'b, Bool<'b>>,
    has_discarded: bool,
    /// Those that `demote` has made helpers.
    demoted: Var<'b, Bool<'b>>,
    /// The two words of what `clockARB` reads, if the shader does.
    clock: Vec<Var<'b, Int<'b>>>,
    state: StateList,
    /// The offsets of runs of state that dynamic subscripts choose from.
    state_runs: FxHashMap<Vec<StateVar>, u32>,
    sampler_words: Vec<u32>,
    scalar_shadow_words: BTreeSet<u32>,
    image_words: Vec<u32>,
    array_words: u32,
    /// The error for the first input that was read and that the stage before lacks.
    missing_input: Option<String>,
    /// Nodes visited and words moved, which bounds the time taken by code that folds to nothing.
    work: usize,
    nesting: u32,
    stack: Stack,
}

pub fn emit(module: &Module, opaques: &Opaques, stack: Stack) -> Result<Emitted> {
    room::require(module.units.iter().map(|unit| unit.variables.len()).sum::<usize>() * 3 * size_of::<Option<Place>>());
    let builder = Builder::new();
    let mut emitter = Emitter {
        b: &builder,
        module,
        opaques,
        frame: Frame::default(),
        variables: module.units.iter().map(|unit| vec![None; unit.variables.len()]).collect(),
        outputs: Vec::new(),
        clips_position: module.clips_position(),
        outermost_loop: None,
        discarded: builder.var(builder.bool(false)),
        has_discarded: false,
        demoted: builder.var(builder.bool(false)),
        clock: module
            .clock_word
            .into_iter()
            .flat_map(|word| [builder.int(0), builder.uniform(Space::Default, builder.uint(4 * word))])
            .map(|start| builder.var(start))
            .collect(),
        state: StateList::default(),
        state_runs: FxHashMap::default(),
        sampler_words: Vec::new(),
        scalar_shadow_words: BTreeSet::new(),
        image_words: Vec::new(),
        array_words: 0,
        missing_input: None,
        work: 0,
        nesting: 0,
        stack,
    };
    emitter.declare_globals()?;
    for (index, unit) in module.units.iter().enumerate() {
        emitter.frame.unit = index;
        emitter.statements(&unit.initializer.statements)?;
    }
    if module.layout.viewport_relative {
        builder.output(slot::LAYER_IS_RELATIVE, builder.int(1));
    }
    emitter.inline(module.main, Vec::new())?;
    if let Some(error) = &emitter.missing_input {
        fail!(Linking, "{error}");
    }
    emitter.flush_outputs();
    let Emitter { state, sampler_words, scalar_shadow_words, image_words, .. } = { emitter };
    Ok(Emitted { function: builder.finish(), state, sampler_words, scalar_shadow_words, image_words })
}

impl<'b, 'm> Emitter<'b, 'm> {
    fn unit(&self) -> &'m Unit {
        self.module.units[self.frame.unit]
    }

    /// Every cycle of the walk goes through here.
    fn nested<T>(&mut self, walk: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.stack.check()?;
        self.nesting += 1;
        self.spend(1)?;
        let limit = limits::INLINED_NESTING;
        ensure!(Linking, self.nesting <= limit, "nesting is past the limit of {limit}, once calls are inlined");
        let walked = walk(self);
        self.nesting -= 1;
        walked
    }

    fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        room::check();
        room::require(work * BYTES_PER_WORD);
        let (stage, limit) = (self.module.stage, limits::INSTRUCTIONS);
        let is_within = self.b.size() <= limit && self.work <= 8 * limit;
        ensure!(
            Linking,
            is_within,
            "the {stage} shader is past the limit of {limit} instructions, once calls are inlined"
        );
        Ok(())
    }

    fn zeros(&self, count: u32) -> Words<'b> {
        Words::from_elem(self.b.int(0), count as usize)
    }

    /// Variables that carry a value out of the regions that follow.
    fn carriers(&self, count: u32) -> Vec<Var<'b, Int<'b>>> {
        (0..count).map(|_| self.b.var(self.b.int(0))).collect()
    }

    /// The value of the one case that `selector` equals, or zeros.
    fn dispatch<T>(
        &mut self,
        selector: Int<'b>,
        cases: Vec<(u32, T)>,
        words: u32,
        mut build: impl FnMut(&mut Self, T) -> Result<Words<'b>>,
    ) -> Result<Words<'b>> {
        if let Some(known) = selector.constant().or(cases.first().map(|only| only.0).filter(|_| cases.len() == 1)) {
            let case = cases.into_iter().find(|case| case.0 == known);
            return case.map_or(Ok(self.zeros(words)), |(_, case)| build(self, case));
        }
        let result = self.carriers(words);
        for (key, case) in cases {
            self.b.begin_if(selector.eq(key));
            assign(&result, &build(self, case)?);
            self.b.end();
            self.spend(1)?;
        }
        Ok(contents(&result))
    }

    fn discard(&mut self) -> bool {
        self.b.request(Request::Discard);
        self.discarded.set(true);
        self.has_discarded = true;
        // A discarded fragment goes on running, so it must not be left in a loop that only the discard ends.
        self.outermost_loop.inspect(|&label| self.b.break_out(label)).is_none()
    }
}

/// The position of `word` in a list of those that a shader uses, which gets it if it is new.
fn position_in(words: &mut Vec<u32>, word: u32) -> u32 {
    words.iter().position(|&other| other == word).unwrap_or_else(|| {
        words.push(word);
        words.len() - 1
    }) as u32
}

fn assign<'b>(variables: &[Var<'b, Int<'b>>], words: &[Int<'b>]) {
    variables.iter().zip(words).for_each(|(variable, &word)| variable.set(word));
}

fn contents<'b>(variables: &[Var<'b, Int<'b>>]) -> Words<'b> {
    variables.iter().map(|variable| variable.get()).collect()
}
