//! Structured control flow. Each construct becomes a numbered block that a branch to its merge leaves.
//!
//! The walk keeps its own stack, since a module may nest more deeply than the caller's stack allows.

use std::collections::BTreeSet;

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::Op;

use crate::module::{Id, Instruction};
use crate::translator::Translator;
use crate::{Error, Result, ensure, refuse};

#[derive(Clone, Copy)]
struct Block<'m> {
    code: &'m [Instruction<'m>],
    merge: Option<Instruction<'m>>,
    exit: Instruction<'m>,
}

impl Block<'_> {
    fn successors(self) -> Vec<Id> {
        match (self.exit.op, self.exit.operands) {
            (Op::Branch, &[to]) => vec![to],
            (Op::BranchConditional, &[_, yes, no, ..]) => vec![yes, no],
            (Op::Switch, [_, targets @ ..]) => targets.iter().copied().step_by(2).collect(),
            _ => Vec::new(),
        }
    }
}

/// `next` is where control goes when it falls out of the text around the task.
enum Task {
    Open(String),
    Close,
    /// Opens the block that ends just before this label.
    OpenBlock(Id),
    CloseBlock(Id),
    OpenLoop {
        header: Id,
        merge: Id,
    },
    CloseLoop,
    /// A branch, with its copies for `OpPhi`.
    Edge {
        from: Id,
        to: Id,
        next: Option<Id>,
    },
    /// Control has come to a label, if any edge went there.
    Arrive {
        at: Id,
        next: Option<Id>,
    },
    Code {
        of: Id,
        next: Option<Id>,
    },
}

#[derive(Default)]
struct Walk<'m> {
    blocks: FxHashMap<Id, Block<'m>>,
    /// The last comes first.
    tasks: Vec<Task>,
    /// How many open blocks end at each label.
    ends: FxHashMap<Id, u32>,
    /// The header and the merge of each open loop.
    loops: Vec<(Id, Id)>,
    reached: FxHashSet<Id>,
    written: FxHashSet<Id>,
    /// Branches followed in search of fall-throughs, and not yet paid for.
    searched: usize,
}

