//! Types, and their names in the text.

use std::hash::BuildHasher;
use std::rc::Rc;

use rustc_hash::FxBuildHasher;
use spirv::{Decoration, Op, StorageClass};

use crate::image::ImageType;
use crate::interface::builtin_name;
use crate::module::{Id, Instruction, known};
use crate::translator::Translator;
use crate::{Result, ensure, limits, refuse};

#[derive(Clone, Copy, PartialEq)]
pub enum Scalar {
    Bool,
    Int,
    Uint,
    Float,
    Double,
    Long,
    Ulong,
}

impl Scalar {
    /// Of a vector of them, or of itself.
    pub fn name(self, size: u32) -> String {
        let own = ["bool", "int", "uint", "float", "double", "int64_t", "uint64_t"][self as usize];
        let prefix = ["b", "i", "u", "", "d", "i64", "u64"][self as usize];
        if size == 1 { own.to_owned() } else { format!("{prefix}vec{size}") }
    }

    pub fn is_long(self) -> bool {
        matches!(self, Scalar::Long | Scalar::Ulong)
    }

    /// An integer of its sign with the width of `other`, if that is an integer too.
    pub fn as_wide_as(self, other: Scalar) -> Scalar {
        match self {
            Scalar::Int if other.is_long() => Scalar::Long,
            Scalar::Uint if other.is_long() => Scalar::Ulong,
            _ => self,
        }
    }

    /// The functions that make a scalar of 64 bits from two words, and split it again.
    pub fn packing(self) -> Option<(&'static str, &'static str)> {
        match self {
            Scalar::Double => Some(("packDouble2x32", "unpackDouble2x32")),
            Scalar::Long | Scalar::Ulong => Some(("packUint2x32", "unpackUint2x32")),
            _ => None,
        }
    }
}

pub enum Kind {
    Void,
    Scalar(Scalar),
    Vector(Rc<Type>, u32),
    Matrix(Rc<Type>),
    /// The length is `None` if a buffer or an operation on constants decides it.
    Array(Rc<Type>, Option<u32>),
    Struct(Vec<Rc<Type>>),
    Image(ImageType),
    Pointer(StorageClass, Rc<Type>),
    Function,
}

pub struct Type {
    pub id: Id,
    pub kind: Kind,
    /// The name without any dimensions, and those.
    pub base: String,
    pub dimensions: String,
    nesting: u32,
}

impl std::fmt::Display for Type {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "{}{}", self.base, self.dimensions)
    }
}

impl Type {
    /// The components of a scalar or a vector, and how many there are.
    pub fn numeric(&self) -> Option<(Scalar, u32)> {
        match &self.kind {
            Kind::Scalar(scalar) => Some((*scalar, 1)),
            Kind::Vector(component, size) => Some((component.numeric()?.0, *size)),
            _ => None,
        }
    }

    pub fn size(&self) -> u32 {
        self.numeric().map_or(1, |(_, size)| size)
    }

    /// An array's element, or else the type itself.
    pub fn element(self: &Rc<Self>) -> &Rc<Type> {
        if let Kind::Array(element, _) = &self.kind { element } else { self }
    }

    pub fn innermost(self: &Rc<Self>) -> &Rc<Type> {
        if let Kind::Array(element, _) = &self.kind { element.innermost() } else { self }
    }

    pub fn members(&self) -> &[Rc<Type>] {
        if let Kind::Struct(members) = &self.kind { members } else { &[] }
    }

    pub fn pointee(&self) -> Result<(StorageClass, &Rc<Type>)> {
        let Kind::Pointer(class, pointee) = &self.kind else { refuse!("%{} is not a pointer type", self.id) };
        Ok((*class, pointee))
    }
}

/// Stages find that they declare the same thing by its name, so a name comes from what it names.
pub fn digest(text: &str) -> String {
    format!("{:x}", FxBuildHasher.hash_one(text))
}

