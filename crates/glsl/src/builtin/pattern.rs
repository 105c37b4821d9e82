//! A short notation for the signatures of built-in functions, such as `F:F,f,&I`.
//!
//! The result comes before the colon, and `&` marks an `out` parameter. The letters `f`, `d`, `i`, `u` and `b` are the
//! scalar types, `l` and `w` are the signed and unsigned ones of 64 bits, and `v` is void. A digit after one makes a
//! vector. A capital is a scalar or vector of the size that the call uses, and `+` after it rules scalars out. Matrices
//! are a capital and `m` for the shape that the call uses, `t` for its transpose, or `s` if it must be square. `c` and
//! `r` are that shape's column and row.

use crate::tree::{Direction, Parameter, Signature};
use crate::types::{Base, Numeric, Type};

pub fn instantiate(pattern: &str, arguments: &[&Type]) -> Option<Signature> {
    let (result, parameters) = pattern.split_once(':')?;
    let codes = || parameters.split_terminator(',');
    if codes().count() != arguments.len() {
        return None;
    }
    let (mut rows, mut columns) = (None, 1);
    for (code, argument) in codes().zip(arguments) {
        let argument = argument.as_numeric()?;
        match code.as_bytes() {
            [b'A'..=b'Z', b'r'] => columns = argument.rows,
            [b'A'..=b'Z', ..] if rows.is_none() => (rows, columns) = (Some(argument.rows), argument.columns),
            _ => {}
        }
    }
    let resolve = |code: &str| resolve(code.trim_start_matches('&').as_bytes(), rows.unwrap_or(1), columns);
    let parameter = |code: &str| {
        let direction = if code.starts_with('&') { Direction::Out } else { Direction::In };
        Some(Parameter::new(resolve(code)?, direction))
    };
    Some(Signature { parameters: codes().map(parameter).collect::<Option<_>>()?, result: resolve(result)? })
}

fn resolve(code: &[u8], rows: u8, columns: u8) -> Option<Type> {
    let base = match code[0].to_ascii_lowercase() {
        b'f' => Base::Float,
        b'd' => Base::Double,
        b'i' => Base::Int,
        b'u' => Base::Uint,
        b'b' => Base::Bool,
        b'l' => Base::Int64,
        b'w' => Base::Uint64,
        _ => return Some(Type::Void),
    };
    let is_matrix = rows > 1 && columns > 1;
    let (rows, columns) = match *code {
        [b'a'..=b'z'] => (1, 1),
        [_, digit @ b'2'..=b'4'] => (digit - b'0', 1),
        [_] | [_, b'c'] => (rows, 1),
        [_, b'+'] if rows > 1 => (rows, 1),
        [_, b'r'] => (columns, 1),
        [_, b'm'] if is_matrix => (rows, columns),
        [_, b't'] if is_matrix => (columns, rows),
        [_, b's'] if is_matrix && rows == columns => (rows, columns),
        _ => return None,
    };
    Some(Numeric { base, rows, columns }.into())
}
