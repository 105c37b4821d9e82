//! The built-in inputs and outputs.

use tilegl_interface::{Interpolation, Slot, System, attribute, slot};

use super::group::GroupValue;
use super::state::StateUniform;
use crate::decoration::Decoration;
use crate::language::{Language, Stage, feature};
use crate::limits;
use crate::tree::{Storage, Variable};
use crate::types::{Base, Member, Struct, Type};

/// What stands behind a built-in variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    /// The first of consecutive slots.
    Slot(Slot),
    Attribute(u32),
    /// With component 0, if it has components.
    System(System),
    State(StateUniform),
    Group(GroupValue),
    /// `gl_in` or `gl_out`.
    PerVertex,
}

/// What `gl_PerVertex` may hold: a name, its first slot, its size in floats, and whether it is an array.
const PER_VERTEX: [(&str, Slot, u8, bool); 11] = [
    ("gl_Position", slot::POSITION, 4, false),
    ("gl_PointSize", slot::POINT_SIZE, 1, false),
    ("gl_ClipDistance", slot::CLIP_DISTANCE, 1, true),
    ("gl_CullDistance", slot::CULL_DISTANCE, 1, true),
    ("gl_ClipVertex", slot::CLIP_VERTEX, 4, false),
    ("gl_FrontColor", slot::COLOR, 4, false),
    ("gl_BackColor", slot::BACK_COLOR, 4, false),
    ("gl_FrontSecondaryColor", slot::SECONDARY_COLOR, 4, false),
    ("gl_BackSecondaryColor", slot::BACK_SECONDARY_COLOR, 4, false),
    ("gl_TexCoord", slot::TEX_COORD, 4, true),
    ("gl_FogFragCoord", slot::FOG_COORD, 1, false),
];

/// Outputs that choose where a primitive goes. Some extensions put them in `gl_PerVertex`.
const SELECTORS: [(&str, Slot); 3] =
    [("gl_Layer", slot::LAYER), ("gl_ViewportIndex", slot::VIEWPORT_INDEX), ("gl_ViewportMask", slot::VIEWPORT_MASK)];

pub fn per_vertex_slot(name: &str) -> Option<Slot> {
    PER_VERTEX.iter().find(|member| member.0 == name).map(|member| member.1)
}

pub fn selector_slot(name: &str) -> Option<Slot> {
    SELECTORS.iter().find(|member| member.0 == name).map(|member| member.1)
}

/// The type of one of the [`SELECTORS`], if an extension adds it to `gl_PerVertex`.
pub fn selector_member(language: &Language, name: &str) -> Option<Type> {
    let has = |in_vertex| {
        language.has(feature::EARLY_SELECTORS) || (language.stage == Stage::Vertex && language.has(in_vertex))
    };
    match selector_slot(name)? {
        slot::LAYER => has(feature::VERTEX_LAYER).then_some(Type::INT),
        slot::VIEWPORT_INDEX => has(feature::VERTEX_VIEWPORT).then_some(Type::INT),
        _ => language.has(feature::VIEWPORT_MASK).then(|| Type::INT.array(1)),
    }
}

/// The type of a member of `gl_PerVertex`, if this dialect has it.
pub fn per_vertex_member(language: &Language, name: &str) -> Option<Type> {
    let &(_, first, size, is_array) = PER_VERTEX.iter().find(|member| member.0 == name)?;
    let exists = match first {
        slot::POSITION => true,
        slot::POINT_SIZE => match language.stage {
            Stage::Geometry => language.has(feature::GEOMETRY_POINT_SIZE),
            Stage::TessControl | Stage::TessEvaluation => language.has(feature::TESSELLATION_POINT_SIZE),
            _ => true,
        },
        slot::CLIP_DISTANCE => language.has(feature::CLIP_DISTANCE),
        slot::CULL_DISTANCE => language.has(feature::CULL_DISTANCE),
        _ => language.has_fixed_function(),
    };
    let ty = Type::vector(Base::Float, size);
    exists.then(|| if is_array { ty.array(0) } else { ty })
}

