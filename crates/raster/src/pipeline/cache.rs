//! What a context keeps of the code that it has linked: the keys, and the bytes that each entry holds.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Weak};

use smallvec::SmallVec;
use tilegl_interface::{CaptureLayout, Shader};
use tilegl_shader::Routine;
use tilegl_system::cache::{self, Cache, Weight};

use super::layout::VertexLayout;
use super::link::Pipeline;
use crate::routines::OutputKey;
use crate::routines::fragment::{FragmentKey, FragmentRoutines, TargetKey};
use crate::routines::setup::SetupKey;
use crate::routines::tessellation::PatchLayout;
use crate::routines::transfer::TransferKey;
use crate::routines::vertex::FetchKey;
use crate::sample::TextureKey;
use crate::state::{BoundShader, ImageKey, RasterModes, STAGES};

/// Enough for several thousand small programs.
pub const LIMIT_BYTES: usize = 64 << 20;

pub type CodeCache = Cache<Key, Linked>;

/// A shader, by identity, with the textures' and images' part in its code. It does not keep the shader alive.
#[derive(Clone)]
pub struct ShaderKey {
    shader: Weak<Shader>,
    textures: SmallVec<[TextureKey; 2]>,
    images: Box<[Option<ImageKey>]>,
}

impl ShaderKey {
    pub fn new(bound: &BoundShader) -> ShaderKey {
        ShaderKey {
            shader: Arc::downgrade(&bound.shader),
            textures: bound.textures.iter().map(|view| view.key()).collect(),
            images: bound.storage.as_ref().map(|storage| storage.keys().into()).unwrap_or_default(),
        }
    }

    fn is_alive(&self) -> bool {
        self.shader.strong_count() > 0
    }
}

impl PartialEq for ShaderKey {
    fn eq(&self, other: &ShaderKey) -> bool {
        self.shader.ptr_eq(&other.shader) && self.textures == other.textures && self.images == other.images
    }
}

impl Eq for ShaderKey {}

impl Hash for ShaderKey {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.shader.as_ptr(), &self.textures).hash(hasher);
        self.images.iter().for_each(|image| image.hash(hasher));
    }
}

/// All of a description that generated code depends on.
#[derive(PartialEq, Eq, Hash)]
pub struct PipelineKey {
    pub stages: [Option<ShaderKey>; STAGES],
    pub input_vertices: [usize; 2],
    pub raster: RasterModes,
    pub target: TargetKey,
    pub swizzles: bool,
    pub capture: Option<Arc<CaptureLayout>>,
}

#[derive(PartialEq, Eq, Hash)]
pub enum RoutineKey {
    Vertex(FetchKey, OutputKey),
    Control(VertexLayout, PatchLayout),
    Evaluation(PatchLayout, OutputKey),
    Geometry(VertexLayout, OutputKey),
    Setup(SetupKey),
    Compute,
    Transfer(TransferKey),
}

#[derive(PartialEq, Eq, Hash)]
#[allow(clippy::large_enum_variant, reason = "a lookup must not allocate")]
pub enum Key {
    Pipeline(PipelineKey),
    Routine(Option<ShaderKey>, RoutineKey),
    Fragment(ShaderKey, FragmentKey),
}

pub enum Linked {
    Pipeline(Arc<Pipeline>),
    Routine(Arc<Routine>),
    Fragment(Arc<FragmentRoutines>),
}

impl cache::Key for Key {
    fn is_alive(&self) -> bool {
        self.shaders().all(ShaderKey::is_alive)
    }
}

impl Key {
    fn shaders(&self) -> impl Iterator<Item = &ShaderKey> {
        let (many, one) = match self {
            Key::Pipeline(key) => (&key.stages[..], None),
            Key::Routine(shader, _) => (&[][..], shader.as_ref()),
            Key::Fragment(shader, _) => (&[][..], Some(shader)),
        };
        many.iter().flatten().chain(one)
    }

    fn heap_bytes(&self) -> usize {
        let own = match self {
            Key::Pipeline(key) => key.capture.as_ref().map_or(0, |capture| size_of_val(&capture.words[..])),
            Key::Fragment(_, key) => key.layout.heap_bytes(),
            Key::Routine(_, key) => match key {
                RoutineKey::Vertex(fetch, output) => size_of_val(&fetch[..]) + output.layout.heap_bytes(),
                RoutineKey::Control(input, patch) => input.heap_bytes() + patch.heap_bytes(),
                RoutineKey::Evaluation(patch, output) => patch.heap_bytes() + output.layout.heap_bytes(),
                RoutineKey::Geometry(input, output) => input.heap_bytes() + output.layout.heap_bytes(),
                RoutineKey::Setup(key) => key.layout.heap_bytes(),
                RoutineKey::Compute | RoutineKey::Transfer(_) => 0,
            },
        };
        own + self
            .shaders()
            .map(|shader| size_of_val(&shader.textures[..]) + size_of_val(&*shader.images))
            .sum::<usize>()
    }
}

fn weigh_fragment(routines: &Arc<FragmentRoutines>, weight: &mut Weight) {
    let shading = routines.shading.iter().flat_map(|shading| [&shading.shade, &shading.merge]);
    weight.shared.extend([&routines.prepare, &routines.admit].into_iter().chain(shading).map(Routine::footprint));
    weight.shared.push((Arc::as_ptr(routines).addr(), size_of::<FragmentRoutines>()));
}

fn weigh_pipeline(pipeline: &Pipeline, weight: &mut Weight) {
    let Pipeline { vertex_output, layout, tessellation, geometry, raster, .. } = pipeline;
    weight.own_bytes += size_of::<Pipeline>() + vertex_output.layout.heap_bytes() + layout.heap_bytes();
    weight.shared.extend(geometry.iter().map(|stage| stage.routine.footprint()));
    if let Some(stage) = tessellation {
        weight.own_bytes += stage.patch.heap_bytes() + stage.output.heap_bytes();
        weight.shared.extend([stage.control.footprint(), stage.evaluation.footprint()]);
    }
    if let Some(raster) = raster {
        weight.own_bytes += size_of_val(&raster.special_words[..]);
        weight.shared.push(raster.setup.footprint());
        weigh_fragment(&raster.fragment, weight);
    }
}

pub fn keep(cache: &mut CodeCache, key: Key, value: Linked) {
    let mut weight = Weight { own_bytes: key.heap_bytes(), shared: Vec::new() };
    match &value {
        Linked::Pipeline(pipeline) => weigh_pipeline(pipeline, &mut weight),
        Linked::Routine(routine) => weight.shared.push(routine.footprint()),
        Linked::Fragment(routines) => weigh_fragment(routines, &mut weight),
    }
    cache.insert(key, value, weight);
}
