//! The reference back end, and the one for machines that have no other.

use std::array::from_fn;
use std::sync::atomic::{AtomicU32, Ordering::SeqCst, fence};

use crate::ir::eval::{self, LaneVisitor};
use crate::ir::{Inst, Kind, MAX_LANES, Op, Value};
use crate::lower::Program;
use crate::routine::Vector;

type Words = [u32; MAX_LANES];

/// Each value has a register. A mask is all ones or zero in each lane, and a scalar takes the first two.
pub struct Interpreter {
    /// Each with its result's register. Operands are registers, and a jump's `imm` is a position.
    steps: Vec<(Inst, usize)>,
    registers: usize,
    data: Vec<u32>,
    array_vectors: usize,
    lanes: usize,
}

fn scalar(words: &Words) -> usize {
    words[0] as usize | (words[1] as usize) << 32
}

fn from_scalar(value: usize) -> Words {
    from_fn(|lane| (value >> (32 * (lane % 2))) as u32)
}

struct AllLanes<'a>([&'a Words; 3]);

impl LaneVisitor for AllLanes<'_> {
    type Output = Words;

    #[inline]
    fn visit(self, lane: impl Fn(u32, u32, u32) -> u32) -> Words {
        let [a, b, c] = self.0;
        from_fn(|index| lane(a[index], b[index], c[index]))
    }
}

