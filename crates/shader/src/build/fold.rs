//! Constant folding, and the identities that keep every bit of a number.

use super::graph::Graph;
use crate::ir::{Inst, Kind, Op, Type, Value, eval};

pub(crate) enum Folded {
    Value(Value),
    Inst(Inst),
    Unchanged,
}

const ONE: u32 = 1f32.to_bits();
const ALL: u32 = u32::MAX;

pub(crate) fn fold(graph: &mut Graph, inst: Inst) -> Folded {
    let mut bits = [None; 3];
    for (bits, &arg) in bits.iter_mut().zip(inst.args()) {
        *bits = graph.constant_bits(arg);
    }
    if !inst.args().is_empty()
        && bits[..inst.args().len()].iter().all(Option::is_some)
        && let Some(value) = evaluate(graph, inst, bits.map(|bits| bits.unwrap_or(0)))
    {
        return Folded::Value(value);
    }
    let [a, b, c] = inst.args;
    if (inst.op.commutes() || matches!(inst.op, Op::Fma | Op::Fnma)) && bits[0].is_some() && bits[1].is_none() {
        return Folded::Inst(Inst { args: [b, a, c], ..inst });
    }
    match with_constants(graph, inst, bits) {
        Folded::Unchanged => with_definitions(graph, inst),
        folded => folded,
    }
}

fn evaluate(graph: &mut Graph, inst: Inst, bits: [u32; 3]) -> Option<Value> {
    let result = match inst.op {
        op if op.kind() == Kind::Lane => op.evaluate(inst.imm, bits),
        Op::Splat | Op::QuadPick | Op::Permute => bits[0],
        Op::Shuffle if bits[0] == bits[1] => bits[0],
        Op::MaskToBits | Op::BitsToMask if bits[0] == 0 => 0,
        Op::FirstLane => i32::try_from(bits[0]).ok()? as u32,
        op => i32::try_from(eval::scalar(op, inst.imm, (bits[0] as i32).into(), (bits[1] as i32).into())?).ok()? as u32,
    };
    let op = match inst.ty {
        Type::Mask => Op::MaskConst,
        Type::Scalar => Op::ScalarConst,
        _ => Op::Const,
    };
    Some(graph.constant(op, result))
}

fn with_constants(graph: &mut Graph, inst: Inst, bits: [Option<u32>; 3]) -> Folded {
    use Op::*;
    let [a, b, c] = inst.args;
    let rewrite = |op, args: &[Value]| Folded::Inst(Inst::new(op, args, 0));
    match (inst.op, bits) {
        (IAdd | ISub | Or | Xor | Shl | ShrU | ShrS | UMax | FSub | MaskOr | MaskXor, [_, Some(0), _])
        | (SAdd | SSub | SOr, [_, Some(0), _])
        | (And | MaskAnd | UMin, [_, Some(ALL), _])
        | (IMul | SMul, [_, Some(1), _])
        | (FMul | FDiv, [_, Some(ONE), _]) => Folded::Value(a),
        (IMul | And | MaskAnd | MaskAndNot | UMin | SMul | SAnd, [_, Some(0), _])
        | (Or | MaskOr, [_, Some(ALL), _])
        | (MaskAndNot, [Some(0), _, _])
        | (Select, [Some(ALL), _, _]) => Folded::Value(b),
        (Select, [Some(0), _, _]) => Folded::Value(c),
        (SShl | SShr, _) if inst.imm == 0 => Folded::Value(a),
        (MaskAndNot, [Some(ALL), _, _]) => Folded::Value(graph.constant(MaskConst, 0)),
        (MaskAndNot, [_, Some(ALL), _]) => rewrite(MaskXor, &[a, b]),
        (Fma, [_, Some(ONE), _]) => rewrite(FAdd, &[a, c]),
        (Fnma, [_, Some(ONE), _]) => rewrite(FSub, &[c, a]),
        (IMul, [_, Some(factor), _]) if factor.is_power_of_two() => {
            rewrite(Shl, &[a, graph.constant(Const, factor.trailing_zeros())])
        }
        (SMul, [_, Some(factor @ ..=0x4000_0000), _]) if factor.is_power_of_two() => {
            Folded::Inst(Inst::new(SShl, &[a], factor.trailing_zeros()))
        }
        (FDiv, [_, Some(divisor), _]) if divisor << 9 == 0 && f32::from_bits(divisor).recip().is_normal() => {
            rewrite(FMul, &[a, graph.constant(Const, f32::from_bits(divisor).recip().to_bits())])
        }
        (Gather, [_, Some(offset), _]) if offset < 1 << 30 => {
            Folded::Inst(Inst::new(ReadSplat, &[a], inst.imm.wrapping_add(offset)))
        }
        (ReadTable, [_, Some(index), _]) => Folded::Inst(Inst::new(ReadSplat, &[a], inst.imm + index % 16 * 4)),
        _ => Folded::Unchanged,
    }
}

