//! Functions, and the scopes of their results.

use std::rc::Rc;

use rustc_hash::FxHashMap;
use spirv::{Op, StorageClass};

use crate::module::Id;
use crate::translator::{Role, Translator, Value};
use crate::types::{Kind, Type};
use crate::{Result, ensure, refuse};

/// The text of the function being written. A result is declared where it is computed, unless it is used outside those
/// braces, which dominance allows.
#[derive(Default)]
pub struct Body {
    /// Each with the type that it declares its result with.
    lines: Vec<(Option<Rc<Type>>, String)>,
    /// The declarations at the top.
    pub hoisted: String,
    /// The line of each open brace.
    open: Vec<usize>,
    /// Each result's line, and the line of the brace around it.
    results: FxHashMap<Id, (usize, Option<usize>)>,
}

impl Body {
    pub fn bring_into_scope(&mut self, result: Id) {
        if let Some(&(line, Some(brace))) = self.results.get(&result)
            && self.open.binary_search(&brace).is_err()
            && let Some(ty) = self.lines[line].0.take()
        {
            self.hoisted += &format!("{ty} v{result};\n");
        }
    }
}

impl Translator<'_> {
    pub fn line(&mut self, text: String) -> Result<()> {
        self.spend(text.len())?;
        self.body.lines.push((None, text));
        Ok(())
    }

    pub fn open(&mut self, head: &str) -> Result<()> {
        self.body.open.push(self.body.lines.len());
        self.line(format!("{head} {{"))
    }

    pub fn close(&mut self) -> Result<()> {
        self.body.open.pop();
        self.line("}".to_owned())
    }

    /// Gives a result a variable, named `v` and its id.
    pub fn assign(&mut self, id: Id, ty: &Rc<Type>, text: &str) -> Result<()> {
        if matches!(ty.kind, Kind::Void) {
            return self.line(format!("{text};"));
        }
        self.spend(text.len() + ty.base.len() + ty.dimensions.len())?;
        self.body.results.insert(id, (self.body.lines.len(), self.body.open.last().copied()));
        self.body.lines.push((Some(ty.clone()), format!("v{id} = {text};")));
        self.define(id, Value { needs: vec![id], ..Value::new(format!("v{id}"), ty) })
    }

    /// The name of a function, which will be written if it has not been.
    pub fn callee(&mut self, id: Id) -> String {
        if self.called.insert(id) {
            self.pending.push(id);
        }
        if id == self.entry { "main".to_owned() } else { format!("f{id}") }
    }

    /// Declares its prototype, and gives its definition.
    pub fn function(&mut self, id: Id) -> Result<String> {
        let Some([head, rest @ ..]) = self.module.functions.get(&id).map(Vec::as_slice) else {
            refuse!("%{id} is not a function")
        };
        let (parameters, code) = rest.split_at(rest.iter().take_while(|it| it.op == Op::FunctionParameter).count());
        let parameters = parameters.iter().map(|it| self.parameter(it.first()?)).collect::<Result<Vec<_>>>()?;
        let result = self.ty(head.first::<1>()?[0])?;
        let prototype = format!("{result} {}({})", self.callee(id), parameters.join(", "));
        self.declare(&format!("{prototype};"))?;
        self.flow(code)?;
        if !matches!(result.kind, Kind::Void) && !code.iter().any(|it| it.op == Op::ReturnValue) {
            let zero = self.zero(&result)?;
            self.line(format!("return {zero};"))?;
        }
        let Body { lines, hoisted, .. } = std::mem::take(&mut self.body);
        let prologue = if id == self.entry { &self.prologue } else { "" };
        let mut text = format!("{prototype} {{\n{hoisted}{prologue}");
        for (ty, line) in lines {
            text.extend([&ty.map(|ty| format!("{ty} ")).unwrap_or_default(), &line, "\n"]);
        }
        Ok(text + "}\n")
    }

    fn parameter(&mut self, [ty, id]: [Id; 2]) -> Result<String> {
        let ty = self.ty(ty)?;
        let (text, ty, role) = match &ty.kind {
            Kind::Pointer(StorageClass::AtomicCounter, ty) => {
                (format!("atomic_uint{}", ty.dimensions), ty, Role::Counter)
            }
            Kind::Pointer(StorageClass::UniformConstant, ty) => (ty.to_string(), ty, Role::Plain),
            Kind::Pointer(class, ty) => {
                // A parameter is a copy, which is only the same while nothing else can reach the original.
                ensure!(*class == StorageClass::Function, "a parameter cannot point into the storage class {class:?}");
                (format!("inout {ty}"), ty, Role::Plain)
            }
            _ => (ty.to_string(), &ty, Role::Plain),
        };
        self.define(id, Value { role, ..Value::new(format!("a{id}"), ty) })?;
        Ok(format!("{text} a{id}"))
    }
}
