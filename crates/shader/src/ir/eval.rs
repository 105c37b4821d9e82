//! The exact result of each arithmetic operation. Folding and the interpreter both come here.

use half::f16;

use super::{MAX_LANES, Op};

/// Takes the function of one lane. A trait, so that the interpreter's loop is compiled for each operation.
pub(crate) trait LaneVisitor {
    type Output;
    fn visit(self, lane: impl Fn(u32, u32, u32) -> u32) -> Self::Output;
}

fn f(bits: u32) -> f32 {
    f32::from_bits(bits)
}

fn mask(holds: bool) -> u32 {
    u32::from(holds).wrapping_neg()
}

fn halves(a: u32, b: u32, half: impl Fn(u16, u16) -> u16) -> u32 {
    u32::from(half(a as u16, b as u16)) | u32::from(half((a >> 16) as u16, (b >> 16) as u16)) << 16
}

fn to_int(whole: f32) -> u32 {
    if whole.abs() < 2_147_483_648.0 { whole as i32 as u32 } else { 1 << 31 }
}

fn half_toward_zero(value: f32) -> u16 {
    let nearest = f16::from_f32(value);
    nearest.to_bits() - u16::from(nearest.to_f32().abs() > value.abs())
}

fn round(value: f64, mode: u32) -> f64 {
    match mode {
        0 => value.round_ties_even(),
        1 => value.floor(),
        2 => value.ceil(),
        _ => value.trunc(),
    }
}

/// For operations of [`super::Kind::Lane`]. A mask is all ones or zero.
#[inline]
pub(crate) fn visit_lane<V: LaneVisitor>(op: Op, imm: u32, v: V) -> V::Output {
    match op {
        Op::FAdd => v.visit(|a, b, _| (f(a) + f(b)).to_bits()),
        Op::FSub => v.visit(|a, b, _| (f(a) - f(b)).to_bits()),
        Op::FMul => v.visit(|a, b, _| (f(a) * f(b)).to_bits()),
        Op::FDiv => v.visit(|a, b, _| (f(a) / f(b)).to_bits()),
        Op::Fma => v.visit(|a, b, c| f(a).mul_add(f(b), f(c)).to_bits()),
        // The processor negates the product, which leaves the sign of a NaN alone.
        Op::Fnma => v.visit(|a, b, c| (if f(a).is_nan() { f(a) } else { -f(a) }).mul_add(f(b), f(c)).to_bits()),
        Op::FMin => v.visit(|a, b, _| if f(a) < f(b) { a } else { b }),
        Op::FMax => v.visit(|a, b, _| if f(a) > f(b) { a } else { b }),
        Op::FSqrt => v.visit(|a, _, _| f(a).sqrt().to_bits()),
        Op::HalfToF => v.visit(|a, _, _| f16::from_bits(a as u16).to_f32().to_bits()),
        Op::FToHalf if imm == 3 => v.visit(|a, _, _| half_toward_zero(f(a)).into()),
        Op::FToHalf => v.visit(|a, _, _| f16::from_f32(f(a)).to_bits().into()),
        Op::FRound => v.visit(|a, _, _| (round(f(a).into(), imm) as f32).to_bits()),
        Op::FToI => v.visit(|a, _, _| to_int(f(a))),
        Op::FToINearest => v.visit(|a, _, _| to_int(f(a).round_ties_even())),
        Op::IToF => v.visit(|a, _, _| (a as i32 as f32).to_bits()),
        Op::IAdd => v.visit(|a, b, _| a.wrapping_add(b)),
        Op::ISub => v.visit(|a, b, _| a.wrapping_sub(b)),
        Op::IMul => v.visit(|a, b, _| a.wrapping_mul(b)),
        Op::And | Op::MaskAnd => v.visit(|a, b, _| a & b),
        Op::Or | Op::MaskOr => v.visit(|a, b, _| a | b),
        Op::Xor | Op::MaskXor => v.visit(|a, b, _| a ^ b),
        Op::MaskAndNot => v.visit(|a, b, _| !a & b),
        Op::Shl => v.visit(|a, b, _| a.checked_shl(b).unwrap_or(0)),
        Op::ShrU => v.visit(|a, b, _| a.checked_shr(b).unwrap_or(0)),
        Op::ShrS => v.visit(|a, b, _| (a as i32 >> b.min(31)) as u32),
        Op::IMin => v.visit(|a, b, _| (a as i32).min(b as i32) as u32),
        Op::IMax => v.visit(|a, b, _| (a as i32).max(b as i32) as u32),
        Op::UMin => v.visit(|a, b, _| a.min(b)),
        Op::UMax => v.visit(|a, b, _| a.max(b)),
        Op::Add16 => v.visit(|a, b, _| halves(a, b, u16::wrapping_add)),
        Op::Sub16 => v.visit(|a, b, _| halves(a, b, u16::wrapping_sub)),
        Op::Mul16 => v.visit(|a, b, _| halves(a, b, u16::wrapping_mul)),
        Op::MulHigh16 => v.visit(|a, b, _| halves(a, b, |a, b| ((u32::from(a) * u32::from(b)) >> 16) as u16)),
        Op::MulRound16 => {
            v.visit(|a, b, _| halves(a, b, |a, b| ((i32::from(a as i16) * i32::from(b as i16) + 0x4000) >> 15) as u16))
        }
        Op::DotBytes => v.visit(|a, b, _| {
            let product = |a: u16, b: u16| i16::from(a as u8) * i16::from(b as i8);
            halves(a, b, |a, b| product(a, b).saturating_add(product(a >> 8, b >> 8)) as u16)
        }),
        Op::AddSat8 => v.visit(|a, b, _| {
            u32::from_le_bytes(std::array::from_fn(|i| a.to_le_bytes()[i].saturating_add(b.to_le_bytes()[i])))
        }),
        Op::PickBytes => v.visit(|a, _, _| {
            u32::from_le_bytes(imm.to_le_bytes().map(|pick| a.to_le_bytes().get(pick as usize).copied().unwrap_or(0)))
        }),
        Op::Select => v.visit(|a, b, c| (a & b) | (!a & c)),
        Op::FEq => v.visit(|a, b, _| mask(f(a) == f(b))),
        Op::FNe => v.visit(|a, b, _| mask(f(a) != f(b))),
        Op::FLt => v.visit(|a, b, _| mask(f(a) < f(b))),
        Op::FLe => v.visit(|a, b, _| mask(f(a) <= f(b))),
        Op::IEq => v.visit(|a, b, _| mask(a == b)),
        Op::IGt => v.visit(|a, b, _| mask(a as i32 > b as i32)),
        _ => unreachable!("{op:?} is not a lane operation"),
    }
}

