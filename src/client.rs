//! The caller's memory.
//!
//! How much a pointer covers often depends on other arguments, so the method that knows asks for the length. That
//! rests on GL's contract with the caller, as a C library's reads do. These types check what can be checked: null,
//! overflow and alignment.
//!
//! Only an exported function can make one that points into the program's memory: by an unsafe constructor, or by taking it
//! as an argument from C. [`In`], [`Out`] and [`Pointers`] last for one call. [`Kept`] and [`KeptMut`] are for the pointers
//! that GL retains.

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

/// `GLfixed`, which has 16 bits after the point.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Fixed(pub i32);

/// The bits of a `GLhalf`.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(transparent)]
pub struct Half(pub u16);

/// A `void *` as a number: a handle, or a pointer to hand back. Nothing can be read through it.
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

    fn offset(self, bytes: usize) -> Address {
        Address(self.0.wrapping_add(bytes))
    }

    /// # Safety
    /// Unless it is null, `len` bytes must be readable for `'a`.
    #[inline]
    unsafe fn bytes<'a>(self, len: usize) -> Result<&'a [u8], AccessError> {
        // SAFETY: the caller's promise.
        self.check(len).map(|start| unsafe { std::slice::from_raw_parts(start, len) })
    }

    /// # Safety
    /// Unless it is null, `len` bytes must be writable, and used by nothing else, for `'a`.
    unsafe fn bytes_mut<'a>(self, len: usize) -> Result<&'a mut [u8], AccessError> {
        // SAFETY: the caller's promise.
        self.check(len).map(|start| unsafe { std::slice::from_raw_parts_mut(start, len) })
    }

    /// # Safety
    /// Unless it is null, it must start a string that ends in NUL and lasts for `'a`.
    unsafe fn string<'a>(self) -> Result<&'a [u8], AccessError> {
        // SAFETY: the caller's promise.
        self.check(1).map(|start| unsafe { CStr::from_ptr(start.cast::<c_char>()) }.to_bytes())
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

    pub fn null() -> Self {
        In { start: Address(0), limit: usize::MAX, element: PhantomData }
    }

    /// An offset into a buffer, in place of a pointer. Nothing can be read through it.
    pub fn offset(bytes: usize) -> Self {
        In { start: Address(bytes), limit: 0, element: PhantomData }
    }

    /// For when it is an offset into a buffer.
    pub fn address(self) -> Address {
        self.start
    }

    pub fn as_bytes(self) -> In<'call, u8> {
        In { start: self.start, limit: self.limit.saturating_mul(size_of::<T>()), element: PhantomData }
    }

    /// The first `len` values, copied only if the caller did not align them.
    #[inline]
    pub fn get(self, len: usize) -> Result<Cow<'call, [T]>, AccessError> {
        let bytes = self.as_bytes().bytes(len.saturating_mul(size_of::<T>()))?;
        Ok(bytemuck::try_cast_slice(bytes).map_or_else(|_| bytemuck::pod_collect_to_vec(bytes).into(), Cow::Borrowed))
    }

    #[inline]
    pub fn array<const N: usize>(self) -> Result<[T; N], AccessError> {
        let bytes = self.as_bytes().bytes(N * size_of::<T>())?;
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
    #[inline]
    pub fn bytes(self, len: usize) -> Result<&'call [u8], AccessError> {
        if len > self.limit {
            return Err(AccessError::TooFew);
        }
        // SAFETY: they are within our own slice, or the command's caller promises them for as long as it runs.
        unsafe { self.start.bytes(len) }
    }

    /// Text of `length` bytes, or up to a NUL if the length is negative.
    pub fn text(self, length: i32) -> Result<&'call [u8], AccessError> {
        match (usize::try_from(length), self.limit) {
            (Ok(length), _) => self.bytes(length),
            // SAFETY: the command's caller promises a string that ends in NUL.
            (Err(_), usize::MAX) => unsafe { self.start.string() },
            (Err(_), limit) => {
                Ok(CStr::from_bytes_until_nul(self.bytes(limit)?).or(Err(AccessError::TooFew))?.to_bytes())
            }
        }
    }

    /// A name that ends in NUL.
    pub fn name(self) -> Result<Cow<'call, str>, AccessError> {
        self.text(-1).map(String::from_utf8_lossy)
    }
}

/// An array that a command fills. Writing to a null one does nothing, which is what optional results need.
#[repr(transparent)]
pub struct Out<'call, T> {
    start: Address,
    element: PhantomData<&'call T>,
}

impl<'call, T: Pod> Out<'call, T> {
    /// # Safety
    /// `start` must be null or have room for as many values as the command's specification writes.
    pub unsafe fn new(start: *mut T) -> Self {
        Out { start: Address(start as usize), element: PhantomData }
    }

