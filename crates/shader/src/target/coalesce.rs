//! Finds the two sides of a move that can share a home, because they are never live at once.

use rustc_hash::FxHashMap;

use super::allocate::{has_source, is_broadcast};
use crate::ir::{Kind, Op, Value};
use crate::lower::Program;

/// The steps of searching that each instruction pays for. Moves that are left when they run out stay moves.
const STEPS_PER_INST: usize = 8;

/// From one time to another, both included. The instruction at position `p` reads at `2 * p` and writes at `2 * p + 1`.
type Stretch = (usize, usize);

#[derive(Default)]
struct Mentions {
    writes: Vec<usize>,
    reads: Vec<usize>,
}

/// The straight runs of a program.
struct Blocks {
    /// The first position of each, and then the end.
    starts: Vec<usize>,
    predecessors: Vec<Vec<usize>>,
    /// The last value that was found to be live at the end of each.
    seen: Vec<Value>,
    steps_left: usize,
}

impl Blocks {
    fn new(program: &Program) -> Blocks {
        let op = |position: usize| program[program.order[position]].op;
        let begins = |&position: &usize| position == 0 || op(position) == Op::Label || op(position - 1).jumps();
        let starts = Vec::from_iter((0..program.order.len()).filter(begins).chain([program.order.len()]));
        let count = starts.len() - 1;
        let labelled: FxHashMap<u32, usize> = (0..count).map(|block| (program.order[starts[block]].0, block)).collect();
        let mut predecessors = vec![Vec::new(); count + 1];
        for block in 0..count {
            let last = program[program.order[starts[block + 1] - 1]];
            predecessors[block + 1].extend((last.op != Op::Jump).then_some(block));
            if last.op.jumps() {
                predecessors[labelled[&last.imm]].push(block);
            }
        }
        let steps_left = STEPS_PER_INST * program.order.len();
        Blocks { starts, predecessors, seen: vec![Value::NONE; count], steps_left }
    }

    /// Goes back from each read to the writes that reach it.
    fn life(&mut self, value: Value, Mentions { writes, reads }: &Mentions) -> Option<Vec<Stretch>> {
        let (mut life, mut pending) = (Vec::from_iter(writes.iter().map(|&time| (time, time))), reads.clone());
        while let Some(time) = pending.pop() {
            self.steps_left = self.steps_left.checked_sub(1)?;
            let block = self.starts.partition_point(|&start| 2 * start <= time) - 1;
            let (start, written) = (2 * self.starts[block], writes[..writes.partition_point(|&it| it <= time)].last());
            life.push((written.map_or(start, |&written| written.max(start)), time));
            for &before in self.predecessors[block].iter().filter(|_| written.is_none_or(|&it| it < start)) {
                if std::mem::replace(&mut self.seen[before], value) != value {
                    pending.push(2 * self.starts[before + 1] - 1);
                }
            }
        }
        life.sort_unstable();
        Some(life)
    }
}

/// Both are in order.
fn overlap(mut first: &[Stretch], mut second: &[Stretch]) -> bool {
    while let ([a, after_a @ ..], [b, after_b @ ..]) = (first, second) {
        match () {
            _ if a.1 < b.0 => first = after_a,
            _ if b.1 < a.0 => second = after_b,
            _ => return true,
        }
    }
    false
}

fn length(life: &[Stretch]) -> usize {
    life.iter().map(|stretch| stretch.1).max().unwrap_or(0) - life[0].0
}

fn mentions(program: &Program, moves: &[[Value; 2]]) -> FxHashMap<Value, Mentions> {
    let mut all: FxHashMap<_, _> = moves.as_flattened().iter().map(|&value| (value, Mentions::default())).collect();
    for (position, &value) in program.order.iter().enumerate() {
        let inst = &program[value];
        let (written, read) = if inst.op == Op::Move { (inst.args[0], &inst.args[1..2]) } else { (value, inst.args()) };
        all.entry(written).and_modify(|it| it.writes.push(2 * position + 1));
        for &arg in read {
            all.entry(arg).and_modify(|it| it.reads.push(2 * position));
            // A read may be repeated at its use, even after that has begun to write.
            for &address in program[arg].args().iter().filter(|_| has_source(program[arg].op)) {
                all.entry(address).and_modify(|it| it.reads.extend([2 * position, 2 * position + 1]));
            }
        }
    }
    all
}

/// The sets of values that should have one home each. `depth` gives the loops around an instruction.
pub fn coalesce(program: &Program, depth: impl Fn(Value) -> usize) -> Vec<Vec<Value>> {
    let may_share = |value: &Value| {
        let op = program[*value].op;
        !has_source(op) && !is_broadcast(op) && op.kind() != Kind::Store
    };
    let sides = |&value: &Value| match program[value] {
        inst if inst.op == Op::Move => Some([inst.args[0], inst.args[1]]),
        inst => (inst.op == Op::Copy).then_some([value, inst.args[0]]),
    };
    let mut moves = Vec::from_iter(program.order.iter().rev().copied().filter(|value| sides(value).is_some()));
    moves.sort_by_key(|&value| std::cmp::Reverse(depth(value)));
    let moves = Vec::from_iter(moves.iter().filter_map(sides).filter(|sides| sides.iter().all(may_share)));
    if moves.is_empty() {
        return Vec::new();
    }
    let (mentions, mut blocks) = (mentions(program, &moves), Blocks::new(program));
    let (mut sets, mut set_of) = (Vec::<(Vec<Value>, Vec<Stretch>)>::new(), FxHashMap::default());
    'moves: for sides in moves {
        for value in sides {
            if let std::collections::hash_map::Entry::Vacant(vacant) = set_of.entry(value) {
                let Some(life) = blocks.life(value, &mentions[&value]) else { break 'moves };
                vacant.insert(sets.len());
                sets.push((vec![value], life));
            }
        }
        let [to, from] = sides.map(|value| set_of[&value]);
        let (ours, theirs) = (&sets[to].1, &sets[from].1);
        let Some(steps_left) = blocks.steps_left.checked_sub((ours.len() + theirs.len()) / 8) else { break };
        blocks.steps_left = steps_left;
        if to == from || overlap(ours, theirs) {
            continue;
        }
        let mut joined = [&ours[..], theirs].concat();
        joined.sort();
        // A set holds its home from its first write to its last read, which must not come to much more than before.
        if length(&joined) <= length(ours).max(length(theirs)) * 3 / 2 + 32 {
            let (members, _) = std::mem::take(&mut sets[from]);
            set_of.extend(members.iter().map(|&member| (member, to)));
            sets[to].0.extend(members);
            sets[to].1 = joined;
        }
    }
    sets.into_iter().map(|(members, _)| members).filter(|members| members.len() > 1).collect()
}
