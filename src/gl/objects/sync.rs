//! Sync objects (GL 4.6 §4.1).

use tilegl_device::Fence;

use super::names::Names;

/// A sync object's handle is its name.
pub type Syncs = Names<Fence>;
