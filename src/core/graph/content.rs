//! Feeds a network to a hash function, so that the cache can tell when two are the same.

use super::{Edge, Vertex};
use crate::{digest::Hasher, value::Value};

/// A value that can be hashed by all that a solver could see of it.
pub(crate) trait Content {
    fn feed(&self, hasher: &mut Hasher);
}

/// Implements [`Content`] for a struct by its fields. It does not compile if one is left out.
macro_rules! content {
    ($type:ident { $($field:ident),* }) => {
        impl $crate::graph::Content for $type {
            fn feed(&self, hasher: &mut $crate::digest::Hasher) {
                let Self { $($field),* } = self;
                $($crate::graph::Content::feed($field, hasher);)*
            }
        }
    };
}
pub(crate) use content;

macro_rules! numbers {
    ($($type:ty),*) => {$(
        impl Content for $type {
            #[inline]
            fn feed(&self, hasher: &mut Hasher) {
                hasher.write(&self.to_le_bytes());
            }
        }
    )*};
}

numbers!(u8, u16, u32, u64, usize, i64, f64);

impl Content for bool {
    fn feed(&self, hasher: &mut Hasher) {
        u8::from(*self).feed(hasher);
    }
}

impl Content for Vertex {
    #[inline]
    fn feed(&self, hasher: &mut Hasher) {
        (self.index() as u32).feed(hasher);
    }
}

impl Content for Edge {
    #[inline]
    fn feed(&self, hasher: &mut Hasher) {
        (self.index() as u32).feed(hasher);
    }
}

impl Content for str {
    fn feed(&self, hasher: &mut Hasher) {
        self.len().feed(hasher);
        hasher.write(self.as_bytes());
    }
}

impl Content for String {
    fn feed(&self, hasher: &mut Hasher) {
        self.as_str().feed(hasher);
    }
}

impl Content for Value {
    fn feed(&self, hasher: &mut Hasher) {
        format!("{self:?}").as_str().feed(hasher);
    }
}

impl<T: Content> Content for [T] {
    fn feed(&self, hasher: &mut Hasher) {
        self.len().feed(hasher);
        for item in self {
            item.feed(hasher);
        }
    }
}

impl<T: Content> Content for Vec<T> {
    fn feed(&self, hasher: &mut Hasher) {
        self.as_slice().feed(hasher);
    }
}

impl<T: Content + ?Sized> Content for Box<T> {
    fn feed(&self, hasher: &mut Hasher) {
        T::feed(self, hasher);
    }
}

impl<T: Content> Content for Option<T> {
    fn feed(&self, hasher: &mut Hasher) {
        self.as_slice().feed(hasher);
    }
}

impl<A: Content, B: Content> Content for (A, B) {
    #[inline]
    fn feed(&self, hasher: &mut Hasher) {
        self.0.feed(hasher);
        self.1.feed(hasher);
    }
}
