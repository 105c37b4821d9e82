//! Checks what tilegl advertises against Khronos's registry, and keeps `docs/extensions.md` current.

use std::collections::BTreeSet;
use std::fmt::Write;
use std::{env, fs};

use roxmltree::{Document, Node};
use tilegl_glsl::Stage;

use crate::abi::shims::{IMPLEMENTED, OFFERS};
use crate::gl::{Api, Profile, Since};

const PROFILES: [Profile; Profile::COUNT] = [Profile::Core, Profile::Compatibility, Profile::Es, Profile::Es1];

/// An extension has these only together with another that tilegl lacks.
const DEPENDENT: &str = "\
    glGetnColorTable glGetnConvolutionFilter glGetnHistogram glGetnMinmax glGetnSeparableFilter \
    glNamedProgramLocalParameterI4 glNamedProgramLocalParametersI4 glGetNamedProgramLocalParameterI \
    glNamedFramebufferTextureFaceEXT glNamedRenderbufferStorageMultisampleCoverageEXT glTextureRenderbufferEXT \
    glMultiTexRenderbufferEXT glTexturePageCommitmentEXT glVertexWeighth";

const LEFT_OUT: &str = "\
    | Extensions that Mesa's llvmpipe has | Why tilegl does not |\n|---|---|\n\
    | `EXT_memory_object`, `EXT_memory_object_fd`, `EGL_EXT_image_dma_buf_import` | They share another driver's memory |\n\
    | `ATI_fragment_shader`, `3DFX_texture_compression_FXT1` | Only hardware before 2005 needed them |\n\
    | `AMD_pinned_memory` | Generated code reads whole vectors, so a buffer needs padding that a program's memory lacks |\n";

fn registry() -> Document<'static> {
    Document::parse(std::str::from_utf8(khronos_api::GL_XML).unwrap()).unwrap()
}

/// What the registry calls it.
fn api_name(profile: Profile) -> &'static str {
    ["gl", "gl", "gles2", "gles1"][profile as usize]
}

fn is_for(profile: Profile, node: &Node) -> bool {
    node.attribute("api").is_none_or(|api| api == api_name(profile))
}

fn versions<'a>(registry: &'a Document, profile: Profile) -> impl Iterator<Item = Node<'a, 'a>> {
    registry.descendants().filter(move |node| node.has_tag_name("feature") && is_for(profile, node))
}

fn advertised() -> BTreeSet<&'static str> {
    PROFILES.into_iter().flat_map(|profile| Api::of(profile).extensions()).collect()
}

fn extension<'a>(registry: &'a Document, name: &str) -> Option<Node<'a, 'a>> {
    registry.descendants().find(|node| node.has_tag_name("extension") && node.attribute("name") == Some(name))
}

fn commands<'a>(feature: Node<'a, 'a>, profile: Profile) -> impl Iterator<Item = &'a str> {
    let lists = feature.children().filter(move |list| list.has_tag_name("require") && is_for(profile, list));
    lists
        .flat_map(|list| list.children())
        .filter(|item| item.has_tag_name("command"))
        .flat_map(|it| it.attribute("name"))
}

#[test]
fn every_command_of_a_version_or_an_advertised_extension_has_a_method() {
    let registry = registry();
    let mut wanted = BTreeSet::new();
    for profile in PROFILES {
        let extensions = Api::of(profile).extensions().filter_map(|name| extension(&registry, name));
        wanted.extend(versions(&registry, profile).chain(extensions).flat_map(|node| commands(node, profile)));
    }
    assert!(["glAccum", "glViewportSwizzleNV", "glBlendBarrier", "glOrthox"].iter().all(|name| wanted.contains(name)));
    let is_excused = |name: &str| DEPENDENT.split(' ').any(|start| name.starts_with(start));
    wanted.retain(|name| !IMPLEMENTED.contains(name) && !is_excused(name));
    assert_eq!(wanted, BTreeSet::new());
}

#[test]
fn a_context_has_the_commands_of_its_own_api() {
    let has = |profile, name| OFFERS.iter().any(|row| row.0 == name && Api::of(profile).has_command(&row.1));
    let kinds_with = |name| PROFILES.map(|profile| has(profile, name));
    assert_eq!(kinds_with("glBegin"), [false, true, false, false]);
    assert_eq!(kinds_with("glLightf"), [false, true, false, true]);
    assert_eq!(kinds_with("glOrthox"), [false, false, false, true]);
    assert_eq!(kinds_with("glClipControl"), [true, true, true, false]);
    assert_eq!(kinds_with("glGetPointerv"), [true; 4]);
    let mut only_in_compatibility = OFFERS.iter().filter(|row| kinds_with(row.0)[..2] == [false, true]);
    assert!(only_in_compatibility.all(|(_, offer)| offer.since[Profile::Core as usize] == Since::Never));
    let unreachable = OFFERS.iter().map(|row| row.0).filter(|&name| kinds_with(name) == [false; 4]);
    assert_eq!(Vec::from_iter(unreachable), [""; 0]);
}

