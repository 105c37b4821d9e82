//! The functions on memory that shaders can write: atomics, counters and images.

use tilegl_interface::{AtomicOp, Dimensions, ImageShape, TexelType};

use super::Implementation;
use crate::language::{Language, feature};
use crate::tree::{Direction, Parameter, Signature};
use crate::types::{Base, Type};

/// The first argument names the memory. A comparison comes just before an atomic's value, which is last.
#[derive(Clone, Copy, Debug)]
pub enum Access {
    Atomic(AtomicOp<()>),
    Counter(CounterOp),
    Image(ImageShape, ImageFunction),
    /// Of an array whose length its buffer or the linker decides.
    Length,
}

#[derive(Clone, Copy, Debug)]
pub enum CounterOp {
    Read,
    Increment,
    /// Unlike the others, it gives the new value.
    Decrement,
    Subtract,
    Atomic(AtomicOp<()>),
}

#[derive(Clone, Copy, Debug)]
pub enum ImageFunction {
    Load,
    Store,
    Atomic(AtomicOp<()>),
    Size,
    Samples,
}

impl Access {
    pub fn reads(self) -> bool {
        use ImageFunction::{Samples, Size, Store};
        !matches!(self, Access::Length | Access::Image(_, Store | Size | Samples))
    }

    pub fn writes(self) -> bool {
        use ImageFunction::{Load, Samples, Size};
        !matches!(self, Access::Length | Access::Counter(CounterOp::Read) | Access::Image(_, Load | Size | Samples))
    }
}

type Overload = (Signature, Implementation);

fn overload(access: Access, result: Type, parameters: impl IntoIterator<Item = Type>) -> Overload {
    let parameters = parameters.into_iter().map(Parameter::input).collect();
    (Signature { result, parameters }, Implementation::Access(access))
}

/// An atomic by the end of its name, and the types of its operands.
fn atomic(name: &str, base: Base) -> Option<(AtomicOp<()>, Vec<Type>)> {
    let op = match (name, base) {
        ("Add", Base::Float) => AtomicOp::FloatAdd,
        ("Min", Base::Float) => AtomicOp::FloatMin,
        ("Max", Base::Float) => AtomicOp::FloatMax,
        ("CompSwap", Base::Float) => AtomicOp::FloatCompareSwap(()),
        ("Add", _) => AtomicOp::Add,
        ("Min", Base::Int) => AtomicOp::SignedMin,
        ("Max", Base::Int) => AtomicOp::SignedMax,
        ("Min", _) => AtomicOp::UnsignedMin,
        ("Max", _) => AtomicOp::UnsignedMax,
        ("And", _) => AtomicOp::And,
        ("Or", _) => AtomicOp::Or,
        ("Xor", _) => AtomicOp::Xor,
        ("Exchange", _) => AtomicOp::Exchange,
        ("CompSwap", _) => AtomicOp::CompareSwap(()),
        _ => return None,
    };
    Some((op, vec![Type::vector(base, 1); 1 + usize::from(name == "CompSwap")]))
}

fn on_memory(name: &str, base: Base) -> Option<Overload> {
    let ((op, operands), ty) = (atomic(name, base)?, Type::vector(base, 1));
    let (mut signature, implementation) = overload(Access::Atomic(op), ty.clone(), operands);
    signature.parameters.insert(0, Parameter::new(ty, Direction::InOut));
    Some((signature, implementation))
}

fn on_counter(language: &Language, name: &str) -> Option<Overload> {
    let (stem, operations) =
        name.strip_suffix("ARB").map_or((name, feature::COUNTER_OPS), |stem| (stem, feature::COUNTER_OPS_ARB));
    let (op, operands, needs) = match name {
        "" => (CounterOp::Read, Vec::new(), feature::COUNTERS),
        "Increment" => (CounterOp::Increment, Vec::new(), feature::COUNTERS),
        "Decrement" => (CounterOp::Decrement, Vec::new(), feature::COUNTERS),
        _ if stem == "Subtract" => (CounterOp::Subtract, vec![Type::UINT], operations),
        _ => atomic(stem, Base::Uint).map(|(op, operands)| (CounterOp::Atomic(op), operands, operations))?,
    };
    language.has(needs).then(|| overload(Access::Counter(op), Type::UINT, [Type::Counter].into_iter().chain(operands)))
}

fn on_image(language: &Language, name: &str, first: Option<&Type>) -> Option<Vec<Overload>> {
    let shape = if let Some(&Type::Image(shape)) = first { Some(shape) } else { None };
    let base = shape.map_or(Base::Uint, |shape| shape.texel.into());
    let texel = Type::vector(base, 4);
    let (function, result, operands, needs) = match name {
        "Load" => (ImageFunction::Load, texel, Vec::new(), feature::IMAGES),
        "Store" => (ImageFunction::Store, Type::Void, vec![texel], feature::IMAGES),
        "Size" => (
            ImageFunction::Size,
            Type::vector(Base::Int, shape.map_or(1, size_components)),
            Vec::new(),
            feature::IMAGE_SIZE,
        ),
        "Samples" => (ImageFunction::Samples, Type::INT, Vec::new(), feature::SAMPLE_QUERIES),
        _ => {
            let (op, operands) = atomic(name.strip_prefix("Atomic")?, base)?;
            (ImageFunction::Atomic(op), Type::vector(base, 1), operands, feature::IMAGE_ATOMICS)
        }
    };
    let suits = |shape: &ImageShape| match function {
        ImageFunction::Samples => shape.dimensions == Dimensions::Multisample,
        ImageFunction::Atomic(op) if shape.texel == TexelType::Float => match op {
            AtomicOp::Exchange => language.has(feature::FLOAT_IMAGE_EXCHANGE),
            AtomicOp::FloatAdd => language.has(feature::FLOAT_ATOMIC_SUMS),
            _ => false,
        },
        _ => true,
    };
    let describe = |shape: ImageShape| {
        let mut parameters = vec![Type::Image(shape)];
        if !matches!(function, ImageFunction::Size | ImageFunction::Samples) {
            parameters.push(Type::vector(Base::Int, shape.coordinates() as u8));
            parameters.extend((shape.dimensions == Dimensions::Multisample).then_some(Type::INT));
        }
        overload(Access::Image(shape, function), result, parameters.into_iter().chain(operands))
    };
    language.has(needs).then(|| shape.filter(suits).map(describe).into_iter().collect())
}

fn size_components(shape: ImageShape) -> u8 {
    shape.coordinates() as u8 - u8::from(shape.dimensions == Dimensions::Cube && !shape.arrayed)
}

pub fn overloads(language: &Language, name: &str, arguments: &[&Type]) -> Option<Vec<Overload>> {
    if let Some(rest) = name.strip_prefix("atomicCounter") {
        return on_counter(language, rest).map(|only| vec![only]);
    }
    if let Some(rest) = name.strip_prefix("image") {
        return on_image(language, rest, arguments.first().copied());
    }
    let rest = name.strip_prefix("atomic").filter(|_| language.has(feature::MEMORY_ATOMICS))?;
    let (sums, extremes) = (language.has(feature::FLOAT_ATOMIC_SUMS), language.has(feature::FLOAT_ATOMIC_EXTREMES));
    let takes_floats = match rest {
        "Add" => sums,
        "Exchange" => sums || extremes,
        "Min" | "Max" | "CompSwap" => extremes,
        _ => false,
    };
    [Base::Int, Base::Uint]
        .into_iter()
        .chain(takes_floats.then_some(Base::Float))
        .map(|base| on_memory(rest, base))
        .collect()
}
