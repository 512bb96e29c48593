//! Searches the keys of the general index.

use pdml_toolkit::identifier::{Key, head_of};
use rusqlite::{Connection, ToSql, params, params_from_iter};

use super::search::{Group, Keys, Window};
use super::{IndexError, KINDS, kind_code};

impl Keys for Connection {
    /// A range and GLOB, since LIKE would give meaning to % and _.
    fn range(
        &self,
        group: Group,
        start: &str,
        pattern: &str,
        window: Window,
    ) -> Result<Vec<String>, IndexError> {
        let (table, column, group): (_, _, &dyn ToSql) = match &group {
            Group::Kind(kind) => ("filing", "kind", &kind_code(*kind)),
            Group::Issuer(cage) => ("issued", "cage", cage),
            Group::Class(class) => ("classed", "class", class),
        };
        let sql = format!(
            "SELECT DISTINCT value FROM {table} WHERE {column} = ? AND value >= ? AND value < ? \
             AND +value GLOB ? ORDER BY value"
        );
        let from = start.max(window.from);
        first(self, &sql, params![group, from, end(start), glob(pattern)], window)
    }

    fn with_class(&self, pattern: &str, window: Window) -> Result<Vec<String>, IndexError> {
        let sql = "SELECT DISTINCT value FROM classed WHERE class >= ? AND class < ? AND value >= ? \
                   AND class || value GLOB ? ORDER BY value LIMIT ?";
        let (head, rows) = (head_of(pattern), i64::try_from(window.rows).unwrap_or(i64::MAX));
        first(self, sql, params![head, end(head), window.from, pattern, rows], window)
    }

    fn named(&self, words: &[String], window: Window) -> Result<Vec<Key>, IndexError> {
        let one = "SELECT name FROM word WHERE word >= ? AND word < ? AND +word GLOB ?";
        let mut query = self.prepare_cached(&format!(
            "SELECT DISTINCT value, kind FROM named WHERE name IN ({}) AND value >= ? \
             ORDER BY value, kind LIMIT {}",
            vec![one; words.len()].join(" INTERSECT "),
            window.rows
        ))?;
        let bounds =
            words.iter().flat_map(|it| [head_of(it).to_owned(), end(head_of(it)), glob(it)]);
        let mut rows = query.query(params_from_iter(bounds.chain([window.from.to_owned()])))?;
        let mut found = Vec::new();
        while let Some(row) = rows.next()? {
            let (value, code): (String, u8) = (row.get(0)?, row.get(1)?);
            let kind = KINDS.into_iter().find(|kind| kind_code(*kind) == code);
            found.extend(kind.map(|kind| Key { kind, value }));
        }
        Ok(found)
    }
}

fn first(
    reader: &Connection,
    sql: &str,
    parameters: &[&dyn ToSql],
    window: Window,
) -> Result<Vec<String>, IndexError> {
    let mut query = reader.prepare_cached(sql)?;
    let values = query.query_map(parameters, |row| row.get(0))?;
    Ok(values.take(window.rows).collect::<Result<_, _>>()?)
}

/// What sorts after all that begins with `start`.
pub(super) fn end(start: &str) -> String {
    format!("{start}{}", char::MAX)
}

/// Only `*` keeps its meaning.
pub(super) fn glob(pattern: &str) -> String {
    pattern.replace('[', "[[]").replace('?', "[?]")
}