#[test]
fn no_extension_is_advertised_twice() {
    for api in PROFILES.map(Api::of) {
        let mut seen = BTreeSet::new();
        assert_eq!(Vec::from_iter(api.extensions().filter(|&name| !seen.insert(name))), [""; 0]);
    }
}

#[test]
fn every_advertised_name_is_a_real_extension() {
    /// Newer than the packaged registry, or never in it though drivers have long advertised them.
    const UNREGISTERED: &str = "\
        GL_APPLE_packed_pixels GL_ATI_blend_equation_separate GL_ATI_texture_compression_3dc GL_EXT_EGL_sync \
        GL_EXT_compressed_ETC1_RGB8_sub_texture GL_EXT_demote_to_helper_invocation GL_EXT_depth_clamp \
        GL_EXT_frag_depth GL_EXT_shader_samples_identical GL_EXT_texture_edge_clamp GL_EXT_texture_query_lod \
        GL_EXT_texture_rectangle GL_EXT_texture_shadow_lod GL_INTEL_shader_atomic_float_minmax GL_MESA_bgra \
        GL_MESA_sampler_objects GL_NV_pack_subimage GL_OES_EGL_sync GL_OES_depth_texture_cube_map \
        GL_SUN_multi_draw_arrays";
    let registry = registry();
    let unknown: Vec<&str> = advertised().into_iter().filter(|name| extension(&registry, name).is_none()).collect();
    assert_eq!(unknown.join(" "), UNREGISTERED);
}

fn compiles(profile: Profile, preamble: &str) -> bool {
    let source = format!("{preamble}\nvoid main() {{}}");
    let compiles_as = |stage| tilegl_glsl::compile(stage, source.as_bytes(), Api::of(profile).language()).is_ok();
    compiles_as(Stage::Vertex) || compiles_as(Stage::Fragment)
}

fn extensions_page() -> String {
    let numbers = |profile| {
        Vec::from_iter(versions(&registry(), profile).map(|node| node.attribute("number").unwrap().to_owned()))
    };
    let languages = |profile, suffix: fn(u32) -> &'static str| {
        let known = (100..1000).step_by(10).filter(|&it| compiles(profile, &format!("#version {it}{}", suffix(it))));
        Vec::from_iter(known.map(|version| format!("{}.{:02}", version / 100, version % 100))).join(", ")
    };
    let [gl, es] = [Profile::Core, Profile::Es].map(|profile| numbers(profile).join(", "));
    let glsl = languages(Profile::Compatibility, |version| if version == 100 { " none" } else { "" });
    let glsl_es = languages(Profile::Es, |version| if version == 100 { "" } else { " es" });
    let [core, compatibility, es2, es1] = PROFILES.map(|profile| Api::of(profile).extensions().count());
    let mut page = format!(
        "# Versions and extensions\n\n\
         This page is generated from the code by `UPDATE_DOCS=1 cargo test -p tilegl`.\n\n\
         | API | Versions |\n|---|---|\n| OpenGL, core and compatibility | {gl} |\n| OpenGL ES | 1.0, 1.1, {es} |\n\
         | GLSL | {glsl} |\n| GLSL ES | {glsl_es} |\n\n\
         A program gets the newest version of the kind that it asks for. OpenGL ES 1.1 is a kind of its own.\n\n\
         ## Left out\n\n{LEFT_OUT}\n\
         ## Offered\n\n\
         | Extension | Core ({core}) | Compatibility ({compatibility}) | ES 3.2 ({es2}) | ES 1.1 ({es1}) | Named by `#extension` |\n\
         |---|---|---|---|---|---|\n",
    );
    let mark = |holds: bool| if holds { "yes" } else { "" };
    for name in advertised() {
        let kinds = PROFILES.map(|profile| mark(Api::of(profile).extensions().any(|own| own == name))).join(" | ");
        let versions = [(Profile::Compatibility, "410 compatibility"), (Profile::Es, "100"), (Profile::Es, "310 es")];
        let is_named =
            |(profile, version)| compiles(profile, &format!("#version {version}\n#extension {name} : require"));
        writeln!(page, "| `{name}` | {kinds} | {} |", mark(versions.into_iter().any(is_named))).unwrap();
    }
    page
}

#[test]
fn the_page_of_extensions_is_not_stale() {
    let (path, fresh) = (concat!(env!("CARGO_MANIFEST_DIR"), "/docs/extensions.md"), extensions_page());
    if env::var_os("UPDATE_DOCS").is_some() {
        fs::write(path, &fresh).unwrap();
    }
    assert!(fs::read_to_string(path).unwrap() == fresh, "run UPDATE_DOCS=1 cargo test -p tilegl");
}