    /// For when it is an offset into a buffer.
    pub fn address(&self) -> Address {
        self.start
    }

    pub fn into_bytes(self, len: usize) -> Result<&'call mut [u8], AccessError> {
        // SAFETY: the command's caller promises the room, and this was the one way to it.
        unsafe { self.start.bytes_mut(len) }
    }

    pub fn set_at(&self, index: usize, value: T) {
        let place = if self.start.is_null() { self.start } else { self.start.offset(index * size_of::<T>()) };
        // SAFETY: the command's caller promises the room, and the borrow ends here.
        if let Ok(bytes) = unsafe { place.bytes_mut(size_of::<T>()) } {
            bytes.copy_from_slice(bytemuck::bytes_of(&value));
        }
    }

    /// The same place, for values of another type and the same size.
    pub fn cast<U: Pod>(self) -> Out<'call, U> {
        const { assert!(size_of::<T>() == size_of::<U>()) };
        Out { start: self.start, element: PhantomData }
    }

    pub fn set(&self, value: T) {
        self.set_at(0, value);
    }

    pub fn write(&self, values: impl IntoIterator<Item = T>) {
        values.into_iter().enumerate().for_each(|(index, value)| self.set_at(index, value));
    }
}

impl Out<'_, u8> {
    /// Writes as much of `text` as fits in `capacity` with a NUL after it, and reports that much in `length`.
    pub fn write_text(&self, text: &[u8], capacity: usize, length: Out<i32>) {
        let fitting = &text[..text.len().min(capacity.saturating_sub(1))];
        self.write(fitting.iter().copied().chain([0]).take(capacity));
        length.set(fitting.len() as i32);
    }
}

/// An array of pointers that a command reads through.
#[derive(Clone, Copy)]
pub struct Pointers<'call>(In<'call, Address>);

impl<'call> Pointers<'call> {
    /// # Safety
    /// As for [`In::new`], of the array and of each pointer in it.
    pub unsafe fn new(start: *const Address) -> Self {
        // SAFETY: the caller's promise.
        Pointers(unsafe { In::new(start) })
    }

    pub fn get(self, len: usize) -> Result<Vec<In<'call, u8>>, AccessError> {
        let (starts, mut pointers) = (self.0.get(len)?, Vec::new());
        pointers.try_reserve_exact(len).map_err(|_| AccessError::TooLarge)?;
        pointers.extend(starts.iter().map(|&start| In { start, ..In::null() }));
        Ok(pointers)
    }
}

/// A pointer that the program keeps readable for as long as GL may use it, such as that of a client array.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
pub struct Kept(Address);

impl Kept {
    /// # Safety
    /// `start` must be null, or cover what the specification reads through it whenever it does.
    pub unsafe fn new(start: usize) -> Kept {
        Kept(Address(start))
    }

    pub fn address(self) -> Address {
        self.0
    }

    /// The array that starts so many bytes further on.
    pub fn offset(self, bytes: usize) -> Kept {
        Kept(self.0.offset(bytes))
    }

    pub fn bytes(&self, start: usize, len: usize) -> Result<&[u8], AccessError> {
        self.0.check(len)?;
        // SAFETY: the promise that it was made with.
        unsafe { self.0.offset(start).bytes(len) }
    }

    /// Text up to a NUL.
    pub fn text(&self) -> Result<&[u8], AccessError> {
        // SAFETY: the promise that it was made with.
        unsafe { self.0.string() }
    }
}

/// The same for memory that GL writes, such as the buffer of selection.
#[derive(Default)]
#[repr(transparent)]
pub struct KeptMut(Address);

impl KeptMut {
    /// # Safety
    /// `start` must be null, or have room for what the specification writes through it whenever it does.
    pub unsafe fn new(start: usize) -> KeptMut {
        KeptMut(Address(start))
    }

    pub fn address(&self) -> Address {
        self.0
    }

    pub fn bytes(&mut self, start: usize, len: usize) -> Result<&mut [u8], AccessError> {
        self.0.check(len)?;
        // SAFETY: the promise that it was made with, and this is the one way to the memory.
        unsafe { self.0.offset(start).bytes_mut(len) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn our_own_values_are_never_read_past_their_end() {
        let text = In::from(&b"ab\0c"[..]);
        assert_eq!(text.text(-1).unwrap(), b"ab");
        assert!(text.bytes(5).is_err() && text.text(5).is_err() && In::from(&b"ab"[..]).text(-1).is_err());
        assert!(In::from(&[1u32; 2][..]).as_bytes().bytes(9).is_err() && In::<u8>::offset(4096).bytes(1).is_err());
        assert!(Kept::default().bytes(4096, 1).is_err());
    }
}
