//! The short form in which members, parameters and answers are written.
//!
//! Each is a line with a name, a type and perhaps a remark. A name that ends in `?` is optional.
//! A line such as `+Sites +Release` stands for the lines of those objects.
//!
//! | Type | Is |
//! |---|---|
//! | `string`, `integer`, `number`, `boolean`, `null`, `date`, `time` | Just that |
//! | `(json,csv)` | One of these strings |
//! | `Item` | An entry of any file's `[objects]` or `[values]` |
//! | `string\|null` | Either |
//! | `Item[]`, `(Item\|Part)[]` | A list |
//!
//! A parameter is in the path if the route has it in braces, and is a header if it has a capital.
//! An answer's name is its status. Its type, like a body's, may name `[media]`, and is `-` for none.

use std::collections::BTreeMap;

use serde::Deserialize;

const PLAIN: [&str; 7] = ["string", "integer", "number", "boolean", "null", "date", "time"];
/// Deeper than this, an object includes itself.
const DEEPEST: usize = 8;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Glossary {
    pub objects: BTreeMap<String, String>,
    pub values: BTreeMap<String, String>,
    pub media: BTreeMap<String, String>,
}

#[derive(Clone)]
pub(super) struct Field {
    pub name: String,
    pub is_optional: bool,
    pub kind: Kind,
    pub about: String,
}

#[derive(Clone)]
pub(super) enum Kind {
    Plain(&'static str),
    Values(Vec<String>),
    Object(String),
    Media(String),
    Either(Vec<Kind>),
    List(Box<Kind>),
}

/// A line's first two words, and the rest.
pub(super) fn columns(line: &str) -> [&str; 3] {
    let (first, rest) = line.trim().split_once(' ').unwrap_or((line, ""));
    let (second, rest) = rest.trim_start().split_once(' ').unwrap_or((rest.trim_start(), ""));
    [first, second, rest.trim_start()]
}

impl Glossary {
    pub fn add(&mut self, other: Self) -> Result<(), String> {
        for (own, added) in [
            (&mut self.objects, other.objects),
            (&mut self.values, other.values),
            (&mut self.media, other.media),
        ] {
            if let Some(name) = added.keys().find(|name| own.contains_key(*name)) {
                return Err(format!("{name} is defined twice"));
            }
            own.extend(added);
        }
        Ok(())
    }

    pub fn fields(&self, lines: &str) -> Result<Vec<Field>, String> {
        self.fields_within(lines, 0)
    }

    fn fields_within(&self, lines: &str, depth: usize) -> Result<Vec<Field>, String> {
        let mut fields = Vec::new();
        for line in lines.lines() {
            if line.starts_with('+') {
                for name in line.split_whitespace().map(|it| it.trim_start_matches('+')) {
                    let lines = self.objects.get(name).filter(|_| depth < DEEPEST);
                    let lines = lines.ok_or_else(|| format!("{name} cannot be included"))?;
                    fields.extend(self.fields_within(lines, depth + 1)?);
                }
                continue;
            }
            let [name, kind, about] = columns(line);
            fields.push(Field {
                name: name.trim_end_matches('?').to_owned(),
                is_optional: name.ends_with('?'),
                kind: self.kind(kind).map_err(|cause| format!("{name}: {cause}"))?,
                about: about.to_owned(),
            });
        }
        Ok(fields)
    }

    pub fn kind(&self, text: &str) -> Result<Kind, String> {
        let values = |list: &str, gap: char| list.split(gap).map(str::to_owned).collect();
        if let Some(each) = text.strip_suffix("[]") {
            return Ok(Kind::List(Box::new(self.kind(each)?)));
        }
        if let Some(inner) = text.strip_prefix('(').and_then(|it| it.strip_suffix(')')) {
            return if inner.contains('|') {
                self.kind(inner)
            } else {
                Ok(Kind::Values(values(inner, ',')))
            };
        }
        if text.contains('|') {
            let each: Result<_, _> = text.split('|').map(|it| self.kind(it)).collect();
            return each.map(Kind::Either);
        }
        (PLAIN.into_iter().find(|it| *it == text).map(Kind::Plain))
            .or_else(|| (text == "-").then(|| Kind::Either(Vec::new())))
            .or_else(|| self.objects.contains_key(text).then(|| Kind::Object(text.to_owned())))
            .or_else(|| self.values.get(text).map(|list| Kind::Values(values(list, ' '))))
            .or_else(|| self.media.get(text).cloned().map(Kind::Media))
            .ok_or_else(|| format!("there is no type {text:?}"))
    }
}

impl Kind {
    pub fn alternatives(&self) -> &[Self] {
        match self {
            Self::Either(each) => each,
            one => std::slice::from_ref(one),
        }
    }

    /// The names of those that it mentions.
    pub fn objects(&self) -> Vec<&str> {
        match self {
            Self::Object(name) => vec![name.as_str()],
            Self::Either(each) => each.iter().flat_map(Self::objects).collect(),
            Self::List(each) => each.objects(),
            Self::Plain(_) | Self::Values(_) | Self::Media(_) => Vec::new(),
        }
    }
}
