//! The built-in constants.

use crate::language::{Language, feature};
use crate::limits::*;
use crate::tree::{Storage, Variable};
use crate::types::{Base, Type};

fn scalar(language: &Language, name: &str) -> Option<i32> {
    let (fixed, components, tessellation) = (
        language.has_fixed_function(),
        language.has(feature::LIMITS_IN_COMPONENTS),
        language.has(feature::TESSELLATION),
    );
    let (offsets, geometry) = (language.has(feature::TEXEL_FETCH), language.has(feature::GEOMETRY));
    let vectors = language.has(feature::LIMITS_IN_VECTORS);
    let (exists, value) = match name.strip_prefix("gl_Max").unwrap_or(name) {
        "gl_MinProgramTexelOffset" => return offsets.then_some(MIN_TEXEL_OFFSET),
        "ProgramTexelOffset" => return offsets.then_some(MAX_TEXEL_OFFSET),
        "Lights" => (fixed, LIGHTS),
        "ClipPlanes" => (fixed, CLIP_DISTANCES),
        "TextureUnits" | "TextureCoords" => (fixed, TEXTURE_COORDS),
        "VertexAttribs" => (true, VERTEX_ATTRIBS),
        "DrawBuffers" => (true, language.draw_buffers()),
        "DualSourceDrawBuffersEXT" => (language.has(feature::SECONDARY_COLORS), DUAL_SOURCE_DRAW_BUFFERS),
        "VertexTextureImageUnits" | "TextureImageUnits" => (true, TEXTURE_IMAGE_UNITS),
        "CombinedTextureImageUnits" => (true, COMBINED_TEXTURE_IMAGE_UNITS),
        "VertexUniformComponents" | "FragmentUniformComponents" => (components, UNIFORM_COMPONENTS),
        "VertexUniformVectors" | "FragmentUniformVectors" => (vectors, UNIFORM_COMPONENTS / 4),
        "VaryingVectors" => (vectors, VARYING_COMPONENTS / 4),
        "VaryingFloats" => (components && language.has_old_names(), VARYING_COMPONENTS),
        "VaryingComponents" => (language.has(feature::VARYING_COMPONENTS_LIMIT), VARYING_COMPONENTS),
        "ClipDistances" => (language.has(feature::CLIP_DISTANCE), CLIP_DISTANCES),
        "VertexOutputComponents" | "FragmentInputComponents" | "GeometryVaryingComponents" => {
            (geometry && components, VARYING_COMPONENTS)
        }
        "GeometryInputComponents" | "GeometryOutputComponents" => (geometry, VARYING_COMPONENTS),
        "GeometryTextureImageUnits" => (geometry, TEXTURE_IMAGE_UNITS),
        "GeometryOutputVertices" => (geometry, GEOMETRY_OUTPUT_VERTICES),
        "GeometryTotalOutputComponents" => (geometry, GEOMETRY_TOTAL_OUTPUT_COMPONENTS),
        "GeometryUniformComponents" => (geometry, UNIFORM_COMPONENTS),
        "CullDistances" => (language.has(feature::CULL_DISTANCE), CULL_DISTANCES),
        "CombinedClipAndCullDistances" => (language.has(feature::CULL_DISTANCE), COMBINED_CLIP_AND_CULL_DISTANCES),
        "VertexOutputVectors" | "FragmentInputVectors" => {
            (language.has(feature::STAGE_VECTOR_LIMITS), VARYING_COMPONENTS / 4)
        }
        "Samples" => (language.has(feature::SAMPLES_LIMIT), SAMPLES),
        "TransformFeedbackBuffers" => (language.has(feature::ENHANCED_LAYOUTS), FEEDBACK_BUFFERS),
        "TransformFeedbackInterleavedComponents" => {
            (language.has(feature::ENHANCED_LAYOUTS), FEEDBACK_INTERLEAVED_COMPONENTS)
        }
        "ComputeUniformComponents" => (language.has(feature::COMPUTE), UNIFORM_COMPONENTS),
        "ComputeTextureImageUnits" => (language.has(feature::COMPUTE), TEXTURE_IMAGE_UNITS),
        "Viewports" => (language.has(feature::VIEWPORT_ARRAY), VIEWPORTS),
        "TessControlInputComponents" | "TessControlOutputComponents" => (tessellation, VARYING_COMPONENTS),
        "TessEvaluationInputComponents" | "TessEvaluationOutputComponents" => (tessellation, VARYING_COMPONENTS),
        "TessControlTextureImageUnits" | "TessEvaluationTextureImageUnits" => (tessellation, TEXTURE_IMAGE_UNITS),
        "TessControlUniformComponents" | "TessEvaluationUniformComponents" => (tessellation, UNIFORM_COMPONENTS),
        "TessControlTotalOutputComponents" => (tessellation, TESS_CONTROL_TOTAL_OUTPUT_COMPONENTS),
        "TessPatchComponents" => (tessellation, PATCH_COMPONENTS),
        "PatchVertices" => (tessellation, PATCH_VERTICES),
        "TessGenLevel" => (tessellation, TESS_GEN_LEVEL),
        other => of_memory(language, other)?,
    };
    exists.then_some(value as i32)
}

