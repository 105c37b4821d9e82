//! Declarations: telling their kinds apart, and reading lists of variables with their initializers.

use super::qualifier::{Qualifiers, kind};
use super::scope::Symbol;
use super::{Parser, keywords};
use crate::error::{Result, ensure, fail};
use crate::language::feature;
use crate::tree::{ExprId, ExprKind, Statement, Storage, Variable, VariableId};
use crate::types::Type;

impl<'s> Parser<'s> {
    pub(super) fn at_declaration(&mut self) -> bool {
        let word = self.peek();
        if word == "struct"
            || (word == "precision" && !self.at_identifier())
            || keywords::is_qualifier(&self.language, word)
        {
            return true;
        }
        if self.type_named(word).is_none() {
            return false;
        }
        // A type starts a constructor if a bracket follows it and any array size.
        let (mut ahead, mut depth) = (1, 0);
        while (depth > 0 || self.token(ahead).text == "[") && !self.token(ahead).text.is_empty() {
            depth += i32::from(self.token(ahead).text == "[") - i32::from(self.token(ahead).text == "]");
            ahead += 1;
        }
        self.token(ahead).text != "("
    }

    pub(super) fn declaration(&mut self, out: &mut Vec<Statement>) -> Result<()> {
        if !self.at_identifier() && self.eat("precision") {
            return self.default_precision();
        }
        let qualifiers = self.qualifiers()?;
        if qualifiers.kinds != 0 {
            if self.eat(";") {
                return self.default_layout(qualifiers);
            }
            if self.at_identifier() && self.token(1).text == "{" {
                return self.block(qualifiers);
            }
            if self.at_identifier() && self.type_named(self.peek()).is_none() && matches!(self.token(1).text, "," | ";")
            {
                return self.requalify(&qualifiers);
            }
        }
        let ty = self.type_specifier()?;
        if self.eat(";") {
            ensure!(self, qualifiers.storage != "buffer", "`buffer` can only qualify a block");
            if ty == Type::Counter && qualifiers.storage == "uniform" && self.scopes.is_global() {
                return self.default_counter_offset(qualifiers.layout);
            }
            return qualifiers
                .decoration
                .precision
                .map_or(Ok(()), |given| self.precision_of(&ty, Some(given)).map(drop));
        }
        // The grammar lets the first name of a list be left out.
        let is_first = !self.eat(",");
        let mut name = self.identifier()?;
        if is_first && self.peek() == "(" {
            return self.function(qualifiers, ty, name);
        }
        loop {
            let ty = self.array_suffix_of_any_size(ty.clone())?;
            // A local array may be larger, as long as nothing uses more than its length.
            if self.scopes.is_global() || self.peek() == "=" {
                self.check_array_size(&ty)?;
            }
            self.declare_variable(&qualifiers, ty, name, out)?;
            if !self.eat(",") {
                return self.expect(";");
            }
            name = self.identifier()?;
        }
    }

    /// Declares one variable, with its initializer if one follows.
    pub(super) fn declare_variable(
        &mut self,
        qualifiers: &Qualifiers<'s>,
        ty: Type,
        name: &'s str,
        out: &mut Vec<Statement>,
    ) -> Result<()> {
        if name.starts_with("gl_") {
            return self.redeclare_builtin(qualifiers, ty, name);
        }
        let mut variable = self.qualified_variable(qualifiers, ty, name)?;
        let initializer = if self.eat("=") { Some(self.initialize(&mut variable)?) } else { None };
        ensure!(
            self,
            initializer.is_some() || !qualifiers.has(kind::CONST),
            "the constant `{name}` needs an initializer"
        );
        self.check_inner_sizes(&variable.ty)?;
        let may_be_unsized = self.language.has(feature::IMPLICIT_SIZES) || variable.is_per_vertex(self.language.stage);
        ensure!(self, may_be_unsized || !variable.ty.is_unsized(), "the array `{name}` needs a size");
        if let Some(&Symbol::Variable(id)) = self.scopes.in_current(name)
            && self.unit[id].ty.is_unsized()
        {
            return self.redeclare_array(id, variable, initializer, out);
        }
        let id = self.add_variable(variable);
        self.declare(name, Symbol::Variable(id))?;
        self.fit_per_vertex(id)?;
        let variable = &self.unit[id];
        match (variable.storage, initializer) {
            (Storage::Local, _) if variable.read_only && variable.value.is_some() => {}
            (Storage::Local, _) => out.push(Statement::Declare(id, initializer)),
            (Storage::Global, Some(value)) if variable.value.is_none() => {
                let target = self.variable_expr(id)?;
                out.push(self.initial_assignment(id, target, value)?);
            }
            _ => {}
        }
        Ok(())
    }

