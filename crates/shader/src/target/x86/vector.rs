//! Operations that give words.

use super::Emitter;
use super::encode::{Opcode, RAX, Rm, VectorInst};
use super::operand::{VBROADCASTSS, VMOVUPS_LOAD};
use crate::ir::{Inst, Kind, Op, Value};

pub const VMOVD_LOAD: Opcode = Opcode::new(1, 1, 0x6e).touching(4);
pub const VPERMD: Opcode = Opcode::new(1, 2, 0x36);
pub const VBLENDVPS: Opcode = Opcode::new(1, 3, 0x4a);
const VPSHUFB: Opcode = Opcode::new(1, 2, 0x00);
pub const SHIFT_LEFT: u8 = 6;

/// For operations that are one instruction, with an immediate if it takes one.
pub fn simple(op: Op, imm: u32) -> Option<(Opcode, Option<u8>)> {
    const KEEP_FLAGS_QUIET: u8 = 8;
    let (single, double) = (|byte| Opcode::new(0, 1, byte), |byte| Opcode::new(1, 1, byte).wide());
    let (integer, newer) = (|byte| Opcode::new(1, 1, byte), |byte| Opcode::new(1, 2, byte));
    let opcode = match op {
        Op::FAdd => single(0x58),
        Op::FSub => single(0x5c),
        Op::FMul => single(0x59),
        Op::FDiv => single(0x5e),
        Op::FMin => single(0x5d),
        Op::FMax => single(0x5f),
        Op::FSqrt => single(0x51),
        Op::IToF => single(0x5b),
        Op::FToINearest => integer(0x5b),
        Op::FToI => Opcode::new(2, 1, 0x5b),
        Op::DAdd => double(0x58),
        Op::DSub => double(0x5c),
        Op::DMul => double(0x59),
        Op::DDiv => double(0x5e),
        Op::DSqrt => double(0x51),
        Op::IAdd => integer(0xfe),
        Op::ISub => integer(0xfa),
        Op::IMul => newer(0x40),
        Op::And | Op::MaskAnd => integer(0xdb),
        Op::Or | Op::MaskOr => integer(0xeb),
        Op::Xor | Op::MaskXor => integer(0xef),
        Op::MaskAndNot => integer(0xdf),
        Op::Shl => newer(0x47),
        Op::ShrU => newer(0x45),
        Op::ShrS => newer(0x46),
        Op::IMin => newer(0x39),
        Op::IMax => newer(0x3d),
        Op::UMin => newer(0x3b),
        Op::UMax => newer(0x3f),
        Op::Add16 => integer(0xfd),
        Op::Sub16 => integer(0xf9),
        Op::Mul16 => integer(0xd5),
        Op::MulHigh16 => integer(0xe4),
        Op::MulRound16 => newer(0x0b),
        Op::DotBytes => newer(0x04),
        Op::AddSat8 => integer(0xdc),
        Op::NarrowWords => integer(0x6b),
        Op::NarrowHalves => integer(0x67),
        Op::IEq => integer(0x76),
        Op::IGt => integer(0x66),
        Op::PairFirst | Op::InterleaveLow => single(0x14),
        Op::PairSecond | Op::InterleaveHigh => single(0x15),
        _ => {
            let (opcode, immediate) = match op {
                Op::FRound => (Opcode::new(1, 3, 0x08), imm as u8 | KEEP_FLAGS_QUIET),
                Op::DRound => (Opcode::new(1, 3, 0x09).wide(), imm as u8 | KEEP_FLAGS_QUIET),
                Op::Shuffle => (single(0xc6), imm as u8),
                Op::PairLow => (single(0xc6), 0x88),
                Op::PairHigh => (single(0xc6), 0xdd),
                Op::FEq => (single(0xc2), 0),
                Op::FLt => (single(0xc2), 1),
                Op::FLe => (single(0xc2), 2),
                Op::FNe => (single(0xc2), 4),
                Op::DEq => (double(0xc2), 0),
                Op::DLt => (double(0xc2), 1),
                Op::DLe => (double(0xc2), 2),
                _ => return None,
            };
            return Some((opcode, Some(immediate)));
        }
    };
    Some((opcode, None))
}

