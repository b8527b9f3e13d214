//! YAML files of settings, which go through the same parser as specs and then through serde.

use std::{fmt, path::Path};

use serde::{
    Deserializer,
    de::{
        self, DeserializeOwned, IntoDeserializer, Visitor,
        value::{MapDeserializer, SeqDeserializer},
    },
    forward_to_deserialize_any,
};
use tempolab_core::{
    catalog::Param,
    error::{Error, Result},
    value::Value,
};

use crate::{
    parse::yaml::{self, Content, Node},
    source::{ByteRange, Source},
};

/// Settings from the `text` of the file at `path`.
pub fn parse_settings<T: DeserializeOwned>(text: &str, path: &Path) -> Result<T> {
    let source = Source::new(path, text.to_owned());
    let root = source.finish(yaml::parse(&source))?;
    T::deserialize(Reader(&root)).map_err(|Misread { span, message }| {
        let cause = message.replace("a nonzero usize", "a whole number from 1");
        Error::at_line(path, source.line(&span.unwrap_or_default()), cause)
    })
}

#[derive(Debug, thiserror::Error)]
#[error("{message}")]
struct Misread {
    span: Option<ByteRange>,
    message: String,
}

impl de::Error for Misread {
    fn custom<T: fmt::Display>(message: T) -> Self {
        Self { span: None, message: message.to_string() }
    }
}

#[derive(Clone, Copy)]
struct Reader<'n>(&'n Node);

impl Reader<'_> {
    /// A mistake is placed at the innermost node that it concerns.
    fn placed<T>(self, result: Result<T, Misread>) -> Result<T, Misread> {
        result.map_err(|it| Misread { span: it.span.or(Some(self.0.span.clone())), ..it })
    }
}

impl<'de> IntoDeserializer<'de, Misread> for Reader<'de> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}

impl<'de> Deserializer<'de> for Reader<'de> {
    type Error = Misread;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misread> {
        self.placed(match &self.0.content {
            Content::Empty => Err(de::Error::custom("expected a value here")),
            Content::Scalar { text, .. } => visitor.visit_str(text),
            Content::List(_) => self.deserialize_seq(visitor),
            Content::Map(entries) => visit_entries(entries.iter(), visitor),
        })
    }

    /// As in a spec, a key with no value is left out, and one that starts with `x-` is for anchors.
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _name: &str,
        _fields: &[&str],
        visitor: V,
    ) -> Result<V::Value, Misread> {
        let entries = match &self.0.content {
            Content::Empty => &[][..],
            Content::Map(entries) => entries,
            _ => return self.deserialize_any(visitor),
        };
        let given = entries.iter().filter(|(key, value)| {
            !matches!(value.content, Content::Empty)
                && !key.as_text().is_some_and(|it| it.starts_with("x-"))
        });
        self.placed(visit_entries(given, visitor))
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misread> {
        self.placed(visitor.visit_seq(SeqDeserializer::new(self.0.items().iter().map(Reader))))
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misread> {
        visitor.visit_some(self)
    }

    fn deserialize_u64<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misread> {
        match self.0.as_text().map(|text| yaml::typed(text, &Param::new::<i64>("", ""))) {
            Some(Ok(Value::Int(whole))) => self.placed(visitor.visit_i64(whole)),
            _ => self.deserialize_any(visitor),
        }
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misread> {
        self.deserialize_u64(visitor)
    }

    forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 f32 f64 char str string bytes byte_buf unit unit_struct
        newtype_struct tuple tuple_struct map enum identifier ignored_any
    }
}

fn visit_entries<'de, V: Visitor<'de>>(
    entries: impl Iterator<Item = &'de (Node, Node)>,
    visitor: V,
) -> Result<V::Value, Misread> {
    visitor
        .visit_map(MapDeserializer::new(entries.map(|(key, value)| (Reader(key), Reader(value)))))
}
