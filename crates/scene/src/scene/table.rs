//! Reading TOML tables as people write them: keys in any letter case, `2` for `2.0`, and every
//! error with its line. An unknown key is never ignored.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;

use monodrome_base::spelling::{closest, excerpt, same_word};
use monodrome_base::{Error, Result};
use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::location::located;
use super::{CoordinateLines, CutKind, Fit, Height, HeightScale, Method, Number, Shape, View};

type Item<'a> = Spanned<DeValue<'a>>;

/// The text being read, and where each key that was read stands in it.
pub struct Document<'a> {
    text: &'a str,
    /// The byte at which each key starts.
    key_offsets: RefCell<BTreeMap<&'static str, usize>>,
}

impl<'a> Document<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { text, key_offsets: RefCell::default() }
    }

    /// `error`, with the line of the byte `at`.
    pub fn at(&self, at: usize, error: Error) -> Error {
        let line = self.text.bytes().take(at).filter(|&byte| byte == b'\n').count() + 1;
        located(error, format_args!("line {line}"))
    }

    /// `error`, with the line of `key`.
    pub fn at_key(&self, key: &str, error: Error) -> Error {
        match self.key_offsets.borrow().get(key) {
            Some(&at) => self.at(at, error),
            None => error,
        }
    }

    fn quote(&self, span: Range<usize>) -> String {
        excerpt(self.text.get(span).unwrap_or_default())
    }
}

/// A table whose keys are taken one by one. Those left at the end are unknown.
pub struct Table<'a> {
    document: &'a Document<'a>,
    entries: Vec<(Spanned<&'a str>, &'a Item<'a>)>,
    /// The keys that have been asked for, from which a mistyped one gets its suggestion.
    known: Vec<&'static str>,
}

impl<'a> Table<'a> {
    /// Gives `table` to `read`, which must take all its keys.
    pub fn read<T>(
        document: &'a Document<'a>,
        table: &'a DeTable<'a>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let entry = |(key, item): (&'a Spanned<_>, _)| {
            (Spanned::new(key.span(), AsRef::<str>::as_ref(key.get_ref())), item)
        };
        let mut entries: Vec<_> = table.iter().map(entry).collect();
        entries.sort_by_key(|(key, _)| key.span().start);
        let mut table = Self { document, entries, known: Vec::new() };
        let result = read(&mut table)?;
        let Some((key, _)) = table.entries.first() else { return Ok(result) };
        let name = excerpt(key.get_ref());
        let message = match closest(&name, table.known.iter().copied()) {
            Some(known) if same_word(known, &name) => format!("`{name}` is given twice"),
            Some(known) => format!("unknown key `{name}`; did you mean `{known}`?"),
            None => format!("unknown key `{name}`; the keys here are {}", table.known.join(", ")),
        };
        Err(document.at(key.span().start, Error::Input(message)))
    }

    /// Removes `key` from the entries, and notes it as known.
    fn take(&mut self, key: &'static str) -> Option<&'a Item<'a>> {
        self.known.push(key);
        // No key is long, and comparing a long one would take time.
        let is_key = |name: &str| name.len() < 40 && same_word(name, key);
        let index = self.entries.iter().take(40).position(|(name, _)| is_key(name.get_ref()))?;
        let (name, item) = self.entries.remove(index);
        self.document.key_offsets.borrow_mut().insert(key, name.span().start);
        Some(item)
    }

    fn convert<T: FromToml>(&self, key: &str, item: &Item) -> Result<T> {
        T::read(item.get_ref()).map_err(|error| {
            let (key, found) = (excerpt(key), self.document.quote(item.span()));
            let error = match error {
                ValueError::Expected(kind) => {
                    Error::Input(format!("{key} must be {kind}, not {found}"))
                }
                ValueError::Invalid(error) => located(error, key),
            };
            self.document.at(item.span().start, error)
        })
    }

    /// Takes the value of `key`, if the key is there.
    pub fn get<T: FromToml>(&mut self, key: &'static str) -> Result<Option<T>> {
        self.take(key).map(|item| self.convert(key, item)).transpose()
    }

    /// Overwrites `setting` if the key is there.
    pub fn set<T: FromToml>(&mut self, key: &'static str, setting: &mut T) -> Result<()> {
        if let Some(value) = self.get(key)? {
            *setting = value;
        }
        Ok(())
    }

