//! Which column of a table gives which property.

use std::collections::BTreeMap;

use super::cells::cell;
use super::header::Header;
use super::interruption::interruptions;
use super::{Fetched, TableDescription, lists, units};
use crate::expression::Scope;
use crate::model::{Pattern, Property, word};
use crate::naming::{signs, spelt_out};

/// With its number, the header's being 1.
pub(super) type Row = (usize, Vec<Option<String>>);

/// The rows that a description picks from a grid.
pub(super) struct Sheet {
    pub columns: Vec<Column>,
    pub rows: Vec<Row>,
    /// The rows that give no part, since the list that was to be split is empty.
    pub unlisted: Vec<usize>,
}

pub(super) struct Column {
    /// Without its group.
    pub header: String,
    pub said: Header,
    /// Its place in a row.
    pub at: usize,
    pub role: Role,
}

#[derive(PartialEq, Eq)]
pub(super) enum Role {
    Open,
    Ignored,
    /// The distribution statement of each row.
    Marking,
    Property(String),
    /// Its cells hold several properties.
    Parts(Pattern),
}

/// The prefixes that headers such as `SKT:d` share, in their order.
pub(super) fn groups(headers: &[String]) -> Vec<&str> {
    let prefixes: Vec<&str> =
        headers.iter().filter_map(|it| Some(it.split_once(':')?.0.trim())).collect();
    let mut groups: Vec<&str> = Vec::new();
    for (at, prefix) in prefixes.iter().enumerate() {
        if !groups.contains(prefix) && prefixes[at + 1..].contains(prefix) {
            groups.push(prefix);
        }
    }
    groups
}

impl Sheet {
    /// `names` are those of the family, which choose among groups if the description does not.
    pub fn of(
        fetched: &Fetched,
        table: &TableDescription,
        names: [&str; 2],
    ) -> Result<Self, String> {
        let (headers, rows) = fetched.grid.split_first().ok_or("it has no header. Give it one")?;
        let interruptions = interruptions(headers, rows);
        if let Some(fault) = interruptions.iter().find_map(|(at, it)| it.fault(at + 2)) {
            return Err(fault);
        }
        let all = groups(headers);
        let group_of = |name: &str| all.iter().copied().find(|it| it.eq_ignore_ascii_case(name));
        let group = match (&table.group, &all[..]) {
            (Some(group), _) => Some(group_of(group).ok_or_else(|| {
                format!("no header begins with \"{group}:\". Its groups are: {}", all.join(", "))
            })?),
            (None, [] | [_]) => all.first().copied(),
            (None, _) => Some(names.into_iter().find_map(group_of).ok_or_else(|| {
                format!("it has the groups {}. Choose one with `group`", all.join(", "))
            })?),
        };
        let (mut columns, mut own) = (Vec::new(), Vec::new());
        for (at, whole) in headers.iter().enumerate() {
            let text = match whole.split_once(':').filter(|it| all.contains(&it.0.trim())) {
                Some((prefix, _)) if Some(prefix.trim()) != group => continue,
                Some((_, text)) => {
                    own.push(at);
                    text.trim()
                }
                None => whole.trim(),
            };
            let said = Header::read(text).among(headers);
            columns.push(Column { header: text.to_owned(), said, at, role: Role::Open });
        }
        let cells = |row: &[String]| (0..headers.len()).map(|at| cell(row.get(at)?)).collect();
        let is_repeat =
            |number: usize| interruptions.binary_search_by_key(&number, |it| it.0 + 2).is_ok();
        let rows = rows.iter().zip(2..).filter(|it| !is_repeat(it.1));
        let rows = rows.map(|(row, number)| (number, cells(row)));
        let mut sheet = Self { columns, rows: rows.collect(), unlisted: Vec::new() };
        // A row that is empty in this group is another's.
        sheet.rows.retain(|(_, row): &Row| {
            row.iter().any(Option::is_some)
                && (own.is_empty() || own.iter().any(|at| row[*at].is_some()))
        });
        sheet.pick(table, fetched.decimals.may_have_commas)?;
        Ok(sheet)
    }

    fn find(&self, wanted: &str) -> Result<usize, String> {
        let short = wanted.split_once(':').map_or(wanted, |it| it.1).trim();
        let tests: [&dyn Fn(&Column) -> bool; 3] = [
            &|it| it.header == wanted.trim(),
            &|it| it.header == short || it.said.name == short,
            &|it| short.len() > 3 && it.said.name.eq_ignore_ascii_case(short),
        ];
        tests.iter().find_map(|test| self.columns.iter().position(test)).ok_or_else(|| {
            let headers: Vec<&str> = self.columns.iter().map(|it| it.header.as_str()).collect();
            format!("it has no column \"{wanted}\". Its columns are: {}", headers.join(", "))
        })
    }

    fn pick(
        &mut self,
        table: &TableDescription,
        may_have_decimal_commas: bool,
    ) -> Result<(), String> {
        let mut list = None;
        if let Some(header) = &table.split {
            let at = self.columns[self.find(header)?].at;
            list = Some((at, lists::separator(&self.rows, at, may_have_decimal_commas)?));
        }
        for (header, wanted) in &table.only {
            let position = self.find(header)?;
            self.columns[position].role = Role::Ignored;
            let at = self.columns[position].at;
            self.rows.retain(|(_, row)| row[at].as_ref() == Some(&wanted.0));
            if self.rows.is_empty() {
                return Err(format!("no row has \"{}\" under {header}. Mend `where`", wanted.0));
            }
        }
        if let Some((at, separator)) = list {
            (self.rows, self.unlisted) =
                lists::split(std::mem::take(&mut self.rows), at, separator);
        }
        Ok(())
    }