fn with_definitions(graph: &mut Graph, inst: Inst) -> Folded {
    use Op::*;
    let [a, b, c] = inst.args;
    let Some(first) = inst.args().first().map(|&a| graph[a]) else { return Folded::Unchanged };
    let rewrite = |op, args: &[Value]| Folded::Inst(Inst::new(op, args, 0));
    let negated = |value: Value| {
        let def = graph[value];
        (def.op == MaskXor && graph.constant_bits(def.args[1]) == Some(ALL)).then_some(def.args[0])
    };
    let is_true = |value| graph.constant_bits(value) == Some(ALL);
    match inst.op {
        And | Or | MaskAnd | MaskOr | IMin | IMax | UMin | UMax | FMin | FMax if a == b => Folded::Value(a),
        Select if b == c => Folded::Value(b),
        Select if negated(a).is_some() => rewrite(Select, &[graph[a].args[0], c, b]),
        Select if graph[b].op == Select && graph[b].args[0] == a => rewrite(Select, &[a, graph[b].args[1], c]),
        Select if graph[c].op == Select && graph[c].args[0] == a => rewrite(Select, &[a, b, graph[c].args[2]]),
        MaskAnd if negated(a).is_some() => rewrite(MaskAndNot, &[graph[a].args[0], b]),
        MaskAnd if negated(b).is_some() => rewrite(MaskAndNot, &[graph[b].args[0], a]),
        MaskAndNot if negated(a).is_some() => rewrite(MaskAnd, &[graph[a].args[0], b]),
        MaskXor if is_true(b) => match (negated(a), first.op) {
            (Some(plain), _) => Folded::Value(plain),
            (_, SEq) => rewrite(SNe, first.args()),
            (_, SNe) => rewrite(SEq, first.args()),
            (_, SLt) => rewrite(SGe, first.args()),
            (_, SGe) => rewrite(SLt, first.args()),
            _ => Folded::Unchanged,
        },
        // A boolean that went into a word and comes back out.
        IEq if first.op == Select && graph.constant_bits(b) == Some(0) && first.args[2] == b => {
            match graph.constant_bits(first.args[1]) {
                Some(1..) => rewrite(MaskXor, &[first.args[0], graph.constant(MaskConst, ALL)]),
                _ => Folded::Unchanged,
            }
        }
        PairFirst | PairSecond if first.op == PairLow && graph[b] == (Inst { op: PairHigh, ..first }) => {
            Folded::Value(first.args[usize::from(inst.op == PairSecond)])
        }
        ReadSplat | ReadLanes | Read8 | Read16 | Read32 | Read64 | Gather if first.op == SAdd => {
            match graph.constant_bits(first.args[1]) {
                Some(offset) => {
                    Folded::Inst(Inst { args: [first.args[0], b, c], imm: inst.imm.wrapping_add(offset), ..inst })
                }
                None => Folded::Unchanged,
            }
        }
        SAdd if graph[b].op == SShl && graph[b].imm <= 3 && first.op != ScalarConst => {
            Folded::Inst(Inst::new(SAddShifted, &[a, graph[b].args[0]], graph[b].imm))
        }
        MaskToBits if first.op == BitsToMask => Folded::Value(first.args[0]),
        Splat if first.op == Read32 => Folded::Inst(Inst::new(ReadSplat, first.args(), first.imm)),
        FirstLane if first.op == ReadSplat => Folded::Inst(Inst::new(Read32, first.args(), first.imm)),
        _ => Folded::Unchanged,
    }
}
