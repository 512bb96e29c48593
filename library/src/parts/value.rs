//! One value of one part, or why it has none.

use std::sync::Arc;

use pdml_toolkit::Text;
use pdml_toolkit::formula::Real;

use crate::measure::Conversion;
use crate::model::Property;

pub type Cell = Result<Arc<Value>, Lack>;

#[derive(Debug, Clone, PartialEq)]
pub struct Value {
    /// As its table spells it.
    pub text: Text,
    /// If it is one, and its property is numeric.
    pub number: Option<Real>,
    /// Whether it was derived or converted, and so may have more digits than mean anything.
    pub is_computed: bool,
}

/// The worse last.
#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub enum Lack {
    /// No table gives it.
    Unlisted,
    /// Why it cannot be worked out, as a clause.
    Fault(Arc<str>),
    /// A context parameter has no value.
    Context,
}

impl Value {
    pub fn listed(text: &str, property: &Property) -> Self {
        let number = property.domain.value_type.is_numeric().then(|| Real::read(text)).flatten();
        Self { text: text.into(), number, is_computed: false }
    }

    pub fn computed(number: Real) -> Self {
        Self { text: number.to_string().into(), number: Some(number), is_computed: true }
    }

    pub fn converted(self: &Arc<Self>, conversion: &Conversion) -> Cell {
        match self.number.as_ref().filter(|_| !conversion.is_needless()) {
            Some(number) => {
                let number = conversion.apply(number).map_err(|it| Lack::Fault(it.into()))?;
                Ok(Arc::new(Self::computed(number)))
            }
            None => Ok(Arc::clone(self)),
        }
    }

    /// For a person: a computed number has five significant digits, or all its whole ones.
    pub fn brief(&self) -> String {
        match self.number.as_ref().filter(|_| self.is_computed) {
            Some(number) => {
                let whole = self.text.trim_start_matches('-').split('.').next().map_or(0, str::len);
                number.significant(whole.clamp(5, 12))
            }
            None => self.text.to_string(),
        }
    }

    /// `2.50` is `2.5` among numbers, and not among texts.
    pub fn equals(&self, other: &Self) -> bool {
        match self.number.as_ref().zip(other.number.as_ref()) {
            Some((one, other)) => one.compare(other).is_eq(),
            None => self.text == other.text,
        }
    }
}
