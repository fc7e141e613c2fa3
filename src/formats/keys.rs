//! Keys as people type them: any letter case is accepted, and a misspelling is an error that
//! suggests the right key.

use std::fmt;

use serde::de::value::StrDeserializer;
use serde::de::{Deserialize, DeserializeSeed, Deserializer, Error, MapAccess, Visitor};

use super::text::quoted;

/// The one of `known` that `key` stands for, ignoring letter case, `_`, `-` and spaces.
pub(super) fn recognise(key: &str, known: &[&'static str]) -> Option<&'static str> {
    known.iter().copied().find(|name| letters(name).eq(letters(key)))
}

/// The one of `known` of which `key` is probably a misspelling.
pub(super) fn suggest(key: &str, known: &[&'static str]) -> Option<&'static str> {
    let key: String = letters(key).take(64).collect();
    let scored = known.iter().map(|&name| {
        let plain: String = letters(name).collect();
        let part = key.len().min(plain.len()) > 3 && (plain.contains(&key) || key.contains(&plain));
        (strsim::osa_distance(&key, &plain), part, name)
    });
    let near = scored.filter(|&(edits, part, name)| part || edits <= name.len().div_ceil(4));
    near.min_by_key(|&(edits, ..)| edits).map(|(.., name)| name)
}

/// The message for a key that [`recognise`] does not know.
pub(super) fn unknown(key: &str, known: &[&'static str]) -> String {
    match suggest(key, known) {
        Some(name) => format!("unknown key {}; did you mean `{name}`?", quoted(key)),
        None => format!("unknown key {}; the keys here are {}", quoted(key), known.join(", ")),
    }
}

fn letters(key: &str) -> impl Iterator<Item = char> {
    key.chars().filter(|c| !matches!(c, '_' | '-' | ' ')).map(|c| c.to_ascii_lowercase())
}

/// Deserializes the struct `T` with its own keys matched by [`recognise`], and no others allowed.
/// A struct nested in it needs its own `Keyed`.
#[derive(serde::Serialize)]
#[serde(transparent)]
pub(super) struct Keyed<T>(pub T);

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Keyed<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        T::deserialize(Matching { inner: deserializer, known: &[] }).map(Self)
    }
}

/// Wraps in turn the deserializer, the visitor and the map, to get between the keys and the struct.
struct Matching<Inner> {
    inner: Inner,
    known: &'static [&'static str],
}

impl<'de, D: Deserializer<'de>> Deserializer<'de> for Matching<D> {
    type Error = D::Error;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &'static str,
        known: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, D::Error> {
        self.inner.deserialize_any(Matching { inner: visitor, known })
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, D::Error> {
        self.inner.deserialize_any(visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
        unit_struct newtype_struct seq tuple tuple_struct map enum identifier ignored_any
    }
}

impl<'de, V: Visitor<'de>> Visitor<'de> for Matching<V> {
    type Value = V::Value;

    fn expecting(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "an object with the keys {}", self.known.join(", "))
    }

    fn visit_map<A: MapAccess<'de>>(self, map: A) -> Result<V::Value, A::Error> {
        self.inner.visit_map(Matching { inner: map, known: self.known })
    }
}

impl<'de, A: MapAccess<'de>> MapAccess<'de> for Matching<A> {
    type Error = A::Error;

    fn next_key_seed<K: DeserializeSeed<'de>>(
        &mut self,
        seed: K,
    ) -> Result<Option<K::Value>, A::Error> {
        let Some(key) = self.inner.next_key::<String>()? else { return Ok(None) };
        let name = recognise(&key, self.known)
            .ok_or_else(|| A::Error::custom(unknown(&key, self.known)))?;
        seed.deserialize(StrDeserializer::new(name)).map(Some)
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, A::Error> {
        self.inner.next_value_seed(seed)
    }
}
