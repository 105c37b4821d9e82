//! The parts of a variable, as reflection lists them (GL 4.6 §7.3.1.1).

use tilegl_system::room;

use crate::decoration::Decoration;
use crate::language::Stage;
use crate::tree::Variable;
use crate::types::Type;

/// Whether it is of a basic type, or an array of one.
pub fn is_leaf(ty: &Type) -> bool {
    !matches!(ty.element(), Type::Struct(_) | Type::Array(..))
}

/// Visits each leaf, in the order of their words.
pub fn flatten(name: &str, ty: &Type, visit: &mut dyn FnMut(&str, &Type)) {
    match ty {
        Type::Struct(fields) => {
            fields.members.iter().for_each(|it| flatten(&format!("{name}.{}", it.name), &it.ty, visit))
        }
        Type::Array(element, len) if !is_leaf(ty) => {
            (0..*len).for_each(|index| flatten(&format!("{name}[{index}]"), element, visit));
        }
        _ => {
            room::check();
            visit(name, ty)
        }
    }
}

/// The subscripts of one of an array's innermost elements, such as `[1][0]`.
pub fn subscripts(ty: &Type, instance: u32) -> String {
    let Type::Array(element, _) = ty else { return String::new() };
    let each = element.instances();
    format!("[{}]{}", instance / each, subscripts(element, instance % each))
}

/// An input or output that is not a block, or one member of one block.
pub struct Part<'v> {
    pub name: &'v str,
    pub ty: &'v Type,
    /// With the location that it has from its block, if it has none of its own.
    pub decoration: Decoration,
    /// Which block of an array, and which member.
    pub member: Option<(u32, usize)>,
    /// Its first among those of one vertex.
    pub word: u32,
}

pub fn parts(variable: &Variable, stage: Stage) -> Vec<Part<'_>> {
    let ty = variable.carried(stage);
    let Some(block) = ty.as_block() else {
        return vec![Part { name: &variable.name, ty, decoration: variable.decoration, member: None, word: 0 }];
    };
    room::require(ty.instances() as usize * block.members.len() * size_of::<Part>());
    let members = (0..ty.instances()).flat_map(|instance| (0..block.members.len()).map(move |index| (instance, index)));
    let place = |(next, word): &mut (Option<u32>, u32), (instance, index): (u32, usize)| {
        let member = &block.members[index];
        let decoration = Decoration { location: member.decoration.location.or(*next), ..member.decoration };
        let part =
            Part { name: &member.name, ty: &member.ty, decoration, member: Some((instance, index)), word: *word };
        (*next, *word) = (decoration.location.map(|first| first + member.ty.locations()), *word + member.ty.words());
        Some(part)
    };
    members.scan((variable.decoration.location, 0), place).collect()
}