    /// First as the description says, then by exact code, and then by name.
    pub fn assign(&mut self, table: &TableDescription, scope: &Scope) -> Result<(), String> {
        let properties: Vec<&Property> = scope.values().copied().collect();
        let meant = |text: &str| match Property::find(&properties, text)[..] {
            [only] => Some(only.id.word()),
            _ => None,
        };
        for (header, target) in &table.columns {
            let position = self.find(header)?;
            self.columns[position].role = match target.trim() {
                "" => Role::Ignored,
                pattern if pattern.contains('{') => {
                    // The whole cell may still give a property of its own.
                    let Column { header, said, at, .. } = &self.columns[position];
                    let said = Header { name: said.name.clone(), ..Header::default() };
                    let role = Role::Parts(Pattern(pattern.to_owned()));
                    self.columns.push(Column { header: header.clone(), said, at: *at, role });
                    Role::Open
                }
                code => Role::Property(meant(code).unwrap_or_else(|| word(code))),
            };
        }
        let by_code = |it: &Column| {
            let Header { name, unit, .. } = &it.said;
            let code = word(&spelt_out(name));
            let with_unit = (!unit.is_empty()).then(|| format!("{name} {unit}"));
            let with_unit = with_unit.iter().flat_map(|it| [word(&spelt_out(it)), word(it)]);
            // Headers that would have one code have numbered ones.
            let is_numbered = |word: &str| {
                word.strip_prefix(&code)
                    .and_then(|it| it.strip_prefix('_'))
                    .is_some_and(|it| it.parse::<u16>().is_ok())
            };
            let is_titled = |word: &str| scope.get(word).is_some_and(|it| it.title() == name);
            let numbered =
                scope.keys().find(|it| is_numbered(it) && is_titled(it) && !is_titled(&code));
            // `tol+` and `tol-` are both `tol_`.
            let has_other_sign = |it: &Property| {
                let own = [signs(&it.id.code), signs(it.title())];
                own.iter().any(|it| !it.is_empty()) && !own.contains(&signs(name))
            };
            let signless = word(name);
            let is_wrong =
                signless != code && scope.get(&signless).is_some_and(|it| has_other_sign(it));
            let mut codes = with_unit
                .chain(numbered.cloned())
                .chain([code.clone()])
                .chain((!is_wrong).then_some(signless));
            codes.find(|it| scope.contains_key(it))
        };
        // `D` is not `d`, nor `Da` `da`.
        let named = |name: &str| {
            let is_exact =
                |word: &String| scope[word].symbol == name || scope[word].title() == name;
            meant(name).filter(|word| name.len() > 3 || is_exact(word))
        };
        let by_name = |it: &Column| named(&it.said.name).or_else(|| named(&it.header));
        let is_bare = |it: &&Column| it.role == Role::Open && it.said.unit.is_empty();
        let coded: Vec<String> = self.columns.iter().filter(is_bare).filter_map(by_code).collect();
        // Of `Bore (in)` and `Bore (mm)`, the one in the property's unit.
        let by_unit = |it: &Column| {
            let word = by_code(it).or_else(|| by_name(it).filter(|word| !coded.contains(word)))?;
            Some(word).filter(|word| !it.said.unit.is_empty() && units::agrees(it, scope[word]))
        };
        // `Height (h)` is the height, but `Height (min)` may be another property.
        let by_stem =
            |it: &Column| named(&it.said.stem).filter(|_| it.said.sign.chars().count() == 1);
        for test in [&by_unit as &dyn Fn(&Column) -> Option<String>, &by_code, &by_name, &by_stem] {
            for position in 0..self.columns.len() {
                let column = &self.columns[position];
                if column.role != Role::Open {
                    continue;
                }
                if column.header.eq_ignore_ascii_case("distribution") {
                    self.columns[position].role = Role::Marking;
                } else if let Some(word) = test(column).filter(|it| !self.gives(it)) {
                    self.columns[position].role = Role::Property(word);
                }
            }
        }
        Ok(())
    }

    pub fn gives(&self, property: &str) -> bool {
        self.columns.iter().any(|column| match &column.role {
            Role::Property(own) => own == property,
            Role::Parts(pattern) => pattern.properties().any(|own| own == property),
            _ => false,
        })
    }
}

/// What each field of the pattern stands for in the text.
pub(super) fn taken_apart<'a>(
    pattern: &'a Pattern,
    text: &'a str,
) -> Option<BTreeMap<&'a str, &'a str>> {
    let pieces: Vec<_> = pattern.pieces().collect();
    let (mut rest, mut found) = (text, BTreeMap::new());
    for (at, (constant, field)) in pieces.iter().enumerate() {
        rest = rest.strip_prefix(constant)?;
        let Some(field) = field else { break };
        let end = match pieces.get(at + 1) {
            Some((next, _)) => rest.find(next)?,
            None => rest.len(),
        };
        found.insert(*field, rest[..end].trim());
        rest = &rest[end..];
    }
    rest.is_empty().then_some(found)
}
