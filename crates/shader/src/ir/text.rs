//! The text form: one instruction a line, as `%3 = FAdd %1 %2` or `%4 = Const #3f800000`.

use std::collections::HashMap;
use std::fmt;
use std::str::FromStr;

use super::{Function, Inst, Op, Value};

impl fmt::Display for Inst {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{:?}", self.op)?;
        self.args().iter().try_for_each(|arg| write!(out, " %{}", arg.0))?;
        if self.imm != 0 { write!(out, " #{:x}", self.imm) } else { Ok(()) }
    }
}

impl fmt::Display for Function {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if !self.data.is_empty() {
            write!(out, "data")?;
            self.data.iter().try_for_each(|word| write!(out, " #{word:x}"))?;
            writeln!(out)?;
        }
        let mut depth = 0usize;
        for (index, inst) in self.insts.iter().enumerate() {
            depth = depth.saturating_sub(matches!(inst.op, Op::Else | Op::End).into());
            write!(out, "{:indent$}%{index} = {inst}", "", indent = depth * 2)?;
            if inst.op == Op::Request {
                write!(out, " ; {:?}", self.requests[inst.imm as usize])?;
            }
            writeln!(out)?;
            depth += usize::from(matches!(inst.op, Op::If | Op::Else | Op::Loop | Op::Block));
        }
        Ok(())
    }
}

#[derive(Debug, PartialEq, Eq)]
pub struct ParseError {
    pub line: usize,
    pub message: String,
}

/// Reads routines, which have no requests. Any word may follow `%`, and `;` starts a comment.
impl FromStr for Function {
    type Err = ParseError;

    fn from_str(text: &str) -> Result<Function, ParseError> {
        let mut function = Function::default();
        let mut names = HashMap::new();
        for (index, line) in text.lines().enumerate() {
            let words: Vec<&str> = line.split(';').next().unwrap_or("").split_whitespace().collect();
            parse_line(&words, &mut function, &mut names).map_err(|message| ParseError { line: index + 1, message })?;
        }
        Ok(function)
    }
}

fn parse_line<'t>(
    words: &[&'t str],
    function: &mut Function,
    names: &mut HashMap<&'t str, Value>,
) -> Result<(), String> {
    let number = |word: &str| {
        word.strip_prefix('#').and_then(|hex| u32::from_str_radix(hex, 16).ok()).ok_or(format!("bad number `{word}`"))
    };
    let (name, op, rest) = match words {
        [] => return Ok(()),
        ["data", data @ ..] => {
            return data.iter().try_for_each(|word| number(word).map(|word| function.data.push(word)));
        }
        [name, "=", op, rest @ ..] => (Some(*name), op, rest),
        [op, rest @ ..] => (None, op, rest),
    };
    let op = *Op::ALL.iter().find(|known| format!("{known:?}") == *op).ok_or(format!("unknown operation `{op}`"))?;
    let (args, imm) = rest.split_at_checked(op.operands().len()).ok_or(format!("too few operands for {op:?}"))?;
    let args: Vec<Value> = args
        .iter()
        .map(|arg| names.get(arg).copied().ok_or(format!("unknown value `{arg}`")))
        .collect::<Result<_, _>>()?;
    let mut inst = Inst::new(op, &args, imm.first().map_or(Ok(0), |word| number(word))?);
    if matches!(op, Op::Declare | Op::Get) {
        inst.ty = function.insts[args[0].index()].ty;
    }
    names.extend(name.map(|name| (name, Value(function.insts.len() as u32))));
    function.insts.push(inst);
    Ok(())
}
