//! Global variables other than inputs and outputs. Each is declared when it is first named.

use std::rc::Rc;

use spirv::{Decoration, StorageClass};

use crate::block::COHERENCE;
use crate::module::{Id, Instruction};
use crate::translator::{Role, Translator, Value};
use crate::types::{Kind, Type, digest};
use crate::{Result, refuse};

impl Translator<'_> {
    pub fn declare_variable(&mut self, variable: Instruction) -> Result<()> {
        let ([pointer, id, _], rest) = variable.split()?;
        let pointer = self.ty(pointer)?;
        let (class, ty) = pointer.pointee()?;
        let initializer = rest.first().map(|&id| self.constant(id)).transpose()?;
        let initializer = initializer.map(|it| format!(" = {}", it.text)).unwrap_or_default();
        let name = match class {
            StorageClass::Uniform | StorageClass::StorageBuffer => self.declare_block(id, class, ty)?,
            StorageClass::UniformConstant | StorageClass::AtomicCounter => {
                self.declare_uniform(id, class, ty, &initializer)?
            }
            StorageClass::Private => self.declare(&format!("{ty} g{id}{initializer};")).map(|()| format!("g{id}"))?,
            StorageClass::Workgroup => self.declare(&format!("shared {ty} g{id};")).map(|()| format!("g{id}"))?,
            StorageClass::Input | StorageClass::Output => refuse!("%{id} is not in the entry point's interface"),
            _ => refuse!("the storage class {class:?} is not supported"),
        };
        let role = if class == StorageClass::AtomicCounter { Role::Counter } else { Role::Plain };
        self.define(id, Value { role, ..Value::new(name, ty) })
    }

    fn declare_uniform(&mut self, id: Id, class: StorageClass, ty: &Rc<Type>, initializer: &str) -> Result<String> {
        let (module, target) = (self.module, (id, None));
        let (binding, location) = ((Decoration::Binding, "binding"), (Decoration::Location, "location"));
        let head = match ty.innermost().kind {
            _ if class == StorageClass::AtomicCounter => {
                format!(
                    "{}uniform atomic_uint{}",
                    module.layout(target, &[binding, (Decoration::Offset, "offset")]),
                    ty.dimensions
                )
            }
            Kind::Image(image) => {
                let qualifiers = if image.is_storage {
                    image.format_qualifier() + &module.qualifiers(target, COHERENCE)
                } else {
                    String::new()
                };
                format!("{}{qualifiers}uniform {ty}", module.layout(target, &[binding, location]))
            }
            _ => format!("{}uniform {ty}", module.layout(target, &[location])),
        };
        let name = match module.decoration(target, Decoration::Location) {
            Some(location) if class != StorageClass::AtomicCounter => format!("u{location}"),
            _ => format!("t{}", digest(&head)),
        };
        let name = self.fresh_name(name, id);
        self.declare(&format!("{head} {name}{initializer};")).map(|()| name)
    }
}
