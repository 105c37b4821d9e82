//! Every built-in function but those on textures: its signatures, in the notation of [`super::pattern`], and its code.

use std::f32::consts::{FRAC_PI_2, PI};

use tilegl_interface::Scope;

use super::{Implementation, Intrinsic, bits, group, math};
use crate::eval::Evaluator::{Each, EachPair, Whole};
use crate::eval::Num;
use crate::language::feature::{
    ALWAYS, BIT_CASTS, BIT_FUNCTIONS, CLOCK, COMPUTE, DEMOTE, DERIVATIVE_CONTROL, DERIVATIVES, DETERMINANT, DOUBLES,
    GPU_SHADER5, INTEGER_MIX, INTEGERS, INVERSE, LATE_PACKING, LONGS, MATRIX_FUNCTIONS, MEMORY_BARRIER, NOISE, PACKING,
    SAMPLE_INTERPOLATION, SHADER4, STREAMS, TESSELLATION, TRINARY_EXTREMES, UNORM_PAIR_PACKING, UNSIGNED,
};
use crate::language::{Feature, Language, Stage};
use crate::types::Base;

pub type Groups = &'static [(Feature, &'static str)];

const FLOAT_UNARY: Groups = &[(ALWAYS, "F:F")];
const HYPERBOLIC: Groups = &[(INTEGERS, "F:F")];
const REAL_UNARY: Groups = &[(ALWAYS, "F:F"), (DOUBLES, "D:D")];
const ROUNDING: Groups = &[(INTEGERS, "F:F"), (DOUBLES, "D:D")];
const SIGNED_UNARY: Groups = &[(ALWAYS, "F:F"), (UNSIGNED, "I:I"), (DOUBLES, "D:D"), (LONGS, "L:L")];
const CLASSIFY: Groups = &[(INTEGERS, "B:F"), (DOUBLES, "B:D")];
const EXTREME: Groups = &[
    (ALWAYS, "F:F,F F:F+,f"),
    (UNSIGNED, "I:I,I I:I+,i U:U,U U:U+,u"),
    (LONGS, "L:L,L L:L+,l W:W,W W:W+,w"),
    (DOUBLES, "D:D,D D:D+,d"),
];
const TRINARY: Groups = &[(TRINARY_EXTREMES, "F:F,F,F I:I,I,I U:U,U,U")];
const MEASURE: Groups = &[(ALWAYS, "f:F,F"), (DOUBLES, "d:D,D")];
const ORDERING: Groups =
    &[(ALWAYS, "B:F+,F B:I+,I"), (UNSIGNED, "B:U+,U"), (LONGS, "B:L+,L B:W+,W"), (DOUBLES, "B:D+,D")];
const EQUALITY: Groups =
    &[(ALWAYS, "B:F+,F B:I+,I B:B+,B"), (UNSIGNED, "B:U+,U"), (LONGS, "B:L+,L B:W+,W"), (DOUBLES, "B:D+,D")];
const BIT_SEARCH: Groups = &[(BIT_FUNCTIONS, "I:I I:U")];
const WITH_CARRY: Groups = &[(BIT_FUNCTIONS, "U:U,U,&U")];

pub fn describe(language: &Language, name: &str) -> Option<(Groups, Implementation)> {
    let pure = || angles_and_powers(name).or_else(|| common(name)).or_else(|| vectors(name)).or_else(|| bitwise(name));
    let pure = pure().or_else(|| derivatives(name).filter(|_| language.stage == Stage::Fragment));
    pure.map(|(groups, evaluator)| (groups, Implementation::Pure(evaluator))).or_else(|| special(language, name))
}

type Pure = Option<(Groups, crate::eval::Evaluator)>;

