//! Program binaries (GL 4.6 §7.5). docs/shaders.md has the format.
//!
//! A binary holds sources and link settings rather than code, so that every later release can load it.

use std::sync::Arc;

use tilegl_glsl::{Family, Includes, LinkSettings, Offer, Profile, Stage, Version};
use tilegl_spirv::Specialization;

use super::executable::Executable;
use super::shader::{Form, Source};

const MAGIC: [u8; 4] = *b"TGLP";
pub const FORMAT: u32 = u32::from_be_bytes(MAGIC);
const VERSION: u32 = 3;
const PROFILES: [Profile; 2] = [Profile::Core, Profile::Compatibility];
/// It stands where a GLSL shader has its profile.
const SPIRV: u32 = 2;
/// Version 1 does not say what its shaders were offered, and their `#ifdef`s must come out as they did.
const FIRST_EXTENSIONS: &str = "\
    GL_AMD_vertex_shader_layer GL_AMD_vertex_shader_viewport_index GL_ARB_compatibility GL_ARB_conservative_depth \
    GL_ARB_draw_buffers GL_ARB_draw_instanced GL_ARB_explicit_attrib_location GL_ARB_explicit_uniform_location \
    GL_ARB_fragment_coord_conventions GL_ARB_fragment_layer_viewport GL_ARB_gpu_shader5 GL_ARB_gpu_shader_fp64 \
    GL_ARB_sample_shading GL_ARB_separate_shader_objects GL_ARB_shader_bit_encoding GL_ARB_shader_precision \
    GL_ARB_shader_subroutine GL_ARB_shader_texture_lod GL_ARB_shader_viewport_layer_array \
    GL_ARB_shading_language_420pack GL_ARB_shading_language_packing GL_ARB_tessellation_shader \
    GL_ARB_texture_cube_map_array GL_ARB_texture_gather GL_ARB_texture_multisample GL_ARB_texture_query_lod \
    GL_ARB_texture_rectangle GL_ARB_uniform_buffer_object GL_ARB_vertex_attrib_64bit GL_ARB_viewport_array \
    GL_EXT_texture_array GL_NV_viewport_array2 GL_OES_standard_derivatives";

fn offer_of(profile: Profile, [desktop, es]: [u16; 2], extensions: &str) -> Offer {
    let versions = Offer::from(profile).up_to(Version::desktop(desktop)).up_to(Version::es(es));
    versions.keeping(|name| extensions.split(' ').any(|listed| listed == name))
}

/// All that decides the result of linking.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Recipe {
    pub sources: Vec<Source>,
    pub settings: LinkSettings,
}

/// 64-bit FNV-1a.
fn checksum(bytes: &[u8]) -> [u8; 8] {
    bytes
        .iter()
        .fold(0xcbf2_9ce4_8422_2325, |hash: u64, &byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
        .to_le_bytes()
}

struct Writer(Vec<u8>);

impl Writer {
    fn number(&mut self, number: u32) -> &mut Writer {
        self.0.extend(number.to_le_bytes());
        self
    }

    fn text(&mut self, text: &[u8]) -> &mut Writer {
        self.number(text.len() as u32).0.extend(text);
        self
    }

    fn source(&mut self, Source { stage, form, text }: &Source) -> &mut Writer {
        self.number(*stage as u32);
        match form {
            Form::Glsl(offer, Includes { search, strings }) => {
                self.number((offer.profile() == Profile::Compatibility).into());
                self.number(offer.highest(Family::Desktop).into()).number(offer.highest(Family::Es).into());
                self.text(Vec::from_iter(offer.extension_names()).join(" ").as_bytes());
                self.list(search.iter(), |out, path| out.text(path.as_bytes()));
                self.list(strings.iter(), |out, (path, text)| out.text(path.as_bytes()).text(text));
            }
            Form::Spirv(Specialization { entry_point, constants }) => {
                self.number(SPIRV).text(entry_point.as_bytes());
                self.list(constants.iter(), |out, &(number, bits)| out.number(number).number(bits));
            }
        }
        self.text(text)
    }

    fn list<T>(&mut self, items: impl ExactSizeIterator<Item = T>, write: fn(&mut Writer, T) -> &mut Writer) {
        self.number(items.len() as u32);
        items.fold(self, write);
    }
}

struct Reader<'a>(&'a [u8]);

impl<'a> Reader<'a> {
    fn number(&mut self) -> Option<u32> {
        Some(u32::from_le_bytes(self.0.split_off(..4)?.try_into().ok()?))
    }

    fn choice<T: Copy>(&mut self, choices: &[T]) -> Option<T> {
        choices.get(self.number()? as usize).copied()
    }

