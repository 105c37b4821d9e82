//! Names in scope.

use rustc_hash::FxHashMap;

use super::Parser;
use crate::builtin::{constants, state, variables};
use crate::decoration::Precision;
use crate::error::{Result, ensure};
use crate::tree::{Storage, VariableId};
use crate::types::Type;

#[derive(Clone)]
pub enum Symbol {
    Variable(VariableId),
    /// Of a block with no instance name.
    Member(VariableId, usize),
    Type(Type),
    Function,
    Block,
    /// A default, under the name of its type.
    Precision(Precision),
}

/// A symbol, after the depth of the scope that declares it.
type Meaning = (usize, Symbol);

#[derive(Default)]
pub struct Scopes<'s> {
    visible: FxHashMap<&'s str, Meaning>,
    /// For each open scope, what its names meant before.
    hidden: Vec<Vec<(&'s str, Option<Meaning>)>>,
}

impl<'s> Scopes<'s> {
    pub fn is_global(&self) -> bool {
        self.hidden.is_empty()
    }

    pub fn get(&self, name: &str) -> Option<&Symbol> {
        self.visible.get(name).map(|(_, symbol)| symbol)
    }

    pub fn in_current(&self, name: &str) -> Option<&Symbol> {
        self.visible.get(name).filter(|(depth, _)| *depth == self.hidden.len()).map(|(_, symbol)| symbol)
    }

    pub fn insert(&mut self, name: &'s str, symbol: Symbol) {
        let old = self.visible.insert(name, (self.hidden.len(), symbol));
        if let Some(hidden) = self.hidden.last_mut() {
            hidden.push((name, old));
        }
    }

    fn close(&mut self) {
        for (name, old) in self.hidden.pop().into_iter().flatten().rev() {
            match old {
                Some(old) => self.visible.insert(name, old),
                None => self.visible.remove(name),
            };
        }
    }
}

impl<'s> Parser<'s> {
    pub(super) fn scoped<T>(&mut self, parse: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        self.scopes.hidden.push(Vec::new());
        let parsed = parse(self);
        self.scopes.close();
        parsed
    }

    pub(super) fn check_not_builtin(&self, name: &str) -> Result<()> {
        ensure!(self, !name.starts_with("gl_"), "`{name}` has the reserved prefix `gl_`");
        Ok(())
    }

    pub(super) fn declare(&mut self, name: &'s str, symbol: Symbol) -> Result<()> {
        self.check_not_builtin(name)?;
        ensure!(self, self.scopes.in_current(name).is_none(), "`{name}` is already declared in this scope");
        self.scopes.insert(name, symbol);
        Ok(())
    }

    /// Finds a name, and makes it first if it is built in.
    pub(super) fn lookup(&mut self, name: &'s str) -> Option<Symbol> {
        if let Some(symbol) = self.scopes.get(name) {
            return Some(symbol.clone());
        }
        let symbol = name.starts_with("gl_").then(|| self.builtin(name))??;
        self.scopes.visible.insert(name, (0, symbol.clone()));
        Some(symbol)
    }

    fn builtin(&mut self, name: &'s str) -> Option<Symbol> {
        let language = self.language;
        if let Some(ty) = state::structure(name) {
            return (language.has_fixed_function() || name == "gl_DepthRangeParameters").then_some(Symbol::Type(ty));
        }
        if let Some(constant) = constants::find(&language, name, self.unit.layout.local_size) {
            return Some(Symbol::Variable(self.add_variable(constant)));
        }
        let mut variable = variables::find(&language, name, |name| match self.lookup(name)? {
            Symbol::Type(ty) => Some(ty),
            _ => None,
        })?;
        if variable.storage == Storage::Out {
            let is_left_out =
                self.unit.layout.per_vertex[1].as_ref().is_some_and(|kept| !kept.contains(&variable.name));
            if is_left_out && variables::per_vertex_member(&language, name).is_some() {
                return None;
            }
        }
        if let Some(len) = self.unit.layout.required_vertices(language.stage, &variable) {
            variable.ty = variable.ty.resized(len);
        }
        Some(Symbol::Variable(self.add_variable(variable)))
    }
}
