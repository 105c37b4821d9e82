//! The built-in uniforms: their types, and the GL state behind each word.

use crate::decoration::Decoration;
use crate::limits::{CLIP_DISTANCES, LIGHTS, TEXTURE_COORDS};
use crate::state_var::{LightColor, MaterialColor, MatrixName, Side, StateVar};
use crate::types::{Base, Member, Numeric, Struct, Type};

type Fields = &'static [(&'static str, u8)];

/// Each structure's members, with their sizes in floats.
fn fields(name: &str) -> Option<Fields> {
    Some(match name {
        "gl_DepthRangeParameters" => &[("near", 1), ("far", 1), ("diff", 1)],
        "gl_PointParameters" => &[
            ("size", 1),
            ("sizeMin", 1),
            ("sizeMax", 1),
            ("fadeThresholdSize", 1),
            ("distanceConstantAttenuation", 1),
            ("distanceLinearAttenuation", 1),
            ("distanceQuadraticAttenuation", 1),
        ],
        "gl_MaterialParameters" => {
            &[("emission", 4), ("ambient", 4), ("diffuse", 4), ("specular", 4), ("shininess", 1)]
        }
        "gl_LightSourceParameters" => &[
            ("ambient", 4),
            ("diffuse", 4),
            ("specular", 4),
            ("position", 4),
            ("halfVector", 4),
            ("spotDirection", 3),
            ("spotExponent", 1),
            ("spotCutoff", 1),
            ("spotCosCutoff", 1),
            ("constantAttenuation", 1),
            ("linearAttenuation", 1),
            ("quadraticAttenuation", 1),
        ],
        "gl_LightModelParameters" => &[("ambient", 4)],
        "gl_LightModelProducts" => &[("sceneColor", 4)],
        "gl_LightProducts" => &[("ambient", 4), ("diffuse", 4), ("specular", 4)],
        "gl_FogParameters" => &[("color", 4), ("density", 1), ("start", 1), ("end", 1), ("scale", 1)],
        _ => return None,
    })
}

