//! What a stage's shaders declare about the stage as a whole.

use tilegl_interface::{
    ComputeLayout, FragmentLayout, GeometryLayout, Layout, Primitive, Spacing, TessLayout, Varying,
};

use super::module::{Binding, Module};
use crate::decoration::Decoration;
use crate::error::{Linking, Result, ensure, fail};
use crate::language::Stage;
use crate::limits;
use crate::tree::{StageLayout, Storage, Unit, Variable};

fn agreed<T: PartialEq>(units: &[&Unit], what: &str, get: impl Fn(&StageLayout) -> Option<T>) -> Result<Option<T>> {
    let mut given = units.iter().filter_map(|unit| get(&unit.layout));
    let first = given.next();
    ensure!(Linking, given.all(|other| first == Some(other)), "the shaders of one stage disagree on {what}");
    Ok(first)
}

pub fn merge(stage: Stage, units: &[&Unit]) -> Result<StageLayout> {
    let any = |get: fn(&StageLayout) -> bool| units.iter().any(|unit| get(&unit.layout));
    let mut xfb_strides = [None; limits::FEEDBACK_BUFFERS as usize];
    for (buffer, stride) in xfb_strides.iter_mut().enumerate() {
        *stride = agreed(units, "an `xfb_stride`", |it| it.xfb_strides[buffer])?;
    }
    let layout = StageLayout {
        input_vertices: agreed(units, "the input primitive", |it| it.input_vertices)?,
        output_primitive: agreed(units, "the output primitive", |it| it.output_primitive)?,
        max_vertices: agreed(units, "`max_vertices`", |it| it.max_vertices)?,
        invocations: agreed(units, "`invocations`", |it| it.invocations)?,
        patch_vertices: agreed(units, "`vertices`", |it| it.patch_vertices)?,
        domain: agreed(units, "the primitive mode", |it| it.domain)?,
        spacing: agreed(units, "the spacing", |it| it.spacing)?,
        clockwise: agreed(units, "the vertex order", |it| it.clockwise)?,
        frag_coord: agreed(units, "the layout of `gl_FragCoord`", |it| it.frag_coord)?,
        frag_depth: agreed(units, "the layout of `gl_FragDepth`", |it| it.frag_depth)?,
        per_vertex: [
            agreed(units, "the input `gl_PerVertex`", |it| it.per_vertex[0].clone())?,
            agreed(units, "the output `gl_PerVertex`", |it| it.per_vertex[1].clone())?,
        ],
        point_mode: any(|it| it.point_mode),
        viewport_relative: any(|it| it.viewport_relative),
        highest_stream: units.iter().map(|unit| unit.layout.highest_stream).max().unwrap_or(0),
        precise: any(|it| it.precise),
        reads_clock: any(|it| it.reads_clock),
        early_tests: any(|it| it.early_tests),
        post_depth_coverage: any(|it| it.post_depth_coverage),
        all_invariant: any(|it| it.all_invariant),
        blend_support: units.iter().fold(0, |all, unit| all | unit.layout.blend_support),
        views: agreed(units, "`num_views`", |it| it.views)?,
        local_size: agreed(units, "the local size", |it| it.local_size)?,
        captures: any(|it| it.captures) || units[0].language.is_translated(),
        xfb_strides,
    };
    for unit in units {
        let uses = |wanted: &dyn Fn(&Variable) -> bool| unit.variables.iter().any(|it| it.used && wanted(it));
        let redeclarations = [
            ("gl_FragCoord", layout.frag_coord.is_some() && unit.layout.frag_coord.is_none()),
            ("gl_FragDepth", layout.frag_depth.is_some() && unit.layout.frag_depth.is_none()),
            ("gl_Layer", layout.viewport_relative && !unit.layout.viewport_relative),
        ];
        for (name, _) in redeclarations.into_iter().filter(|&(_, is_missing)| is_missing) {
            ensure!(
                Linking,
                !uses(&|it| &*it.name == name),
                "`{name}` is redeclared in only some of the shaders that use it"
            );
        }
        for (side, storage) in [Storage::In, Storage::Out].into_iter().enumerate() {
            let is_missing = layout.per_vertex[side].is_some() && unit.layout.per_vertex[side].is_none();
            let is_used = || uses(&|it| it.storage == storage && it.is_in_per_vertex());
            ensure!(
                Linking,
                !is_missing || !is_used(),
                "`gl_PerVertex` is redeclared in only some of the shaders that use it"
            );
        }
    }
    let missing = match stage {
        Stage::Geometry if layout.input_vertices.is_none() => "its input primitive",
        Stage::TessControl if layout.patch_vertices.is_none() => "`vertices`",
        _ => return Ok(layout),
    };
    fail!(Linking, "the {stage} shader does not declare {missing}")
}

