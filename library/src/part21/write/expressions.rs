//! Formulas and patterns as the expressions of ISO 13584-20.

use super::content::Class;
use super::{Writer, list, quoted, real};
use crate::expression::{Expression, is_pi};
use crate::model::{Pattern, ValueType};
use crate::part21::OPERATIONS;

fn entity(what: &str, operands: usize) -> Option<(&'static str, bool)> {
    let is_listed = operands > 1;
    OPERATIONS.iter().find(|it| it.1 == what && it.2 == is_listed).map(|it| (it.0, it.2))
}

fn has_entities(expression: &Expression) -> bool {
    match expression {
        Expression::Apply(what, operands) => {
            (*what == "atan" || entity(what, operands.len()).is_some())
                && operands.iter().all(has_entities)
        }
        _ => true,
    }
}

impl Class<'_> {
    /// `None` for a formula that the standard cannot say, as one with `round`.
    pub fn expression(&self, text: &str) -> Option<Expression> {
        Expression::read(text, &self.scope, self.is_whole).ok().filter(has_entities)
    }
}

impl Writer<'_> {
    pub(super) fn semantics(&mut self, class: &Class, word: &str) -> String {
        let unit = self.property_unit(&class.property(word));
        self.shared("SELF_PROPERTY_VALUE_SEMANTICS", &format!("{unit},$"))
    }

    fn variable(&mut self, class: &Class, word: &str) -> String {
        let semantics = self.semantics(class, word);
        if let Some(variable) = self.shared.get(&semantics) {
            return variable.clone();
        }
        let entity = match class.value_type(word) {
            ValueType::Number => "REAL_NUMERIC_VARIABLE",
            ValueType::Integer => "INT_NUMERIC_VARIABLE",
            ValueType::Text => "STRING_VARIABLE",
            ValueType::Boolean => "BOOLEAN_VARIABLE",
        };
        let variable = self.add(entity, "");
        self.add("ENVIRONMENT", &format!("{variable},{semantics}"));
        self.shared.insert(semantics, variable.clone());
        variable
    }

    pub(super) fn expression(&mut self, class: &Class, expression: &Expression) -> String {
        let number = |text: &str| Expression::Number(text.to_owned());
        match expression {
            Expression::Number(number) if number.parse::<i32>().is_ok() => {
                self.shared("INT_LITERAL", number)
            }
            Expression::Number(number) => self.shared("REAL_LITERAL", &real(number)),
            Expression::Text(text) if text == "true" => self.shared("BOOLEAN_LITERAL", ".T."),
            Expression::Text(text) if text == "false" => self.shared("BOOLEAN_LITERAL", ".F."),
            Expression::Text(text) => self.shared("STRING_LITERAL", &quoted(text)),
            Expression::Name(name) if is_pi(name) && !class.scope.contains_key(name) => {
                self.expression(class, &Expression::apply("acos", [number("-1")]))
            }
            Expression::Name(word) => self.variable(class, word),
            Expression::Apply("atan", operands) => self.expression(
                class,
                &Expression::Apply("atan2", [&operands[..], &[number("1")]].concat()),
            ),
            Expression::Apply(what, operands) => {
                let (entity, is_listed) = entity(what, operands.len()).unwrap_or_default();
                let operands: Vec<String> =
                    operands.iter().map(|it| self.expression(class, it)).collect();
                self.add(entity, &if is_listed { list(operands) } else { operands.concat() })
            }
        }
    }

    pub(super) fn pattern(&mut self, class: &Class, pattern: &Pattern) -> String {
        let mut pieces = Vec::new();
        for (constant, field) in pattern.pieces() {
            pieces.extend(
                (!constant.is_empty()).then(|| self.shared("STRING_LITERAL", &quoted(constant))),
            );
            let Some(word) = field else { continue };
            let variable = self.variable(class, word);
            pieces.push(if class.value_type(word).is_numeric() {
                let format = self.shared("STRING_LITERAL", "''");
                self.add("FORMAT_FUNCTION", &list([variable, format]))
            } else {
                variable
            });
        }
        match &pieces[..] {
            [] => "$".to_owned(),
            [only] => only.clone(),
            _ => self.add("CONCAT_EXPRESSION", &list(pieces)),
        }
    }
}
