//! Which words each dialect keeps for itself, and the names of the basic types.

use tilegl_interface::{Dimensions, ImageShape, Sampler, TexelType};

use crate::language::{Language, Version, feature};
use crate::types::{Base, Numeric, SAMPLER_SHAPES, Type};

pub fn is_qualifier(language: &Language, word: &str) -> bool {
    match word {
        "const" | "in" | "out" | "inout" | "uniform" => true,
        "attribute" | "varying" => language.has(feature::OLD_STORAGE) && language.has_old_names(),
        "buffer" => language.has(feature::STORAGE_BLOCKS),
        "shared" => language.has(feature::COMPUTE),
        "coherent" | "volatile" | "restrict" | "readonly" | "writeonly" => language.has(feature::MEMORY_QUALIFIERS),
        "noperspective" => language.has(feature::NO_PERSPECTIVE),
        "invariant" => language.has(feature::INVARIANT),
        "centroid" => language.has(feature::CENTROID),
        "lowp" | "mediump" | "highp" => language.has(feature::PRECISION),
        "flat" if language.has(feature::SHADER4) => true,
        "flat" | "smooth" => language.has(feature::INTERPOLATION),
        "layout" => language.has(feature::LAYOUT),
        "precise" => language.has(feature::PRECISE),
        "sample" => language.has(feature::SAMPLE_INTERPOLATION),
        "patch" => language.has(feature::TESSELLATION),
        "subroutine" => language.has(feature::SUBROUTINES),
        _ => false,
    }
}

pub fn is_reserved(language: &Language, word: &str) -> bool {
    match word {
        "break"
        | "continue"
        | "do"
        | "for"
        | "while"
        | "if"
        | "else"
        | "true"
        | "false"
        | "discard"
        | "return"
        | "struct"
        | "asm"
        | "class"
        | "union"
        | "enum"
        | "typedef"
        | "template"
        | "this"
        | "attribute"
        | "varying"
        | "goto"
        | "switch"
        | "default"
        | "inline"
        | "noinline"
        | "volatile"
        | "public"
        | "static"
        | "extern"
        | "external"
        | "interface"
        | "long"
        | "short"
        | "double"
        | "half"
        | "fixed"
        | "unsigned"
        | "input"
        | "output"
        | "hvec2"
        | "hvec3"
        | "hvec4"
        | "dvec2"
        | "dvec3"
        | "dvec4"
        | "fvec2"
        | "fvec3"
        | "fvec4"
        | "sampler2DRect"
        | "sampler3DRect"
        | "sampler2DRectShadow"
        | "sizeof"
        | "cast"
        | "namespace"
        | "using"
        | "sampler1D"
        | "sampler3D"
        | "sampler1DShadow"
        | "sampler2DShadow" => true,
        "lowp" | "mediump" | "highp" | "precision" => language.has(feature::RESERVED_PRECISION),
        "flat" | "superp" => language.has(feature::RESERVED_FLAT),
        "case" | "common" | "partition" | "active" | "filter" | "samplerBuffer" => {
            language.has(feature::RESERVED_WORDS)
        }
        "demote" => language.has(feature::DEMOTE),
        "packed" => language.has(feature::RESERVED_PACKED),
        "row_major" => language.has(feature::RESERVED_UNTIL_IMAGES),
        "resource" => language.has(feature::RESERVED_RESOURCE),
        _ if is_image_type(word) && word.ends_with("Shadow") => language.has(feature::RESERVED_UNTIL_IMAGES),
        _ if is_image_type(word) => language.has(feature::RESERVED_WORDS),
        _ if language.has(feature::RESERVED_DESKTOP_WORDS) && is_desktop_word(language, word) => true,
        _ => is_qualifier(language, word) || basic_type(language, word).is_some(),
    }
}

/// Whether it is a qualifier or a type in GLSL 4.20, which is what ES keeps free.
fn is_desktop_word(language: &Language, word: &str) -> bool {
    let desktop = Language { version: Version::desktop(420), ..*language };
    let is_free = word == "precise" || word.starts_with("dmat") || word.contains("samplerCubeArray");
    !is_free && (is_qualifier(&desktop, word) || basic_type(&desktop, word).is_some())
}

fn is_image_type(word: &str) -> bool {
    ["image", "iimage", "uimage"].iter().find_map(|kind| word.strip_prefix(kind)).is_some_and(|shape| {
        let flat = shape.strip_suffix("Shadow").unwrap_or(shape);
        matches!(flat, "1D" | "2D" | "1DArray" | "2DArray") || matches!(shape, "3D" | "Cube" | "Buffer")
    })
}

pub fn basic_type(language: &Language, word: &str) -> Option<Type> {
    if word == "void" {
        return Some(Type::Void);
    }
    let Some(numeric) = numeric_type(language, word) else { return opaque_type(language, word) };
    let exists = match numeric.base {
        Base::Uint if word == "uint" => language.has(feature::INTEGERS),
        Base::Uint => language.has(feature::UNSIGNED),
        Base::Int64 | Base::Uint64 => language.has(feature::LONGS),
        Base::Double => language.has(feature::DOUBLES),
        _ => true,
    };
    exists.then_some(numeric.into())
}