pub fn describe(module: &Module) -> Result<Layout> {
    let declared = &module.layout;
    let missing = |what| Linking.error(format_args!("the {} shader does not declare {what}", module.stage));
    Ok(match module.stage {
        Stage::Vertex => Layout::Vertex,
        Stage::TessControl => {
            Layout::TessControl { output_vertices: declared.patch_vertices.ok_or_else(|| missing("`vertices`"))? }
        }
        Stage::TessEvaluation => Layout::TessEvaluation(TessLayout {
            domain: declared.domain.ok_or_else(|| missing("its primitive mode"))?,
            spacing: declared.spacing.unwrap_or(Spacing::Equal),
            clockwise: declared.clockwise.unwrap_or(false),
            point_mode: declared.point_mode,
        }),
        Stage::Geometry => {
            let layout = GeometryLayout {
                input_vertices: declared.input_vertices.ok_or_else(|| missing("its input primitive"))?,
                output: declared.output_primitive.ok_or_else(|| missing("its output primitive"))?,
                max_vertices: declared.max_vertices.ok_or_else(|| missing("`max_vertices`"))?,
                invocations: declared.invocations.unwrap_or(1),
            };
            let streams = limits::VERTEX_STREAMS;
            ensure!(Linking, declared.highest_stream < streams, "a stream is negative or past the limit of {streams}");
            ensure!(
                Linking,
                declared.highest_stream == 0 || layout.output == Primitive::Point,
                "only points can go to streams other than 0"
            );
            let bound = module
                .stored(Storage::Out)
                .filter(|global| global.variable.used && !matches!(global.binding, Binding::Private));
            let total = layout.max_vertices * bound.map(|global| global.variable.ty.words()).sum::<u32>();
            let limit = limits::GEOMETRY_TOTAL_OUTPUT_COMPONENTS;
            ensure!(
                Linking,
                total <= limit,
                "the geometry shader's output is past the limit of {limit} components in all"
            );
            Layout::Geometry(layout)
        }
        Stage::Fragment => Layout::Fragment(fragment(module)),
        Stage::Compute => Layout::Compute(ComputeLayout {
            local_size: declared.local_size.ok_or_else(|| missing("its local size"))?,
            shared_bytes: module.shared_bytes,
        }),
    })
}

fn fragment(module: &Module) -> FragmentLayout {
    let (origin_upper_left, pixel_center_integer) = module.layout.frag_coord.unwrap_or_default();
    let broadcast_color =
        module.stored(Storage::Out).any(|it| &*it.variable.name == "gl_FragColor" && it.variable.writes > 0);
    let StageLayout { early_tests, post_depth_coverage, .. } = module.layout;
    let mut layout = FragmentLayout {
        early_tests,
        post_depth_coverage,
        blend_support: module.layout.blend_support,
        broadcast_color,
        origin_upper_left,
        pixel_center_integer,
        ..FragmentLayout::default()
    };
    let varying =
        |decoration: &Decoration| Varying { interpolation: decoration.interpolation, sampling: decoration.sampling };
    for global in module.stored(Storage::In).filter(|global| global.variable.used) {
        let Binding::Slots(slots) = &global.binding else { continue };
        let pattern = match global.variable.ty.as_block() {
            Some(block) => {
                block.members.iter().flat_map(|it| vec![varying(&it.decoration); it.ty.words() as usize]).collect()
            }
            None => vec![varying(&global.variable.decoration)],
        };
        let pairs = slots.iter().copied().zip(pattern.into_iter().cycle());
        layout.inputs.extend(pairs.filter(|(_, varying)| *varying != Varying::default()));
    }
    layout
}