impl Translator<'_> {
    pub fn declare_type(&mut self, instruction: Instruction) -> Result<()> {
        let ([id], operands) = instruction.split()?;
        let (scalar, mut dimensions) = (|scalar: Scalar| (Kind::Scalar(scalar), scalar.name(1)), String::new());
        let (kind, base) = match (instruction.op, operands) {
            (Op::TypeVoid, _) => (Kind::Void, "void".to_owned()),
            (Op::TypeFunction, _) => (Kind::Function, "void".to_owned()),
            (Op::TypeBool, _) => scalar(Scalar::Bool),
            (Op::TypeInt, [32, 0]) => scalar(Scalar::Uint),
            (Op::TypeInt, [32, 1]) => scalar(Scalar::Int),
            (Op::TypeInt, [64, 0]) => scalar(Scalar::Ulong),
            (Op::TypeInt, [64, 1]) => scalar(Scalar::Long),
            (Op::TypeFloat, [32]) => scalar(Scalar::Float),
            (Op::TypeFloat, [64]) => scalar(Scalar::Double),
            (Op::TypeVector, &[component, size @ 2..=4]) => {
                let Kind::Scalar(scalar) = self.ty(component)?.kind else { refuse!("a vector holds scalars") };
                (Kind::Vector(self.ty(component)?, size), scalar.name(size))
            }
            (Op::TypeMatrix, &[column, columns @ 2..=4]) => {
                let column = self.ty(column)?;
                let name = column.base.replace("vec", &format!("mat{columns}x"));
                ensure!(column.size() > 1, "a matrix holds vectors");
                (Kind::Matrix(column), name)
            }
            (Op::TypeArray, &[element, _]) | (Op::TypeRuntimeArray, &[element]) => {
                let (element, length) = (self.ty(element)?, operands.get(1).map(|&id| self.constant(id)).transpose()?);
                let text = length.map(|it| it.bits.map_or_else(|| it.text.clone(), |len| format!("{len}u")));
                dimensions = format!("[{}]{}", text.unwrap_or_default(), element.dimensions);
                (Kind::Array(element.clone(), length.and_then(|it| it.bits)), element.base.clone())
            }
            (Op::TypeStruct, _) => {
                let members = operands.iter().map(|&member| self.ty(member)).collect::<Result<Vec<_>>>()?;
                let name = self.declare_struct(id, &members)?;
                (Kind::Struct(members), name)
            }
            (Op::TypeImage, _) => self.image_type(instruction).map(|image| (Kind::Image(image), image.name()))?,
            (Op::TypeSampledImage, &[image]) => match self.ty(image)?.kind {
                Kind::Image(image) => (Kind::Image(image), image.name()),
                _ => refuse!("%{image} is not an image type"),
            },
            (Op::TypePointer, &[class, pointee]) => (
                Kind::Pointer(known("storage class", StorageClass::from_u32, class)?, self.ty(pointee)?),
                "void".to_owned(),
            ),
            (op, _) => refuse!("this Op{op:?} is not supported"),
        };
        let nesting = 1 + match &kind {
            Kind::Matrix(inner) | Kind::Array(inner, _) | Kind::Pointer(_, inner) => inner.nesting,
            Kind::Struct(members) => members.iter().map(|member| member.nesting).max().unwrap_or(0),
            _ => 0,
        };
        ensure!(nesting <= limits::TYPE_NESTING, "type nesting is past the limit of {}", limits::TYPE_NESTING);
        self.spend(base.len() + dimensions.len())?;
        ensure!(
            self.types.insert(id, Rc::new(Type { id, kind, base, dimensions, nesting })).is_none(),
            "%{id} is defined twice"
        );
        Ok(())
    }

    /// Gives its name, which is `void` for one that can only be a block.
    fn declare_struct(&mut self, id: Id, members: &[Rc<Type>]) -> Result<String> {
        let is_unsized = members.iter().any(|member| member.dimensions.starts_with("[]") || member.base == "void");
        if is_unsized || self.module.has((id, Some(0)), Decoration::BuiltIn) {
            return Ok("void".to_owned());
        }
        let contents = self.member_list(id, members, |it, index, ty| it.buffer_layout((id, Some(index)), ty))?;
        let name = format!("S{}", digest(&contents));
        if self.names.insert(name.clone()) {
            self.declare(&format!("struct {name} {contents};"))?;
        }
        Ok(name)
    }

    pub fn member_name(&self, structure: Id, index: u32) -> Result<String> {
        let builtin = self.module.decoration((structure, Some(index)), Decoration::BuiltIn);
        builtin.map_or_else(|| Ok(format!("m{index}")), |it| builtin_name(it, self.stage, false).map(str::to_owned))
    }

    /// The members in braces, each after what `qualify` gives for it.
    pub fn member_list(
        &mut self,
        structure: Id,
        members: &[Rc<Type>],
        qualify: impl Fn(&Self, u32, &Rc<Type>) -> String,
    ) -> Result<String> {
        let mut text = "{ ".to_owned();
        for (ty, index) in members.iter().zip(0..) {
            let line = format!("{}{ty} {}; ", qualify(self, index, ty), self.member_name(structure, index)?);
            self.spend(line.len())?;
            text += &line;
        }
        Ok(text + "}")
    }

    /// The type of a part of a composite, and the text that picks it. `index` is the text of a subscript.
    pub fn part(&self, ty: &Type, index: &str, literal: Option<u32>) -> Result<(Rc<Type>, String)> {
        match (&ty.kind, literal) {
            (Kind::Vector(part, _) | Kind::Matrix(part) | Kind::Array(part, _), _) => {
                Ok((part.clone(), format!("[{index}]")))
            }
            (Kind::Struct(members), Some(index)) if (index as usize) < members.len() => {
                Ok((members[index as usize].clone(), format!(".{}", self.member_name(ty.id, index)?)))
            }
            _ => refuse!("%{} has no such part", ty.id),
        }
    }

    /// The text that picks the part at these literal indices.
    pub fn path(&self, ty: &Rc<Type>, indices: &[u32]) -> Result<String> {
        let step = |(ty, path): (Rc<Type>, String), &index: &u32| {
            self.part(&ty, &format!("{index}u"), Some(index)).map(|(part, step)| (part, path + &step))
        };
        indices.iter().try_fold((ty.clone(), String::new()), step).map(|(_, path)| path)
    }
}
