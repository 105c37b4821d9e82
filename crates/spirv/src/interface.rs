//! An entry point's execution modes, inputs and outputs.

use std::rc::Rc;

use spirv::{BuiltIn, Decoration, ExecutionMode, StorageClass};
use tilegl_glsl::Stage;

use crate::module::{Id, Target, known};
use crate::translator::{Role, Translator, Value};
use crate::types::Type;
use crate::{Result, ensure, refuse};

const PER_VERTEX: [&str; 4] = ["gl_Position", "gl_PointSize", "gl_ClipDistance", "gl_CullDistance"];

pub fn builtin_name(number: u32, stage: Stage, is_input: bool) -> Result<&'static str> {
    Ok(match known("built-in variable", BuiltIn::from_u32, number)? {
        BuiltIn::PrimitiveId if stage == Stage::Geometry && is_input => "gl_PrimitiveIDIn",
        BuiltIn::SampleMask if is_input => "gl_SampleMaskIn",
        BuiltIn::Position => "gl_Position",
        BuiltIn::PointSize => "gl_PointSize",
        BuiltIn::ClipDistance => "gl_ClipDistance",
        BuiltIn::CullDistance => "gl_CullDistance",
        BuiltIn::VertexId => "gl_VertexID",
        BuiltIn::InstanceId => "gl_InstanceID",
        BuiltIn::BaseVertex => "gl_BaseVertex",
        BuiltIn::BaseInstance => "gl_BaseInstance",
        BuiltIn::DrawIndex => "gl_DrawID",
        BuiltIn::PrimitiveId => "gl_PrimitiveID",
        BuiltIn::InvocationId => "gl_InvocationID",
        BuiltIn::Layer => "gl_Layer",
        BuiltIn::ViewportIndex => "gl_ViewportIndex",
        BuiltIn::TessLevelOuter => "gl_TessLevelOuter",
        BuiltIn::TessLevelInner => "gl_TessLevelInner",
        BuiltIn::TessCoord => "gl_TessCoord",
        BuiltIn::PatchVertices => "gl_PatchVerticesIn",
        BuiltIn::FragCoord => "gl_FragCoord",
        BuiltIn::PointCoord => "gl_PointCoord",
        BuiltIn::FrontFacing => "gl_FrontFacing",
        BuiltIn::SampleId => "gl_SampleID",
        BuiltIn::SamplePosition => "gl_SamplePosition",
        BuiltIn::SampleMask => "gl_SampleMask",
        BuiltIn::FragDepth => "gl_FragDepth",
        BuiltIn::HelperInvocation => "gl_HelperInvocation",
        BuiltIn::NumWorkgroups => "gl_NumWorkGroups",
        BuiltIn::WorkgroupSize => "gl_WorkGroupSize",
        BuiltIn::WorkgroupId => "gl_WorkGroupID",
        BuiltIn::LocalInvocationId => "gl_LocalInvocationID",
        BuiltIn::GlobalInvocationId => "gl_GlobalInvocationID",
        BuiltIn::LocalInvocationIndex => "gl_LocalInvocationIndex",
        other => refuse!("the built-in variable {other:?} is not supported"),
    })
}

/// The declaration for one execution mode. Those of the other tessellation stage are ignored.
fn mode_declaration(stage: Stage, mode: ExecutionMode, operands: &[u32]) -> Result<String> {
    use ExecutionMode::*;
    let (layout, storage) = match (mode, stage, operands) {
        (Invocations, _, [count]) => (format!("invocations = {count}"), "in"),
        (OutputVertices, Stage::TessControl, [count]) => (format!("vertices = {count}"), "out"),
        (OutputVertices, Stage::Geometry, [count]) => (format!("max_vertices = {count}"), "out"),
        (OutputVertices, ..) | (_, Stage::TessControl, _) => return Ok(String::new()),
        (Xfb | DepthReplacing | DepthGreater | DepthLess | DepthUnchanged, ..) => return Ok(String::new()),
        (OriginLowerLeft | OriginUpperLeft | PixelCenterInteger | LocalSize, ..) => return Ok(String::new()),
        (OutputPoints, ..) => ("points".to_owned(), "out"),
        (OutputLineStrip, ..) => ("line_strip".to_owned(), "out"),
        (OutputTriangleStrip, ..) => ("triangle_strip".to_owned(), "out"),
        _ => (input_flag(mode)?.to_owned(), "in"),
    };
    Ok(format!("layout({layout}) {storage};"))
}

