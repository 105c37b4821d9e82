//! What lowering must know before it starts: the regions, the variables, and what may differ between lanes.

use rustc_hash::FxHashMap;
use tilegl_system::room;

use crate::ir::{Function, Inst, Kind, Op, Type, Value};

/// An index into the variables: declared ones, elements of arrays that need no memory, and the masks of lowering itself.
pub type Variable = usize;
/// The lanes that are running.
pub const ACTIVE: Variable = 0;
/// A cost at which a region must not run when no lane enters it.
const EFFECT: u64 = 1 << 20;

/// Each region and each edge keeps a list of variables, so long ones can together far outgrow the code.
pub fn check_room<T>(variables: &[T]) {
    if variables.len() > 256 {
        room::check();
        room::require(4 * size_of_val(variables));
    }
}

/// A loop, a block, or one arm of an `If`.
#[derive(Default)]
pub struct Region {
    /// The `Else` or `End` that closes it.
    pub end: usize,
    /// Some lanes may be in it while others wait at its end.
    pub divergent: bool,
    /// Lanes may leave it, under a mask, for somewhere past its end.
    pub leaks: bool,
    /// Variables from outside that it may change.
    pub assigned: Vec<Variable>,
    /// For a loop or block, the mask of the lanes that have broken out of it.
    pub left: Variable,
}

#[derive(Clone, Copy, Default)]
struct VariableInfo {
    declared: usize,
    last_read: usize,
    varying: bool,
}

pub struct Shape<'f> {
    insts: &'f [Inst],
    /// By the instruction that opens each.
    pub regions: FxHashMap<usize, Region>,
    /// By instruction: its value may differ between lanes, or if it assigns or breaks, it does so under a mask.
    pub varying: Vec<bool>,
    /// By instruction: the variable that it declares, reads or assigns.
    pub variable: Vec<Option<Variable>>,
    /// The variables that stand for the elements of each array that needs no memory.
    pub elements: FxHashMap<Value, Vec<Variable>>,
    variables: Vec<VariableInfo>,
    /// The running total of each instruction's rough cost.
    costs: Vec<u64>,
}

