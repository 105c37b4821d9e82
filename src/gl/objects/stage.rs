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
}

impl Stage {
    pub fn reads_materials(&self) -> bool {
        self.state
            .iter()
            .any(|var| matches!(var, StateVar::Material(..) | StateVar::LightProduct(..) | StateVar::SceneColor(_)))
    }
}