pub fn structure(name: &str) -> Option<Type> {
    let member = |&(name, size): &(&str, u8)| Member {
        name: name.into(),
        ty: Type::vector(Base::Float, size),
        decoration: Decoration::default(),
    };
    Some(Struct::build(name.into(), fields(name)?.iter().map(member).collect(), false))
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum StateUniform {
    Matrix { matrix: MatrixName, inverse: bool, transpose: bool },
    NormalMatrix,
    NormalScale,
    DepthRange,
    ClipPlane,
    Point,
    Material(Side),
    LightSource,
    LightModel,
    LightModelProduct(Side),
    LightProduct(Side),
    TextureEnvColor,
    EyePlane(u8),
    ObjectPlane(u8),
    Fog,
}

impl StateUniform {
    pub fn named(name: &str) -> Option<StateUniform> {
        let name = name.strip_prefix("gl_")?;
        let coordinate = |prefix| ["S", "T", "R", "Q"].iter().position(|&c| name.strip_prefix(prefix) == Some(c));
        Some(match name {
            "NormalMatrix" => StateUniform::NormalMatrix,
            "NormalScale" => StateUniform::NormalScale,
            "DepthRange" => StateUniform::DepthRange,
            "ClipPlane" => StateUniform::ClipPlane,
            "Point" => StateUniform::Point,
            "FrontMaterial" => StateUniform::Material(Side::Front),
            "BackMaterial" => StateUniform::Material(Side::Back),
            "LightSource" => StateUniform::LightSource,
            "LightModel" => StateUniform::LightModel,
            "FrontLightModelProduct" => StateUniform::LightModelProduct(Side::Front),
            "BackLightModelProduct" => StateUniform::LightModelProduct(Side::Back),
            "FrontLightProduct" => StateUniform::LightProduct(Side::Front),
            "BackLightProduct" => StateUniform::LightProduct(Side::Back),
            "TextureEnvColor" => StateUniform::TextureEnvColor,
            "Fog" => StateUniform::Fog,
            _ if coordinate("EyePlane").is_some() => StateUniform::EyePlane(coordinate("EyePlane")? as u8),
            _ if coordinate("ObjectPlane").is_some() => StateUniform::ObjectPlane(coordinate("ObjectPlane")? as u8),
            _ => {
                let (matrix, form) = name.split_once("Matrix")?;
                let matrix = match matrix {
                    "ModelView" => MatrixName::ModelView,
                    "Projection" => MatrixName::Projection,
                    "ModelViewProjection" => MatrixName::ModelViewProjection,
                    "Texture" => MatrixName::Texture(0),
                    _ => return None,
                };
                let form = ["", "Inverse", "Transpose", "InverseTranspose"].iter().position(|&known| known == form)?;
                StateUniform::Matrix { matrix, inverse: form & 1 != 0, transpose: form & 2 != 0 }
            }
        })
    }

    /// `structure` finds a built-in structure by name.
    pub fn ty(self, structure: impl FnOnce(&'static str) -> Option<Type>) -> Option<Type> {
        let square = |size| Type::from(Numeric { base: Base::Float, rows: size, columns: size });
        Some(match self {
            StateUniform::Matrix { matrix: MatrixName::Texture(_), .. } => square(4).array(TEXTURE_COORDS),
            StateUniform::Matrix { .. } => square(4),
            StateUniform::NormalMatrix => square(3),
            StateUniform::NormalScale => Type::FLOAT,
            StateUniform::DepthRange => structure("gl_DepthRangeParameters")?,
            StateUniform::ClipPlane => Type::VEC4.array(CLIP_DISTANCES),
            StateUniform::Point => structure("gl_PointParameters")?,
            StateUniform::Material(_) => structure("gl_MaterialParameters")?,
            StateUniform::LightSource => structure("gl_LightSourceParameters")?.array(LIGHTS),
            StateUniform::LightModel => structure("gl_LightModelParameters")?,
            StateUniform::LightModelProduct(_) => structure("gl_LightModelProducts")?,
            StateUniform::LightProduct(_) => structure("gl_LightProducts")?.array(LIGHTS),
            StateUniform::TextureEnvColor | StateUniform::EyePlane(_) | StateUniform::ObjectPlane(_) => {
                Type::VEC4.array(TEXTURE_COORDS)
            }
            StateUniform::Fog => structure("gl_FogParameters")?,
        })
    }

    /// The state and its component that a word of an element is.
    pub fn locate(self, element: u8, word: u32) -> (StateVar, u32) {
        const COLORS: [LightColor; 3] = [LightColor::Ambient, LightColor::Diffuse, LightColor::Specular];
        const MATERIAL: [MaterialColor; 4] =
            [MaterialColor::Emission, MaterialColor::Ambient, MaterialColor::Diffuse, MaterialColor::Specular];
        let vector = word as usize / 4;
        let var = match (self, word) {
            (StateUniform::Matrix { matrix, inverse, transpose }, _) => {
                let matrix = if let MatrixName::Texture(_) = matrix { MatrixName::Texture(element) } else { matrix };
                StateVar::Matrix { matrix, inverse, transpose, column: vector as u8 }
            }
            (StateUniform::NormalMatrix, _) => {
                let (matrix, column) = (MatrixName::ModelView, word as u8 / 3);
                return (StateVar::Matrix { matrix, inverse: true, transpose: true, column }, word % 3);
            }
            (StateUniform::NormalScale, _) => StateVar::NormalScale,
            (StateUniform::DepthRange, _) => StateVar::DepthRange,
            (StateUniform::ClipPlane, _) => StateVar::ClipPlane(element),
            (StateUniform::Point, ..4) => StateVar::PointSize,
            (StateUniform::Point, _) => StateVar::PointAttenuation,
            (StateUniform::Material(side), ..16) => StateVar::Material(side, MATERIAL[vector]),
            (StateUniform::Material(side), _) => StateVar::Shininess(side),
            (StateUniform::LightSource, ..12) => StateVar::Light(element, COLORS[vector]),
            (StateUniform::LightSource, 12..16) => StateVar::LightPosition(element),
            (StateUniform::LightSource, 16..20) => StateVar::LightHalfVector(element),
            (StateUniform::LightSource, 20..23) => StateVar::SpotDirection(element),
            (StateUniform::LightSource, 23) => StateVar::LightAttenuation(element),
            (StateUniform::LightSource, 24) => StateVar::SpotCutoff(element),
            (StateUniform::LightSource, 25) => return (StateVar::SpotDirection(element), 3),
            (StateUniform::LightSource, _) => return (StateVar::LightAttenuation(element), word - 26),
            (StateUniform::LightModel, _) => StateVar::LightModelAmbient,
            (StateUniform::LightModelProduct(side), _) => StateVar::SceneColor(side),
            (StateUniform::LightProduct(side), _) => StateVar::LightProduct(element, side, COLORS[vector]),
            (StateUniform::TextureEnvColor, _) => StateVar::TextureEnvColor(element),
            (StateUniform::EyePlane(coordinate), _) => StateVar::EyePlane(element, coordinate),
            (StateUniform::ObjectPlane(coordinate), _) => StateVar::ObjectPlane(element, coordinate),
            (StateUniform::Fog, ..4) => StateVar::FogColor,
            (StateUniform::Fog, _) => StateVar::FogParameters,
        };
        (var, word % 4)
    }
}