fn angles_and_powers(name: &str) -> Pure {
    Some(match name {
        "radians" => (FLOAT_UNARY, Each(|a| (a[0].float() * (PI / 180.0)).into())),
        "degrees" => (FLOAT_UNARY, Each(|a| (a[0].float() * (180.0 / PI)).into())),
        "sin" => (FLOAT_UNARY, Each(|a| a[0].float().sin().into())),
        "cos" => (FLOAT_UNARY, Each(|a| a[0].float().cos().into())),
        "tan" => (FLOAT_UNARY, Each(|a| (a[0].float().sin() / a[0].float().cos()).into())),
        "asin" => (FLOAT_UNARY, Each(|a| math::asin(a[0].float()).into())),
        "acos" => (FLOAT_UNARY, Each(|a| (FRAC_PI_2 - math::asin(a[0].float())).into())),
        "atan" => (
            &[(ALWAYS, "F:F F:F,F")],
            Each(|a| a[0].float().atan2(a.get(1).unwrap_or(&a[0].literal(1)).float()).into()),
        ),
        "sinh" => (HYPERBOLIC, Each(|a| math::sinh(a[0].float()).into())),
        "cosh" => (HYPERBOLIC, Each(|a| math::cosh(a[0].float()).into())),
        "tanh" => (HYPERBOLIC, Each(|a| math::tanh(a[0].float()).into())),
        "asinh" => (HYPERBOLIC, Each(|a| math::asinh(a[0].float()).into())),
        "acosh" => (HYPERBOLIC, Each(|a| math::acosh(a[0].float()).into())),
        "atanh" => (HYPERBOLIC, Each(|a| math::atanh(a[0].float()).into())),
        "pow" => (&[(ALWAYS, "F:F,F")], Each(|a| a[0].float().pow(a[1].float()).into())),
        "exp" => (FLOAT_UNARY, Each(|a| a[0].float().exp().into())),
        "log" => (FLOAT_UNARY, Each(|a| a[0].float().ln().into())),
        "exp2" => (FLOAT_UNARY, Each(|a| a[0].float().exp2().into())),
        "log2" => (FLOAT_UNARY, Each(|a| a[0].float().log2().into())),
        "sqrt" => (REAL_UNARY, Each(|a| a[0].sqrt())),
        "inversesqrt" => (REAL_UNARY, Each(|a| a[0].inverse_sqrt())),
        _ => return None,
    })
}

fn common(name: &str) -> Pure {
    Some(match name {
        "abs" => (SIGNED_UNARY, Each(|a| a[0].abs())),
        "sign" => (SIGNED_UNARY, Each(|a| math::sign(a[0]))),
        "floor" => (REAL_UNARY, Each(|a| a[0].floor())),
        "ceil" => (REAL_UNARY, Each(|a| a[0].ceil())),
        "fract" => (REAL_UNARY, Each(|a| a[0] - a[0].floor())),
        "trunc" => (ROUNDING, Each(|a| a[0].trunc())),
        "truncate" => (&[(SHADER4, "F:F")], Each(|a| a[0].trunc())),
        "round" => (&[(UNSIGNED, "F:F"), (DOUBLES, "D:D")], Each(|a| a[0].round_even())),
        "roundEven" => (ROUNDING, Each(|a| a[0].round_even())),
        "mod" => {
            (&[(ALWAYS, "F:F,F F:F+,f"), (DOUBLES, "D:D,D D:D+,d")], Each(|a| a[0] - a[1] * (a[0] / a[1]).floor()))
        }
        "modf" => (&[(INTEGERS, "F:F,&F"), (DOUBLES, "D:D,&D")], EachPair(|a| [a[0] - a[0].trunc(), a[0].trunc()])),
        "min" => (EXTREME, Each(|a| math::extreme(a[0], a[1], Num::min))),
        "max" => (EXTREME, Each(|a| math::extreme(a[0], a[1], Num::max))),
        "min3" => (TRINARY, Each(|a| math::extreme(math::extreme(a[0], a[1], Num::min), a[2], Num::min))),
        "max3" => (TRINARY, Each(|a| math::extreme(math::extreme(a[0], a[1], Num::max), a[2], Num::max))),
        "mid3" => (TRINARY, Each(|a| a[0].min(a[1]).max(a[0].max(a[1]).min(a[2])))),
        "clamp" => (
            &[
                (ALWAYS, "F:F,F,F F:F+,f,f"),
                (UNSIGNED, "I:I,I,I I:I+,i,i U:U,U,U U:U+,u,u"),
                (LONGS, "L:L,L,L L:L+,l,l W:W,W,W W:W+,w,w"),
                (DOUBLES, "D:D,D,D D:D+,d,d"),
            ],
            Each(|a| a[0].max(a[1]).min(a[2])),
        ),
        "mix" => (
            &[
                (ALWAYS, "F:F,F,F F:F+,F,f"),
                (INTEGERS, "F:F,F,B"),
                (DOUBLES, "D:D,D,D D:D+,D,d D:D,D,B"),
                (INTEGER_MIX, "I:I,I,B U:U,U,B B:B,B,B"),
                (LONGS, "L:L,L,B W:W,W,B"),
            ],
            Each(|a| math::mix(a[0], a[1], a[2])),
        ),
        "step" => (
            &[(ALWAYS, "F:F,F F:f,F+"), (DOUBLES, "D:D,D D:d,D+")],
            Each(|a| Num::select(a[1].lt(a[0]), a[0].literal(0), a[0].literal(1))),
        ),
        "smoothstep" => (
            &[(ALWAYS, "F:F,F,F F:f,f,F+"), (DOUBLES, "D:D,D,D D:d,d,D+")],
            Each(|a| math::smoothstep(a[0], a[1], a[2])),
        ),
        "isnan" => (CLASSIFY, Each(|a| (!a[0].equals(a[0])).into())),
        "isinf" => (CLASSIFY, Each(|a| a[0].abs().equals(a[0].literal(1) / a[0].literal(0)).into())),
        "fma" => (&[(GPU_SHADER5, "F:F,F,F"), (DOUBLES, "D:D,D,D")], Each(|a| a[0].fma(a[1], a[2]))),
        "frexp" => (&[(BIT_FUNCTIONS, "F:F,&I"), (DOUBLES, "D:D,&I")], EachPair(|a| bits::frexp(a[0]))),
        "ldexp" => (&[(BIT_FUNCTIONS, "F:F,I"), (DOUBLES, "D:D,I")], Each(|a| bits::ldexp(a[0], a[1].low))),
        _ => return None,
    })
}

