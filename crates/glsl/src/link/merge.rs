//! Checking that declarations of one global agree, and combining what each knows.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::builtin::Source;
use crate::decoration::Decoration;
use crate::error::{Linking, Result, ensure, fail};
use crate::tree::{Storage, Variable};
use crate::types::{Member, Struct, Type};

#[derive(Default)]
pub struct Table {
    pub variables: Vec<Variable>,
    /// Blocks are named apart from variables, and apart for each storage.
    positions: FxHashMap<(Option<Storage>, Arc<str>), usize>,
    /// The variable or block behind each name in the global scope.
    owners: FxHashMap<Arc<str>, usize>,
    precisions: Precisions,
}

/// Which precisions two declarations of a variable must agree on.
#[derive(Clone, Copy, Default)]
pub struct Precisions {
    /// Even where it is not used.
    pub of_unused: bool,
    /// Those inside a structure too.
    pub of_members: bool,
}

fn members_agree_on_precision(a: &Type, b: &Type) -> bool {
    let Some((a, b)) = a.innermost().as_struct().zip(b.innermost().as_struct()) else { return true };
    let agree = |(a, b): (&Member, &Member)| {
        a.decoration.precision == b.decoration.precision && members_agree_on_precision(&a.ty, &b.ty)
    };
    a.members.iter().zip(&b.members).all(agree)
}

/// In a block, precision does not count.
fn layout_of(member: &Member) -> Decoration {
    Decoration { precision: None, ..member.decoration }
}

impl Table {
    pub fn new(precisions: Precisions) -> Table {
        Table { precisions, ..Table::default() }
    }

    /// Gives the position of the merged variable.
    pub fn add(&mut self, variable: &Variable) -> Result<usize> {
        let (block, fresh) = (variable.ty.as_block(), self.variables.len());
        // Each shader has its own view of these slots, since the members depend on its version.
        if variable.builtin == Some(Source::PerVertex) {
            self.variables.push(variable.clone());
            return Ok(fresh);
        }
        let position =
            *self.positions.entry((block.map(|_| variable.storage), variable.link_name().clone())).or_insert(fresh);
        if position != fresh {
            merge(&mut self.variables[position], variable, self.precisions)?;
            return Ok(position);
        }
        self.variables.push(variable.clone());
        let members = block.filter(|_| variable.name.is_empty()).into_iter().flat_map(|block| &block.members);
        for name in members.map(|member| &member.name).chain(block.is_none().then_some(&variable.name)) {
            let is_unique = self.owners.insert(name.clone(), position).is_none();
            ensure!(Linking, is_unique, "`{name}` is declared in a block in one shader, and elsewhere in another");
        }
        Ok(position)
    }
}

/// The first member that two blocks of the same type qualify differently.
pub fn differing_member<'b>(a: &'b Struct, b: &Struct, agree: impl Fn(&Member, &Member) -> bool) -> Option<&'b str> {
    a.members.iter().zip(&b.members).find(|(a, b)| !agree(a, b)).map(|(a, _)| &*a.name)
}

fn either(name: &str, what: &str, a: Option<u32>, b: Option<u32>) -> Result<Option<u32>> {
    ensure!(Linking, a.is_none() || b.is_none() || a == b, "`{name}` is declared with two different {what}");
    Ok(a.or(b))
}

fn merge(into: &mut Variable, other: &Variable, precisions: Precisions) -> Result<()> {
    let name = &into.link_name().clone();
    ensure!(Linking, into.storage == other.storage, "`{name}` is declared with two different storage qualifiers");
    merge_type(into, other, name)?;
    if let (Some(a), Some(b)) = (into.ty.as_block(), other.ty.as_block()) {
        let is_named_alike = into.name == other.name
            || (matches!(into.storage, Storage::Uniform | Storage::Buffer)
                && into.name.is_empty() == other.name.is_empty());
        ensure!(Linking, is_named_alike, "the block `{name}` is declared with two different instance names");
        ensure!(
            Linking,
            into.decoration.packing == other.decoration.packing,
            "the block `{name}` has two different layouts"
        );
        if let Some(member) = differing_member(a, b, |a, b| layout_of(a) == layout_of(b)) {
            fail!(Linking, "`{member}` in the block `{name}` is declared with two different sets of qualifiers");
        }
    }
    if into.has_initializer && other.has_initializer {
        ensure!(Linking, into.value.is_some() && into.value == other.value, "`{name}` has two different initializers");
    }
    let (a, b) = (into.decoration, other.decoration);
    let is_qualified_alike =
        (a.sampling, a.patch, a.invariant, a.format) == (b.sampling, b.patch, b.invariant, b.format);
    if precisions.of_unused || (into.used && other.used) {
        let skips_members = !precisions.of_members || into.ty.as_block().is_some();
        let is_alike = a.precision == b.precision && (skips_members || members_agree_on_precision(&into.ty, &other.ty));
        ensure!(
            Linking,
            is_alike || into.builtin.is_some(),
            "`{name}` is declared with two different precision qualifiers"
        );
    }
    ensure!(
        Linking,
        is_qualified_alike || into.builtin.is_some(),
        "`{name}` is declared with two different sets of qualifiers"
    );
    let is_captured_alike = a.xfb_offset.and(b.xfb_offset).is_none() || a.xfb_buffer == b.xfb_buffer;
    ensure!(Linking, is_captured_alike, "`{name}` is declared with two different feedback buffers");
    into.decoration = Decoration {
        location: either(name, "locations", a.location, b.location)?,
        component: either(name, "components", a.component, b.component)?,
        offset: either(name, "offsets", a.offset, b.offset)?,
        xfb_offset: either(name, "feedback offsets", a.xfb_offset, b.xfb_offset)?,
        xfb_buffer: if a.xfb_offset.is_some() { a.xfb_buffer } else { b.xfb_buffer },
        memory: a.memory | b.memory,
        index: either(name, "indices", a.index, b.index)?,
        binding: either(name, "bindings", a.binding, b.binding)?,
        interpolation: a.interpolation.or(b.interpolation),
        invariant: a.invariant || b.invariant,
        ..a
    };
    into.value = into.value.take().or_else(|| other.value.clone());
    into.has_initializer |= other.has_initializer;
    into.used |= other.used;
    into.used_members |= other.used_members;
    into.used_instances |= other.used_instances;
    into.indexed |= other.indexed;
    into.writes += other.writes;
    into.wide_uses += other.wide_uses;
    Ok(())
}

fn merge_type(into: &mut Variable, other: &Variable, name: &str) -> Result<()> {
    match (&into.ty, &other.ty) {
        (Type::Array(a, 0), Type::Array(b, _)) if a == b => into.ty = other.ty.clone(),
        (Type::Array(a, _), Type::Array(b, 0)) if a == b => {}
        (a, b) => ensure!(Linking, a == b, "`{name}` is declared as both {a} and a different {b}"),
    }
    for (extent, &other) in into.extents.iter_mut().zip(&other.extents) {
        *extent = other.max(*extent);
    }
    let is_inside = into.ty.array_len().is_none_or(|len| len == 0 || into.extents[0] <= len);
    ensure!(Linking, is_inside, "`{name}` is declared as {}, and has a subscript past that elsewhere", into.ty);
    Ok(())
}
