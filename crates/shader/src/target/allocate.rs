//! Register allocation: a linear scan in which a value keeps one home for its whole life.
//!
//! A value that loses its register is not split: each use takes it from memory, which on x86 costs almost nothing.
//! It is the one with the fewest uses for its length, counting uses in loops as many.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::coalesce::coalesce;
use crate::ir::{Kind, Op, Type, Value};
use crate::lower::Program;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Home {
    Register(u8),
    /// A slot the size of a vector.
    Spilled(u32),
    /// A constant or a read, which each use takes straight from where it is.
    Source,
}

#[derive(Clone, Copy, Default)]
struct Life {
    start: Option<usize>,
    end: usize,
    /// The loops around its definition.
    depth: usize,
    weight: f32,
    uses: u32,
    used_in_deeper_loop: bool,
    /// It is used in a loop that does not suspend.
    used_in_tight_loop: bool,
    /// The greatest [`Life::density`] of the values that were joined into it.
    densest: f32,
}

impl Life {
    fn density(&self) -> f32 {
        self.densest.max(self.weight / (self.end - self.start.unwrap_or(0) + 1) as f32)
    }

    /// Takes in a value that starts no sooner.
    fn join(&mut self, other: Life) {
        self.densest = self.density().max(other.density());
        (self.end, self.weight) = (self.end.max(other.end), self.weight + other.weight);
        self.used_in_tight_loop |= other.used_in_tight_loop;
    }
}

/// What a processor offers.
pub struct Machine {
    /// Vector, mask and general registers, as sets. The emitter keeps the others for itself.
    pub registers: [u32; 3],
    /// Otherwise each use of what has no register costs a load, and a fused product can only overwrite its addend.
    pub has_memory_operands: bool,
}

impl Machine {
    fn class(&self, ty: Type) -> usize {
        match ty {
            Type::Scalar => 2,
            Type::Mask if self.registers[1] != 0 => 1,
            _ => 0,
        }
    }
}

pub fn has_source(op: Op) -> bool {
    op.kind() == Kind::Constant || matches!(op, Op::LaneConst | Op::ReadSplat | Op::ReadLanes | Op::Argument)
}

/// What is the same in every lane may fill only a part of its register, so that copying it does something even in place.
pub fn is_broadcast(op: Op) -> bool {
    matches!(op, Op::Const | Op::MaskConst | Op::ReadSplat | Op::LoadSplat | Op::Splat)
}

/// Where each loop starts and ends, found from the jumps that go backwards.
pub fn loop_ends(program: &Program) -> Vec<Option<usize>> {
    let (mut label_positions, mut ends) = (vec![None; program.insts.len()], vec![None; program.order.len()]);
    for (position, &value) in program.order.iter().enumerate() {
        match program[value].op {
            Op::Label => label_positions[value.index()] = Some(position),
            op if op.jumps() => {
                label_positions[program[value].imm as usize]
                    .into_iter()
                    .for_each(|start: usize| ends[start] = Some(position));
            }
            _ => {}
        }
    }
    ends
}

/// Whether any of the `suspensions`, which are positions in order, lies between two others.
fn suspends_between(suspensions: &[usize], start: usize, end: usize) -> bool {
    suspensions.get(suspensions.partition_point(|&position| position <= start)).is_some_and(|&next| next < end)
}

fn lives(program: &Program, suspensions: &[usize]) -> Vec<Life> {
    let (ends, mut lives) = (loop_ends(program), vec![Life::default(); program.insts.len()]);
    let (rare, mut loops) = (program.rare(), Vec::<(usize, usize)>::new());
    for (position, &value) in program.order.iter().enumerate() {
        while loops.pop_if(|&mut (_, end)| end < position).is_some() {}
        loops.extend(ends[position].map(|end| (position, end)));
        let frequency = if rare[position] { 0.1 } else { 6f32.powi(loops.len().min(8) as i32) };
        let is_tight = loops.last().is_some_and(|&(start, end)| !suspends_between(suspensions, start, end));
        let inst = &program[value];
        for arg in inst.args() {
            let life = &mut lives[arg.index()];
            let start = *life.start.get_or_insert(position);
            // A value from outside a loop is needed again on the next trip.
            let outermost = loops.get(loops.partition_point(|&(loop_start, _)| loop_start <= start));
            let end = outermost.map_or(position, |&(_, end)| end + 1);
            life.end = life.end.max(end);
            life.weight += frequency;
            life.uses += 1;
            life.used_in_deeper_loop |= loops.len() > life.depth && !rare[position];
            life.used_in_tight_loop |= is_tight && !rare[position];
        }
        let weight = if has_source(inst.op) { 0.0 } else { frequency };
        lives[value.index()] =
            Life { start: Some(position), end: position, depth: loops.len(), weight, ..Life::default() };
    }
    for &value in program.order.iter().filter(|&&value| has_source(program[value].op)) {
        let Life { end, weight, .. } = lives[value.index()];
        for address in program[value].args() {
            let life = &mut lives[address.index()];
            // One past, so that the result of the last use cannot take the address's register first.
            (life.end, life.weight) = (life.end.max(end + 1), life.weight + weight);
        }
    }
    lives
}

pub struct Allocation {
    /// By value.
    pub homes: Vec<Home>,
    pub spill_slots: u32,
    /// For each `Suspend`, the values whose registers it must save.
    pub saved: FxHashMap<Value, Vec<Value>>,
}

