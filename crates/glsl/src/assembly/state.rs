//! `state.…` and `program.…`.

use super::{Assembler, Result};
use crate::error::{ensure, fail};
use crate::limits::{ASSEMBLY_PARAMETERS, CLIP_DISTANCES, LIGHTS, PROGRAM_MATRICES, TEXTURE_COORDS};
use crate::state_var::{LightColor, MaterialColor, MatrixName, Side, StateVar};

fn light_color(word: &str) -> Option<LightColor> {
    match word {
        "ambient" => Some(LightColor::Ambient),
        "diffuse" => Some(LightColor::Diffuse),
        "specular" => Some(LightColor::Specular),
        _ => None,
    }
}

impl Assembler<'_, '_> {
    /// After `program`.
    pub(super) fn program_binding(&mut self, may_be_many: bool) -> Result<Vec<StateVar>> {
        let var = match self.tokens.member()? {
            "env" => StateVar::ProgramEnv,
            "local" => StateVar::ProgramLocal,
            other => fail!(self, "expected `env` or `local`, not `{other}`"),
        };
        Ok(self.tokens.range(ASSEMBLY_PARAMETERS, may_be_many)?.map(|index| var(index as u16)).collect())
    }

    /// After `state`.
    pub(super) fn state_binding(&mut self, may_be_many: bool) -> Result<Vec<StateVar>> {
        let group = self.tokens.member()?;
        let var = match (group, self.is_vertex()) {
            ("matrix", _) => return self.matrix_rows(may_be_many),
            ("material", _) => self.material()?,
            ("light", _) => self.light()?,
            ("lightmodel", _) if self.tokens.optional_member(&["ambient"]).is_some() => {
                Some(StateVar::LightModelAmbient)
            }
            ("lightmodel", _) => {
                let side = self.side();
                self.one_of(&[("scenecolor", StateVar::SceneColor(side))])?
            }
            ("lightprod", _) => {
                let (light, side) = (self.tokens.subscript(LIGHTS)? as u8, self.side());
                light_color(self.tokens.member()?).map(|color| StateVar::LightProduct(light, side, color))
            }
            ("fog", _) => self.one_of(&[("color", StateVar::FogColor), ("params", StateVar::FogParameters)])?,
            ("texgen", true) => self.texture_plane()?,
            ("clip", true) => {
                let plane = self.tokens.subscript(CLIP_DISTANCES)? as u8;
                self.one_of(&[("plane", StateVar::ClipPlane(plane))])?
            }
            ("point", true) => {
                self.one_of(&[("size", StateVar::PointSize), ("attenuation", StateVar::PointAttenuation)])?
            }
            ("texenv", false) => {
                let unit = self.tokens.optional_subscript(TEXTURE_COORDS)? as u8;
                self.one_of(&[("color", StateVar::TextureEnvColor(unit))])?
            }
            ("depth", false) => self.one_of(&[("range", StateVar::DepthRange)])?,
            _ => None,
        };
        let Some(var) = var else { fail!(self, "this program has no such state in `state.{group}`") };
        Ok(vec![var])
    }

    fn one_of<T: Copy>(&mut self, choices: &[(&str, T)]) -> Result<Option<T>> {
        let word = self.tokens.member()?;
        Ok(choices.iter().find(|choice| choice.0 == word).map(|choice| choice.1))
    }

    fn side(&mut self) -> Side {
        if self.tokens.optional_member(&["front", "back"]) == Some(1) { Side::Back } else { Side::Front }
    }

    fn material(&mut self) -> Result<Option<StateVar>> {
        let side = self.side();
        self.one_of(&[
            ("ambient", StateVar::Material(side, MaterialColor::Ambient)),
            ("diffuse", StateVar::Material(side, MaterialColor::Diffuse)),
            ("specular", StateVar::Material(side, MaterialColor::Specular)),
            ("emission", StateVar::Material(side, MaterialColor::Emission)),
            ("shininess", StateVar::Shininess(side)),
        ])
    }

    fn light(&mut self) -> Result<Option<StateVar>> {
        let light = self.tokens.subscript(LIGHTS)? as u8;
        Ok(match self.tokens.member()? {
            "position" => Some(StateVar::LightPosition(light)),
            "attenuation" => Some(StateVar::LightAttenuation(light)),
            "half" => Some(StateVar::LightHalfVector(light)),
            "spot" => self.one_of(&[("direction", StateVar::SpotDirection(light))])?,
            other => light_color(other).map(|color| StateVar::Light(light, color)),
        })
    }

    fn texture_plane(&mut self) -> Result<Option<StateVar>> {
        let unit = self.tokens.optional_subscript(TEXTURE_COORDS)? as u8;
        let Some(is_eye) = self.one_of(&[("eye", true), ("object", false)])? else { return Ok(None) };
        let plane = if is_eye { StateVar::EyePlane } else { StateVar::ObjectPlane };
        Ok(self.one_of(&[("s", 0), ("t", 1), ("r", 2), ("q", 3)])?.map(|coordinate| plane(unit, coordinate)))
    }

    fn matrix_rows(&mut self, may_be_many: bool) -> Result<Vec<StateVar>> {
        let matrix = match self.tokens.member()? {
            "modelview" => self.tokens.optional_subscript(1).map(|_| MatrixName::ModelView)?,
            "projection" => MatrixName::Projection,
            "mvp" => MatrixName::ModelViewProjection,
            "texture" => MatrixName::Texture(self.tokens.optional_subscript(TEXTURE_COORDS)? as u8),
            "program" => MatrixName::Program(self.tokens.subscript(PROGRAM_MATRICES)? as u8),
            other => fail!(self, "there is no matrix `{other}`"),
        };
        let form = self.tokens.optional_member(&["inverse", "transpose", "invtrans"]);
        let (inverse, transposed) = (matches!(form, Some(0 | 2)), matches!(form, Some(1 | 2)));
        let has_rows = self.tokens.optional_member(&["row"]).is_some();
        ensure!(self, has_rows || may_be_many, "only an array can hold a whole matrix");
        let rows = if has_rows { self.tokens.range(4, may_be_many)? } else { 0..=3 };
        Ok(rows.map(|row| StateVar::Matrix { matrix, inverse, transpose: !transposed, column: row as u8 }).collect())
    }
}
