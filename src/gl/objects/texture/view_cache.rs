//! A texture's last view, which is kept until its levels or its parameters change.

use std::sync::Arc;

use tilegl_raster::TextureView;

use super::Texture;
use super::view::Inputs;
use crate::gl::objects::cell::Watch;

#[derive(Default)]
pub struct ViewCache {
    /// The view is `None` if the texture is incomplete.
    current: Option<(Inputs, Option<Arc<TextureView>>)>,
}

impl ViewCache {
    pub fn clear(&mut self) {
        self.current = None;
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
        self.view.borrow_mut().get(inputs, || self.make_view(inputs)).clone()
    }

    /// A buffer gets new memory without its textures hearing of it.
    pub fn buffer_view(&self, inputs: Inputs, watch: &mut Watch) -> Option<Arc<TextureView>> {
        let ((memory, range), format) = (self.buffer_texels(watch)?, self.buffer_format?.stored);
        let mut cache = self.view.borrow_mut();
        let view = cache.get(inputs, || None);
        view.take_if(|view| !view.buffer().is_some_and(|known| Arc::ptr_eq(known, &memory)));
        Some(view.get_or_insert_with(|| Arc::new(TextureView::of_buffer(format, memory, range))).clone())
    }
}