impl<'m> Walk<'m> {
    fn block(&self, id: Id) -> Result<Block<'m>> {
        self.blocks.get(&id).copied().ok_or_else(|| Error::refused(format_args!("%{id} is not a label")))
    }

    fn plan(&mut self, tasks: impl IntoIterator<Item = Task, IntoIter: DoubleEndedIterator>) {
        self.tasks.extend(tasks.into_iter().rev());
    }

    /// The statement that goes to a label, if it is one that an open construct ends or repeats at.
    fn jump(&self, to: Id) -> Option<String> {
        let leaves = self.ends.get(&to).is_some_and(|&count| count > 0);
        match self.loops.last() {
            Some(&(header, _)) if header == to => Some("continue;".to_owned()),
            Some(&(_, merge)) if merge == to => Some("break;".to_owned()),
            _ => leaves.then(|| format!("goto {to}u;")),
        }
    }

    fn enter(&mut self, id: Id, next: Option<Id>) -> Result<()> {
        ensure!(self.written.insert(id), "control flow to %{id} is not structured");
        let Some(merge) = self.block(id)?.merge.filter(|merge| merge.op == Op::LoopMerge) else {
            self.plan([Task::Code { of: id, next }]);
            return Ok(());
        };
        let [merge, latch] = merge.first()?;
        self.plan([Task::CloseLoop, Task::CloseBlock(merge), Task::Arrive { at: merge, next }]);
        if latch == id {
            self.plan([Task::Code { of: id, next: Some(id) }]);
        } else {
            let (body, step) = (Task::Code { of: id, next: Some(latch) }, Task::Arrive { at: latch, next: Some(id) });
            self.plan([Task::OpenBlock(latch), body, Task::CloseBlock(latch), step]);
        }
        self.plan([Task::OpenBlock(merge), Task::OpenLoop { header: id, merge }]);
        Ok(())
    }

    fn branch(&mut self, from: Id, condition: &str, [yes, no]: [Id; 2], next: Option<Id>) {
        let edge = |to, next| Task::Edge { from, to, next };
        let leaves = |to| self.jump(to).is_some() && next != Some(to);
        let (head, away, on) = match (leaves(yes), leaves(no)) {
            _ if yes == no => return self.plan([edge(yes, next)]),
            (true, _) => (format!("if ({condition})"), yes, no),
            (_, true) => (format!("if (!{condition})"), no, yes),
            _ => {
                let (head, otherwise) = (Task::Open(format!("if ({condition})")), Task::Open("else".to_owned()));
                return self.plan([head, edge(yes, next), Task::Close, otherwise, edge(no, next), Task::Close]);
            }
        };
        self.plan([Task::Open(head), edge(away, None), Task::Close, edge(on, next)]);
    }

    /// The cases of a switch, each just before any that it falls into.
    fn in_falling_order(&mut self, mut cases: BTreeSet<Id>) -> Result<Vec<Id>> {
        let (mut falls, mut seen) = (FxHashMap::default(), FxHashSet::default());
        for &case in &cases {
            let mut pending = vec![case];
            while let Some(id) = pending.pop() {
                for to in self.block(id)?.successors() {
                    self.searched += 1;
                    if to != case && cases.contains(&to) {
                        falls.insert(case, to);
                    } else if self.jump(to).is_none() && seen.insert(to) {
                        pending.push(to);
                    }
                }
            }
        }
        let (entered, mut order) = (FxHashSet::from_iter(falls.values()), Vec::new());
        for first in cases.clone().into_iter().filter(|case| !entered.contains(case)) {
            let chain = std::iter::successors(Some(first), |case| falls.get(case).copied());
            order.extend(chain.take_while(|case| cases.remove(case)));
        }
        ensure!(cases.is_empty(), "the cases of a switch fall into each other");
        Ok(order)
    }

    /// Each case comes just after a block of its own, so one can fall into any later one.
    fn switch(&mut self, from: Id, selector: &str, default: Id, pairs: &[[u32; 2]], next: Option<Id>) -> Result<()> {
        let targets = pairs.iter().map(|pair| pair[1]).chain([default]).filter(|&to| self.jump(to).is_none());
        let cases = self.in_falling_order(targets.collect())?;
        let after = |index: usize| cases.get(index).copied().or(next);
        let mut tasks: Vec<_> = cases.iter().rev().map(|&case| Task::OpenBlock(case)).collect();
        for &[literal, to] in pairs {
            let head = Task::Open(format!("if (uint({selector}) == {literal}u)"));
            tasks.extend([head, Task::Edge { from, to, next: None }, Task::Close]);
        }
        tasks.push(Task::Edge { from, to: default, next: after(0) });
        for (index, &case) in cases.iter().enumerate() {
            tasks.extend([Task::CloseBlock(case), Task::Arrive { at: case, next: after(index + 1) }]);
        }
        self.plan(tasks);
        Ok(())
    }
}