fn numeric_type(language: &Language, word: &str) -> Option<Numeric> {
    let (base, shape) = match word.as_bytes() {
        b"float" => return Some(Numeric::vector(Base::Float, 1)),
        b"int" => return Some(Numeric::vector(Base::Int, 1)),
        b"uint" | b"unsigned int" => return Some(Numeric::vector(Base::Uint, 1)),
        b"bool" => return Some(Numeric::vector(Base::Bool, 1)),
        b"double" => return Some(Numeric::vector(Base::Double, 1)),
        b"int64_t" => return Some(Numeric::vector(Base::Int64, 1)),
        b"uint64_t" => return Some(Numeric::vector(Base::Uint64, 1)),
        [b'i', b'6', b'4', shape @ ..] => (Base::Int64, shape),
        [b'u', b'6', b'4', shape @ ..] => (Base::Uint64, shape),
        [b'i', shape @ ..] => (Base::Int, shape),
        [b'u', shape @ ..] => (Base::Uint, shape),
        [b'b', shape @ ..] => (Base::Bool, shape),
        [b'd', shape @ ..] => (Base::Double, shape),
        shape => (Base::Float, shape),
    };
    let (columns, rows) = match *shape {
        [b'v', b'e', b'c', rows @ b'2'..=b'4'] => (b'1', rows),
        _ if !base.is_real() => return None,
        [b'm', b'a', b't', size @ b'2'..=b'4'] => (size, size),
        [b'm', b'a', b't', columns @ b'2'..=b'4', b'x', rows @ b'2'..=b'4']
            if language.has(feature::OBLONG_MATRICES) =>
        {
            (columns, rows)
        }
        _ => return None,
    };
    Some(Numeric { base, rows: rows - b'0', columns: columns - b'0' })
}

fn opaque_type(language: &Language, word: &str) -> Option<Type> {
    if word == "atomic_uint" {
        return language.has(feature::COUNTERS).then_some(Type::Counter);
    }
    match (read_opaque(word, "sampler"), read_opaque(word, "image")) {
        (Some(sampler), _) => has_sampler(language, sampler).then_some(Type::Sampler(sampler)),
        (_, Some(Sampler { dimensions, arrayed, shadow: false, texel })) => {
            let needs = match (dimensions, arrayed) {
                (Dimensions::Two, _) | (Dimensions::Three | Dimensions::Cube, false) => feature::IMAGES,
                (Dimensions::Three | Dimensions::Rectangle | Dimensions::Buffer, true) | (Dimensions::External, _) => {
                    return None;
                }
                (Dimensions::Buffer, false) => feature::BUFFER_IMAGES,
                (Dimensions::Cube, true) => feature::CUBE_ARRAY_IMAGES,
                _ => feature::DESKTOP_IMAGES,
            };
            language.has(needs).then_some(Type::Image(ImageShape { dimensions, arrayed, texel }))
        }
        _ => None,
    }
}

/// Reads a name such as `isampler2DArray`, whether or not there is such a type.
fn read_opaque(word: &str, kind: &str) -> Option<Sampler> {
    let prefixes = [("", TexelType::Float), ("i", TexelType::Int), ("u", TexelType::Uint)];
    let (texel, rest) =
        prefixes.iter().find_map(|&(prefix, texel)| Some((texel, word.strip_prefix(prefix)?.strip_prefix(kind)?)))?;
    let (dimensions, rest) =
        SAMPLER_SHAPES.iter().find_map(|&(name, shape)| Some((shape, rest.strip_prefix(name)?)))?;
    let form = ["", "Array", "Shadow", "ArrayShadow"].iter().position(|&form| form == rest)?;
    Some(Sampler { dimensions, arrayed: form & 1 != 0, shadow: form & 2 != 0, texel })
}

fn has_sampler(language: &Language, Sampler { dimensions, arrayed, shadow, texel }: Sampler) -> bool {
    let needs = match (dimensions, arrayed, shadow) {
        (Dimensions::Two | Dimensions::Cube, false, false) => feature::ALWAYS,
        (Dimensions::Two, false, true) => feature::SHADOW_SAMPLERS,
        (Dimensions::Three, false, false) => feature::VOLUME_SAMPLERS,
        (Dimensions::External, false, false) if texel == TexelType::Float => feature::EXTERNAL_SAMPLERS,
        (Dimensions::One, false, _) => feature::FIRST_DESKTOP_SAMPLERS,
        (Dimensions::One, true, _) if language.is_es() => return false,
        (Dimensions::One | Dimensions::Two, true, _) => feature::ARRAY_SAMPLERS,
        (Dimensions::Cube, false, true) => feature::CUBE_SHADOW_SAMPLERS,
        (Dimensions::Cube, true, _) => feature::CUBE_ARRAY_SAMPLERS,
        (Dimensions::Rectangle, false, _) if texel == TexelType::Float => feature::RECTANGLE_SAMPLERS,
        (Dimensions::Rectangle, false, false) => feature::INTEGER_RECTANGLE_SAMPLERS,
        (Dimensions::Buffer, false, false) => feature::BUFFER_SAMPLERS,
        (Dimensions::Multisample, false, false) => feature::MULTISAMPLE_SAMPLERS,
        (Dimensions::Multisample, true, false) => feature::MULTISAMPLE_ARRAY_SAMPLERS,
        _ => return false,
    };
    let has_texel = texel == TexelType::Float || (!shadow && language.has(feature::UNSIGNED));
    language.has(needs) && has_texel
}
