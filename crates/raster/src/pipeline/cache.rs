//! A bounded cache of things made from shaders.

use std::hash::{Hash, Hasher};
use std::sync::{Arc, Weak};

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use tilegl_interface::Shader;

use crate::sample::TextureKey;
use crate::state::BoundShader;

const CAPACITY: usize = 512;

/// A shader, by identity, with the textures' part in its code. It does not keep the shader alive.
#[derive(Clone)]
pub struct ShaderKey {
    shader: Weak<Shader>,
    textures: SmallVec<[TextureKey; 2]>,
}

impl ShaderKey {
    pub fn new(bound: &BoundShader) -> ShaderKey {
        ShaderKey {
            shader: Arc::downgrade(&bound.shader),
            textures: bound.textures.iter().map(|view| view.key()).collect(),
        }
    }

    pub fn is_alive(&self) -> bool {
        self.shader.strong_count() > 0
    }
}

impl PartialEq for ShaderKey {
    fn eq(&self, other: &ShaderKey) -> bool {
        self.shader.ptr_eq(&other.shader) && self.textures == other.textures
    }
}

impl Eq for ShaderKey {}

impl Hash for ShaderKey {
    fn hash<H: Hasher>(&self, hasher: &mut H) {
        (self.shader.as_ptr(), &self.textures).hash(hasher);
    }
}

pub trait Key: Clone + Eq + Hash {
    /// False once it can never be asked for again.
    fn is_alive(&self) -> bool;
}

impl<T: Clone + Eq + Hash> Key for (Option<ShaderKey>, T) {
    fn is_alive(&self) -> bool {
        self.0.as_ref().is_none_or(ShaderKey::is_alive)
    }
}

pub struct Cache<K, V> {
    /// Each with the time of its last use.
    entries: FxHashMap<K, (Arc<V>, u64)>,
    clock: u64,
}

impl<K, V> Default for Cache<K, V> {
    fn default() -> Self {
        Cache { entries: FxHashMap::default(), clock: 0 }
    }
}

impl<K: Key, V> Cache<K, V> {
    pub fn get(&mut self, key: &K, make: impl FnOnce() -> V) -> Arc<V> {
        self.clock += 1;
        if let Some((value, used)) = self.entries.get_mut(key) {
            *used = self.clock;
            return value.clone();
        }
        // Making a value costs far more than either sweep.
        self.entries.retain(|key, _| key.is_alive());
        if self.entries.len() >= CAPACITY {
            let oldest = self.entries.values().map(|&(_, used)| used).min();
            self.entries.retain(|_, &mut (_, used)| Some(used) != oldest);
        }
        let value = Arc::new(make());
        self.entries.insert(key.clone(), (value.clone(), self.clock));
        value
    }
}
