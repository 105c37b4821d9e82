//! The extended instructions of GLSL.std.450.

use std::rc::Rc;

use spirv::GlslStd450Op as Op;

use crate::module::{Id, known};
use crate::operation::{AS_GIVEN, SIGNED, UNSIGNED, cast, fill};
use crate::translator::Translator;
use crate::types::{Scalar, Type};
use crate::{Result, refuse};

/// What its operands are converted to, and the function that it calls.
fn function(op: Op) -> (Option<Scalar>, String) {
    let (sign, name) = match op {
        Op::FAbs => (AS_GIVEN, "abs"),
        Op::FSign => (AS_GIVEN, "sign"),
        Op::FMin | Op::NMin => (AS_GIVEN, "min"),
        Op::FMax | Op::NMax => (AS_GIVEN, "max"),
        Op::FClamp => (AS_GIVEN, "clamp"),
        Op::FMix => (AS_GIVEN, "mix"),
        Op::Atan2 => (AS_GIVEN, "atan"),
        Op::InverseSqrt => (AS_GIVEN, "inversesqrt"),
        Op::MatrixInverse => (AS_GIVEN, "inverse"),
        Op::SmoothStep => (AS_GIVEN, "smoothstep"),
        Op::FaceForward => (AS_GIVEN, "faceforward"),
        Op::SAbs => (SIGNED, "abs"),
        Op::SSign => (SIGNED, "sign"),
        Op::SMin => (SIGNED, "min"),
        Op::SMax => (SIGNED, "max"),
        Op::SClamp => (SIGNED, "clamp"),
        Op::FindSMsb => (SIGNED, "findMSB"),
        Op::UMin => (UNSIGNED, "min"),
        Op::UMax => (UNSIGNED, "max"),
        Op::UClamp => (UNSIGNED, "clamp"),
        Op::FindUMsb => (UNSIGNED, "findMSB"),
        Op::FindILsb => (UNSIGNED, "findLSB"),
        // The rest differ from the built-in function only in their capital.
        _ => {
            let mut name = format!("{op:?}");
            name[..1].make_ascii_lowercase();
            let takes_words = name.starts_with("unpack") && op != Op::UnpackDouble2x32 || op == Op::PackDouble2x32;
            return (if takes_words { UNSIGNED } else { AS_GIVEN }, name);
        }
    };
    (sign, name.to_owned())
}

impl Translator<'_> {
    pub fn extended(&mut self, id: Id, ty: &Rc<Type>, number: u32, ids: &[Id]) -> Result<()> {
        let (op, operands) = (known("extended instruction", Op::from_u32, number)?, self.all_values(ids)?);
        let (sign, name) = function(op);
        let pattern = match (op, &operands[..]) {
            (Op::ModfStruct, _) => return self.pair(id, ty, "$.m0 = modf(#, $.m1);", ids),
            (Op::FrexpStruct, _) => return self.pair(id, ty, "$.m0 = frexp(#, $.m1);", ids),
            (Op::NClamp, _) => "min(max($0, $1), $2)".to_owned(),
            (Op::Ldexp | Op::InterpolateAtSample, [_, integer]) => {
                format!("{name}($0, {})", cast(integer, Scalar::Int))
            }
            (_, [_]) => format!("{name}($0)"),
            (_, [_, _]) => format!("{name}($0, $1)"),
            (_, [_, _, _]) => format!("{name}($0, $1, $2)"),
            _ => refuse!("{op:?} has the wrong number of operands"),
        };
        self.assign(id, ty, &fill(ty, sign, &pattern, &operands)?)
    }
}
