//! Conditions, loops and breaks, as masks and jumps.

use super::Lowering;
use super::shape::{ACTIVE, Variable, check_room};
use crate::ir::{Inst, Op, Value};

/// Below this cost, running code with no lane active is cheaper than a branch that may be mispredicted.
const WORTH_SKIPPING: u64 = 32;

/// A place that several paths reach, and what each path brings for the variables that may differ.
struct Join {
    variables: Vec<Variable>,
    edges: Vec<(Value, Vec<Value>)>,
}

/// An open region that lanes may jump to the end of.
struct Exit {
    start: usize,
    join: Join,
}

#[derive(Default)]
pub struct Flow {
    /// Innermost last. `None` for a masked arm with no jump, which nothing may jump out of.
    exits: Vec<Option<Exit>>,
    jumped_away: bool,
    /// A mask that is known to have a lane set here.
    not_empty: Option<Value>,
}

impl Flow {
    pub fn is_reachable(&self) -> bool {
        !self.jumped_away
    }
}

impl Lowering<'_> {
    fn join_for(&self, starts: &[usize]) -> Join {
        let assigned = starts.iter().flat_map(|start| &self.shape.regions[start].assigned);
        let mut variables: Vec<Variable> = assigned.copied().collect();
        variables.sort_unstable();
        variables.dedup();
        check_room(&variables);
        Join { variables, edges: Vec::new() }
    }

    fn snapshot(&self, variables: &[Variable]) -> Vec<Value> {
        check_room(variables);
        variables.iter().map(|&variable| self.variables[variable]).collect()
    }

    fn restore(&mut self, variables: &[Variable], values: &[Value]) {
        variables.iter().zip(values).for_each(|(&variable, &value)| self.variables[variable] = value);
    }

    /// A label to jump to, that takes the variables as they are now to the join.
    fn edge(&mut self, join: &mut Join) -> Value {
        let label = self.code.label();
        join.edges.push((label, self.snapshot(&join.variables)));
        label
    }

    fn edge_to_exit(&mut self, position: usize) -> Value {
        let mut exit = self.flow.exits[position].take().expect("the region has an exit");
        let label = self.edge(&mut exit.join);
        self.flow.exits[position] = Some(exit);
        label
    }

    /// Brings the edges, and the path that falls through, together here.
    fn arrive(&mut self, join: Join) {
        let Join { variables, mut edges } = join;
        if edges.is_empty() {
            return;
        }
        if self.flow.is_reachable() {
            edges.insert(0, (self.code.label(), self.snapshot(&variables)));
        }
        let differs = |index: usize| edges.iter().any(|(_, values)| values[index] != edges[0].1[index]);
        let mut phis = Vec::new();
        for (index, &variable) in variables.iter().enumerate() {
            self.variables[variable] = edges[0].1[index];
            if differs(index) {
                self.variables[variable] = self.code.phi(self.code.graph[edges[0].1[index]].ty, false);
                phis.push((index, self.variables[variable]));
            }
        }
        let end = self.code.label();
        for (position, (label, values)) in edges.iter().enumerate() {
            self.code.bind(*label);
            phis.iter().for_each(|&(index, phi)| self.code.assign(phi, values[index]));
            if !phis.is_empty() && position + 1 < edges.len() {
                self.code.jump(end);
            }
        }
        self.code.bind(end);
        self.flow.jumped_away = false;
    }

    /// Returns the index of its `End`.
    pub(super) fn conditional(&mut self, start: usize) -> usize {
        let middle = self.shape.regions[&start].end;
        let arms = if self.insts[middle].op == Op::Else { &[start, middle][..] } else { &[start][..] };
        let end = self.shape.regions[&arms[arms.len() - 1]].end;
        let condition = self.lowered[self.insts[start].args[0].index()];
        let known = self.flow.not_empty;
        match self.code.graph.constant_bits(condition) {
            Some(0) => self.stretch(middle + 1, end),
            Some(_) => self.stretch(start + 1, middle),
            None if self.shape.varying[start] => self.masked_arms(condition, arms),
            None => self.jumping_arms(condition, arms),
        }
        self.flow.not_empty = known;
        self.leave_if_empty(arms, end);
        end
    }

    fn jumping_arms(&mut self, condition: Value, arms: &[usize]) {
        let body = &self.insts[arms[0] + 1..self.shape.regions[&arms[0]].end];
        if arms.len() == 1 && body.len() == 1 && body[0].op == Op::Break && !self.shape.varying[arms[0] + 1] {
            let target = body[0].args[0].index();
            let masks = [ACTIVE, self.shape.regions[&target].left];
            let (before, label) = (self.snapshot(&masks), self.jump_target(target));
            self.code.branch(condition, true, label);
            return self.restore(&masks, &before);
        }
        let mut join = self.join_for(arms);
        let (before, active, known) = (self.snapshot(&join.variables), self.active(), self.flow.not_empty);
        let otherwise = if arms.len() == 1 { self.edge(&mut join) } else { self.code.label() };
        self.code.branch(condition, false, otherwise);
        if self.insts[arms[0]].imm != 0 {
            self.code.op(Op::Label, &[], 1);
        }
        self.scoped(arms[0]);
        if let [_, second] = *arms {
            if self.flow.is_reachable() {
                let label = self.edge(&mut join);
                self.code.jump(label);
            }
            self.code.bind(otherwise);
            self.restore(&join.variables, &before);
            (self.variables[ACTIVE], self.flow.not_empty, self.flow.jumped_away) = (active, known, false);
            self.scoped(second);
        }
        self.arrive(join);
        if !arms.iter().any(|arm| self.shape.regions[arm].leaks) {
            self.variables[ACTIVE] = active;
        }
    }

    fn scoped(&mut self, start: usize) {
        self.code.open_scope();
        self.stretch(start + 1, self.shape.regions[&start].end);
        self.code.close_scope();
    }

    fn masked_arms(&mut self, condition: Value, arms: &[usize]) {
        let before = self.active();
        let mut lanes = [Op::MaskAnd, Op::MaskAndNot].map(|op| self.code.op(op, &[condition, before], 0));
        for (&arm, lanes) in arms.iter().zip(&mut lanes) {
            self.variables[ACTIVE] = *lanes;
            let end = self.shape.regions[&arm].end;
            if self.shape.cost(arm, end) < WORTH_SKIPPING {
                self.flow.exits.push(None);
                self.stretch(arm + 1, end);
                self.flow.exits.pop();
            } else {
                self.flow.exits.push(Some(Exit { start: arm, join: self.join_for(&[arm]) }));
                self.skip_to_exit_if_empty();
                self.scoped(arm);
                self.close_exit();
            }
            if self.shape.regions[&arm].leaks {
                *lanes = self.active();
            }
        }
        let leaks = arms.iter().any(|arm| self.shape.regions[arm].leaks);
        self.variables[ACTIVE] = if leaks { self.code.op(Op::MaskOr, &lanes, 0) } else { before };
    }

    fn close_exit(&mut self) {
        let exit = self.flow.exits.pop().flatten().expect("the region has an exit");
        self.arrive(exit.join);
    }

    fn skip_to_exit_if_empty(&mut self) {
        let active = self.active();
        if self.flow.not_empty != Some(active) && self.code.graph.constant_bits(active) != Some(u32::MAX) {
            let label = self.edge_to_exit(self.flow.exits.len() - 1);
            self.code.branch(active, false, label);
            self.flow.not_empty = Some(active);
        }
    }

    /// After regions that lanes may have left, skips what remains of the one around them.
    fn leave_if_empty(&mut self, regions: &[usize], here: usize) {
        if let Some(Some(Exit { start, .. })) = self.flow.exits.last()
            && self.flow.is_reachable()
            && regions.iter().any(|region| self.shape.regions[region].leaks)
            && self.shape.cost(here, self.shape.regions[start].end) >= WORTH_SKIPPING
        {
            self.skip_to_exit_if_empty();
        }
    }

    /// A loop or a block. Returns the index of its `End`.
    pub(super) fn breakable(&mut self, start: usize) -> usize {
        let region = &self.shape.regions[&start];
        let (before, known) = (self.active(), self.flow.not_empty);
        self.variables[region.left] = self.mask(false);
        self.flow.exits.push(Some(Exit { start, join: self.join_for(&[start]) }));
        if self.insts[start].op == Op::Loop {
            self.repeat(start)
        } else {
            self.scoped(start)
        }
        self.close_exit();
        if self.flow.is_reachable() {
            let remaining = [self.active(), self.variables[region.left]];
            self.variables[ACTIVE] = if region.leaks { self.code.op(Op::MaskOr, &remaining, 0) } else { before };
            self.flow.not_empty = known;
            self.leave_if_empty(&[start], region.end);
        }
        region.end
    }

    fn repeat(&mut self, start: usize) {
        let region = &self.shape.regions[&start];
        // With no lane active, a loop could wait forever on values that mean nothing.
        self.skip_to_exit_if_empty();
        let mut phis = Vec::new();
        for &variable in &region.assigned {
            let phi = self.code.phi(self.code.graph[self.variables[variable]].ty, true);
            self.code.assign(phi, std::mem::replace(&mut self.variables[variable], phi));
            phis.push(phi);
        }
        let top = self.code.label();
        self.code.open_loop();
        self.code.bind(top);
        self.flow.not_empty = Some(self.active());
        self.stretch(start + 1, region.end);
        if self.flow.is_reachable() {
            self.skip_to_exit_if_empty();
            let sources = self.snapshot(&region.assigned);
            let changed = phis.into_iter().zip(sources).filter(|(phi, source)| phi != source);
            let moves: Vec<(Value, Value)> = changed.map(|(phi, source)| (phi, self.detached(source))).collect();
            moves.into_iter().for_each(|(phi, source)| self.code.assign(phi, source));
            self.code.jump(top);
            self.flow.jumped_away = true;
        }
        self.code.close_loop();
    }

    /// A value that the moves at the end of a loop cannot change. A back end may repeat a read at its use.
    fn detached(&mut self, value: Value) -> Value {
        let inst = self.code.graph[value];
        let at_risk = matches!(inst.op, Op::Phi | Op::ReadSplat | Op::ReadLanes);
        if at_risk { self.code.emit(Inst::new(Op::Copy, &[value], 0).typed(inst.ty)) } else { value }
    }

    /// Moves the active lanes to the set that waits at the end of a divergent region.
    fn retire(&mut self, target: usize) {
        let region = &self.shape.regions[&target];
        if region.divergent {
            self.variables[region.left] = self.code.op(Op::MaskOr, &[self.variables[region.left], self.active()], 0);
            self.variables[ACTIVE] = self.mask(false);
        }
    }

    fn jump_target(&mut self, target: usize) -> Value {
        self.retire(target);
        let is_target = |exit: &Option<Exit>| exit.as_ref().is_some_and(|exit| exit.start == target);
        self.edge_to_exit(self.flow.exits.iter().rposition(is_target).expect("the target is open"))
    }

    pub(super) fn break_out(&mut self, index: usize) {
        let target = self.insts[index].args[0].index();
        if self.shape.varying[index] {
            return self.retire(target);
        }
        let label = self.jump_target(target);
        self.code.jump(label);
        self.flow.jumped_away = true;
    }
}