impl<'m> Translator<'m> {
    pub fn flow(&mut self, code: &'m [Instruction<'m>]) -> Result<()> {
        let mut walk = Walk::default();
        for block in code.chunk_by(|_, next| next.op != Op::Label) {
            let [label @ Instruction { op: Op::Label, .. }, code @ .., exit] = block else {
                refuse!("a block is malformed")
            };
            let merge = code.last().copied().filter(|last| matches!(last.op, Op::LoopMerge | Op::SelectionMerge));
            let ([id], code) = (label.first()?, &code[..code.len() - usize::from(merge.is_some())]);
            walk.blocks.insert(id, Block { code, merge, exit: *exit });
        }
        let Some(first) = code.first() else { refuse!("a function has no body") };
        walk.enter(first.first::<1>()?[0], None)?;
        while let Some(task) = walk.tasks.pop() {
            self.perform(task, &mut walk)?;
            self.spend(std::mem::take(&mut walk.searched))?;
        }
        Ok(())
    }

    fn perform(&mut self, task: Task, walk: &mut Walk<'m>) -> Result<()> {
        match task {
            Task::Open(head) => self.open(&head),
            Task::Close => self.close(),
            Task::OpenBlock(end) => {
                *walk.ends.entry(end).or_default() += 1;
                self.open(&format!("{end}u:"))
            }
            Task::CloseBlock(end) => {
                *walk.ends.entry(end).or_default() -= 1;
                self.close()
            }
            Task::OpenLoop { header, merge } => {
                walk.loops.push((header, merge));
                self.open("for (;;)")
            }
            Task::CloseLoop => {
                walk.loops.pop();
                self.close()
            }
            Task::Edge { from, to, next } => {
                walk.reached.insert(to);
                walk.tasks.push(Task::Arrive { at: to, next });
                self.copy_for_phis(from, walk.block(to)?)
            }
            Task::Arrive { at, next } if next == Some(at) || !walk.reached.contains(&at) => Ok(()),
            Task::Arrive { at, next } => walk.jump(at).map_or_else(|| walk.enter(at, next), |jump| self.line(jump)),
            Task::Code { of, next } => self.code(of, next, walk),
        }
    }

    /// An `OpPhi` reads a variable of its own, so the copies on one edge cannot disturb each other.
    fn copy_for_phis(&mut self, from: Id, to: Block) -> Result<()> {
        for phi in to.code.iter().take_while(|instruction| instruction.op == Op::Phi) {
            let ([ty, id], pairs) = phi.split()?;
            self.spend(pairs.len())?;
            let Some(&[value, _]) = pairs.as_chunks().0.iter().find(|pair| pair[1] == from) else {
                refuse!("%{id} has no value for the branch from %{from}")
            };
            if self.names.insert(format!("p{id}")) {
                let line = format!("{} p{id};\n", self.ty(ty)?);
                self.spend(line.len())?;
                self.body.hoisted += &line;
            }
            let value = self.text(value)?;
            self.line(format!("p{id} = {value};"))?;
        }
        Ok(())
    }

    fn code(&mut self, from: Id, mut next: Option<Id>, walk: &mut Walk<'m>) -> Result<()> {
        let Block { code, merge, exit, .. } = walk.block(from)?;
        code.iter().try_for_each(|&instruction| self.instruction(instruction))?;
        if let Some([merge]) = merge.filter(|it| it.op == Op::SelectionMerge).map(Instruction::first).transpose()? {
            walk.plan([Task::CloseBlock(merge), Task::Arrive { at: merge, next }]);
            self.perform(Task::OpenBlock(merge), walk)?;
            next = Some(merge);
        }
        match (exit.op, exit.operands) {
            (Op::Branch, &[to]) => walk.plan([Task::Edge { from, to, next }]),
            (Op::BranchConditional, &[condition, yes, no, ..]) => {
                walk.branch(from, &self.text(condition)?, [yes, no], next)
            }
            (Op::Switch, [selector, default, pairs @ ..]) => {
                let is_long = self.value(*selector)?.ty.numeric().is_some_and(|(scalar, _)| scalar.is_long());
                ensure!(!is_long, "OpSwitch takes a selector of 32 bits");
                walk.switch(from, &self.text(*selector)?, *default, pairs.as_chunks().0, next)?
            }
            (Op::Return, _) => self.line("return;".to_owned())?,
            (Op::ReturnValue, &[value]) => self.text(value).and_then(|value| self.line(format!("return {value};")))?,
            (Op::Kill, _) => self.line("discard;".to_owned())?,
            (Op::Unreachable, _) => {}
            (op, _) => refuse!("a block cannot end with this Op{op:?}"),
        }
        Ok(())
    }
}
