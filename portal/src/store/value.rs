//! What goes into a statement, and the rows that come out.

use std::sync::Arc;

use crate::Problem;

/// A truth value is the integer 0 or 1.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) enum Value {
    Null,
    Integer(i64),
    Text(String),
    Blob(Vec<u8>),
}

pub(crate) struct Row {
    pub(super) names: Arc<[String]>,
    pub(super) values: Vec<Value>,
}

pub(crate) trait ToValue {
    fn to_value(&self) -> Value;
}

pub(crate) trait FromValue: Sized {
    fn from_value(value: &Value) -> Option<Self>;
}

/// A whole row, its first value, or its first few as a tuple.
pub(crate) trait FromRow: Sized {
    fn from_row(row: Row) -> Result<Self, Problem>;
}

/// The values of a statement's parameters, as an array.
macro_rules! values {
    ($($value:expr),* $(,)?) => { [$($crate::store::ToValue::to_value(&$value)),*] };
}
pub(crate) use values;

impl Row {
    pub fn get<T: FromValue>(&self, name: &str) -> Result<T, Problem> {
        let column = self.names.iter().position(|it| it == name);
        self.at(column.ok_or_else(|| Problem::internal(format!("no column {name} was read")))?)
    }

    /// What `string_agg` has joined with spaces, in order.
    pub fn words(&self, name: &str) -> Result<Vec<String>, Problem> {
        let joined: Option<String> = self.get(name)?;
        let mut words: Vec<_> =
            joined.iter().flat_map(|it| it.split(' ')).map(From::from).collect();
        words.sort_unstable();
        Ok(words)
    }

    fn at<T: FromValue>(&self, column: usize) -> Result<T, Problem> {
        self.values.get(column).and_then(T::from_value).ok_or_else(|| {
            let name = self.names.get(column).map_or("", String::as_str);
            Problem::Store(format!("the portal's store has a wrong value in the column {name}"))
        })
    }
}

impl FromRow for Row {
    fn from_row(row: Row) -> Result<Self, Problem> {
        Ok(row)
    }
}

impl<T: FromValue> FromRow for T {
    fn from_row(row: Row) -> Result<Self, Problem> {
        row.at(0)
    }
}

impl<A: FromValue, B: FromValue> FromRow for (A, B) {
    fn from_row(row: Row) -> Result<Self, Problem> {
        Ok((row.at(0)?, row.at(1)?))
    }
}

impl<A: FromValue, B: FromValue, C: FromValue> FromRow for (A, B, C) {
    fn from_row(row: Row) -> Result<Self, Problem> {
        Ok((row.at(0)?, row.at(1)?, row.at(2)?))
    }
}

macro_rules! integers {
    ($($integer:ty),*) => {$(
        impl ToValue for $integer {
            fn to_value(&self) -> Value {
                Value::Integer(i64::from(*self))
            }
        }

        impl FromValue for $integer {
            fn from_value(value: &Value) -> Option<Self> {
                let Value::Integer(integer) = value else { return None };
                Self::try_from(*integer).ok()
            }
        }
    )*};
}
integers!(i64, u32, u16);

impl ToValue for bool {
    fn to_value(&self) -> Value {
        Value::Integer(i64::from(*self))
    }
}

impl FromValue for bool {
    fn from_value(value: &Value) -> Option<Self> {
        i64::from_value(value).map(|integer| integer != 0)
    }
}

impl ToValue for str {
    fn to_value(&self) -> Value {
        Value::Text(self.to_owned())
    }
}

impl ToValue for String {
    fn to_value(&self) -> Value {
        Value::Text(self.clone())
    }
}

impl FromValue for String {
    fn from_value(value: &Value) -> Option<Self> {
        let Value::Text(text) = value else { return None };
        Some(text.clone())
    }
}

/// A digest.
impl ToValue for [u8; 32] {
    fn to_value(&self) -> Value {
        Value::Blob(self.to_vec())
    }
}

impl<T: ToValue + ?Sized> ToValue for &T {
    fn to_value(&self) -> Value {
        T::to_value(self)
    }
}

impl<T: ToValue> ToValue for Option<T> {
    fn to_value(&self) -> Value {
        self.as_ref().map_or(Value::Null, T::to_value)
    }
}

impl<T: FromValue> FromValue for Option<T> {
    fn from_value(value: &Value) -> Option<Self> {
        if *value == Value::Null { Some(None) } else { T::from_value(value).map(Some) }
    }
}