impl Interpreter {
    pub fn new(program: Program) -> Interpreter {
        program.require_room_for_pass();
        // Register 0 stands for no operand.
        let (mut register_of, mut registers) = (vec![0; program.insts.len()], 1);
        let mut register = |value: Value| {
            if register_of[value.index()] == 0 {
                register_of[value.index()] = registers;
                registers += 1;
            }
            register_of[value.index()]
        };
        let mut positions = vec![0; program.insts.len()];
        program.order.iter().zip(0..).for_each(|(value, position)| positions[value.index()] = position);
        let step = |&value: &Value| {
            let mut inst = program[value].map_args(|arg| Value(register(arg)));
            inst.args = inst.args.map(|arg| if arg == Value::NONE { Value(0) } else { arg });
            if matches!(inst.op, Op::Jump | Op::JumpEq | Op::JumpNe | Op::JumpLt | Op::JumpGe) {
                inst.imm = positions[inst.imm as usize];
            }
            (inst, if inst.op == Op::Move { inst.args[0].index() } else { register(value) as usize })
        };
        let steps = program.order.iter().map(step).collect();
        let array_vectors = program.scratch_bytes.div_ceil(size_of::<Vector>());
        Interpreter { steps, registers: registers as usize, data: program.data, array_vectors, lanes: program.lanes }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.steps[..]) + size_of_val(&self.data[..])
    }

    pub fn scratch_vectors(&self) -> usize {
        self.array_vectors + self.registers
    }

    /// Runs from `position`, and returns where to go on if it suspends.
    ///
    /// # Safety
    /// As for [`crate::Routine::run`]. A position other than zero must come from the last run on this memory.
    pub unsafe fn run(&self, arguments: &[usize], scratch: &mut [Vector], mut position: usize) -> Option<usize> {
        let (arrays, registers) = scratch.split_at_mut(self.array_vectors);
        let arrays = arrays.as_mut_ptr() as usize;
        while let Some(&(inst, result)) = self.steps.get(position) {
            position += 1;
            let operands @ [a, b, _] = inst.args.map(|arg| &registers[arg.index()].0);
            registers[result].0 = match (inst.op, inst.op.kind()) {
                (_, Kind::Lane) => eval::visit_lane(inst.op, inst.imm, AllLanes(operands)),
                (Op::Argument, _) => from_scalar(arguments[inst.imm as usize]),
                (Op::ScratchAddress, _) => from_scalar(arrays + inst.imm as usize),
                (Op::Suspend, _) => return Some(position),
                (Op::Move, _) => *b,
                (Op::Copy, _) => *a,
                (op, Kind::Flow) => {
                    if op == Op::Jump || eval::scalar(op, 0, scalar(a) as i64, scalar(b) as i64) == Some(-1) {
                        position = inst.imm as usize;
                    }
                    continue;
                }
                // SAFETY: the caller vouches for the function's addresses.
                _ => self.compute(inst, operands).unwrap_or_else(|| unsafe { self.access(inst, operands) }),
            };
        }
        None
    }

    /// `None` for an operation on memory.
    fn compute(&self, Inst { op, imm, .. }: Inst, operands @ [a, b, _]: [&Words; 3]) -> Option<Words> {
        let in_rows =
            |picks: [usize; 4]| from_fn(|lane| [a, b][picks[lane % 4] / 4][lane / 4 * 4 + picks[lane % 4] % 4]);
        Some(match op {
            Op::Const | Op::MaskConst => [imm; MAX_LANES],
            Op::ScalarConst => from_scalar(imm as i32 as usize),
            Op::LaneConst => from_fn(|lane| self.data[imm as usize + lane]),
            Op::DataAddress => from_scalar(self.data[imm as usize..].as_ptr() as usize),
            Op::PairFirst | Op::InterleaveLow => in_rows([0, 4, 1, 5]),
            Op::PairSecond | Op::InterleaveHigh => in_rows([2, 6, 3, 7]),
            Op::PairLow => in_rows([0, 2, 4, 6]),
            Op::PairHigh => in_rows([1, 3, 5, 7]),
            Op::Shuffle => in_rows(from_fn(|lane| (imm as usize >> (2 * lane) & 3) + lane / 2 * 4)),
            Op::QuadPick => in_rows(from_fn(|lane| imm as usize >> (2 * lane) & 3)),
            Op::NarrowWords => from_fn(|lane| {
                let half = |index: usize| {
                    ([a, b][lane % 4 / 2][lane / 4 * 4 + lane % 2 * 2 + index] as i32).clamp(-32768, 32767)
                };
                u32::from(half(0) as u16) | (half(1) as u32) << 16
            }),
            Op::NarrowHalves => from_fn(|lane| {
                let half =
                    |byte: usize| [a, b][byte / 2][lane / 4 * 4 + byte % 2 * 2 + lane % 4 / 2] >> (16 * (lane % 2));
                u32::from_le_bytes(from_fn(|byte| (half(byte) as i16).clamp(0, 255) as u8))
            }),
            Op::SetLanes => eval::set_lanes(a[0] & ((1 << self.lanes) - 1)),
            Op::RankLanes => eval::rank_lanes(a[0]),
            Op::Permute => from_fn(|lane| a[b[lane] as usize % self.lanes]),
            Op::BitsToMask => from_fn(|lane| (a[0] >> lane & 1).wrapping_neg()),
            Op::MaskToBits => from_scalar((0..self.lanes).map(|lane| (a[lane] as usize & 1) << lane).sum()),
            Op::Foresee => *b,
            Op::Splat => [a[0]; MAX_LANES],
            Op::FirstLane => from_scalar(a[0] as usize),
            _ if op.kind() == Kind::Pair => from_fn(|lane| {
                let doubles = operands
                    .map(|words| f64::from_bits(u64::from(words[lane & !1]) | u64::from(words[lane | 1]) << 32));
                (eval::double(op, imm, doubles) >> (32 * (lane % 2))) as u32
            }),
            _ => from_scalar(eval::scalar(op, imm, scalar(a) as i64, scalar(b) as i64)? as usize),
        })
    }

    /// # Safety
    /// The instruction's addresses must be valid.
    unsafe fn access(&self, Inst { op, imm, .. }: Inst, [a, b, c]: [&Words; 3]) -> Words {
        let base = scalar(a).wrapping_add(if matches!(op, Op::GatherRows | Op::LoadRows | Op::ScatterRows) {
            0
        } else {
            imm as i32 as usize
        });
        let read = |offset: usize, bytes: usize| {
            let mut value = [0; 8];
            // SAFETY: the caller vouches for the address.
            unsafe { std::ptr::copy_nonoverlapping(base.wrapping_add(offset) as *const u8, value.as_mut_ptr(), bytes) };
            usize::from_le_bytes(value)
        };
        // SAFETY: the caller vouches for the address.
        let write = |offset: usize, bytes: usize, value: u32| unsafe {
            std::ptr::copy_nonoverlapping(value.to_le_bytes().as_ptr(), (base + offset) as *mut u8, bytes);
            Words::default()
        };
        let load = |bytes, offset: &dyn Fn(usize) -> usize| {
            from_fn(|lane| if lane < self.lanes { read(offset(lane), bytes) as u32 } else { 0 })
        };
        let store = |bytes, values: &Words, offset: &dyn Fn(usize) -> usize| {
            (0..self.lanes).for_each(|lane| _ = write(offset(lane), bytes, values[lane]));
            Words::default()
        };
        let in_rows = |lane: usize| b[lane / 4 * 4 + imm as usize] as usize + lane % 4 * 4;
        // SAFETY: the caller vouches for the address, which an atomic must have aligned.
        let atomic = || unsafe { AtomicU32::from_ptr(base as *mut u32) };
        match op {
            Op::ReadSplat | Op::LoadSplat => [read(0, 4) as u32; MAX_LANES],
            Op::Read8 => from_scalar(read(0, 1)),
            Op::Read16 => from_scalar(read(0, 2)),
            Op::Read32 | Op::LoadScalar => from_scalar(read(0, 4)),
            Op::Read64 => from_scalar(read(0, 8)),
            Op::Load8 => load(1, &|lane| lane),
            Op::Load16 => load(2, &|lane| 2 * lane),
            Op::Load32 | Op::ReadLanes => load(4, &|lane| 4 * lane),
            Op::Gather | Op::LoadGather => load(4, &|lane| b[lane] as usize),
            Op::ReadTable => load(4, &|lane| b[lane] as usize % 16 * 4),
            Op::ReadTables => {
                let starts = [0, scalar(b).wrapping_sub(scalar(a))];
                load(4, &|lane| starts[c[lane] as usize / 16 % 2].wrapping_add(c[lane] as usize % 16 * 4))
            }
            Op::GatherRows | Op::LoadRows => load(4, &in_rows),
            Op::Store8 => store(1, b, &|lane| lane),
            Op::Store16 => store(2, b, &|lane| 2 * lane),
            Op::Store32 => store(4, b, &|lane| 4 * lane),
            Op::ScatterRows => store(4, c, &in_rows),
            Op::Scatter => store(4, c, &|lane| b[lane] as usize),
            Op::StoreScalar => write(0, 4, b[0]),
            Op::StoreScalar8 => write(0, 1, b[0]),
            Op::StoreScalar16 => write(0, 2, b[0]),
            Op::StoreMasked => {
                (0..self.lanes).filter(|&lane| c[lane] != 0).for_each(|lane| _ = write(4 * lane, 4, b[lane]));
                Words::default()
            }
            Op::FetchAdd => from_scalar(atomic().fetch_add(b[0], SeqCst) as usize),
            Op::Swap => from_scalar(atomic().swap(b[0], SeqCst) as usize),
            Op::CompareSwap => {
                from_scalar(atomic().compare_exchange(b[0], c[0], SeqCst, SeqCst).unwrap_or_else(|old| old) as usize)
            }
            Op::Fence => {
                fence(SeqCst);
                Words::default()
            }
            _ => unreachable!("lowering leaves no {op:?}"),
        }
    }
}