fn vectors(name: &str) -> Pure {
    Some(match name {
        "length" => (&[(ALWAYS, "f:F"), (DOUBLES, "d:D")], Whole(|a| vec![math::length(&a[0].items)])),
        "distance" => (MEASURE, Whole(math::distance)),
        "dot" => (MEASURE, Whole(|a| vec![a[0].dot(&a[1])])),
        "cross" => (&[(ALWAYS, "f3:f3,f3"), (DOUBLES, "d3:d3,d3")], Whole(math::cross)),
        "normalize" => (REAL_UNARY, Whole(math::normalize)),
        "faceforward" => (&[(ALWAYS, "F:F,F,F"), (DOUBLES, "D:D,D,D")], Whole(math::face_forward)),
        "reflect" => (&[(ALWAYS, "F:F,F"), (DOUBLES, "D:D,D")], Whole(math::reflect)),
        "refract" => (&[(ALWAYS, "F:F,F,f"), (DOUBLES, "D:D,D,d")], Whole(math::refract)),
        "matrixCompMult" => (&[(ALWAYS, "Fm:Fm,Fm"), (DOUBLES, "Dm:Dm,Dm")], Each(|a| a[0] * a[1])),
        "outerProduct" => (&[(MATRIX_FUNCTIONS, "Fm:Fc,Fr"), (DOUBLES, "Dm:Dc,Dr")], Whole(math::outer_product)),
        "transpose" => (&[(MATRIX_FUNCTIONS, "Ft:Fm"), (DOUBLES, "Dt:Dm")], Whole(math::transpose)),
        "determinant" => (&[(DETERMINANT, "f:Fs"), (DOUBLES, "d:Ds")], Whole(|a| vec![math::determinant(&a[0])])),
        "inverse" => (&[(INVERSE, "Fs:Fs"), (DOUBLES, "Ds:Ds")], Whole(math::inverse)),
        "lessThan" => (ORDERING, Each(|a| a[0].lt(a[1]).into())),
        "lessThanEqual" => (ORDERING, Each(|a| a[0].le(a[1]).into())),
        "greaterThan" => (ORDERING, Each(|a| a[1].lt(a[0]).into())),
        "greaterThanEqual" => (ORDERING, Each(|a| a[1].le(a[0]).into())),
        "equal" => (EQUALITY, Each(|a| a[0].equals(a[1]).into())),
        "notEqual" => (EQUALITY, Each(|a| (!a[0].equals(a[1])).into())),
        "any" => (&[(ALWAYS, "b:B+")], Whole(|a| math::combine(&a[0], |x, y| x | y))),
        "all" => (&[(ALWAYS, "b:B+")], Whole(|a| math::combine(&a[0], |x, y| x & y))),
        "not" => (&[(ALWAYS, "B:B+")], Each(|a| (!a[0].truth()).into())),
        _ => return None,
    })
}

