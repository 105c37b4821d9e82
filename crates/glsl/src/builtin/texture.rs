//! The texture functions. A name spells out what its function does, and the sampler decides the rest.

use tilegl_interface::{Dimensions, Sampler, TexelType};

use super::Implementation;
use crate::language::{Language, Stage, feature};
use crate::tree::{Parameter, Signature};
use crate::types::{Base, SAMPLER_SHAPES, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TextureKind {
    Implicit,
    Lod,
    Gradients,
    Fetch,
    Gather,
    Size,
    QueryLod,
    Levels,
    Samples,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Offsets {
    None,
    One,
    Four,
}

/// Its arguments are the sampler, the coordinates, a separate reference, what `kind` needs, the offsets, and last an
/// optional bias or component.
#[derive(Clone, Copy, Debug)]
pub struct TextureFunction {
    pub sampler: Sampler,
    pub kind: TextureKind,
    pub projects: bool,
    pub offsets: Offsets,
}

struct Name {
    /// The one sampler that a function from before 1.30 takes.
    legacy: Option<Sampler>,
    kind: TextureKind,
    projects: bool,
    offsets: Offsets,
}

fn eat(rest: &mut &str, prefix: &str) -> bool {
    rest.strip_prefix(prefix).map(|after| *rest = after).is_some()
}

/// Reads a name, if this dialect has that function.
fn read_name(language: &Language, mut rest: &str) -> Option<Name> {
    let plain =
        |kind, offsets, feature| language.has(feature).then_some(Name { legacy: None, kind, projects: false, offsets });
    let gather = feature::GATHER;
    let is_fragment = language.stage == Stage::Fragment;
    match rest {
        "textureSize" => return plain(TextureKind::Size, Offsets::None, feature::OVERLOADED_LOOKUPS),
        "textureQueryLevels" => return plain(TextureKind::Levels, Offsets::None, feature::QUERY_LEVELS),
        "textureSamples" => return plain(TextureKind::Samples, Offsets::None, feature::SAMPLE_QUERIES),
        "texture4" => {
            let sampler =
                Sampler { dimensions: Dimensions::Two, arrayed: false, shadow: false, texel: TexelType::Float };
            return plain(TextureKind::Gather, Offsets::None, feature::TEXTURE4)
                .map(|name| Name { legacy: Some(sampler), ..name });
        }
        "texelFetch" => return plain(TextureKind::Fetch, Offsets::None, feature::TEXEL_FETCH),
        "texelFetchOffset" => return plain(TextureKind::Fetch, Offsets::One, feature::TEXEL_FETCH),
        "textureGather" => return plain(TextureKind::Gather, Offsets::None, gather),
        "textureGatherOffset" => return plain(TextureKind::Gather, Offsets::One, gather),
        "textureGatherOffsets" => return plain(TextureKind::Gather, Offsets::Four, feature::GPU_SHADER5),
        "textureQueryLod" if is_fragment => {
            return plain(TextureKind::QueryLod, Offsets::None, feature::QUERY_LOD);
        }
        "textureQueryLOD" if is_fragment => {
            return plain(TextureKind::QueryLod, Offsets::None, feature::QUERY_LOD_ARB);
        }
        _ => {}
    }
    let rest = &mut rest;
    let shadow = eat(rest, "shadow");
    let prefixes = [("textureSize", TextureKind::Size), ("texelFetch", TextureKind::Fetch)];
    let early_kind = prefixes.iter().find(|(spelling, _)| !shadow && eat(rest, spelling)).map(|&(_, kind)| kind);
    if !shadow && early_kind.is_none() && !eat(rest, "texture") {
        return None;
    }
    let shape = SAMPLER_SHAPES.iter().find(|(spelling, _)| eat(rest, spelling));
    let legacy = shape.map(|&(_, dimensions)| Sampler {
        dimensions,
        arrayed: eat(rest, "Array"),
        shadow,
        texel: TexelType::Float,
    });
    let projects = eat(rest, "Proj");
    let kinds = [("Lod", TextureKind::Lod), ("Grad", TextureKind::Gradients)];
    let late_kind = || kinds.iter().find(|(spelling, _)| eat(rest, spelling)).map(|&(_, kind)| kind);
    let kind = early_kind.or_else(late_kind).unwrap_or(TextureKind::Implicit);
    let offsets = if eat(rest, "Offset") { Offsets::One } else { Offsets::None };
    let exists = match legacy {
        Some(sampler) if rest.is_empty() && language.has(feature::SHADER4) => {
            let is_whole_texel = matches!(kind, TextureKind::Size | TextureKind::Fetch);
            let is_cube_array = sampler.dimensions == Dimensions::Cube && sampler.arrayed;
            let is_later =
                is_cube_array || matches!(sampler.dimensions, Dimensions::Multisample | Dimensions::External);
            !(is_later || (is_whole_texel && projects) || (kind == TextureKind::Size && offsets == Offsets::One))
        }
        None => !shadow && early_kind.is_none() && rest.is_empty() && language.has(feature::OVERLOADED_LOOKUPS),
        Some(sampler) => {
            offsets == Offsets::None && language.has_old_names() && has_legacy(language, sampler, kind, rest)
        }
    };
    exists.then_some(Name { legacy, kind, projects, offsets })
}

/// `suffix` is that of an extension, or empty.
fn has_legacy(language: &Language, sampler: Sampler, kind: TextureKind, suffix: &str) -> bool {
    let needs = match (sampler.dimensions, sampler.arrayed, sampler.shadow) {
        (Dimensions::Two | Dimensions::Cube, false, false) if suffix == "EXT" => {
            return kind != TextureKind::Implicit && language.has(feature::LOD_LOOKUPS_EXT);
        }
        (Dimensions::Two, false, true) if suffix == "EXT" => {
            return kind == TextureKind::Implicit && language.has(feature::SHADOW_LOOKUPS_EXT);
        }
        (Dimensions::Two | Dimensions::Cube, false, false) => feature::ALWAYS,
        (Dimensions::Three, false, false) => feature::VOLUME_SAMPLERS,
        (Dimensions::One | Dimensions::Two, false, _) => feature::FIRST_DESKTOP_SAMPLERS,
        (Dimensions::Rectangle, false, _) => feature::RECTANGLE_SAMPLERS,
        (Dimensions::One | Dimensions::Two, true, _) => feature::NAMED_ARRAY_LOOKUPS,
        _ => return false,
    };
    language.has(needs)
        && match (kind, suffix) {
            (TextureKind::Implicit, "") => true,
            (TextureKind::Lod, "") => language.stage == Stage::Vertex || language.has(feature::LOD_IN_EVERY_STAGE),
            (TextureKind::Gradients, "ARB") => !sampler.arrayed && language.has(feature::NAMED_GRADIENT_LOOKUPS),
            _ => false,
        }
}

impl TextureFunction {
    /// The coordinates and the layer.
    pub fn coordinates(&self) -> usize {
        self.sampler.dimensions.coordinates() + usize::from(self.sampler.arrayed)
    }

    /// Which component of the coordinates is the reference, if it is one of them.
    pub fn packed_reference(&self) -> Option<usize> {
        let samples = matches!(self.kind, TextureKind::Implicit | TextureKind::Lod | TextureKind::Gradients);
        (self.sampler.shadow && samples && self.coordinates() < 4).then(|| self.coordinates().max(2))
    }

    pub fn has_separate_reference(&self) -> bool {
        self.sampler.shadow && self.kind != TextureKind::QueryLod && self.packed_reference().is_none()
    }

    pub fn has_levels(&self) -> bool {
        !matches!(self.sampler.dimensions, Dimensions::Rectangle | Dimensions::Buffer | Dimensions::Multisample)
    }

    /// The components of a size, without the layers.
    pub fn size_components(&self) -> usize {
        if self.sampler.dimensions == Dimensions::Cube { 2 } else { self.sampler.dimensions.coordinates() }
    }

    fn exists(&self, language: &Language) -> bool {
        use Dimensions::{Buffer, Cube, External, Multisample, One, Rectangle, Two};
        let Sampler { dimensions, arrayed, shadow, .. } = self.sampler;
        let filters = !matches!(dimensions, Buffer | Multisample);
        let has_shadow_lod = language.has(feature::SHADOW_LOD);
        if dimensions == External {
            let is_plain = matches!(self.kind, TextureKind::Size | TextureKind::Implicit | TextureKind::Fetch);
            return is_plain && self.offsets == Offsets::None;
        }
        let suits_kind = match self.kind {
            TextureKind::Size => true,
            TextureKind::Implicit => filters,
            TextureKind::Lod => {
                self.has_levels()
                    && (has_shadow_lod || !(shadow && (dimensions == Cube || (arrayed && dimensions != One))))
            }
            TextureKind::Gradients => filters && !self.has_separate_reference(),
            TextureKind::Fetch => !shadow && dimensions != Cube,
            TextureKind::QueryLod | TextureKind::Levels => self.has_levels(),
            TextureKind::Samples => dimensions == Multisample,
            TextureKind::Gather if language.has(feature::FULL_GATHER) => matches!(dimensions, Two | Cube | Rectangle),
            TextureKind::Gather => matches!(dimensions, Two | Cube) && !shadow,
        };
        let is_flat = filters && dimensions != Cube;
        let is_offset_layered_shadow =
            self.kind == TextureKind::Implicit && self.offsets == Offsets::One && shadow && arrayed;
        if is_offset_layered_shadow && language.is_strict_es() && !has_shadow_lod {
            return false;
        }
        suits_kind && (!self.projects || (is_flat && !arrayed)) && (self.offsets == Offsets::None || is_flat)
    }

    /// `is_color` makes a comparison give four components.
    fn result(&self, is_color: bool) -> Type {
        match (self.kind, self.sampler.texel) {
            (TextureKind::Size, _) => {
                Type::vector(Base::Int, self.size_components() as u8 + u8::from(self.sampler.arrayed))
            }
            (TextureKind::Levels | TextureKind::Samples, _) => Type::INT,
            (TextureKind::QueryLod, _) => Type::vector(Base::Float, 2),
            (kind, _) if self.sampler.shadow && !is_color && kind != TextureKind::Gather => Type::FLOAT,
            (_, texel) => Type::vector(texel.into(), 4),
        }
    }

    /// Every parameter but the optional one. `given` is the size of the call's coordinates.
    fn parameters(&self, given: u8) -> Vec<Type> {
        let axes = self.sampler.dimensions.coordinates() as u8;
        let mut types = vec![Type::Sampler(self.sampler)];
        if matches!(self.kind, TextureKind::Size | TextureKind::Levels | TextureKind::Samples) {
            types.extend((self.kind == TextureKind::Size && self.has_levels()).then_some(Type::INT));
            return types;
        }
        let size = self.packed_reference().map_or(self.coordinates(), |position| position + 1) as u8;
        types.push(match self.kind {
            TextureKind::Fetch => Type::vector(Base::Int, size),
            TextureKind::QueryLod => Type::vector(Base::Float, axes),
            _ if self.projects => Type::vector(Base::Float, if given == 4 { 4 } else { size + 1 }),
            _ => Type::vector(Base::Float, size),
        });
        types.extend(self.has_separate_reference().then_some(Type::FLOAT));
        match self.kind {
            TextureKind::Lod => types.push(Type::FLOAT),
            TextureKind::Gradients => types.extend([Type::vector(Base::Float, axes), Type::vector(Base::Float, axes)]),
            TextureKind::Fetch if self.has_fetch_index() => types.push(Type::INT),
            _ => {}
        }
        match self.offsets {
            Offsets::None => {}
            Offsets::One => types.push(Type::vector(Base::Int, axes)),
            Offsets::Four => types.push(Type::vector(Base::Int, 2).array(4)),
        }
        types
    }

    /// Whether a fetch names a level or a sample.
    pub fn has_fetch_index(&self) -> bool {
        self.has_levels() || self.sampler.dimensions == Dimensions::Multisample
    }

    fn optional_parameter(&self, language: &Language) -> Option<Type> {
        let Sampler { dimensions, arrayed, shadow, .. } = self.sampler;
        let takes_bias = self.has_levels()
            && (language.has(feature::SHADOW_LOD) || !(shadow && arrayed && dimensions != Dimensions::One));
        match self.kind {
            TextureKind::Implicit if takes_bias && language.stage == Stage::Fragment => Some(Type::FLOAT),
            TextureKind::Size if dimensions == Dimensions::Rectangle && language.has(feature::SHADER4) => {
                Some(Type::INT)
            }
            TextureKind::Gather if !shadow && language.has(feature::FULL_GATHER) => Some(Type::INT),
            _ => None,
        }
    }

    /// The position of the offsets among the arguments, and that of the optional argument.
    pub fn trailing_positions(&self) -> (Option<usize>, usize) {
        let required = self.parameters(4).len();
        ((self.offsets != Offsets::None).then(|| required - 1), required)
    }
}

pub fn overloads(language: &Language, name: &str, arguments: &[&Type]) -> Option<Vec<(Signature, Implementation)>> {
    let Name { legacy, kind, projects, offsets } = read_name(language, name)?;
    let Some(&&Type::Sampler(sampler)) = arguments.first() else { return Some(Vec::new()) };
    let function = TextureFunction { sampler, kind, projects, offsets };
    let is_external = sampler.dimensions == Dimensions::External;
    let named = if is_external { Sampler { dimensions: Dimensions::Two, ..sampler } } else { sampler };
    let named = if language.has(feature::SHADER4) { Sampler { texel: TexelType::Float, ..named } } else { named };
    if legacy.is_some_and(|wanted| wanted != named) || !function.exists(language) {
        return Some(Vec::new());
    }
    let mut types = function.parameters(arguments.get(1).and_then(|ty| ty.as_numeric()).map_or(0, |ty| ty.rows));
    if arguments.len() > types.len() {
        types.extend(function.optional_parameter(language));
    }
    let parameters = types.into_iter().map(Parameter::input).collect();
    Some(vec![(
        Signature { result: function.result(legacy.is_some() && !language.is_es()), parameters },
        Implementation::Texture(function),
    )])
}
