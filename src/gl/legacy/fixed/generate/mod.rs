//! The two stages of fixed function. Each is a pure function of a key, which holds the state that shapes its code.

pub mod combine;
pub mod fragment;
pub mod key;
pub mod lighting;
pub mod vertex;

use std::sync::Arc;

use tilegl_glsl::state_var::StateList;
use tilegl_interface::{Ask, Layout, Shader, Slot};
use tilegl_shader::{Builder, Float};
use tilegl_system::cache::{self, Key, Weight};

use crate::gl::objects::stage::Stage;

/// For the shaders of each stage.
const CACHE_BYTES: usize = 32 << 20;

type Vec3<'b> = [Float<'b>; 3];
type Vec4<'b> = [Float<'b>; 4];

impl Cache {
    /// Whether `shader` is the fragment stage that it handed out last.
    pub fn made(&self, shader: &Shader) -> bool {
        self.last_fragment.as_deref().is_some_and(|ours| std::ptr::eq(ours, shader))
    }

    pub fn vertex(&mut self, key: key::VertexKey) -> Stage {
        cached(&mut self.vertex, key, vertex::build)
    }

    pub fn fragment(&mut self, key: key::FragmentKey) -> Stage {
        let stage = cached(&mut self.fragment, key, fragment::build);
        self.last_fragment = Some(stage.shader.clone());
        stage
    }
}

pub struct Cache {
    vertex: cache::Cache<key::VertexKey, Stage>,
    fragment: cache::Cache<key::FragmentKey, Stage>,
    /// The fragment shader that was handed out last.
    last_fragment: Option<Arc<Shader>>,
}

impl Default for Cache {
    fn default() -> Cache {
        Cache { vertex: cache::Cache::new(CACHE_BYTES), fragment: cache::Cache::new(CACHE_BYTES), last_fragment: None }
    }
}

impl Key for key::VertexKey {}
impl Key for key::FragmentKey {}

fn cached<K: Key>(stages: &mut cache::Cache<K, Stage>, key: K, build: fn(&K) -> Stage) -> Stage {
    stages.get(&key).cloned().unwrap_or_else(|| {
        let stage = build(&key);
        stages.insert(key, stage.clone(), Weight { own_bytes: stage.shader.bytes(), shared: Vec::new() });
        stage
    })
}

fn stage(builder: Builder, layout: Layout, state: &StateList, describe: impl FnOnce(&mut Shader)) -> Stage {
    let mut shader = Shader { state_size: 16 * state.vars().len() as u32, ..Shader::new(builder.finish(), layout) };
    describe(&mut shader);
    Stage::new(Arc::new(shader), state.vars().into())
}

fn output(b: &Builder, first: Slot, values: &[Float]) {
    (first..).zip(values).for_each(|(slot, value)| b.output(slot, value.as_int()));
}

fn xyz([x, y, z, _]: Vec4) -> Vec3 {
    [x, y, z]
}

fn zip3<'b>(a: Vec3<'b>, b: Vec3<'b>, join: impl Fn(Float<'b>, Float<'b>) -> Float<'b>) -> Vec3<'b> {
    std::array::from_fn(|index| join(a[index], b[index]))
}

/// One over the length. A zero vector gets a finite answer, so that it stays zero.
fn inverse_length(vector: Vec3) -> Float {
    Float::dot(&vector, &vector).max(f32::MIN_POSITIVE).inverse_sqrt()
}

fn normalize(vector: Vec3) -> Vec3 {
    let scale = inverse_length(vector);
    vector.map(|value| value * scale)
}