fn bitwise(name: &str) -> Pure {
    Some(match name {
        "floatBitsToInt" => (&[(BIT_CASTS, "I:F")], Each(|a| a[0])),
        "floatBitsToUint" => (&[(BIT_CASTS, "U:F")], Each(|a| a[0])),
        "intBitsToFloat" => (&[(BIT_CASTS, "F:I")], Each(|a| a[0])),
        "uintBitsToFloat" => (&[(BIT_CASTS, "F:U")], Each(|a| a[0])),
        "packDouble2x32" => (&[(DOUBLES, "d:u2")], Whole(|a| a[0].items.clone())),
        "unpackDouble2x32" => (&[(DOUBLES, "u2:d")], Each(|a| a[0])),
        "packInt2x32" => (&[(LONGS, "l:i2")], Each(|a| a[0])),
        "packUint2x32" => (&[(LONGS, "w:u2")], Each(|a| a[0])),
        "unpackInt2x32" => (&[(LONGS, "i2:l")], Each(|a| a[0])),
        "unpackUint2x32" => (&[(LONGS, "u2:w")], Each(|a| a[0])),
        "doubleBitsToInt64" => (&[(LONGS, "L:D")], Each(|a| a[0])),
        "doubleBitsToUint64" => (&[(LONGS, "W:D")], Each(|a| a[0])),
        "int64BitsToDouble" => (&[(LONGS, "D:L")], Each(|a| a[0])),
        "uint64BitsToDouble" => (&[(LONGS, "D:W")], Each(|a| a[0])),
        "packUnorm2x16" => (&[(UNORM_PAIR_PACKING, "u:f2")], Whole(|a| bits::pack_normalized(&a[0], false))),
        "packSnorm2x16" => (&[(LATE_PACKING, "u:f2")], Whole(|a| bits::pack_normalized(&a[0], true))),
        "packUnorm4x8" => (&[(PACKING, "u:f4")], Whole(|a| bits::pack_normalized(&a[0], false))),
        "packSnorm4x8" => (&[(PACKING, "u:f4")], Whole(|a| bits::pack_normalized(&a[0], true))),
        "unpackUnorm2x16" => (&[(UNORM_PAIR_PACKING, "f2:u")], Whole(|a| bits::unpack_normalized(&a[0], 16, false))),
        "unpackSnorm2x16" => (&[(LATE_PACKING, "f2:u")], Whole(|a| bits::unpack_normalized(&a[0], 16, true))),
        "unpackUnorm4x8" => (&[(PACKING, "f4:u")], Whole(|a| bits::unpack_normalized(&a[0], 8, false))),
        "unpackSnorm4x8" => (&[(PACKING, "f4:u")], Whole(|a| bits::unpack_normalized(&a[0], 8, true))),
        "packHalf2x16" => (&[(LATE_PACKING, "u:f2")], Whole(bits::pack_halves)),
        "unpackHalf2x16" => (&[(LATE_PACKING, "f2:u")], Whole(bits::unpack_halves)),
        "uaddCarry" => (WITH_CARRY, EachPair(|a| [a[0] + a[1], (a[0] + a[1]).lt(a[0]).into()])),
        "usubBorrow" => (WITH_CARRY, EachPair(|a| [a[0] - a[1], a[0].lt(a[1]).into()])),
        "umulExtended" => {
            (&[(BIT_FUNCTIONS, "v:U,U,&U,&U")], EachPair(|a| [bits::high_product(a[0], a[1]), a[0] * a[1]]))
        }
        "imulExtended" => {
            (&[(BIT_FUNCTIONS, "v:I,I,&I,&I")], EachPair(|a| [bits::high_product(a[0], a[1]), a[0] * a[1]]))
        }
        "bitfieldExtract" => (&[(BIT_FUNCTIONS, "I:I,i,i U:U,i,i")], Each(|a| bits::extract(a[0], a[1].low, a[2].low))),
        "bitfieldInsert" => (&[(BIT_FUNCTIONS, "I:I,I,i,i U:U,U,i,i")], Each(bits::insert)),
        "bitfieldReverse" => (&[(BIT_FUNCTIONS, "I:I U:U")], Each(|a| a[0].with(bits::reverse(a[0].low)))),
        "bitCount" => (BIT_SEARCH, Each(|a| a[0].with(bits::count(a[0].low)))),
        "findLSB" => (BIT_SEARCH, Each(|a| bits::highest(Num::word(Base::Uint, a[0].low & -a[0].low)))),
        "findMSB" => (BIT_SEARCH, Each(|a| bits::highest(a[0]))),
        _ => return None,
    })
}

