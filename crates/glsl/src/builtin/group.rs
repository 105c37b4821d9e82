//! Votes and ballots: what the invocations of a small group can learn of one another.

use tilegl_interface::{Ask, GROUP_SIZE, System};
use tilegl_shader::{Bool, Builder, Int};

use super::functions::Groups;
use crate::eval::Words;
use crate::language::feature::{BALLOT, VOTES, VOTES_ARB, VOTES_EXT};
use crate::types::{Base, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroupFunction {
    Any,
    All,
    AllEqual,
    Ballot,
    Read,
    ReadFirst,
}

/// A variable of ARB_shader_ballot.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum GroupValue {
    Size,
    Invocation,
    /// A bit for each of the invocations before this one, for itself, and for those after it.
    Mask([bool; 3]),
}

pub fn function(name: &str) -> Option<(Groups, GroupFunction)> {
    let (stem, votes): (_, Groups) = match name.split_at(name.len().saturating_sub(3)) {
        ("ballot", "ARB") => return Some((&[(BALLOT, "w:b")], GroupFunction::Ballot)),
        ("readInvocation", "ARB") => return Some((&[(BALLOT, "F:F,u I:I,u U:U,u")], GroupFunction::Read)),
        ("readFirstInvocation", "ARB") => return Some((&[(BALLOT, "F:F I:I U:U")], GroupFunction::ReadFirst)),
        (stem, "ARB") => (stem, &[(VOTES_ARB, "b:b")]),
        (stem, "EXT") => (stem, &[(VOTES_EXT, "b:b")]),
        _ => (name, &[(VOTES, "b:b")]),
    };
    match stem {
        "anyInvocation" => Some((votes, GroupFunction::Any)),
        "allInvocations" => Some((votes, GroupFunction::All)),
        "allInvocationsEqual" => Some((votes, GroupFunction::AllEqual)),
        _ => None,
    }
}

impl GroupFunction {
    pub fn build<'b>(self, b: &'b Builder, value: &[Int<'b>], invocation: Option<Int<'b>>) -> Words<'b> {
        let (holds, own) = (value[0].ne(0), || b.system(System::GroupInvocation));
        let any = |holds: Bool<'b>| b.any_invocation(holds.to_int()).ne(0);
        let ballot = |holds: Bool<'b>| b.any_invocation(holds.to_int() << own());
        let read =
            |is_source: Bool<'b>| value.iter().map(|&word| b.any_invocation(is_source.select(word, 0))).collect();
        let outcome = match self {
            GroupFunction::Any => any(holds),
            GroupFunction::All => !any(!holds),
            GroupFunction::AllEqual => !(any(holds) & any(!holds)),
            GroupFunction::Ballot => return [ballot(holds), b.int(0)][..].into(),
            GroupFunction::Read => return read(own().eq(invocation.unwrap_or(b.int(0)))),
            GroupFunction::ReadFirst => return read((ballot(b.bool(true)) & ((b.int(1) << own()) - 1)).eq(0)),
        };
        [outcome.to_int()][..].into()
    }
}

impl GroupValue {
    pub fn named(name: &str) -> Option<GroupValue> {
        Some(match name.strip_prefix("gl_SubGroup")?.strip_suffix("ARB")? {
            "Size" => GroupValue::Size,
            "Invocation" => GroupValue::Invocation,
            "LtMask" => GroupValue::Mask([true, false, false]),
            "LeMask" => GroupValue::Mask([true, true, false]),
            "EqMask" => GroupValue::Mask([false, true, false]),
            "GeMask" => GroupValue::Mask([false, true, true]),
            "GtMask" => GroupValue::Mask([false, false, true]),
            _ => return None,
        })
    }

    pub fn ty(self) -> Type {
        if matches!(self, GroupValue::Mask(_)) { Type::vector(Base::Uint64, 1) } else { Type::UINT }
    }

    pub fn word(self, b: &Builder, word: u32) -> Int<'_> {
        match self {
            GroupValue::Size => b.uint(GROUP_SIZE),
            GroupValue::Invocation => b.system(System::GroupInvocation),
            GroupValue::Mask(_) if word > 0 => b.int(0),
            GroupValue::Mask(wanted) => {
                let own = b.int(1) << b.system(System::GroupInvocation);
                let parts = [own - 1, own, b.uint(1 << GROUP_SIZE) - (own << 1)];
                parts
                    .into_iter()
                    .zip(wanted)
                    .filter(|(_, is_wanted)| *is_wanted)
                    .fold(b.int(0), |mask, (part, _)| mask | part)
            }
        }
    }
}