/// The limits on images and counters, by their names after `gl_Max`, and whether this dialect has each.
fn of_memory(language: &Language, name: &str) -> Option<(bool, u32)> {
    let (images, counters) = (language.has(feature::IMAGES), language.has(feature::COUNTERS));
    let tessellates = !language.is_es() || language.has(feature::TESSELLATION);
    let stages = [
        ("Vertex", true),
        ("TessControl", tessellates),
        ("TessEvaluation", tessellates),
        ("Geometry", !language.is_es() || language.has(feature::GEOMETRY)),
        ("Fragment", true),
        ("Compute", language.has(feature::COMPUTE)),
    ];
    if let Some((stage, rest)) = stages.iter().find_map(|&(stage, exists)| Some((exists, name.strip_prefix(stage)?))) {
        let is_compute = name.starts_with("Compute");
        return match rest {
            "ImageUniforms" => Some((stage && (images || is_compute), IMAGE_UNIFORMS)),
            "AtomicCounters" => Some((stage && (counters || is_compute), COUNTERS)),
            "AtomicCounterBuffers" => Some((stage && (counters || is_compute), COUNTER_BUFFERS)),
            _ => None,
        };
    }
    Some(match name {
        "ImageUnits" => (images, IMAGE_UNITS),
        "ImageSamples" => (language.has(feature::DESKTOP_IMAGES), SAMPLES),
        "CombinedImageUniforms" => (images, COMBINED_IMAGE_UNIFORMS),
        "CombinedImageUnitsAndFragmentOutputs" => (language.has(feature::DESKTOP_IMAGES), COMBINED_OUTPUT_RESOURCES),
        "CombinedShaderOutputResources" => (language.has(feature::OUTPUT_RESOURCES_LIMIT), COMBINED_OUTPUT_RESOURCES),
        "CombinedAtomicCounters" => (counters, COMBINED_COUNTERS),
        "CombinedAtomicCounterBuffers" => (counters, COMBINED_COUNTER_BUFFERS),
        "AtomicCounterBindings" => (counters, COUNTER_BUFFER_BINDINGS),
        "AtomicCounterBufferSize" => (counters, COUNTER_BUFFER_SIZE),
        _ => return None,
    })
}

/// `local_size` is what the shader has declared so far.
pub fn find(language: &Language, name: &str, local_size: Option<[u32; 3]>) -> Option<Variable> {
    let computes = language.has(feature::COMPUTE);
    let (base, words) = match name {
        "gl_WorkGroupSize" => (Base::Uint, local_size?.to_vec()),
        "gl_MaxComputeWorkGroupCount" if computes => (Base::Int, WORK_GROUP_COUNT.to_vec()),
        "gl_MaxComputeWorkGroupSize" if computes => (Base::Int, WORK_GROUP_SIZE.to_vec()),
        _ => (Base::Int, vec![scalar(language, name)? as u32]),
    };
    let variable = Variable::new(name, Type::vector(base, words.len() as u8), Storage::Local);
    Some(Variable { read_only: true, value: Some(words.into()), ..variable })
}