fn can_broadcast(op: Op) -> bool {
    op.kind() != Kind::Pair
        && !matches!(op, Op::Add16 | Op::Sub16 | Op::Mul16 | Op::MulHigh16 | Op::MulRound16 | Op::AddSat8)
        && !matches!(op, Op::DotBytes | Op::NarrowHalves)
}

impl Emitter<'_> {
    pub(super) fn word(&mut self, value: Value, inst: Inst) {
        let (result, [a, b, c]) = (self.result(value, 0), inst.args);
        match inst.op {
            Op::Const | Op::LaneConst | Op::ReadSplat | Op::ReadLanes => {
                let source = self.source(value);
                self.load_vector(result, source);
            }
            Op::Load8 | Op::Load16 | Op::Load32 | Op::LoadSplat => self.load(result, inst),
            Op::Fma | Op::Fnma | Op::DFma => self.fused(result, inst),
            Op::Select => self.select(result, a, b, c),
            Op::Shl | Op::ShrU | Op::ShrS if self.program[b].op == Op::Const => {
                let extension = match inst.op {
                    Op::Shl => SHIFT_LEFT,
                    Op::ShrU => 2,
                    _ => 4,
                };
                let source = self.vector_register(a, 1);
                self.shift(extension, result, source, self.program[b].imm.min(32) as u8);
            }
            Op::PickBytes => {
                let control: Vec<u32> =
                    (0..self.program.lanes as u32).map(|lane| inst.imm + lane % 4 * 0x0404_0404).collect();
                let (source, control) = (self.vector_register(a, 1), self.asm.constant(&control));
                self.emit(VPSHUFB, result, source, control);
            }
            Op::NarrowHalves => {
                self.arithmetic(result, inst);
                let control: Vec<u32> =
                    (0..self.program.lanes as u32).map(|lane| 0x0c08_0400 + lane % 4 * 0x0101_0101).collect();
                let control = self.asm.constant(&control);
                self.emit(VPSHUFB, result, result, control);
            }
            Op::QuadPick => self.arithmetic(result, Inst::new(Op::Shuffle, &[a, a], inst.imm)),
            Op::SetLanes | Op::RankLanes => self.lanes_of_bits(result, inst),
            Op::HalfToF => self.widen_half(result, a),
            Op::FToHalf => {
                // vcvtps2ph, then vpmovzxwd
                let source = self.vector_register(a, 1);
                self.asm.vector(VectorInst {
                    immediate: Some(inst.imm as u8),
                    ..self.inst(Opcode::new(1, 3, 0x1d), source, 0, Rm::Register(1))
                });
                self.emit(Opcode::new(1, 2, 0x33), result, 0, Rm::Register(1));
            }
            Op::ReadTable => self.read_table(result, inst),
            Op::ReadTables => self.read_tables(result, inst),
            Op::Permute => {
                let (indices, (source, _)) = (self.vector_register(b, 1), self.vector_operand(a, false));
                self.emit(VPERMD, result, indices, source);
            }
            Op::Splat => {
                let source = self.general(a, RAX);
                self.splat(result, source);
            }
            Op::DEq | Op::DLt | Op::DLe if self.is_avx512() => {
                self.arithmetic(0, inst);
                self.emit(Opcode::new(2, 2, 0x38).wide(), result, 0, Rm::Register(0));
            }
            _ => self.arithmetic(result, inst),
        }
        self.finish_vector(value, result);
    }

    fn widen_half(&mut self, result: u8, value: Value) {
        let source = self.vector_register(value, 1);
        if self.is_avx512() {
            // vpmovdw
            self.emit(Opcode::new(2, 2, 0x33), source, 0, Rm::Register(1));
        } else {
            // Each row's low halves come to its front, and vpermq joins the two.
            let control = self.asm.constant(&[0x0504_0100, 0x0d0c_0908].repeat(4));
            self.emit(VPSHUFB, 1, source, control);
            self.asm.vector(VectorInst {
                immediate: Some(8),
                ..self.inst(Opcode::new(1, 3, 0).wide(), 1, 0, Rm::Register(1))
            });
        }
        // vcvtph2ps
        self.emit(Opcode::new(1, 2, 0x13), result, 0, Rm::Register(1));
    }

    pub(super) fn shift(&mut self, extension: u8, result: u8, source: u8, count: u8) {
        let shift = self.inst(Opcode::new(1, 1, 0x72), extension, result, Rm::Register(source));
        self.asm.vector(VectorInst { immediate: Some(count), ..shift });
    }

    pub(super) fn splat(&mut self, result: u8, general: u8) {
        if self.is_avx512() {
            self.emit(Opcode::new(1, 2, 0x7c), result, 0, Rm::Register(general));
        } else {
            self.emit_narrow(VMOVD_LOAD, result, 0, Rm::Register(general), None);
            self.emit(VBROADCASTSS, result, 0, Rm::Register(result));
        }
    }

    /// An operation that [`simple`] knows.
    pub(super) fn arithmetic(&mut self, result: u8, inst: Inst) {
        let (opcode, immediate) =
            simple(inst.op, inst.imm).unwrap_or_else(|| unreachable!("no code for {:?}", inst.op));
        let (first, last) = match *inst.args() {
            [a, b] if inst.op.commutes() && !self.is_in_register(a) && self.is_in_register(b) => (Some(b), a),
            [a, b] => (Some(a), b),
            _ => (None, inst.args[0]),
        };
        let source = first.map_or(0, |first| self.vector_register(first, 1));
        let (rm, broadcast) = self.vector_operand(last, can_broadcast(inst.op));
        self.asm.vector(VectorInst { immediate, broadcast, ..self.inst(opcode, result, source, rm) });
    }

    /// The instruction overwrites one of its operands, and has a form for each.
    fn fused(&mut self, result: u8, inst: Inst) {
        const RESULT_TIMES_MEMORY: u8 = 0x98;
        const PLUS_MEMORY: u8 = 0xa8;
        const PLUS_RESULT: u8 = 0xb8;
        let [mut a, mut b, c] = inst.args;
        let is_result = |value: Value| self.home(value) == Some(Rm::Register(result));
        if is_result(b) || !self.is_in_register(a) {
            (a, b) = (b, a);
        }
        let (form, overwritten, in_register, anywhere) = match (is_result(a), self.is_in_register(b)) {
            (true, true) => (PLUS_MEMORY, a, b, c),
            (true, false) => (RESULT_TIMES_MEMORY, a, c, b),
            (false, _) => (PLUS_RESULT, c, a, b),
        };
        self.move_vector(result, overwritten);
        let source = self.vector_register(in_register, 1);
        let (rm, broadcast) = self.vector_operand(anywhere, can_broadcast(inst.op));
        let opcode = Opcode::new(1, 2, form + if inst.op == Op::Fnma { 4 } else { 0 });
        let opcode = if inst.op == Op::DFma { opcode.wide() } else { opcode };
        self.asm.vector(VectorInst { broadcast, ..self.inst(opcode, result, source, rm) });
    }

    fn select(&mut self, result: u8, condition: Value, if_true: Value, if_false: Value) {
        let otherwise_zero = self.program[if_false].op == Op::Const && self.program[if_false].imm == 0;
        if !self.is_avx512() {
            if otherwise_zero {
                return self.arithmetic(result, Inst::new(Op::And, &[condition, if_true], 0));
            }
            let (mask, source) = (self.vector_register(condition, 0), self.vector_register(if_false, 1));
            let (rm, _) = self.vector_operand(if_true, false);
            return self
                .asm
                .vector(VectorInst { immediate: Some(mask << 4), ..self.inst(VBLENDVPS, result, source, rm) });
        }
        let mask = self.mask_register(condition, 7);
        if otherwise_zero {
            let (rm, broadcast) = self.vector_operand(if_true, true);
            let opcode = if broadcast { VBROADCASTSS } else { VMOVUPS_LOAD };
            return self.asm.vector(VectorInst { mask, zeroing: true, ..self.inst(opcode, result, 0, rm) });
        }
        let (source, (rm, broadcast)) = (self.vector_register(if_false, 1), self.vector_operand(if_true, true));
        self.asm.vector(VectorInst { mask, broadcast, ..self.inst(Opcode::new(1, 2, 0x65), result, source, rm) });
    }
}