pub fn allocate(program: &Program, machine: &Machine) -> Allocation {
    let suspends = |&position: &usize| program[program.order[position]].op == Op::Suspend;
    let suspensions: Vec<usize> = (0..program.order.len()).filter(suspends).collect();
    let lives = lives(program, &suspensions);
    let mut sets = coalesce(program, |value| lives[value.index()].depth);
    sets.iter_mut().for_each(|set| set.sort_by_key(|value| lives[value.index()].start));
    let (allocation, count) = (scan(program, machine, &suspensions, lives.clone(), &sets), sets.len());
    // Apart, the short-lived members of a set that was spilled may get registers, which keeps memory out of their chain.
    sets.retain(|set| matches!(allocation.homes[set[0].index()], Home::Register(_)));
    if sets.len() == count { allocation } else { scan(program, machine, &suspensions, lives, &sets) }
}

/// The first value of each of the `sets` stands for it.
fn scan(
    program: &Program,
    machine: &Machine,
    suspensions: &[usize],
    mut lives: Vec<Life>,
    sets: &[Vec<Value>],
) -> Allocation {
    let mut saved = FxHashMap::<Value, Vec<Value>>::default();
    for set in sets {
        for other in &set[1..] {
            let other = std::mem::take(&mut lives[other.index()]);
            lives[set[0].index()].join(other);
        }
    }
    let priority =
        |value: Value| lives[value.index()].density() * if has_source(program[value].op) { 0.3 } else { 1.0 };
    let mut homes = vec![Home::Source; program.insts.len()];
    let mut free = machine.registers;
    let mut holders: [Vec<(Value, u8)>; 3] = Default::default();
    let mut spilled = Vec::new();
    for (position, &value) in program.order.iter().enumerate() {
        let inst = &program[value];
        if inst.op == Op::Suspend {
            let held = holders.iter().flatten().map(|&(holder, _)| holder);
            saved.insert(value, held.filter(|holder| lives[holder.index()].end > position).collect());
        }
        let value = if inst.op == Op::Move { inst.args[0] } else { value };
        let (life, defined) = (&lives[value.index()], &program[value]);
        let stays_at_source = matches!(defined.op, Op::ScalarConst | Op::MaskConst)
            || (has_source(defined.op)
                && life.uses <= 1 + u32::from(machine.has_memory_operands)
                && !life.used_in_deeper_loop);
        if defined.ty == Type::Void || life.start != Some(position) || stays_at_source {
            continue;
        }
        // A slot is written once, where a register would be saved and restored at every turn.
        if !life.used_in_tight_loop && suspends_between(suspensions, position, life.end) {
            spilled.push(value);
            continue;
        }
        let class = machine.class(defined.ty);
        let (free, holders, mut preferred, mut shunned) = (&mut free[class], &mut holders[class], 0, 0);
        let is_fused = matches!(inst.op, Op::Fma | Op::Fnma | Op::DFma);
        let factors = if is_fused && !machine.has_memory_operands { &inst.args[..2] } else { &[] };
        holders.retain(|&(holder, register)| {
            let expired = u32::from(lives[holder.index()].end <= position) << register;
            *free |= expired;
            preferred |= if inst.args().contains(&holder) { expired } else { 0 };
            shunned |= if factors.contains(&holder) { expired } else { 0 };
            expired == 0
        });
        if *free == 0 {
            let weakest = (0..holders.len()).min_by(|&a, &b| priority(holders[a].0).total_cmp(&priority(holders[b].0)));
            let Some(weakest) = weakest.filter(|&weakest| priority(holders[weakest].0) < priority(value)) else {
                spilled.push(value);
                continue;
            };
            let (loser, register) = holders.swap_remove(weakest);
            spilled.push(loser);
            *free = 1 << register;
        }
        let register = [preferred & !shunned, *free & !shunned]
            .into_iter()
            .find(|&set| set != 0)
            .unwrap_or(*free)
            .trailing_zeros() as u8;
        *free &= !(1 << register);
        holders.push((value, register));
        homes[value.index()] = Home::Register(register);
    }
    let spill_slots = assign_slots(program, &lives, spilled, &mut homes);
    sets.iter().for_each(|set| set.iter().for_each(|value| homes[value.index()] = homes[set[0].index()]));
    saved.values_mut().for_each(|held| held.retain(|value| matches!(homes[value.index()], Home::Register(_))));
    Allocation { homes, spill_slots, saved }
}

fn assign_slots(program: &Program, lives: &[Life], mut spilled: Vec<Value>, homes: &mut [Home]) -> u32 {
    spilled.sort_unstable_by_key(|value| lives[value.index()].start);
    let mut by_end: BinaryHeap<Reverse<(usize, u32)>> = BinaryHeap::new();
    for value in spilled {
        let life = &lives[value.index()];
        homes[value.index()] = if has_source(program[value].op) {
            Home::Source
        } else {
            let is_free = by_end.peek().is_some_and(|&Reverse((end, _))| Some(end) < life.start);
            let reused = if is_free { by_end.pop() } else { None };
            let slot = reused.map_or(by_end.len() as u32, |Reverse((_, slot))| slot);
            by_end.push(Reverse((life.end, slot)));
            Home::Spilled(slot)
        };
    }
    by_end.len() as u32
}
