//! Rectangles of pixels. y grows upwards, and row 0 of an image is its bottom row.

use smallvec::{SmallVec, smallvec};

/// It holds `left` and `bottom`, and stops short of `right` and `top`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Rect {
    pub left: i32,
    pub bottom: i32,
    pub right: i32,
    pub top: i32,
}

impl Rect {
    pub const EVERYTHING: Rect = Rect { left: i32::MIN, bottom: i32::MIN, right: i32::MAX, top: i32::MAX };

    pub fn of_size(width: u32, height: u32) -> Rect {
        Rect { left: 0, bottom: 0, right: width as i32, top: height as i32 }
    }

    #[inline]
    pub fn intersect(self, other: Rect) -> Rect {
        Rect {
            left: self.left.max(other.left),
            bottom: self.bottom.max(other.bottom),
            right: self.right.min(other.right),
            top: self.top.min(other.top),
        }
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.left >= self.right || self.bottom >= self.top
    }

    #[inline]
    pub fn width(self) -> usize {
        (self.right - self.left).max(0) as usize
    }

    pub fn height(self) -> usize {
        (self.top - self.bottom).max(0) as usize
    }

    /// The columns of 4×4 blocks that it touches.
    #[inline]
    pub fn blocks_across(self) -> usize {
        ((self.right + 3) / 4 - self.left / 4).max(0) as usize
    }

    /// Cuts it at the multiples of `height`.
    pub fn bands(self, height: i32) -> impl Iterator<Item = Rect> {
        let bottoms = (self.bottom / height * height..self.top).step_by(height as usize);
        bottoms.filter(move |_| !self.is_empty()).map(move |bottom| Rect {
            bottom: bottom.max(self.bottom),
            top: (bottom + height).min(self.top),
            ..self
        })
    }

    /// What is left without `hole`.
    pub fn subtract(self, hole: Rect) -> SmallVec<[Rect; 4]> {
        let hole = hole.intersect(self);
        if hole.is_empty() {
            return smallvec![self];
        }
        let pieces = [
            Rect { top: hole.bottom, ..self },
            Rect { bottom: hole.top, ..self },
            Rect { left: self.left, right: hole.left, ..hole },
            Rect { left: hole.right, right: self.right, ..hole },
        ];
        pieces.into_iter().filter(|piece| !piece.is_empty()).collect()
    }
}

/// Drawing stays inside the rectangles if `inclusive`, and outside them if not. The default allows everything.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct WindowRectangles {
    pub rects: Vec<Rect>,
    pub inclusive: bool,
}

impl WindowRectangles {
    /// The allowed part of `area`, as pieces that do not overlap.
    pub fn allowed(&self, area: Rect) -> SmallVec<[Rect; 4]> {
        let mut outside: SmallVec<[Rect; 4]> = Some(area).into_iter().filter(|area| !area.is_empty()).collect();
        let mut inside = SmallVec::new();
        for &rect in &self.rects {
            inside.extend(outside.iter().map(|piece| piece.intersect(rect)).filter(|piece| !piece.is_empty()));
            outside = outside.iter().flat_map(|piece| piece.subtract(rect)).collect();
        }
        if self.inclusive { inside } else { outside }
    }
}
