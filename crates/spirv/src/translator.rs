//! The state of one translation, and its order: stage layout, types and constants, interface, then functions.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::{Decoration, ExecutionModel, Op};
use tilegl_glsl::Stage;
use tilegl_system::room::Meter;

use crate::function::Body;
use crate::module::{Id, Instruction, Module, string};
use crate::types::Type;
use crate::{Error, Result, Specialization, ensure, limits, refuse};

const HEADER: &str = "#version 460 core
#extension GL_ARB_gpu_shader_int64 : enable
#extension GL_EXT_shader_image_load_formatted : enable
";

/// What stands for an id in the text. A pointer is the place that it points to, and has that place's type.
#[derive(Clone)]
pub struct Value {
    pub text: String,
    pub ty: Rc<Type>,
    /// The local results that the text names.
    pub needs: Vec<Id>,
    /// The bits of a scalar constant.
    pub bits: Option<u32>,
    pub role: Role,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Role {
    Plain,
    /// Its type in the language may differ in sign from the module's.
    Builtin,
    /// An array of one built-in variable, which is this member of each vertex.
    BuiltinOfVertices(&'static str),
    Counter,
    /// The text is the first arguments of an image's atomic function.
    Texel,
}

impl Value {
    pub fn new(text: String, ty: &Rc<Type>) -> Value {
        Value { text, ty: ty.clone(), needs: Vec::new(), bits: None, role: Role::Plain }
    }
}

pub struct Translator<'m> {
    pub module: &'m Module<'m>,
    pub stage: Stage,
    pub entry: Id,
    interface: &'m [Id],
    pub specialization: FxHashMap<u32, u32>,
    pub types: FxHashMap<Id, Rc<Type>>,
    pub values: FxHashMap<Id, Value>,
    /// Global variables that nothing has named yet. Some may be for other entry points.
    pub undeclared: FxHashMap<Id, Instruction<'m>>,
    /// The global names that are made from what they name, and so may come up twice.
    pub names: FxHashSet<String>,
    /// The functions that are called, and those of them that are still to be written.
    pub called: FxHashSet<Id>,
    pub pending: Vec<Id>,
    pub body: Body,
    /// What `main` starts with.
    pub prologue: String,
    /// The constant that overrides the declared local size.
    pub local_size: Option<String>,
    declarations: String,
    work: usize,
    meter: Meter,
}

impl<'m> Translator<'m> {
    pub fn new(module: &'m Module<'m>, stage: Stage, specialization: &Specialization) -> Result<Self> {
        let model = match stage {
            Stage::Vertex => ExecutionModel::Vertex,
            Stage::TessControl => ExecutionModel::TessellationControl,
            Stage::TessEvaluation => ExecutionModel::TessellationEvaluation,
            Stage::Geometry => ExecutionModel::Geometry,
            Stage::Fragment => ExecutionModel::Fragment,
            Stage::Compute => ExecutionModel::GLCompute,
        };
        let mut found = Err(Error::NoEntryPoint);
        for entry_point in &module.entry_points {
            let ([own_model, function], rest) = entry_point.split()?;
            let (name, interface) = string(rest);
            if name == specialization.entry_point.as_bytes() && found.is_err() {
                found = if own_model == model as u32 { Ok((function, interface)) } else { Err(Error::WrongStage) };
            }
        }
        let ((entry, interface), numbers) = (found?, FxHashSet::from_iter(module.everywhere(Decoration::SpecId)));
        if let Some(&(number, _)) = specialization.constants.iter().find(|(number, _)| !numbers.contains(number)) {
            return Err(Error::NoConstant(number));
        }
        Ok(Translator {
            module,
            stage,
            entry,
            interface,
            specialization: specialization.constants.iter().copied().collect(),
            types: FxHashMap::default(),
            values: FxHashMap::default(),
            undeclared: FxHashMap::default(),
            names: FxHashSet::default(),
            called: FxHashSet::from_iter([entry]),
            pending: vec![entry],
            body: Body::default(),
            prologue: String::new(),
            local_size: None,
            declarations: HEADER.to_owned(),
            work: 0,
            meter: Meter::default(),
        })
    }

    pub fn run(mut self) -> Result<String> {
        for &instruction in &self.module.globals {
            match instruction.op {
                Op::Variable => drop(self.undeclared.insert(instruction.first::<2>()?[1], instruction)),
                op if (Op::TypeVoid..=Op::TypeFunction).contains(&op) => self.declare_type(instruction)?,
                _ => self.declare_constant(instruction)?,
            }
        }
        if self.module.everywhere(Decoration::NoContraction).next().is_some() {
            self.declare("precise float unfused;")?;
        }
        self.declare_modes()?;
        self.declare_interface(self.interface)?;
        let mut definitions = String::new();
        while let Some(function) = self.pending.pop() {
            definitions += &self.function(function)?;
        }
        Ok(self.declarations + &definitions)
    }

    pub fn spend(&mut self, work: usize) -> Result<()> {
        self.work += work;
        ensure!(
            self.work <= limits::WORK,
            "the entry point is past the limit of {} bytes, once translated",
            limits::WORK
        );
        self.meter.add(work);
        Ok(())
    }

    /// Adds a line before the functions.
    pub fn declare(&mut self, line: &str) -> Result<()> {
        self.spend(line.len())?;
        self.declarations.extend([line, "\n"]);
        Ok(())
    }

    pub fn ty(&self, id: Id) -> Result<Rc<Type>> {
        self.types.get(&id).cloned().ok_or_else(|| Error::refused(format_args!("%{id} is not a type")))
    }

    pub fn define(&mut self, id: Id, value: Value) -> Result<()> {
        self.spend(value.text.len())?;
        ensure!(self.values.insert(id, value).is_none(), "%{id} is defined twice");
        Ok(())
    }

    pub fn value(&mut self, id: Id) -> Result<Value> {
        if let Some(variable) = self.undeclared.remove(&id) {
            self.declare_variable(variable)?;
        }
        let Some(value) = self.values.get(&id).cloned() else { refuse!("%{id} is used where it is not defined") };
        value.needs.iter().for_each(|&result| self.body.bring_into_scope(result));
        self.spend(value.text.len()).map(|()| value)
    }

    pub fn all_values(&mut self, ids: &[Id]) -> Result<Vec<Value>> {
        ids.iter().map(|&id| self.value(id)).collect()
    }

    pub fn text(&mut self, id: Id) -> Result<String> {
        self.value(id).map(|value| value.text)
    }

    /// Values with commas between them.
    pub fn list(&mut self, ids: &[Id]) -> Result<String> {
        Ok(ids.iter().map(|&id| self.text(id)).collect::<Result<Vec<_>>>()?.join(", "))
    }

    /// Unlike `value`, it never declares a variable, so the parts of a declaration can use it.
    pub fn constant(&self, id: Id) -> Result<&Value> {
        self.values.get(&id).ok_or_else(|| Error::refused(format_args!("%{id} is not a constant")))
    }

    pub fn bits(&self, id: Id) -> Result<u32> {
        self.constant(id)?.bits.ok_or_else(|| Error::refused(format_args!("%{id} is not a scalar constant")))
    }
}