/// The most elements that a built-in array of unknown size may have.
pub fn length_limit(name: &str) -> Option<u32> {
    match name {
        "gl_ClipDistance" => Some(limits::CLIP_DISTANCES),
        "gl_CullDistance" => Some(limits::CULL_DISTANCES),
        "gl_TexCoord" => Some(limits::TEXTURE_COORDS),
        _ => None,
    }
}

fn per_vertex_block(language: &Language) -> Type {
    let member = |name: &str, ty| Member { name: name.into(), ty, decoration: Decoration::default() };
    let members = PER_VERTEX.iter().filter_map(|&(name, ..)| Some(member(name, per_vertex_member(language, name)?)));
    let selectors = SELECTORS.iter().filter(|_| language.has(feature::VIEWPORT_MASK));
    let selectors = selectors.filter_map(|&(name, _)| Some(member(name, selector_member(language, name)?)));
    Struct::build("gl_PerVertex".into(), members.chain(selectors).collect(), true)
}

type Description = Option<(Type, Storage, Source)>;

fn system(ty: Type, value: System) -> Description {
    Some((ty, Storage::In, Source::System(value)))
}

fn input(ty: Type, first: Slot) -> Description {
    Some((ty, Storage::In, Source::Slot(first)))
}

fn output(ty: Type, first: Slot) -> Description {
    Some((ty, Storage::Out, Source::Slot(first)))
}

fn floats(size: u8) -> Type {
    Type::vector(Base::Float, size)
}

fn draw_parameter(language: &Language, name: &str) -> Description {
    let (stem, needs) =
        name.strip_suffix("ARB").map_or((name, feature::DRAW_PARAMETERS), |stem| (stem, feature::DRAW_PARAMETERS_ARB));
    let value = match stem {
        "gl_BaseVertex" => System::BaseVertex,
        "gl_BaseInstance" => System::BaseInstance,
        "gl_DrawID" => System::DrawId,
        _ => return None,
    };
    system(Type::INT, value).filter(|_| language.has(needs))
}

fn compute(name: &str) -> Description {
    let value = match name {
        "gl_NumWorkGroups" => System::WorkGroupCount(0),
        "gl_WorkGroupID" => System::WorkGroupId(0),
        "gl_LocalInvocationID" => System::LocalInvocationId(0),
        "gl_GlobalInvocationID" => System::GlobalInvocationId(0),
        "gl_LocalInvocationIndex" => return system(Type::UINT, System::LocalInvocationIndex),
        _ => return None,
    };
    system(Type::vector(Base::Uint, 3), value)
}

fn vertex(language: &Language, name: &str) -> Description {
    let (size, location) = match name {
        "gl_VertexID" if language.has(feature::VERTEX_ID) => return system(Type::INT, System::VertexId),
        "gl_InstanceID" if language.has(feature::INSTANCE_ID) => {
            return system(Type::INT, System::InstanceId);
        }
        "gl_InstanceIDARB" if language.has(feature::INSTANCE_ID_ARB) => {
            return system(Type::INT, System::InstanceId);
        }
        "gl_InstanceIDEXT" if language.has(feature::INSTANCE_ID_EXT) => return system(Type::INT, System::InstanceId),
        _ if !language.has_fixed_function() => return None,
        "gl_Vertex" => (4, attribute::POSITION),
        "gl_Normal" => (3, attribute::NORMAL),
        "gl_Color" => (4, attribute::COLOR),
        "gl_SecondaryColor" => (4, attribute::SECONDARY_COLOR),
        "gl_FogCoord" => (1, attribute::FOG_COORD),
        _ => match name.strip_prefix("gl_MultiTexCoord")?.as_bytes() {
            [unit @ b'0'..=b'7'] => (4, attribute::TEX_COORD + u32::from(unit - b'0')),
            _ => return None,
        },
    };
    Some((floats(size), Storage::In, Source::Attribute(location)))
}