    fn text(&mut self) -> Option<&'a [u8]> {
        let length = self.number()? as usize;
        self.0.split_off(..length)
    }

    fn name(&mut self) -> Option<String> {
        String::from_utf8(self.text()?.to_vec()).ok()
    }

    fn list<T, C: FromIterator<T>>(&mut self, read: fn(&mut Self) -> Option<T>) -> Option<C> {
        (0..self.number()?).map(|_| read(self)).collect()
    }

    fn first_source(&mut self) -> Option<Source> {
        let (stage, profile) = (self.choice(&Stage::GRAPHICS)?, self.choice(&PROFILES)?);
        let form = Form::Glsl(offer_of(profile, [410, 100], FIRST_EXTENSIONS), Includes::default());
        Some(Source { stage, form, text: self.text()?.into() })
    }

    fn includes(&mut self) -> Option<Includes> {
        Some(Includes {
            search: self.list(Reader::name)?,
            strings: Arc::new(self.list(|it| Some((it.name()?, it.text()?.into())))?),
        })
    }

    fn source(&mut self, includes: fn(&mut Self) -> Option<Includes>) -> Option<Source> {
        let (stage, form) = (self.choice(&Stage::ALL)?, self.number()?);
        let form = if form == SPIRV {
            Form::Spirv(Specialization {
                entry_point: self.name()?,
                constants: self.list(|it| Some((it.number()?, it.number()?)))?,
            })
        } else {
            let versions = [self.number()?.try_into().ok()?, self.number()?.try_into().ok()?];
            Form::Glsl(offer_of(*PROFILES.get(form as usize)?, versions, &self.name()?), includes(self)?)
        };
        Some(Source { stage, form, text: self.text()?.into() })
    }

    fn recipe(&mut self, source: fn(&mut Self) -> Option<Source>) -> Option<Recipe> {
        let sources = self.list(source)?;
        let settings = LinkSettings {
            attribute_locations: self.list(|it| Some((it.name()?, it.number()?)))?,
            output_locations: self.list(|it| Some((it.name()?, (it.number()?, it.number()?))))?,
            feedback_varyings: self.list(Reader::name)?,
            feedback_separate: self.choice(&[false, true])?,
            separable: self.choice(&[false, true])?,
        };
        self.0.is_empty().then_some(Recipe { sources, settings })
    }
}

impl Recipe {
    pub fn encode(&self) -> Vec<u8> {
        let LinkSettings { attribute_locations, output_locations, feedback_varyings, feedback_separate, separable } =
            &self.settings;
        let mut out = Writer(MAGIC.to_vec());
        out.number(VERSION).list(self.sources.iter(), Writer::source);
        out.list(attribute_locations.iter(), |out, (name, location)| out.text(name.as_bytes()).number(*location));
        out.list(output_locations.iter(), |out, (name, (location, index))| {
            out.text(name.as_bytes()).number(*location).number(*index)
        });
        out.list(feedback_varyings.iter(), |out, name| out.text(name.as_bytes()));
        out.number((*feedback_separate).into()).number((*separable).into());
        out.0.extend(checksum(&out.0));
        out.0
    }

    fn decode(binary: &[u8]) -> Result<Recipe, String> {
        let damaged = || "error: the program binary is damaged, or is not tilegl's\n".to_owned();
        let (contents, _) =
            binary.split_last_chunk().filter(|(contents, sum)| checksum(contents) == **sum).ok_or_else(damaged)?;
        let mut reader = Reader(contents.strip_prefix(&MAGIC).ok_or_else(damaged)?);
        match reader.number().ok_or_else(damaged)? {
            1 => reader.recipe(Reader::first_source).ok_or_else(damaged),
            2 => reader.recipe(|it| it.source(|_| Some(Includes::default()))).ok_or_else(damaged),
            VERSION => reader.recipe(|it| it.source(Reader::includes)).ok_or_else(damaged),
            other => Err(format!(
                "error: the program binary has format version {other}, and this release reads up to {VERSION}\n"
            )),
        }
    }
}

