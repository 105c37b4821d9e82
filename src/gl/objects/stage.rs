//! One stage of the pipeline, in the same form whether it is GLSL, an ARB program or fixed function.

use std::sync::Arc;

use smallvec::SmallVec;
use tilegl_glsl::state_var::StateVar;
use tilegl_interface::Shader;

use super::cell::Object;

/// Vertex, tessellation control, tessellation evaluation, geometry and fragment.
pub type Stages = [Option<Stage>; 5];

#[derive(Clone)]
pub struct Stage {
    /// Generated code is cached by this allocation's identity, so make it once.
    pub shader: Arc<Shader>,
    /// The words of its default space. A draw copies them whenever they may have changed.
    pub uniforms: Option<Object<Vec<u32>>>,
    pub state: Arc<[StateVar]>,
    /// The texture unit of each of its samplers.
    pub units: SmallVec<[u32; 8]>,
    /// The uniform buffer binding of each of its blocks.
    pub blocks: SmallVec<[u32; 4]>,
    /// The binding of each of its buffers, among the storage or the counter bindings as that buffer's kind says.
    pub buffers: SmallVec<[u32; 4]>,
    /// The image unit of each of its images.
    pub image_units: SmallVec<[u32; 4]>,
}

impl Stage {
    /// For a shader that has nothing bound.
    pub fn new(shader: Arc<Shader>, state: Arc<[StateVar]>) -> Stage {
        Stage {
            shader,
            uniforms: None,
            state,
            units: SmallVec::new(),
            blocks: SmallVec::new(),
            buffers: SmallVec::new(),
            image_units: SmallVec::new(),
        }
    }

    pub fn reads_materials(&self) -> bool {
        self.state
            .iter()
            .any(|var| matches!(var, StateVar::Material(..) | StateVar::LightProduct(..) | StateVar::SceneColor(_)))
    }
}
