//! Textures and images.

use std::rc::Rc;

use spirv::{Dim, ImageFormat, ImageOperands, Op};

use crate::module::{Id, Instruction, known};
use crate::operation::cast;
use crate::translator::{Role, Translator, Value};
use crate::types::{Kind, Scalar, Type};
use crate::{Result, ensure, refuse};

#[derive(Clone, Copy)]
pub struct ImageType {
    texel: Scalar,
    shape: Dim,
    is_shadow: bool,
    is_arrayed: bool,
    is_multisampled: bool,
    pub is_storage: bool,
    format: ImageFormat,
}

impl ImageType {
    pub fn name(self) -> String {
        let shape = format!("{:?}", self.shape).replace("Dim", "").replace("Rect", "2DRect");
        let parts = [
            (self.texel == Scalar::Int, "i"),
            (self.texel == Scalar::Uint, "u"),
            (true, if self.is_storage { "image" } else { "sampler" }),
            (true, &shape),
            (self.is_multisampled, "MS"),
            (self.is_arrayed, "Array"),
            (self.is_shadow && !self.is_storage, "Shadow"),
        ];
        parts.iter().filter(|part| part.0).map(|part| part.1).collect()
    }

    pub fn format_qualifier(self) -> String {
        let name = match self.format {
            ImageFormat::Unknown => return String::new(),
            ImageFormat::R11fG11fB10f => "r11f_g11f_b10f".to_owned(),
            other => format!("{other:?}").to_lowercase().replace("snorm", "_snorm").replace("10a2", "10_a2"),
        };
        format!("layout({name}) ")
    }

    fn axes(self) -> u32 {
        match self.shape {
            Dim::Dim1D | Dim::DimBuffer => 1,
            Dim::Dim2D | Dim::DimRect => 2,
            _ => 3,
        }
    }

    /// A coordinate may have more components than the image needs.
    fn point(self, coordinates: &Value, scalar: Scalar) -> String {
        let has_layer = self.is_arrayed && !(self.is_storage && self.shape == Dim::DimCube);
        format!("{}({})", scalar.name(self.axes() + u32::from(has_layer)), coordinates.text)
    }
}

/// The optional operands, as arguments.
#[derive(Default)]
struct Options {
    bias: Option<String>,
    lod: Option<String>,
    gradients: Option<String>,
    /// With the end of the function's name.
    offset: Option<(&'static str, String)>,
    sample: Option<String>,
}

fn call(name: &str, arguments: impl IntoIterator<Item = Option<String>>) -> String {
    format!("{name}({})", Vec::from_iter(arguments.into_iter().flatten()).join(", "))
}

/// The coordinates of a lookup, with any reference and divisor where the built-in functions take them.
fn lookup_point(image: ImageType, point: &Value, reference: Option<String>, projects: bool) -> String {
    let (own, count) = (image.point(point, Scalar::Float), image.axes() + u32::from(image.is_arrayed));
    let (divisor, padding) = (format!("{}[{count}]", point.text), if count == 1 { "0.0, " } else { "" });
    match (reference, projects) {
        (None, false) => own,
        (None, true) => format!("vec{}({own}, {divisor})", count + 1),
        (Some(reference), true) => format!("vec4({own}, {padding}{reference}, {divisor})"),
        (Some(reference), false) if count == 4 => format!("{own}, {reference}"),
        (Some(reference), false) => format!("vec{}({own}, {padding}{reference})", count.max(2) + 1),
    }
}

impl Translator<'_> {
    pub fn image_type(&self, instruction: Instruction) -> Result<ImageType> {
        let [_, texel, shape, depth, arrayed, multisampled, sampled, format] = instruction.first()?;
        let Kind::Scalar(texel @ (Scalar::Int | Scalar::Uint | Scalar::Float)) = self.ty(texel)?.kind else {
            refuse!("a texel holds 32-bit numbers")
        };
        Ok(ImageType {
            texel,
            shape: known("dimensionality", Dim::from_u32, shape)?,
            is_shadow: depth == 1,
            is_arrayed: arrayed != 0,
            is_multisampled: multisampled != 0,
            is_storage: sampled == 2,
            format: known("image format", ImageFormat::from_u32, format)?,
        })
    }

    fn image(&mut self, id: Id) -> Result<(ImageType, Value)> {
        let value = self.value(id)?;
        let Kind::Image(image) = value.ty.kind else { refuse!("%{id} is not an image") };
        Ok((image, value))
    }

    fn options(&mut self, words: &[u32]) -> Result<Options> {
        let Some((&mask, ids)) = words.split_first() else { return Ok(Options::default()) };
        ensure!(mask < ImageOperands::MIN_LOD.bits(), "the image operands {mask:#x} are not supported");
        let (mask, mut values) = (ImageOperands::from_bits_retain(mask), self.all_values(ids)?.into_iter());
        let mut take = |flag| if mask.contains(flag) { values.next() } else { None };
        let (bias, lod) = (take(ImageOperands::BIAS).map(|it| it.text), take(ImageOperands::LOD).map(|it| it.text));
        let gradients =
            take(ImageOperands::GRAD).zip(take(ImageOperands::GRAD)).map(|(x, y)| format!("{}, {}", x.text, y.text));
        let offset = take(ImageOperands::CONST_OFFSET)
            .or(take(ImageOperands::OFFSET))
            .map(|it| ("Offset", cast(&it, Scalar::Int)));
        let offset = offset.or(take(ImageOperands::CONST_OFFSETS).map(|it| ("Offsets", it.text)));
        Ok(Options {
            bias,
            lod,
            gradients,
            offset,
            sample: take(ImageOperands::SAMPLE).map(|it| cast(&it, Scalar::Int)),
        })
    }

