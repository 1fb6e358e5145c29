//! Typed access to TOML values, with errors that point into the file.

use toml::Spanned;
use toml::de::DeValue;

use crate::names::excerpt;
use crate::read::ReadError;
use crate::read::error::quoted;

#[derive(Clone, Copy)]
pub(super) struct Value<'a> {
    pub(super) text: &'a str,
    pub(super) node: &'a Spanned<DeValue<'a>>,
}

impl<'a> Value<'a> {
    pub(super) fn error(self, message: String) -> ReadError {
        ReadError::at(self.text, self.node.span().start, message)
    }

    pub(super) fn expected(self, what: &str) -> ReadError {
        let found = self.text.get(self.node.span()).unwrap_or_default();
        self.error(format!("expected {what}, found {}", excerpt(found, 60)))
    }

    pub(super) fn string(self, what: &str) -> Result<&'a str, ReadError> {
        self.node.get_ref().as_str().ok_or_else(|| self.expected(what))
    }

    pub(super) fn boolean(self) -> Result<bool, ReadError> {
        self.node.get_ref().as_bool().ok_or_else(|| self.expected("true or false"))
    }

    pub(super) fn integer(self, what: &str, high: u32) -> Result<u32, ReadError> {
        let integer = self.node.get_ref().as_integer();
        let value =
            integer.and_then(|integer| u32::from_str_radix(integer.as_str(), integer.radix()).ok());
        value
            .filter(|&value| value <= high)
            .ok_or_else(|| self.expected(&format!("{what}, a whole number from 0 to {high}")))
    }

    pub(super) fn items(self, what: &str) -> Result<Vec<Self>, ReadError> {
        let array = self.node.get_ref().as_array().ok_or_else(|| self.expected(what))?;
        Ok(array.iter().map(|node| Self { node, ..self }).collect())
    }

    /// A table's keys, their offsets and their values, in the file's order.
    pub(super) fn entries(self, what: &str) -> Result<Vec<(&'a str, usize, Self)>, ReadError> {
        let table = self.node.get_ref().as_table().ok_or_else(|| self.expected(what))?;
        let entries = table
            .iter()
            .map(|(key, node)| (key.get_ref().as_ref(), key.span().start, Self { node, ..self }));
        let mut entries: Vec<_> = entries.collect();
        entries.sort_by_key(|&(_, offset, _)| offset);
        Ok(entries)
    }

    /// The values under `keys` in a table that may have no other key.
    pub(super) fn fields<const N: usize>(
        self,
        what: &str,
        keys: [&str; N],
    ) -> Result<[Option<Self>; N], ReadError> {
        let mut fields = [None; N];
        for (key, offset, value) in self.entries(what)? {
            let index = keys.iter().position(|&known| known == key).ok_or_else(|| {
                let (known, hint) = (keys.join(", "), suggestion(key, &keys));
                let message = format!(
                    "expected a key of {what} ({known}), found the unknown key {}{hint}",
                    quoted(key)
                );
                ReadError::at(self.text, offset, message)
            })?;
            fields[index] = Some(value);
        }
        Ok(fields)
    }

    /// A field that this table must have.
    pub(super) fn require(self, field: Option<Self>, key: &str) -> Result<Self, ReadError> {
        field.ok_or_else(|| {
            self.error(format!("expected the key \"{key}\", found a table without it"))
        })
    }
}

/// `; did you mean "NEAREST"?`, or nothing when there is no name to choose from.
pub(super) fn suggestion(unknown: &str, known: &[&str]) -> String {
    // Edit distance is quadratic, so only the start of a very long name is compared.
    let folded =
        |name: &str| name.chars().take(64).flat_map(char::to_lowercase).collect::<String>();
    let unknown = folded(unknown);
    let nearest =
        known.iter().min_by_key(|&&name| (strsim::osa_distance(&unknown, &folded(name)), name));
    nearest.map_or_else(String::new, |name| format!("; did you mean {}?", quoted(name)))
}