    /// The first `limit` entries, under their own names.
    pub fn entries<T: FromToml>(&mut self, limit: usize) -> Result<Vec<(String, T)>> {
        let entries = std::mem::take(&mut self.entries).into_iter().take(limit);
        let entry = |(key, item): (Spanned<&str>, _)| {
            Ok((key.get_ref().to_string(), self.convert(key.get_ref(), item)?))
        };
        entries.map(entry).collect()
    }

    /// Gives the table under `key` to `read`, if the key is there.
    pub fn table<T>(
        &mut self,
        key: &'static str,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<Option<T>> {
        self.take(key).map(|item| self.inner(key, item, read)).transpose()
    }

    /// The first `limit` of an array of tables, or a single one.
    pub fn tables<T>(
        &mut self,
        key: &'static str,
        limit: usize,
        mut read: impl FnMut(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let Some(item) = self.take(key) else { return Ok(Vec::new()) };
        let items = item.get_ref().as_array().map_or(std::slice::from_ref(item), |all| all);
        items.iter().take(limit).map(|item| self.inner(key, item, &mut read)).collect()
    }

    /// Gives `item`, which must be a table, to `read`.
    fn inner<T>(
        &self,
        key: &str,
        item: &'a Item<'a>,
        read: impl FnOnce(&mut Self) -> Result<T>,
    ) -> Result<T> {
        let Some(table) = item.get_ref().as_table() else {
            let error = Error::Input(format!("{key} must be a table, headed [{key}]"));
            return Err(self.document.at(item.span().start, error));
        };
        Self::read(self.document, table, read)
    }
}

/// Why a TOML value cannot be used.
pub enum ValueError {
    /// It is of the wrong kind. The text names the right one, as in "a number".
    Expected(&'static str),
    /// It is of the right kind, but its content is refused.
    Invalid(Error),
}

/// A type that a key's value can be read as.
pub trait FromToml: Sized {
    fn read(value: &DeValue) -> Result<Self, ValueError>;
}

/// A number's digits as they were written, with or without quotes.
fn numeral<'a>(value: &'a DeValue) -> Option<&'a str> {
    match value {
        DeValue::Integer(integer) if integer.radix() == 10 => Some(integer.as_str()),
        DeValue::Float(float) => Some(float.as_str()),
        other => other.as_str().map(str::trim),
    }
}

macro_rules! from_toml {
    ($($($type:ty),+: $expected:literal, |$value:ident| $read:expr;)+) => {$($(
        impl FromToml for $type {
            fn read($value: &DeValue) -> Result<Self, ValueError> {
                let read: Option<Result<Self>> = $read;
                read.ok_or(ValueError::Expected($expected))?.map_err(ValueError::Invalid)
            }
        }
    )+)+};
}

from_toml! {
    String: "text in quotes", |value| value.as_str().map(|text| Ok(text.into()));
    bool: "true or false", |value| {
        value.as_bool().or_else(|| value.as_str()?.trim().to_lowercase().parse().ok()).map(Ok)
    };
    f32, f64: "a number", |value| numeral(value).and_then(|text| text.parse().ok()).map(Ok);
    u32: "a positive whole number", |value| {
        let number = f64::read(value).ok().filter(|x| x.fract() == 0.0 && *x >= 0.0);
        number.map(|whole| Ok(whole as u32))
    };
    Number: "a number such as \"1+2i\"", |value| numeral(value).map(str::parse);
    CoordinateLines, CutKind, Fit, Height, HeightScale, Method, Shape, View:
        "a name in quotes", |value| value.as_str().map(str::parse);
}

impl<T: FromToml> FromToml for Vec<T> {
    fn read(value: &DeValue) -> Result<Self, ValueError> {
        let items = value.as_array().ok_or(ValueError::Expected("a list in square brackets"))?;
        items.iter().map(|item| T::read(item.get_ref())).collect()
    }
}

impl<T: FromToml, const N: usize> FromToml for [T; N] {
    fn read(value: &DeValue) -> Result<Self, ValueError> {
        let expected = if N == 2 { "a list of two" } else { "a list of three" };
        Vec::read(value)?.try_into().map_err(|_| ValueError::Expected(expected))
    }
}
