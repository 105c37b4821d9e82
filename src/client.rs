//! The caller's memory.
//!
//! How much a pointer covers often depends on other arguments, so the method that knows asks for the length. That
//! rests on GL's contract with the caller, as a C library's reads do. These types check what can be checked: null,
//! overflow and alignment.

use std::borrow::Cow;
use std::ffi::{CStr, c_char};
use std::fmt;
use std::marker::PhantomData;

use bytemuck::{Pod, Zeroable};

/// A null pointer, or fewer values than the command needs.
#[derive(Debug)]
pub enum AccessError {
    Null,
    TooFew,
    TooLarge,
}

impl fmt::Display for AccessError {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            AccessError::Null => "a pointer is null",
            AccessError::TooFew => "the parameter takes several values, so it needs the vector form of the command",
            AccessError::TooLarge => "the data is too large",
        })
    }
}

/// `GLboolean`, apart from `GLubyte`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(transparent)]
pub struct Boolean(pub u8);

/// A `void *`: client memory, an offset into a buffer, or an opaque handle.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
#[repr(transparent)]
pub struct Address(pub usize);

impl Address {
    fn check(self, len: usize) -> Result<*mut u8, AccessError> {
        match (self.0, len) {
            (_, 0) => Ok(std::ptr::dangling_mut()),
            (0, _) => Err(AccessError::Null),
            (start, _) if len > isize::MAX as usize || start.checked_add(len).is_none() => Err(AccessError::TooLarge),
            (start, _) => Ok(start as *mut u8),
        }
    }

    pub fn is_null(self) -> bool {
        self.0 == 0
    }

    pub fn offset(self, bytes: usize) -> Address {
        Address(self.0.wrapping_add(bytes))
    }

    /// Valid until the command returns.
    pub fn bytes<'call>(self, len: usize) -> Result<&'call [u8], AccessError> {
        // SAFETY: the caller of the command promises `len` readable bytes for as long as it runs.
        self.check(len).map(|start| unsafe { std::slice::from_raw_parts(start, len) })
    }

    /// Valid until the command returns.
    pub fn bytes_mut<'call>(self, len: usize) -> Result<&'call mut [u8], AccessError> {
        // SAFETY: the caller of the command promises `len` writable bytes that nothing else uses while it runs.
        self.check(len).map(|start| unsafe { std::slice::from_raw_parts_mut(start, len) })
    }

    /// Text of `length` bytes, or up to a NUL if the length is negative.
    pub fn text<'call>(self, length: i32) -> Result<&'call [u8], AccessError> {
        match usize::try_from(length) {
            Ok(length) => self.bytes(length),
            // SAFETY: the caller of the command promises a string that ends in NUL.
            Err(_) => self.check(1).map(|start| unsafe { CStr::from_ptr(start.cast::<c_char>()) }.to_bytes()),
        }
    }
}

/// An array that a command reads.
#[derive(Clone, Copy)]
pub struct In<'call, T> {
    start: Address,
    /// Known when the values are our own: a scalar argument, or a display list's copy.
    limit: usize,
    element: PhantomData<&'call T>,
}

impl<'call, T> From<&'call [T]> for In<'call, T> {
    fn from(values: &'call [T]) -> Self {
        In { start: Address(values.as_ptr() as usize), limit: values.len(), element: PhantomData }
    }
}

impl<'call, T: Pod> In<'call, T> {
    /// # Safety
    /// `start` must be null or cover as many values as the command's specification reads.
    pub unsafe fn new(start: *const T) -> Self {
        In { start: Address(start as usize), limit: usize::MAX, element: PhantomData }
    }

    pub fn is_null(self) -> bool {
        self.start.is_null()
    }

    /// For the few commands that keep the pointer.
    pub fn address(self) -> Address {
        self.start
    }

    /// The first `len` values, copied only if the caller did not align them.
    #[inline]
    pub fn get(self, len: usize) -> Result<Cow<'call, [T]>, AccessError> {
        if len > self.limit {
            return Err(AccessError::TooFew);
        }
        let bytes = self.start.bytes(len.saturating_mul(size_of::<T>()))?;
        Ok(bytemuck::try_cast_slice(bytes).map_or_else(|_| bytemuck::pod_collect_to_vec(bytes).into(), Cow::Borrowed))
    }

    #[inline]
    pub fn array<const N: usize>(self) -> Result<[T; N], AccessError> {
        let bytes =
            if N <= self.limit { self.start.bytes(N * size_of::<T>())? } else { return Err(AccessError::TooFew) };
        Ok(std::array::from_fn(|index| {
            bytemuck::pod_read_unaligned(&bytes[index * size_of::<T>()..][..size_of::<T>()])
        }))
    }

    pub fn first(self) -> Result<T, AccessError> {
        self.array().map(|[first]| first)
    }

    pub fn copy(self, len: usize) -> Result<Vec<T>, AccessError> {
        let values = self.get(len)?;
        let mut copy = Vec::new();
        copy.try_reserve_exact(len).map_err(|_| AccessError::TooLarge)?;
        copy.extend_from_slice(&values);
        Ok(copy)
    }
}

impl<'call> In<'call, u8> {
    /// Text of `length` bytes, or up to a NUL if the length is negative.
    pub fn text(self, length: i32) -> Result<&'call [u8], AccessError> {
        self.start.text(length)
    }

    /// A name that ends in NUL.
    pub fn name(self) -> Result<Cow<'call, str>, AccessError> {
        self.text(-1).map(String::from_utf8_lossy)
    }
}

/// An array that a command fills. Writing to a null one does nothing, which is what optional results need.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Out<'call, T> {
    start: Address,
    element: PhantomData<&'call T>,
}

impl<'call, T> From<&'call mut [T]> for Out<'call, T> {
    fn from(values: &'call mut [T]) -> Self {
        Out { start: Address(values.as_mut_ptr() as usize), element: PhantomData }
    }
}

impl<T: Pod> Out<'_, T> {
    /// # Safety
    /// `start` must be null or have room for as many values as the command's specification writes.
    pub unsafe fn new(start: *mut T) -> Self {
        Out { start: Address(start as usize), element: PhantomData }
    }

    /// For the few commands that keep the pointer.
    pub fn address(self) -> Address {
        self.start
    }

    pub fn set_at(self, index: usize, value: T) {
        if let (false, Ok(bytes)) =
            (self.start.is_null(), self.start.offset(index * size_of::<T>()).bytes_mut(size_of::<T>()))
        {
            bytes.copy_from_slice(bytemuck::bytes_of(&value));
        }
    }

    pub fn set(self, value: T) {
        self.set_at(0, value);
    }

    pub fn write(self, values: impl IntoIterator<Item = T>) {
        values.into_iter().enumerate().for_each(|(index, value)| self.set_at(index, value));
    }
}

impl Out<'_, u8> {
    /// Writes as much of `text` as fits in `capacity` with a NUL after it, and reports that much in `length`.
    pub fn write_text(self, text: &[u8], capacity: usize, length: Out<i32>) {
        let fitting = &text[..text.len().min(capacity.saturating_sub(1))];
        self.write(fitting.iter().copied().chain([0]).take(capacity));
        length.set(fitting.len() as i32);
    }
}