fn special(language: &Language, name: &str) -> Option<(Groups, Implementation)> {
    use Implementation::{Intrinsic as Stateful, Varying};
    Some(match (name, language.stage) {
        // GLSL 4.40 §8.14 settled that noise is zero.
        ("noise1", _) => (&[(NOISE, "f:F")], Varying(Whole(|a| vec![a[0].items[0].literal(0); 1]))),
        ("noise2", _) => (&[(NOISE, "f2:F")], Varying(Whole(|a| vec![a[0].items[0].literal(0); 2]))),
        ("noise3", _) => (&[(NOISE, "f3:F")], Varying(Whole(|a| vec![a[0].items[0].literal(0); 3]))),
        ("noise4", _) => (&[(NOISE, "f4:F")], Varying(Whole(|a| vec![a[0].items[0].literal(0); 4]))),
        ("interpolateAtCentroid", Stage::Fragment) => {
            (&[(SAMPLE_INTERPOLATION, "F:F")], Stateful(Intrinsic::InterpolateAtCentroid))
        }
        ("interpolateAtSample", Stage::Fragment) => {
            (&[(SAMPLE_INTERPOLATION, "F:F,i")], Stateful(Intrinsic::InterpolateAtSample))
        }
        ("interpolateAtOffset", Stage::Fragment) => {
            (&[(SAMPLE_INTERPOLATION, "F:F,f2")], Stateful(Intrinsic::InterpolateAtOffset))
        }
        ("ftransform", Stage::Vertex) if language.has_fixed_function() => {
            (&[(ALWAYS, "f4:")], Stateful(Intrinsic::Transform))
        }
        ("EmitVertex", Stage::Geometry) => (&[(ALWAYS, "v:")], Stateful(Intrinsic::EmitVertex)),
        ("EndPrimitive", Stage::Geometry) => (&[(ALWAYS, "v:")], Stateful(Intrinsic::EndPrimitive)),
        ("EmitStreamVertex", Stage::Geometry) => (&[(STREAMS, "v:i")], Stateful(Intrinsic::EmitVertex)),
        ("EndStreamPrimitive", Stage::Geometry) => (&[(STREAMS, "v:i")], Stateful(Intrinsic::EndPrimitive)),
        ("barrier", Stage::TessControl) => (&[(TESSELLATION, "v:")], Stateful(Intrinsic::Barrier)),
        ("barrier", Stage::Compute) => (&[(COMPUTE, "v:")], Stateful(Intrinsic::Barrier)),
        ("memoryBarrier", _) => (&[(MEMORY_BARRIER, "v:")], Stateful(Intrinsic::MemoryBarrier(Scope::Device))),
        ("memoryBarrierAtomicCounter" | "memoryBarrierBuffer" | "memoryBarrierImage", _) => {
            (&[(COMPUTE, "v:")], Stateful(Intrinsic::MemoryBarrier(Scope::Device)))
        }
        ("memoryBarrierShared" | "groupMemoryBarrier", Stage::Compute) => {
            (&[(COMPUTE, "v:")], Stateful(Intrinsic::MemoryBarrier(Scope::WorkGroup)))
        }
        ("clock2x32ARB", _) => (&[(CLOCK, "u2:")], Stateful(Intrinsic::Clock)),
        ("clockARB", _) => (&[(CLOCK, "w:")], Stateful(Intrinsic::Clock)),
        ("helperInvocationEXT", Stage::Fragment) => (&[(DEMOTE, "b:")], Stateful(Intrinsic::IsHelper)),
        _ => return group::function(name).map(|(groups, function)| (groups, Stateful(Intrinsic::Group(function)))),
    })
}

fn derivatives(name: &str) -> Pure {
    let evaluator = match name {
        "dFdx" | "dFdxFine" => Each(|a| a[0].float().ddx().into()),
        "dFdy" | "dFdyFine" => Each(|a| a[0].float().ddy().into()),
        "fwidth" | "fwidthFine" => Each(|a| (a[0].float().ddx().abs() + a[0].float().ddy().abs()).into()),
        "dFdxCoarse" => Each(|a| a[0].float().coarse_ddx().into()),
        "dFdyCoarse" => Each(|a| a[0].float().coarse_ddy().into()),
        "fwidthCoarse" => Each(|a| (a[0].float().coarse_ddx().abs() + a[0].float().coarse_ddy().abs()).into()),
        _ => return None,
    };
    let is_plain = matches!(name, "dFdx" | "dFdy" | "fwidth");
    Some((if is_plain { &[(DERIVATIVES, "F:F")] } else { &[(DERIVATIVE_CONTROL, "F:F")] }, evaluator))
}