impl Op {
    /// The result in one lane of an operation of [`super::Kind::Lane`].
    pub fn evaluate(self, imm: u32, args: [u32; 3]) -> u32 {
        struct One([u32; 3]);
        impl LaneVisitor for One {
            type Output = u32;
            fn visit(self, lane: impl Fn(u32, u32, u32) -> u32) -> u32 {
                lane(self.0[0], self.0[1], self.0[2])
            }
        }
        visit_lane(self, imm, One(args))
    }
}

pub(crate) fn set_lanes(bits: u32) -> [u32; MAX_LANES] {
    let mut set = (0..MAX_LANES as u32).filter(|lane| bits >> lane & 1 != 0);
    std::array::from_fn(|_| set.next().unwrap_or(0))
}

pub(crate) fn rank_lanes(bits: u32) -> [u32; MAX_LANES] {
    std::array::from_fn(|lane| (bits >> lane & 1) * (bits & ((1 << lane) - 1)).count_ones())
}

/// The bits that an operation on doubles gives.
pub(crate) fn double(op: Op, imm: u32, [a, b, c]: [f64; 3]) -> u64 {
    let truth = |holds: bool| u64::from(holds).wrapping_neg();
    match op {
        Op::DAdd => (a + b).to_bits(),
        Op::DSub => (a - b).to_bits(),
        Op::DMul => (a * b).to_bits(),
        Op::DDiv => (a / b).to_bits(),
        Op::DFma => a.mul_add(b, c).to_bits(),
        Op::DSqrt => a.sqrt().to_bits(),
        Op::DRound => round(a, imm).to_bits(),
        Op::DEq => truth(a == b),
        Op::DLt => truth(a < b),
        Op::DLe => truth(a <= b),
        _ => unreachable!("{op:?} is not an operation on doubles"),
    }
}

/// Arithmetic on scalars, or `None` for any other operation. A comparison gives -1 or 0.
pub(crate) fn scalar(op: Op, imm: u32, a: i64, b: i64) -> Option<i64> {
    Some(match op {
        Op::SAdd => a.wrapping_add(b),
        Op::SAddShifted => a.wrapping_add(b << imm),
        Op::SSub => a.wrapping_sub(b),
        Op::SMul => a.wrapping_mul(b),
        Op::SAnd => a & b,
        Op::SOr => a | b,
        Op::SShl => a << imm,
        Op::SShr => (a as u64 >> imm) as i64,
        Op::TrailingZeros => a.trailing_zeros().into(),
        Op::CountOnes => a.count_ones().into(),
        Op::SEq | Op::JumpEq => -i64::from(a == b),
        Op::SNe | Op::JumpNe => -i64::from(a != b),
        Op::SLt | Op::JumpLt => -i64::from(a < b),
        Op::SGe | Op::JumpGe => -i64::from(a >= b),
        _ => return None,
    })
}