pub fn load(binary: &[u8]) -> Result<Executable, String> {
    let recipe = Recipe::decode(binary)?;
    let units = recipe.sources.iter().map(Source::compile).collect::<Result<Vec<_>, _>>()?;
    Executable::link(&units.iter().collect::<Vec<_>>(), recipe)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn recipe() -> Recipe {
        let text = b"attribute vec4 p; void main() { gl_Position = p; }"[..].into();
        let settings = LinkSettings {
            attribute_locations: [("p".to_owned(), 3)].into(),
            output_locations: [("c".to_owned(), (0, 1))].into(),
            feedback_varyings: vec!["gl_Position".to_owned()],
            feedback_separate: true,
            separable: false,
        };
        let offer = offer_of(Profile::Compatibility, [410, 100], FIRST_EXTENSIONS);
        Recipe {
            sources: vec![Source { stage: Stage::Vertex, form: Form::Glsl(offer, Includes::default()), text }],
            settings,
        }
    }

    fn sealed(mut contents: Vec<u8>) -> Vec<u8> {
        contents.extend(checksum(&contents));
        contents
    }

    /// These bytes are format version 1, and must load in every release.
    #[test]
    fn version_1_loads() {
        let stored = b"TGLP\x01\0\0\0\
            \x01\0\0\0\0\0\0\0\x01\0\0\0\x32\0\0\0attribute vec4 p; void main() { gl_Position = p; }\
            \x01\0\0\0\x01\0\0\0p\x03\0\0\0\
            \x01\0\0\0\x01\0\0\0c\0\0\0\0\x01\0\0\0\
            \x01\0\0\0\x0b\0\0\0gl_Position\
            \x01\0\0\0\0\0\0\0\
            \x2a\xf9\x7f\xe8\x7a\x5c\x9a\xd3";
        let executable = load(stored).unwrap();
        assert_eq!(executable.recipe, recipe());
        assert_eq!(executable.program().attributes()[0].location, Some(3));
    }

    /// These bytes are format version 2, and must load in every release.
    #[test]
    fn version_2_loads() {
        let stored = sealed(
            b"TGLP\x02\0\0\0\
            \x01\0\0\0\x05\0\0\0\0\0\0\0\xae\x01\0\0\x64\0\0\0\x15\0\0\0GL_ARB_compute_shader\
            \x3a\0\0\0#version 430\nlayout(local_size_x = 8) in; void main() {  }\
            \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                .to_vec(),
        );
        let executable = load(&stored).unwrap();
        assert!(executable.linked(Stage::Compute).is_some());
        assert_eq!(Recipe::decode(&executable.binary()).unwrap(), executable.recipe);
    }

    /// Format version 2 took ES shaders that break rules which are checked now.
    #[test]
    fn lax_es_shaders_of_version_2_load() {
        let stored = sealed(
            b"TGLP\x02\0\0\0\
            \x01\0\0\0\0\0\0\0\0\0\0\0\xcc\x01\0\0\x36\x01\0\0\0\0\0\0\
            \x34\0\0\0#version 100\nvoid main() {}\n#extension all : disable\
            \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\x01\0\0\0"
                .to_vec(),
        );
        assert!(load(&stored).unwrap().linked(Stage::Vertex).is_some());
    }

    /// These bytes are format version 3, and must load in every release.
    #[test]
    fn version_3_loads() {
        let stored = sealed(
            b"TGLP\x03\0\0\0\
            \x01\0\0\0\x05\0\0\0\0\0\0\0\xae\x01\0\0\x64\0\0\0\x1f\0\0\0GL_ARB_shading_language_include\
            \x01\0\0\0\x02\0\0\0/a\x01\0\0\0\x04\0\0\0/a/b\x1c\0\0\0layout(local_size_x = 8) in;\
            \x5c\0\0\0#version 430\n#extension GL_ARB_shading_language_include : enable\n#include <b>\nvoid main() {}\
            \0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0"
                .to_vec(),
        );
        let executable = load(&stored).unwrap();
        assert!(executable.linked(Stage::Compute).is_some());
        assert_eq!(executable.recipe.encode(), stored);
    }

    #[test]
    fn every_flipped_bit_and_every_cut_is_noticed() {
        let binary = recipe().encode();
        for bit in 0..8 * binary.len() {
            let mut damaged = binary.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            assert!(Recipe::decode(&damaged).unwrap_err().contains("damaged"));
            assert!(Recipe::decode(&binary[..bit / 8]).unwrap_err().contains("damaged"));
        }
    }

    #[test]
    fn a_later_version_is_named() {
        assert!(Recipe::decode(&sealed(b"TGLP\x07\0\0\0".to_vec())).unwrap_err().contains("format version 7"));
    }

    /// Damage under a correct checksum reaches the reader, the compiler and the linker.
    #[test]
    fn resealed_damage_loads_or_gives_a_log() {
        let binary = recipe().encode();
        let mut state = 1u64;
        for _ in 0..20_000 {
            let mut contents = binary[..binary.len() - 8].to_vec();
            for _ in 0..2 {
                state = u64::from_le_bytes(checksum(&state.to_le_bytes()));
                let position = (state >> 32) as usize % contents.len();
                contents[position] = [0, 1, 0xff, (state >> 16) as u8][(state >> 24) as usize % 4];
            }
            match load(&sealed(contents)) {
                Ok(executable) => assert_eq!(load(&executable.binary()).unwrap().binary(), executable.binary()),
                Err(log) => assert!(log.contains("error: "), "{log}"),
            }
        }
    }
}
