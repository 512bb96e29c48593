//! Named patterns, and their replacement by what they stand for.

use super::syntax::{self, DEEPEST_PATTERN, Expression, Form, Pattern};
use crate::Fault;

/// Patterns that use one another can double at each step, so the result is bounded.
const LARGEST_EXPANSION: usize = 2_000;

/// Each is expanded when it is defined, so none can use itself or a later one.
#[derive(Debug, Clone, Default)]
pub(crate) struct Patterns(Vec<Pattern>);

impl Patterns {
    /// The patterns of a file that holds nothing else.
    pub fn parse(text: &str) -> Result<Self, Fault> {
        Self::default().and(text)
    }

    /// These, and those of another such file.
    pub fn and(&self, text: &str) -> Result<Self, Fault> {
        self.with(syntax::parse(text)?.patterns)
    }

    /// A pattern hides an earlier one of its name, so that ours can grow without breaking a mapping.
    pub(super) fn with(&self, more: Vec<Pattern>) -> Result<Self, Fault> {
        let mut all = self.clone();
        for pattern in more {
            let body = all.expand(&pattern.body)?;
            all.0.push(Pattern { body, ..pattern });
        }
        Ok(all)
    }

    pub(super) fn names(&self) -> impl Iterator<Item = &str> {
        self.0.iter().map(|pattern| pattern.name.text.as_str())
    }

    /// The clauses that one clause of a rule stands for.
    pub(super) fn clauses(&self, clause: &Expression) -> Result<Vec<Expression>, Fault> {
        let (mut pending, mut clauses) = (vec![self.expand(clause)?], Vec::new());
        while let Some(next) = pending.pop() {
            match next.form {
                Form::All(several) => pending.extend(several.into_iter().rev()),
                _ => clauses.push(next),
            }
        }
        Ok(clauses)
    }

    fn expand(&self, expression: &Expression) -> Result<Expression, Fault> {
        let line = expression.line;
        let form = map_children(&expression.form, &mut |child| self.expand(child))?;
        let Form::Call(name, arguments) = &form else { return Ok(Expression { line, form }) };
        let Some(pattern) = self.0.iter().rfind(|pattern| pattern.name.text == *name) else {
            return Ok(Expression { line, form });
        };
        let (given, extra): (Vec<_>, Vec<_>) =
            arguments.iter().partition(|(attribute, _)| attribute.is_none());
        if given.len() != pattern.parameters.len() {
            let parameters: Vec<&str> =
                pattern.parameters.iter().map(|name| name.text.as_str()).collect();
            let cause = format!(
                "`{name}({})` takes {} values and was given {}; write NONE for one that the view lacks",
                parameters.join(", "),
                parameters.len(),
                given.len()
            );
            return Err(Fault::at(line, cause));
        }
        let values: Vec<(&str, &Expression)> = pattern
            .parameters
            .iter()
            .zip(given)
            .map(|(name, (_, value))| (name.text.as_str(), value))
            .collect();
        let mut body =
            Substitution { values: &values, line, size: 0 }.apply(&pattern.body, 0, true)?;
        match &mut body.form {
            Form::Call(_, arguments) => {
                arguments
                    .retain(|(attribute, _)| extra.iter().all(|(other, _)| other != attribute));
                arguments.extend(extra.into_iter().cloned());
            }
            _ if extra.is_empty() => {}
            _ => {
                return Err(Fault::at(
                    line,
                    format!("`{name}` is not an entity, so it has no attributes to give"),
                ));
            }
        }
        Ok(body)
    }
}

struct Substitution<'a> {
    values: &'a [(&'a str, &'a Expression)],
    /// The line of the call, which is where its author can mend a fault.
    line: usize,
    size: usize,
}

impl Substitution<'_> {
    fn apply(
        &mut self,
        expression: &Expression,
        depth: usize,
        in_body: bool,
    ) -> Result<Expression, Fault> {
        self.size += 1;
        if self.size > LARGEST_EXPANSION || depth > DEEPEST_PATTERN {
            return Err(Fault::at(
                self.line,
                "this pattern grows too large when it is written out; split it",
            ));
        }
        if let (true, Form::Word(word)) = (in_body, &expression.form)
            && let Some((_, value)) = self.values.iter().find(|(name, _)| name == word)
        {
            return self.apply(value, depth, false);
        }
        let form =
            map_children(&expression.form, &mut |child| self.apply(child, depth + 1, in_body))?;
        Ok(Expression { line: if in_body { self.line } else { expression.line }, form })
    }
}

fn map_children(
    form: &Form,
    map: &mut dyn FnMut(&Expression) -> Result<Expression, Fault>,
) -> Result<Form, Fault> {
    Ok(match form {
        Form::Call(name, arguments) => {
            let mapped =
                arguments.iter().map(|(attribute, value)| Ok((attribute.clone(), map(value)?)));
            Form::Call(name.clone(), mapped.collect::<Result<_, Fault>>()?)
        }
        Form::Named(name, value) => Form::Named(name.clone(), Box::new(map(value)?)),
        Form::Each { words, list, body } => {
            Form::Each { words: *words, list: list.clone(), body: Box::new(map(body)?) }
        }
        Form::All(clauses) => Form::All(clauses.iter().map(map).collect::<Result<_, Fault>>()?),
        Form::Literal(_) | Form::Field(_) | Form::Word(_) => form.clone(),
    })
}
