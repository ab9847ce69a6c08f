//! Where a sketch comes from.

use std::rc::Rc;

use crate::tree::SourceSpan;

/// A token, and if that stands in a string, the word that runs the string.
#[derive(Debug)]
pub struct Place {
    pub at: SourceSpan,
    pub runner: Option<Rc<Place>>,
}

#[derive(Clone, Debug, Default)]
pub enum Origin {
    #[default]
    Unknown,
    /// A literal, or the word that has made it.
    Token(Rc<Place>),
    Comment(Rc<Place>),
    /// The declaration of a host's word, which is called here.
    Host(Rc<Place>),
    /// The name of a sample or a schema, and the path inside it.
    Sample {
        name: Rc<str>,
        path: Rc<str>,
        is_cut: bool,
    },
}

impl Origin {
    /// That of the part of this that `step` of a path leads to.
    pub fn below(&self, step: &str) -> Self {
        match self {
            Self::Sample { name, path, is_cut } => Self::Sample {
                name: name.clone(),
                path: format!("{path}{step}").into(),
                is_cut: *is_cut,
            },
            other => other.clone(),
        }
    }

    /// Tells origins apart.
    pub fn identity(&self) -> Option<OriginId> {
        match self {
            Self::Unknown => None,
            Self::Token(place) | Self::Comment(place) | Self::Host(place) => {
                Some(OriginId::Token(place.at))
            }
            Self::Sample { name, path, .. } => Some(OriginId::Sample(name.clone(), path.clone())),
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum OriginId {
    Token(SourceSpan),
    Sample(Rc<str>, Rc<str>),
}