fn primitive(language: &Language, name: &str) -> Description {
    let (is_control, is_geometry) = (language.stage == Stage::TessControl, language.stage == Stage::Geometry);
    let levels = if is_control { output } else { input };
    match name {
        "gl_in" => Some((per_vertex_block(language).array(0), Storage::In, Source::PerVertex)),
        "gl_out" if is_control => Some((per_vertex_block(language).array(0), Storage::Out, Source::PerVertex)),
        "gl_InvocationID" if is_control || (is_geometry && language.has(feature::GEOMETRY_INVOCATIONS)) => {
            system(Type::INT, System::InvocationId)
        }
        "gl_PrimitiveIDIn" if is_geometry => system(Type::INT, System::PrimitiveId),
        "gl_PrimitiveID" if is_geometry => output(Type::INT, slot::PRIMITIVE_ID),
        _ if is_geometry => None,
        "gl_PrimitiveID" => system(Type::INT, System::PrimitiveId),
        "gl_PatchVerticesIn" => system(Type::INT, System::PatchVertices),
        "gl_TessCoord" if !is_control => system(floats(3), System::TessCoord(0)),
        "gl_TessLevelOuter" => levels(Type::FLOAT.array(4), slot::TESS_LEVEL_OUTER),
        "gl_TessLevelInner" => levels(Type::FLOAT.array(2), slot::TESS_LEVEL_INNER),
        _ => bounding_box(language, name).filter(|_| is_control),
    }
}

/// It is a hint that the pipeline does not need, but the shader can read it back.
fn bounding_box(language: &Language, name: &str) -> Description {
    let needs = match name.strip_prefix("gl_BoundingBox")? {
        "" => feature::BOUNDING_BOX,
        "EXT" => feature::BOUNDING_BOX_EXT,
        "OES" => feature::BOUNDING_BOX_OES,
        _ => return None,
    };
    output(Type::VEC4.array(2), slot::BOUNDING_BOX).filter(|_| language.has(needs))
}

fn before_rasterization(language: &Language, name: &str) -> Description {
    match (name, language.stage) {
        ("gl_Layer", Stage::Geometry) => output(Type::INT, slot::LAYER),
        ("gl_ViewportIndex", Stage::Geometry) if language.has(feature::VIEWPORT_ARRAY) => {
            output(Type::INT, slot::VIEWPORT_INDEX)
        }
        _ if selector_slot(name).is_some() => output(selector_member(language, name)?, selector_slot(name)?),
        (_, Stage::TessControl) => None,
        _ => output(per_vertex_member(language, name)?, per_vertex_slot(name)?),
    }
}

fn fragment(language: &Language, name: &str) -> Description {
    let (samples, fixed) = (language.has(feature::SAMPLE_SHADING), language.has_fixed_function());
    let has_secondary = language.has_old_names() && language.has(feature::SECONDARY_COLORS);
    match name {
        "gl_FragCoord" => system(Type::VEC4, System::FragCoord(0)),
        "gl_FrontFacing" => system(Type::BOOL, System::FrontFacing),
        "gl_PointCoord" => system(floats(2), System::PointCoord(0)),
        "gl_PrimitiveID" if language.has(feature::FRAGMENT_PRIMITIVE_ID) => system(Type::INT, System::PrimitiveId),
        "gl_HelperInvocation" if language.has(feature::HELPER_INVOCATION) => {
            system(Type::BOOL, System::HelperInvocation)
        }
        "gl_SampleID" if samples => system(Type::INT, System::SampleId),
        "gl_SamplePosition" if samples => system(floats(2), System::SamplePosition(0)),
        "gl_NumSamples" if samples => system(Type::INT, System::SampleCount),
        "gl_SampleMaskIn" if language.has(feature::SAMPLE_MASK_IN) => system(Type::INT.array(1), System::SampleMaskIn),
        "gl_Layer" if language.has(feature::FRAGMENT_LAYER) => input(Type::INT, slot::LAYER),
        "gl_ViewportIndex" if language.has(feature::FRAGMENT_VIEWPORT) => input(Type::INT, slot::VIEWPORT_INDEX),
        "gl_Color" if fixed => input(Type::VEC4, slot::COLOR),
        "gl_SecondaryColor" if fixed => input(Type::VEC4, slot::SECONDARY_COLOR),
        "gl_ClipDistance" | "gl_CullDistance" | "gl_TexCoord" | "gl_FogFragCoord" => {
            input(per_vertex_member(language, name)?, per_vertex_slot(name)?)
        }
        "gl_FragColor" if language.has_old_names() => output(Type::VEC4, slot::fragment::COLOR),
        "gl_FragData" if language.has_old_names() => {
            output(Type::VEC4.array(language.draw_buffers()), slot::fragment::COLOR)
        }
        "gl_FragDepth" if language.has(feature::FRAG_DEPTH) => output(Type::FLOAT, slot::fragment::DEPTH),
        "gl_FragDepthEXT" if language.has(feature::FRAG_DEPTH_EXT) => output(Type::FLOAT, slot::fragment::DEPTH),
        "gl_SecondaryFragColorEXT" if has_secondary => output(Type::VEC4, slot::fragment::SECOND_COLOR),
        "gl_SecondaryFragDataEXT" if has_secondary => {
            output(Type::VEC4.array(limits::DUAL_SOURCE_DRAW_BUFFERS), slot::fragment::SECOND_COLOR)
        }
        "gl_FragStencilRefARB" if language.has(feature::STENCIL_EXPORT) => output(Type::INT, slot::fragment::STENCIL),
        "gl_FragStencilRefAMD" if language.has(feature::STENCIL_EXPORT_AMD) => {
            output(Type::INT, slot::fragment::STENCIL)
        }
        "gl_LastFragData" if language.has(feature::FETCH) && !language.has(feature::INOUT_COLORS) => {
            system(Type::VEC4.array(language.draw_buffers()), System::LastColor(0))
        }
        "gl_LastFragDepthARM" if language.has(feature::DEPTH_STENCIL_FETCH) => system(Type::FLOAT, System::LastDepth),
        "gl_LastFragStencilARM" if language.has(feature::DEPTH_STENCIL_FETCH) => system(Type::INT, System::LastStencil),
        "gl_SampleMask" if samples => output(Type::INT.array(1), slot::fragment::SAMPLE_MASK),
        _ => None,
    }
}

