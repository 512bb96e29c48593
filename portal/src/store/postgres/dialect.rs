//! Statements and values, as `PostgreSQL` has them.

use std::borrow::Cow;
use std::error::Error;
use std::fmt::Write;
use std::sync::Arc;

use actix_web::web::BytesMut;
use tokio_postgres::types::{FromSql, IsNull, ToSql, Type, to_sql_checked};

use crate::store::{Row, Value};

type Fault = Box<dyn Error + Send + Sync>;

/// Its text cannot hold NUL. With these in its place, text comes back whole and sorts as before.
const ESCAPES: [(&str, &str); 2] = [("\u{1}", "\u{1}\u{2}"), ("\0", "\u{1}\u{1}")];

/// No statement has a question mark in a literal.
pub(super) fn translated(sql: &str) -> String {
    let mut pieces = sql.split('?');
    let mut numbered = pieces.next().unwrap_or_default().to_owned();
    for (piece, number) in pieces.zip(1..) {
        let _ = if piece.starts_with(|it: char| it.is_ascii_digit()) {
            write!(numbered, "${piece}")
        } else {
            write!(numbered, "${number}{piece}")
        };
    }
    let mut sql = numbered.replace("instr(", "strpos(");
    while let Some((before, after)) = sql.split_once(" COLLATE NOCASE") {
        let start = before.trim_end_matches(|it: char| it.is_alphanumeric() || "_.$".contains(it));
        sql = format!("{start}lower({} COLLATE \"C\"){after}", &before[start.len()..]);
    }
    sql
}

pub(super) fn parameters(values: &[Value]) -> Vec<&(dyn ToSql + Sync)> {
    values.iter().map(|value| value as _).collect()
}

pub(super) fn rows(found: &[tokio_postgres::Row]) -> Result<Vec<Row>, tokio_postgres::Error> {
    let columns = found.first().map_or(&[][..], tokio_postgres::Row::columns);
    let names: Arc<[String]> = columns.iter().map(|column| column.name().to_owned()).collect();
    let rows = found.iter().map(|row| {
        let values = (0..row.len()).map(|column| row.try_get(column)).collect::<Result<_, _>>()?;
        Ok(Row { names: Arc::clone(&names), values })
    });
    rows.collect()
}

fn escaped(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte > 1) {
        return text.into();
    }
    ESCAPES.iter().fold(text.to_owned(), |text, (plain, escape)| text.replace(plain, escape)).into()
}

fn unescaped(text: &str) -> String {
    if !text.contains('\u{1}') {
        return text.to_owned();
    }
    ESCAPES.iter().rfold(text.to_owned(), |text, (plain, escape)| text.replace(escape, plain))
}

impl ToSql for Value {
    fn to_sql(&self, kind: &Type, out: &mut BytesMut) -> Result<IsNull, Fault> {
        match (self, kind) {
            (Self::Null, _) => Ok(IsNull::Yes),
            (Self::Integer(it), &Type::BOOL) => (*it != 0).to_sql(kind, out),
            (Self::Integer(it), &Type::INT4) => i32::try_from(*it)?.to_sql(kind, out),
            (Self::Integer(it), _) => it.to_sql_checked(kind, out),
            (Self::Text(text), _) => escaped(text).to_sql_checked(kind, out),
            (Self::Blob(bytes), _) => bytes.to_sql_checked(kind, out),
        }
    }

    fn accepts(_: &Type) -> bool {
        true
    }

    to_sql_checked!();
}

impl FromSql<'_> for Value {
    fn from_sql(kind: &Type, raw: &[u8]) -> Result<Self, Fault> {
        Ok(match *kind {
            Type::BOOL => Self::Integer(bool::from_sql(kind, raw)?.into()),
            Type::INT4 => Self::Integer(i32::from_sql(kind, raw)?.into()),
            Type::INT8 => Self::Integer(i64::from_sql(kind, raw)?),
            Type::BYTEA => Self::Blob(raw.to_vec()),
            _ => Self::Text(unescaped(str::from_utf8(raw)?)),
        })
    }

    fn from_sql_null(_: &Type) -> Result<Self, Fault> {
        Ok(Self::Null)
    }

    fn accepts(kind: &Type) -> bool {
        matches!(*kind, Type::BOOL | Type::INT4 | Type::INT8 | Type::BYTEA | Type::TEXT)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_text_comes_back_whole_and_keeps_its_order() {
        let letters = ["", "\0", "\u{1}", "\u{2}", "a"];
        let mut texts = vec![String::new()];
        for _ in 0..4 {
            texts = texts.iter().flat_map(|text| letters.map(|it| format!("{text}{it}"))).collect();
        }
        texts.sort();
        let stored: Vec<_> = texts.iter().map(|text| escaped(text)).collect();
        assert!(stored.is_sorted() && !stored.concat().contains('\0'));
        assert_eq!(stored.iter().map(|text| unescaped(text)).collect::<Vec<_>>(), texts);
    }
}
