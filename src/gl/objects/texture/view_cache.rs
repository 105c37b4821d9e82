//! A texture's view, and when it gets a copy of the texels for fast filtering.

use std::sync::Arc;

use tilegl_raster::TextureView;

use super::Texture;
use super::storage::MAX_BUFFER_TEXELS;
use super::target::Target;
use super::view::Inputs;
use crate::gl::objects::cell::Watch;

/// Up to this many bytes, a fast copy costs too little to wait for.
const SMALL_TEXTURE: usize = 1 << 19;

/// A texture's view, and what decides when it gets a fast copy of the texels.
#[derive(Default)]
pub struct ViewCache {
    /// The view is `None` if the texture is incomplete.
    current: Option<(Inputs, Option<Arc<TextureView>>)>,
    /// How often draws have asked for the current view.
    requests: u32,
    /// The requests to wait for. It grows each time a copy goes to waste, so a texture that keeps changing gets none.
    patience: u32,
}

impl ViewCache {
    pub fn clear(&mut self) {
        if self.current.take().and_then(|(_, view)| view).is_some_and(|view| view.has_fast_copy()) {
            self.patience = self.patience.saturating_add(2).saturating_mul(4);
        }
        self.requests = 0;
    }

    /// For a texture whose texels can change with no word to it.
    pub fn forbid_copies(&mut self) {
        if self.patience != u32::MAX {
            self.clear();
            self.patience = u32::MAX;
        }
    }

    fn get(&mut self, inputs: Inputs, make: impl FnOnce() -> Option<TextureView>) -> &mut Option<Arc<TextureView>> {
        if self.current.as_ref().is_some_and(|(known, _)| *known != inputs) {
            self.clear();
        }
        &mut self.current.get_or_insert_with(|| (inputs, make().map(Arc::new))).1
    }
}

impl Texture {
    pub fn is_complete(&self, inputs: Inputs) -> bool {
        self.view.borrow_mut().get(inputs, || self.make_view(inputs)).is_some()
    }

    pub fn view(&self, inputs: Inputs) -> Option<Arc<TextureView>> {
        let cache = &mut *self.view.borrow_mut();
        let view = cache.get(inputs, || self.make_view(inputs)).clone()?;
        let is_large = view.memories().next().is_some_and(|base| base.len() > SMALL_TEXTURE);
        let is_due = u64::from(cache.requests) == u64::from(cache.patience) + 2 * u64::from(is_large);
        cache.requests = cache.requests.saturating_add(1).min(u32::MAX - 1);
        let is_flat = matches!(self.target, Target::Two | Target::Rectangle);
        match (is_due && self.target.axes() > 1).then(|| view.with_fast_copy(is_flat)).flatten() {
            Some(fast) => Some(cache.get(inputs, || None).insert(Arc::new(fast)).clone()),
            None => Some(view),
        }
    }

    /// A buffer gets new memory without its textures hearing of it.
    pub fn buffer_view(&self, inputs: Inputs, watch: &mut Watch) -> Option<Arc<TextureView>> {
        let (memory, format) = (watch.read(self.buffer.as_ref()?).memory().clone(), self.buffer_format?.stored);
        let mut cache = self.view.borrow_mut();
        let view = cache.get(inputs, || None);
        view.take_if(|view| !view.memories().any(|known| std::ptr::eq(known, &*memory)));
        Some(view.get_or_insert_with(|| Arc::new(TextureView::of_buffer(format, memory, MAX_BUFFER_TEXELS))).clone())
    }
}