/// The variable of that name, if this dialect and stage have it. `structure` finds a built-in structure.
pub fn find(language: &Language, name: &str, structure: impl FnOnce(&'static str) -> Option<Type>) -> Option<Variable> {
    let (ty, storage, source) = match (StateUniform::named(name), language.stage) {
        (Some(state), _) if state == StateUniform::DepthRange || language.has_fixed_function() => {
            (state.ty(structure)?, Storage::Uniform, Source::State(state))
        }
        (_, stage) if name == "gl_ViewID_OVR" && stage != Stage::Compute && language.has(feature::MULTIVIEW) => {
            system(Type::UINT, System::ViewId)?
        }
        _ if name.starts_with("gl_SubGroup") && language.has(feature::BALLOT) => {
            GroupValue::named(name).map(|value| (value.ty(), Storage::In, Source::Group(value)))?
        }
        (_, Stage::Vertex) => vertex(language, name)
            .or_else(|| draw_parameter(language, name))
            .or_else(|| before_rasterization(language, name))?,
        (_, Stage::Fragment) => fragment(language, name)?,
        (_, Stage::Compute) => compute(name)?,
        _ => primitive(language, name).or_else(|| before_rasterization(language, name))?,
    };
    let decoration = Decoration {
        patch: matches!(source, Source::Slot(slot::PATCH..)),
        interpolation: (ty == Type::INT).then_some(Interpolation::Flat),
        ..Decoration::default()
    };
    Some(Variable { builtin: Some(source), decoration, ..Variable::new(name, ty, storage) })
}

/// Two outputs that no one stage may write both of.
pub fn conflicting_outputs<'v>(
    stage: Stage,
    written: impl Iterator<Item = &'v Variable>,
) -> Option<(&'v str, &'v str)> {
    let camp = |variable: &Variable| match &*variable.name {
        "gl_FragColor" | "gl_SecondaryFragColorEXT" | "gl_ClipVertex" => Some(0),
        "gl_FragData" | "gl_SecondaryFragDataEXT" | "gl_ClipDistance" | "gl_CullDistance" => Some(1),
        _ => (stage == Stage::Fragment && variable.builtin.is_none()).then_some(2),
    };
    let mut rivals = written.filter(|variable| variable.storage == Storage::Out && camp(variable).is_some());
    let first = rivals.next()?;
    let second = rivals.find(|other| camp(other) != camp(first))?;
    Some((&first.name, &second.name))
}
