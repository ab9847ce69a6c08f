//! Rust values that ride on the stack as they are.

use std::any::{Any, type_name};
use std::ops::Deref;
use std::sync::Arc;

use super::Value;

/// A shared Rust value that a program can hold, store and pass on, but not look into.
///
/// It equals only itself and its copies.
#[derive(Debug)]
pub struct Object<T>(Arc<T>);

/// An [`Object`] of any type.
#[derive(Debug)]
pub struct Opaque {
    pub(super) type_name: &'static str,
    pub(super) value: Arc<dyn Any + Send + Sync>,
}

impl<T> Object<T> {
    pub fn new(value: T) -> Self {
        Self(Arc::new(value))
    }
}

impl<T> Clone for Object<T> {
    fn clone(&self) -> Self {
        Self(Arc::clone(&self.0))
    }
}

impl<T> Deref for Object<T> {
    type Target = T;

    fn deref(&self) -> &T {
        &self.0
    }
}

impl<T: Any + Send + Sync> From<Object<T>> for Value {
    fn from(object: Object<T>) -> Self {
        Self::Object(Arc::new(Opaque { type_name: type_name::<T>(), value: object.0 }))
    }
}

impl Value {
    /// The object, if this is one of type `T`.
    pub fn as_object<T: Any + Send + Sync>(&self) -> Option<Object<T>> {
        let Self::Object(opaque) = self else { return None };
        Arc::clone(&opaque.value).downcast().ok().map(Object)
    }
}