impl<'f> Shape<'f> {
    pub fn new(function: &'f Function) -> Shape<'f> {
        let count = function.insts.len();
        let mut shape = Shape {
            insts: &function.insts,
            regions: FxHashMap::default(),
            varying: vec![false; count],
            variable: vec![None; count],
            elements: FxHashMap::default(),
            variables: vec![VariableInfo::default()],
            costs: Vec::with_capacity(count),
        };
        shape.find_variables();
        shape.find_regions();
        while shape.spread_divergence() {}
        shape.find_assignments();
        shape
    }

    pub fn variable_count(&self) -> usize {
        self.variables.len()
    }

    pub fn cost(&self, start: usize, end: usize) -> u64 {
        self.costs[end] - self.costs[start]
    }

    fn new_variable(&mut self, declared: usize) -> Variable {
        self.variables.push(VariableInfo { declared, ..VariableInfo::default() });
        self.variables.len() - 1
    }

    fn find_variables(&mut self) {
        let insts = self.insts;
        let accesses_array = |inst: &Inst| matches!(inst.op, Op::ArrayGet | Op::ArraySet);
        let mut in_memory = vec![false; insts.len()];
        for inst in insts.iter().filter(|inst| accesses_array(inst) && insts[inst.args[1].index()].op != Op::Const) {
            in_memory[inst.args[0].index()] = true;
        }
        let mut known = FxHashMap::default();
        for (index, inst) in insts.iter().enumerate() {
            let name = inst.args[0];
            self.variable[index] = match inst.op {
                Op::Declare => Some(self.new_variable(index)),
                Op::Get | Op::Set => self.variable[name.index()],
                Op::DeclareArray if !in_memory[index] => {
                    self.elements.insert(Value(index as u32), Vec::new());
                    None
                }
                _ if accesses_array(inst) && !in_memory[name.index()] => {
                    let element = insts[inst.args[1].index()].imm.min(insts[name.index()].imm - 1);
                    Some(*known.entry((name, element)).or_insert_with(|| {
                        let variable = self.new_variable(name.index());
                        self.elements.entry(name).or_default().push(variable);
                        variable
                    }))
                }
                _ => None,
            };
            if let (Op::Get | Op::ArrayGet, Some(variable)) = (inst.op, self.variable[index]) {
                self.variables[variable].last_read = index;
            }
        }
    }

    fn find_regions(&mut self) {
        let (mut open, mut total) = (Vec::new(), 0);
        for (index, inst) in self.insts.iter().enumerate() {
            self.costs.push(total);
            total += match (inst.op, inst.op.kind()) {
                (Op::Loop, _) | (_, Kind::Store) => EFFECT,
                (Op::Set, _) if self.insts[inst.args[1].index()].ty == Type::Scalar => EFFECT,
                (Op::Gather | Op::LoadGather | Op::ArrayGet | Op::ArraySet, _) => 16,
                (Op::FDiv | Op::FSqrt | Op::GatherRows | Op::LoadRows, _) => 6,
                (_, Kind::Constant | Kind::Structure) => 0,
                _ => 1,
            };
            if matches!(inst.op, Op::Else | Op::End) {
                let start = open.pop().expect("verified");
                let left = self.new_variable(start);
                self.regions.insert(start, Region { end: index, left, ..Region::default() });
            }
            if matches!(inst.op, Op::If | Op::Else | Op::Loop | Op::Block) {
                open.push(index);
            }
        }
    }

    /// Visits each instruction with the starts of the regions around it, outermost first.
    fn walk(&mut self, mut visit: impl FnMut(&mut Self, usize, &Inst, &[usize])) {
        let mut open = Vec::new();
        for (index, inst) in self.insts.iter().enumerate() {
            visit(self, index, inst, &open);
            if matches!(inst.op, Op::Else | Op::End) {
                open.pop();
            }
            if matches!(inst.op, Op::If | Op::Else | Op::Loop | Op::Block) {
                open.push(index);
            }
        }
    }

    /// One round towards the fixed point. Until the end, a region's own entry in `varying` says that it is divergent.
    fn spread_divergence(&mut self) -> bool {
        let (mut changed, mut dropped_until) = (false, 0);
        self.walk(|shape, index, inst, open| {
            if index < dropped_until {
                return;
            } else if inst.op == Op::Else && shape.is_on_uniform_value(open[open.len() - 1]) {
                dropped_until = shape.regions[&index].end;
            }
            let any_operand = inst.args().iter().any(|arg| shape.varying[arg.index()]);
            let varying = match (inst.op, inst.op.kind(), shape.variable[index]) {
                (Op::Get | Op::ArrayGet, _, Some(variable)) => shape.variables[variable].varying,
                (op, _, Some(variable)) => {
                    let value = *inst.args().last().expect("an assignment has a value");
                    let is_scalar = shape.insts[value.index()].ty == Type::Scalar;
                    let masked = op != Op::Declare && !is_scalar && shape.needs_mask(variable, open);
                    let becomes_varying = !is_scalar && (masked || shape.varying[value.index()]);
                    changed |= becomes_varying && !shape.variables[variable].varying;
                    shape.variables[variable].varying |= becomes_varying;
                    masked
                }
                (Op::Break, ..) => {
                    let crossed = &open[open.partition_point(|&start| start < inst.args[0].index())..];
                    let innermost =
                        crossed[1..].iter().rposition(|&start| shape.varying[start]).map_or(0, |found| found + 1);
                    for &start in crossed[..innermost]
                        .iter()
                        .filter(|&&start| matches!(shape.insts[start].op, Op::Loop | Op::Block))
                    {
                        changed |= !std::mem::replace(&mut shape.varying[start], true);
                    }
                    innermost > 0
                }
                (Op::Else, ..) => shape.varying[open[open.len() - 1]],
                (Op::Loop | Op::Block, ..) => shape.varying[index],
                (Op::LoadSplat, ..) => false,
                (Op::If | Op::LoadGather, ..) | (_, Kind::Lane | Kind::Pair | Kind::Gather, _) => any_operand,
                (Op::Active | Op::ArrayGet, ..) | (_, Kind::Across | Kind::Load, _) => inst.ty != Type::Scalar,
                _ => false,
            };
            shape.varying[index] = varying;
        });
        changed
    }

    /// Whether the condition of an `If` is an `IsUniform` that holds, for all that is known so far.
    fn is_on_uniform_value(&self, start: usize) -> bool {
        let condition = &self.insts[self.insts[start].args[0].index()];
        condition.op == Op::IsUniform && !self.varying[condition.args[0].index()]
    }

    /// Whether a lane that waits outside the current place could still read the variable.
    fn needs_mask(&self, variable: Variable, open: &[usize]) -> bool {
        let VariableInfo { declared, last_read, .. } = self.variables[variable];
        let mut inside_loop = false;
        open[open.partition_point(|&start| start < declared)..].iter().any(|&start| {
            let read_again = self.varying[start] && (inside_loop || last_read > self.regions[&start].end);
            inside_loop |= self.insts[start].op == Op::Loop;
            read_again
        })
    }

    /// Each region hands what it finds to the one around it, so the work does not grow with the depth.
    fn find_assignments(&mut self) {
        let mut found: Vec<Changes> = Vec::new();
        self.walk(|shape, index, inst, open| {
            found.resize_with(open.len(), Changes::default);
            let Some((&start, own)) = open.last().zip(found.last_mut()) else { return };
            let target = inst.args[0].index();
            match (inst.op, shape.variable[index]) {
                (Op::Set | Op::ArraySet, Some(variable)) => {
                    own.variables.push((variable, shape.variables[variable].declared));
                }
                (Op::Break, _) if shape.varying[target] => {
                    own.variables.extend([(ACTIVE, target), (shape.regions[&target].left, target)]);
                    own.masked_exit = own.masked_exit.into_iter().chain(shape.varying[index].then_some(target)).min();
                }
                (Op::Else | Op::End, _) => {
                    let Changes { mut variables, masked_exit } = found.pop().expect("it is the last");
                    check_room(&variables);
                    variables.retain(|&(_, outermost)| outermost <= start);
                    variables.sort_unstable();
                    variables.dedup_by_key(|&mut (variable, _)| variable);
                    let region = shape.regions.get_mut(&start).expect("it was found");
                    region.divergent = shape.varying[start];
                    region.leaks = masked_exit.is_some_and(|target| target < start);
                    region.assigned = variables.iter().map(|&(variable, _)| variable).collect();
                    if let Some(outer) = found.last_mut() {
                        outer.variables.append(&mut variables);
                        outer.masked_exit = outer.masked_exit.into_iter().chain(masked_exit).min();
                    }
                }
                _ => {}
            }
        });
    }
}

/// What happens in a region, and in those inside it.
#[derive(Default)]
struct Changes {
    /// Each with the place before which no region needs to know.
    variables: Vec<(Variable, usize)>,
    /// The outermost region that a break under a mask leaves.
    masked_exit: Option<usize>,
}