fn input_flag(mode: ExecutionMode) -> Result<&'static str> {
    Ok(match mode {
        ExecutionMode::SpacingEqual => "equal_spacing",
        ExecutionMode::SpacingFractionalEven => "fractional_even_spacing",
        ExecutionMode::SpacingFractionalOdd => "fractional_odd_spacing",
        ExecutionMode::VertexOrderCw => "cw",
        ExecutionMode::VertexOrderCcw => "ccw",
        ExecutionMode::PointMode => "point_mode",
        ExecutionMode::EarlyFragmentTests => "early_fragment_tests",
        ExecutionMode::InputPoints => "points",
        ExecutionMode::InputLines => "lines",
        ExecutionMode::InputLinesAdjacency => "lines_adjacency",
        ExecutionMode::Triangles => "triangles",
        ExecutionMode::InputTrianglesAdjacency => "triangles_adjacency",
        ExecutionMode::Quads => "quads",
        ExecutionMode::Isolines => "isolines",
        other => refuse!("the execution mode {other:?} is not supported"),
    })
}

impl<'m> Translator<'m> {
    /// The operands of one of the entry point's modes, if it has it.
    fn mode(&self, wanted: ExecutionMode) -> Option<&'m [u32]> {
        self.module.modes.iter().find_map(|mode| mode.operands.strip_prefix(&[self.entry, wanted as u32]))
    }

    pub fn declare_modes(&mut self) -> Result<()> {
        for instruction in &self.module.modes {
            let ([function, mode], operands) = instruction.split()?;
            if function == self.entry {
                self.declare(&mode_declaration(
                    self.stage,
                    known("execution mode", ExecutionMode::from_u32, mode)?,
                    operands,
                )?)?;
            }
        }
        let origin = self.mode(ExecutionMode::OriginUpperLeft).map_or("", |_| "layout(origin_upper_left)");
        let center = self.mode(ExecutionMode::PixelCenterInteger).map_or("", |_| "layout(pixel_center_integer)");
        let size = match (&self.local_size, self.mode(ExecutionMode::LocalSize)) {
            _ if self.stage == Stage::Fragment => {
                return self.declare(&format!("{origin} {center} in vec4 gl_FragCoord;"));
            }
            _ if self.stage != Stage::Compute => return Ok(()),
            (Some(constant), _) => constant.clone(),
            (None, Some([x, y, z])) => format!("uvec3({x}u, {y}u, {z}u)"),
            _ => refuse!("the compute shader has no local size"),
        };
        self.declare(&format!("layout(local_size_x = {size}.x, local_size_y = {size}.y, local_size_z = {size}.z) in;"))
    }

    pub fn declare_interface(&mut self, ids: &[Id]) -> Result<()> {
        let (mut per_vertex, captures) = ([String::new(), String::new()], self.mode(ExecutionMode::Xfb).is_some());
        for &id in ids {
            let Some(variable) = self.undeclared.get(&id).copied() else { continue };
            let ([pointer, ..], initializer) = variable.split::<3>()?;
            let pointer = self.ty(pointer)?;
            let (class @ (StorageClass::Input | StorageClass::Output), ty) = pointer.pointee()? else { continue };
            self.undeclared.remove(&id);
            let port = Port { id, ty, is_input: class == StorageClass::Input, captures };
            let is_builtin = self.module.has((id, None), Decoration::BuiltIn)
                || self.module.has((ty.innermost().id, Some(0)), Decoration::BuiltIn);
            let value = if is_builtin {
                self.builtin(port, &mut per_vertex[usize::from(port.is_input)])
            } else {
                self.own_port(port)
            }?;
            if let Some(&initializer) = initializer.first() {
                self.prologue += &format!("{} = {};\n", value.text, self.constant(initializer)?.text);
            }
            self.define(id, value)?;
        }
        for (members, is_input) in per_vertex.iter().zip([false, true]).filter(|(members, _)| !members.is_empty()) {
            let (storage, instance) = (if is_input { "in" } else { "out" }, self.vertices_name(is_input));
            let instance = instance.map(|name| format!("{name}[]")).unwrap_or_default();
            self.declare(&format!("{storage} gl_PerVertex {{ {members}}} {instance};"))?;
        }
        Ok(())
    }

    /// The name of the array of vertices, if this side of the stage has one.
    fn vertices_name(&self, is_input: bool) -> Option<&'static str> {
        match (self.stage, is_input) {
            (Stage::TessControl | Stage::TessEvaluation | Stage::Geometry, true) => Some("gl_in"),
            (Stage::TessControl, false) => Some("gl_out"),
            _ => None,
        }
    }

    /// The qualifiers of an input or output, or of a member of one.
    fn port_qualifiers(&self, port: Port, target: Target) -> String {
        use Decoration::*;
        let module = self.module;
        let mut text = module.layout(target, &[(Location, "location"), (Component, "component"), (Index, "index")]);
        if !port.is_input {
            text += &module.layout(target, &[(Stream, "stream")]);
        }
        if !port.is_input && port.captures {
            text +=
                &module.layout(target, &[(XfbBuffer, "xfb_buffer"), (XfbStride, "xfb_stride"), (Offset, "xfb_offset")]);
        }
        let is_block = target.1.is_none() && module.has((port.ty.innermost().id, None), Block);
        if self.stage == Stage::Fragment && port.is_input && !is_block {
            let words = [(Flat, "flat"), (NoPerspective, "noperspective"), (Centroid, "centroid"), (Sample, "sample")];
            let own = module.qualifiers(target, &words);
            text += &if own.is_empty() { module.qualifiers((port.id, None), &words) } else { own };
        }
        text + &module.qualifiers(target, &[(Patch, "patch")])
    }

    /// `per_vertex` gathers the members of `gl_PerVertex`, which the module may declare one by one.
    fn builtin(&mut self, port: Port, per_vertex: &mut String) -> Result<Value> {
        let (vertices, mut role) = (self.vertices_name(port.is_input), Role::Builtin);
        let carried = if vertices.is_some() { port.ty.element() } else { port.ty };
        let number = self.module.decoration((port.id, None), Decoration::BuiltIn);
        let mut parts: Vec<(Target, _)> =
            carried.members().iter().zip(0..).map(|(ty, index)| ((carried.id, Some(index)), ty)).collect();
        let mut text = vertices.unwrap_or_default();
        if let Some(name) = number.map(|number| builtin_name(number, self.stage, port.is_input)).transpose()? {
            parts = vec![((port.id, None), carried)];
            (text, role) = if vertices.is_some() && PER_VERTEX.contains(&name) {
                (text, Role::BuiltinOfVertices(name))
            } else {
                (name, role)
            };
        }
        for (target, ty) in parts {
            let number = self.module.decoration(target, Decoration::BuiltIn).unwrap_or(u32::MAX);
            let name = builtin_name(number, self.stage, port.is_input)?;
            if !PER_VERTEX.contains(&name) {
                continue;
            }
            // Each is declared alone where it can be, so that it can have a feedback buffer of its own.
            let inherited =
                if target.1.is_some() { self.port_qualifiers(port, (port.id, None)) } else { String::new() };
            let (qualifiers, storage) =
                (inherited + &self.port_qualifiers(port, target), if port.is_input { "in" } else { "out" });
            match vertices {
                Some(_) => *per_vertex += &format!("{ty} {name}; "),
                None => self.declare(&format!("{qualifiers}{storage} {ty} {name};"))?,
            }
            self.spend(ty.dimensions.len() + name.len())?;
        }
        Ok(Value { role, ..Value::new(text.to_owned(), port.ty) })
    }

    fn own_port(&mut self, port: Port) -> Result<Value> {
        let (module, Port { id, ty, .. }, block) = (self.module, port, port.ty.innermost());
        let first = |kind| module.decoration((id, None), kind).or(module.decoration((block.id, Some(0)), kind));
        let Some(location) = first(Decoration::Location) else { refuse!("the input or output %{id} has no location") };
        let is_per_vertex = self.vertices_name(port.is_input).is_some() && first(Decoration::Patch).is_none();
        ensure!(!is_per_vertex || !ty.dimensions.is_empty(), "%{id} must be an array, with an element for each vertex");
        let dimensions = if is_per_vertex { format!("[]{}", ty.element().dimensions) } else { ty.dimensions.clone() };
        let mut base = block.base.clone();
        if module.has((block.id, None), Decoration::Block) {
            let qualify = |it: &Self, index, _: &Rc<Type>| it.port_qualifiers(port, (block.id, Some(index)));
            let contents = self.member_list(block.id, block.members(), qualify)?;
            base = format!("{}{location} {contents}", if first(Decoration::Patch).is_some() { "P" } else { "V" });
        }
        let (qualifiers, storage) = (self.port_qualifiers(port, (id, None)), if port.is_input { "in" } else { "out" });
        // The linker matches by location, and a name that two stages shared by chance would mean nothing.
        let name = format!("{storage}{location}_{id}");
        self.declare(&format!("{qualifiers}{storage} {base} {name}{dimensions};"))?;
        Ok(Value::new(name, ty))
    }
}

#[derive(Clone, Copy)]
struct Port<'t> {
    id: Id,
    ty: &'t Rc<Type>,
    is_input: bool,
    /// Whether the entry point says what transform feedback captures.
    captures: bool,
}
