//! The names that serde gives the fields of a struct.

use proc_macro2::{TokenStream, TokenTree};
use syn::ext::IdentExt;
use syn::{Attribute, Field, ItemStruct, LitStr};

#[derive(Clone, Copy)]
pub enum Direction {
    Serialize,
    Deserialize,
}

/// What the `#[serde(…)]` attributes of one item say for one direction.
pub struct Attributes(Vec<(String, Option<String>)>);

impl Attributes {
    pub fn read(attributes: &[Attribute], direction: Direction) -> Self {
        let lists = attributes
            .iter()
            .filter(|it| it.path().is_ident("serde"))
            .filter_map(|it| it.meta.require_list().ok());
        Self(lists.flat_map(|list| settings(list.tokens.clone(), direction)).collect())
    }

    pub fn has_any(&self, names: &[&str]) -> bool {
        self.0.iter().any(|(name, _)| names.contains(&name.as_str()))
    }

    pub fn values(&self, name: &'static str) -> impl Iterator<Item = String> {
        self.0.iter().filter(move |(own, _)| own == name).filter_map(|(_, value)| value.clone())
    }

    /// The name of `field`, which has these attributes, in a `container`.
    pub fn name_of(&self, field: &Field, container: &Self) -> Option<String> {
        let own = field.ident.as_ref()?.unraw().to_string();
        let by_rule = || container.values("rename_all").next().map(|rule| renamed(&own, &rule));
        Some(self.values("rename").next().or_else(by_rule).unwrap_or(own))
    }
}

/// Reads `flatten`, `rename = "a"` and `rename(serialize = "a")`.
fn settings(tokens: TokenStream, direction: Direction) -> Vec<(String, Option<String>)> {
    let tokens: Vec<TokenTree> = tokens.into_iter().collect();
    let wanted = match direction {
        Direction::Serialize => "serialize",
        Direction::Deserialize => "deserialize",
    };
    let setting = |tokens: &[TokenTree]| {
        let value = match tokens {
            [_, TokenTree::Group(each)] => {
                settings(each.stream(), direction).into_iter().find(|(name, _)| name == wanted)?.1
            }
            [_, _, value] => syn::parse2::<LitStr>(value.clone().into()).ok().map(|it| it.value()),
            _ => None,
        };
        Some((tokens.first()?.to_string(), value))
    };
    tokens
        .split(|token| matches!(token, TokenTree::Punct(it) if it.as_char() == ','))
        .filter_map(setting)
        .collect()
}

fn renamed(name: &str, rule: &str) -> String {
    let with_first = |word: &str, change: fn(&char) -> char| -> String {
        word.chars().take(1).map(|first| change(&first)).chain(word.chars().skip(1)).collect()
    };
    let pascal = || {
        name.split('_').map(|word| with_first(word, char::to_ascii_uppercase)).collect::<String>()
    };
    match rule {
        "UPPERCASE" | "SCREAMING_SNAKE_CASE" => name.to_ascii_uppercase(),
        "PascalCase" => pascal(),
        "camelCase" => with_first(&pascal(), char::to_ascii_lowercase),
        "kebab-case" => name.replace('_', "-"),
        "SCREAMING-KEBAB-CASE" => name.replace('_', "-").to_ascii_uppercase(),
        _ => name.to_owned(),
    }
}

/// Every key that deserializing `item` reads, if its attributes tell.
pub fn accepted_keys(item: &ItemStruct) -> Option<Vec<String>> {
    let container = Attributes::read(&item.attrs, Direction::Deserialize);
    let mut keys = Vec::new();
    for field in &item.fields {
        let own = Attributes::read(&field.attrs, Direction::Deserialize);
        if own.has_any(&["flatten"]) {
            return None;
        } else if !own.has_any(&["skip", "skip_deserializing"]) {
            keys.extend([own.name_of(field, &container)?].into_iter().chain(own.values("alias")));
        }
    }
    (!container.has_any(&["from", "try_from", "transparent"])).then_some(keys)
}