    pub fn texel_pointer(&mut self, id: Id, ty: &Rc<Type>, [image, point, sample]: [Id; 3]) -> Result<()> {
        let ((image, handle), point, sample) = (self.image(image)?, self.value(point)?, self.value(sample)?);
        let mut text = format!("{}, {}", handle.text, image.point(&point, Scalar::Int));
        if image.is_multisampled {
            text += &format!(", {}", cast(&sample, Scalar::Int));
        }
        let needs = [handle.needs, point.needs, sample.needs].concat();
        ensure!([handle.role, point.role, sample.role] == [Role::Plain; 3], "a texel pointer is made from values");
        self.define(id, Value { needs, role: Role::Texel, ..Value::new(text, ty.pointee()?.1) })
    }

    pub fn image_write(&mut self, instruction: Instruction) -> Result<String> {
        let ([image, point, texel], options) = instruction.split()?;
        let ((image, handle), point, texel) = (self.image(image)?, self.value(point)?, self.value(texel)?);
        let texel = format!("{}({}{})", image.texel.name(4), texel.text, ", 0".repeat(4 - texel.ty.size() as usize));
        let point = image.point(&point, Scalar::Int);
        Ok(call("imageStore", [Some(handle.text), Some(point), self.options(options)?.sample, Some(texel)]) + ";")
    }

    /// The instruction's operands are those after its result.
    pub fn image_operation(&mut self, instruction: Instruction) -> Result<String> {
        let (([image], rest), op) = (instruction.split()?, instruction.op);
        let (image, Value { text: handle, .. }) = self.image(image)?;
        let family = if image.is_storage { "image" } else { "texture" };
        Ok(match (op, rest) {
            (Op::ImageQuerySize, _) => format!("{family}Size({handle})"),
            (Op::ImageQuerySamples, _) => format!("{family}Samples({handle})"),
            (Op::ImageQueryLevels, _) => format!("textureQueryLevels({handle})"),
            (Op::ImageQuerySizeLod, &[level]) => format!("textureSize({handle}, int({}))", self.text(level)?),
            (Op::ImageQueryLod, &[point]) => {
                format!("textureQueryLod({handle}, {}({}))", Scalar::Float.name(image.axes()), self.text(point)?)
            }
            (Op::ImageRead | Op::ImageFetch, [point, options @ ..]) => {
                let (point, options) = (image.point(&self.value(*point)?, Scalar::Int), self.options(options)?);
                let has_levels = !image.is_storage && !matches!(image.shape, Dim::DimRect | Dim::DimBuffer);
                let level = has_levels.then(|| format!("int({})", options.lod.as_deref().unwrap_or("0")));
                let (suffix, offset) = options.offset.unzip();
                let name = if image.is_storage {
                    "imageLoad".to_owned()
                } else {
                    format!("texelFetch{}", suffix.unwrap_or(""))
                };
                call(&name, [Some(handle), Some(point), options.sample.or(level), offset])
            }
            (Op::ImageGather | Op::ImageDrefGather, [point, extra, options @ ..]) => {
                let (point, extra) = (image.point(&self.value(*point)?, Scalar::Float), self.text(*extra)?);
                let (suffix, offset) = self.options(options)?.offset.unzip();
                let (reference, component) =
                    if op == Op::ImageGather { (None, Some(format!("int({extra})"))) } else { (Some(extra), None) };
                call(
                    &format!("textureGather{}", suffix.unwrap_or("")),
                    [Some(handle), Some(point), reference, offset, component],
                )
            }
            (_, [point, rest @ ..]) if op <= Op::ImageSampleProjDrefExplicitLod => {
                self.sample(op, image, handle, *point, rest)?
            }
            _ => refuse!("this Op{op:?} is not supported"),
        })
    }

    fn sample(&mut self, op: Op, image: ImageType, handle: String, point: Id, mut rest: &[u32]) -> Result<String> {
        // The eight opcodes count through explicit, comparing and projecting.
        let variant = op as u32 - Op::ImageSampleImplicitLod as u32;
        let reference =
            if variant & 2 != 0 { rest.split_off_first().map(|&id| self.text(id)).transpose()? } else { None };
        ensure!(reference.is_some() == image.is_shadow, "comparisons and depth images go together");
        let (point, options) =
            (lookup_point(image, &self.value(point)?, reference, variant & 4 != 0), self.options(rest)?);
        let (suffix, offset) = options.offset.unzip();
        // A rectangle has one level, and no function that names one.
        let lod = options.lod.filter(|_| image.shape != Dim::DimRect);
        let detail = if lod.is_some() { "Lod" } else { options.gradients.as_ref().map_or("", |_| "Grad") };
        let name = format!("texture{}{detail}{}", if variant & 4 != 0 { "Proj" } else { "" }, suffix.unwrap_or(""));
        Ok(call(&name, [Some(handle), Some(point), lod, options.gradients, offset, options.bias]))
    }
}