    fn redeclare_array(
        &mut self,
        id: VariableId,
        new: Variable,
        initializer: Option<ExprId>,
        out: &mut Vec<Statement>,
    ) -> Result<()> {
        let old = &mut self.unit[id];
        (old.has_initializer, old.value) = (new.has_initializer, new.value);
        let is_alike = (old.storage, old.read_only) == (new.storage, new.read_only);
        ensure!(self, is_alike, "`{}` is redeclared with other storage", new.name);
        self.resize(id, new.ty)?;
        if let Some(value) = initializer.filter(|_| new.storage == Storage::Local || self.unit[id].value.is_none()) {
            let target = self.variable_expr(id)?;
            out.push(self.initial_assignment(id, target, value)?);
        }
        Ok(())
    }

    /// An initializer as an assignment, which even a read-only variable takes.
    pub(super) fn initial_assignment(&mut self, id: VariableId, target: ExprId, value: ExprId) -> Result<Statement> {
        self.unit[id].writes += 1;
        let kind = ExprKind::Assign { target, op: None, value, gives_old_value: false };
        self.push(kind, self.unit[id].ty.clone()).map(Statement::Expr)
    }

    fn initialize(&mut self, variable: &mut Variable) -> Result<ExprId> {
        let name = variable.name.clone();
        ensure!(
            self,
            !matches!(variable.storage, Storage::In | Storage::Out | Storage::Shared),
            "an input, an output or a shared variable cannot be initialized"
        );
        ensure!(self, !variable.ty.contents().has_opaque(), "`{name}` is of a type that cannot be initialized");
        if variable.storage == Storage::Uniform {
            self.require(feature::UNIFORM_INITIALIZERS, "initializing a uniform")?;
        }
        if variable.ty.is_array() {
            self.require(feature::ARRAY_VALUES, "initializing an array")?;
        }
        let value = self.initializer(&variable.ty)?;
        variable.ty = self.unit[value].ty.clone();
        variable.has_initializer = true;
        if let ExprKind::Constant(words) = &self.unit[value].kind {
            variable.value = Some(words.clone());
            return Ok(value);
        }
        let may_vary = match variable.storage {
            Storage::Local => !variable.read_only || self.language.has(feature::PACK420),
            _ => !variable.read_only && self.language.has(feature::VARYING_INITIALIZERS),
        };
        ensure!(self, may_vary, "the initializer of `{name}` must be a constant expression");
        Ok(value)
    }

    /// An expression or a list in braces. It decides the size of an array that has none.
    fn initializer(&mut self, ty: &Type) -> Result<ExprId> {
        if !self.eat("{") {
            let value = self.assignment()?;
            let given = &self.unit[value].ty;
            let ty = if ty.is_sized_by(given) { given } else { ty }.clone();
            return self.convert(value, &ty, "the initializer");
        }
        self.require(feature::PACK420, "an initializer list")?;
        let mut items = Vec::new();
        while items.is_empty() || !self.eat("}") {
            let item = match ty {
                Type::Struct(fields) => fields.members.get(items.len()).map(|member| member.ty.clone()),
                _ => ty.subscripted().filter(|&(_, len)| len == 0 || items.len() < len as usize).map(|(item, _)| item),
            };
            let Some(item) = item else { fail!(self, "the initializer list is too long for {ty}") };
            items.push(self.nested(|parser| parser.initializer(&item))?);
            if self.peek() != "}" {
                self.expect(",")?;
            }
        }
        let is_short = ty.subscripted().is_some_and(|(_, len)| items.len() < len as usize);
        ensure!(self, !is_short, "the initializer list is too short for {ty}");
        self.construct(ty.clone(), items.into())
    }
}
