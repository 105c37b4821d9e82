//! The buffers and images that a shader loads from and stores to.

use std::ops::Range;
use std::sync::Arc;

use tilegl_device::{Access, Mode, Resource, Usage, Uses};
use tilegl_interface::Shader;
use tilegl_shader::Span;

use crate::{Format, Image, ImageView, Memory};

/// Stands for what is not bound. Generated code only reads it.
static NOTHING: [u32; Span::SLACK / 4] = [0; _];

/// The range must be inside the memory, and start at a multiple of four.
pub type BoundBuffer = (Arc<Memory>, Range<usize>);

pub enum BoundImage {
    /// So many layers of a view.
    Layers(ImageView, u32),
    /// Texels side by side.
    Buffer(BoundBuffer, Format),
}

/// What code that uses an image is specialised on.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ImageKey {
    pub format: Format,
    pub samples: u32,
    pub is_buffer: bool,
}

/// What generated code reads of a buffer or an image.
#[derive(PartialEq)]
#[repr(C)]
pub(crate) struct Descriptor {
    pub address: usize,
    /// From the address, in whole words.
    pub bytes: u32,
    /// Width, height and layers.
    pub size: [u32; 3],
    pub row_pitch: u32,
    pub layer_pitch: u32,
}

impl Descriptor {
    fn of_bytes(address: usize, bytes: usize) -> Descriptor {
        Descriptor { address, bytes: bytes as u32, size: [0; 3], row_pitch: 0, layer_pitch: 0 }
    }

    fn nothing() -> Descriptor {
        Descriptor::of_bytes(NOTHING.as_ptr() as usize, 0)
    }
}

pub struct Storage {
    shader: Arc<Shader>,
    /// For its buffers, and then its images.
    descriptors: Vec<Descriptor>,
    keys: Vec<Option<ImageKey>>,
    memories: Vec<(Arc<Memory>, Mode)>,
    images: Vec<(Arc<Image>, Mode)>,
}

impl Storage {
    /// It takes one entry for each of the shader's buffers and images. Where that is `None`, every access is outside.
    pub fn new(shader: &Arc<Shader>, buffers: Vec<Option<BoundBuffer>>, images: Vec<Option<BoundImage>>) -> Storage {
        assert!(buffers.len() == shader.buffers.len() && images.len() == shader.images.len());
        let (effects, descriptors) = (shader.effects(), Vec::with_capacity(buffers.len() + images.len()));
        let mode = |written: u64, index: usize| if written >> index & 1 != 0 { Mode::Write } else { Mode::Read };
        let mut storage =
            Storage { shader: shader.clone(), descriptors, keys: Vec::new(), memories: Vec::new(), images: Vec::new() };
        for (index, buffer) in buffers.into_iter().enumerate() {
            let descriptor = buffer.map_or_else(Descriptor::nothing, |buffer| {
                let (address, len) = storage.add_memory(buffer, mode(effects.buffers_written, index));
                Descriptor::of_bytes(address, len & !3)
            });
            storage.descriptors.push(descriptor);
        }
        for (index, image) in images.into_iter().enumerate() {
            let (descriptor, key) = image.map(|it| storage.add_image(it, mode(effects.images_written, index))).unzip();
            storage.descriptors.push(descriptor.unwrap_or_else(Descriptor::nothing));
            storage.keys.push(key);
        }
        storage
    }

    /// Returns the address and the length of the range.
    fn add_memory(&mut self, (memory, range): BoundBuffer, mode: Mode) -> (usize, usize) {
        assert!(range.is_empty() || (range.end <= memory.len() && range.start.is_multiple_of(4)));
        let address = memory.address() + if range.is_empty() { 0 } else { range.start };
        self.memories.push((memory, mode));
        (address, range.len())
    }

    fn add_image(&mut self, image: BoundImage, mode: Mode) -> (Descriptor, ImageKey) {
        match image {
            BoundImage::Buffer(buffer, format) => {
                let (address, len) = self.add_memory(buffer, mode);
                let size = [(len / usize::from(format.bytes)) as u32, 1, 1];
                let descriptor = Descriptor { size, ..Descriptor::of_bytes(address, len.next_multiple_of(4)) };
                (descriptor, ImageKey { format, samples: 1, is_buffer: true })
            }
            BoundImage::Layers(ImageView { image, first_layer, format }, layers) => {
                let (extent, pitch) = (image.extent(), image.layer_pitch());
                assert!(first_layer + layers <= extent.layers && format.bytes == image.format().bytes);
                assert!(pitch > 0 && layers > 0, "generated code counts on a first texel");
                let descriptor = Descriptor {
                    size: [extent.width, extent.height, layers],
                    row_pitch: image.row_pitch() as u32,
                    layer_pitch: pitch as u32,
                    ..Descriptor::of_bytes(image.address() + first_layer as usize * pitch, layers as usize * pitch)
                };
                // Even a load needs compact blocks spread, which is a write.
                let mode = if image.can_be_compact() { Mode::Write } else { mode };
                self.images.push((image, mode));
                (descriptor, ImageKey { format, samples: extent.samples, is_buffer: false })
            }
        }
    }

    /// Of its descriptors, which are right for `shader` alone.
    pub(crate) fn address_for(&self, shader: &Arc<Shader>) -> usize {
        assert!(Arc::ptr_eq(&self.shader, shader));
        self.descriptors.as_ptr() as usize
    }

    pub(crate) fn keys(&self) -> &[Option<ImageKey>] {
        &self.keys
    }

    pub(crate) fn usages(&self) -> impl Iterator<Item = (&Usage, Mode)> {
        let memories = self.memories.iter().map(|(memory, mode)| (memory.usage(), *mode));
        memories.chain(self.images.iter().map(|(image, mode)| (image.usage(), *mode)))
    }

    pub(crate) fn is_written(&self) -> bool {
        self.usages().any(|(_, mode)| mode == Mode::Write)
    }

    /// Lists its resources, in modes up to `most`. Returns the new bytes that this keeps in use.
    pub(crate) fn list(&self, uses: &mut Uses, most: Mode) -> usize {
        fn list<R: Resource>(resources: &[(Arc<R>, Mode)], uses: &mut Uses, most: Mode) -> usize {
            resources.iter().for_each(|(resource, mode)| _ = uses.add(resource, most.min(*mode)));
            resources.iter().map(|(resource, _)| resource.take_new_bytes()).sum()
        }
        list(&self.memories, uses, most) + list(&self.images, uses, most) + size_of_val(&self.descriptors[..])
    }

    pub(crate) fn written_images(&self) -> impl Iterator<Item = &Arc<Image>> {
        self.images.iter().filter(|(_, mode)| *mode == Mode::Write).map(|(image, _)| image)
    }

    /// Must come before the shader runs, in the job that listed it.
    pub(crate) fn open(&self, access: &Access) {
        self.written_images().for_each(|image| access.texels_mut(image).open_to_stores());
    }
}

impl PartialEq for Storage {
    fn eq(&self, other: &Storage) -> bool {
        Arc::ptr_eq(&self.shader, &other.shader) && (&self.descriptors, &self.keys) == (&other.descriptors, &other.keys)
    }
}
