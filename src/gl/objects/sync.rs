//! Sync objects (GL 4.6 §4.1). Making a fence finishes what came before it, so every fence is signalled.

use super::names::Names;

/// A sync object's handle is its name.
pub type Syncs = Names<()>;
