//! From a formula's text to its tree.

use std::cmp::Ordering;

use super::Dialect;
use super::function::Function;
use super::number::Number;
use super::real::Real;

/// With these, neither reading a formula nor working it out can exhaust a thread's stack.
const LONGEST_FORMULA: usize = 1_000;
const DEEPEST_NESTING: usize = 20;

#[derive(Debug, Clone)]
pub enum Term {
    Number(Real),
    /// In quotes.
    Text(String),
    Name(String),
    /// A parameter if there is one of that name, and else a text: the `X` of `B = X`.
    Word(String),
    /// From left to right.
    Arithmetic(Box<Term>, Vec<(Operator, Term)>),
    Negated(Box<Term>),
    Call(&'static Function, Vec<Term>),
    /// The second if the first holds, and else the third.
    If(Box<[Term; 3]>),
    /// Whether the first equals one of the others.
    Among(Box<Term>, Vec<Term>),
    /// Whether the first stands in that order to the second.
    Ordered(Box<Term>, Ordering, Box<Term>),
    Not(Box<Term>),
    All(Vec<Term>),
    Any(Vec<Term>),
}

#[derive(Debug, Clone, Copy)]
pub enum Operator {
    Plus,
    Minus,
    Times,
    Over,
    Power,
}

#[derive(Debug, Clone, Copy)]
enum Token<'a> {
    Word(&'a str),
    Quoted(&'a str),
    /// A name in square brackets, which may hold spaces and signs.
    Bracketed(&'a str),
    Sign(&'a str),
}

/// The longer first.
const SIGNS: [&str; 22] = [
    "<>", "!=", "<=", ">=", "==", "&&", "||", "=", "<", ">", "≠", "≤", "≥", "!", "+", "-", "*",
    "/", "(", ")", ",", ";",
];
const POWER_SIGNS: [&str; 2] = ["**", "^"];
const KEYWORDS: [&str; 5] = ["and", "or", "not", "in", "implies"];

struct Parser<'a> {
    /// The last first.
    tokens: Vec<Token<'a>>,
    depth: usize,
    dialect: Dialect,
}

pub(super) fn formula(text: &str, dialect: Dialect) -> Result<Term, String> {
    let mut parser = Parser::new(text, dialect)?;
    let term = parser.implication()?;
    if parser.tokens.is_empty() { Ok(term) } else { Err(parser.lacks("`and`, `or` or the end")) }
}

/// Such as `C=1; D=A+2`.
pub(super) fn assignments(text: &str) -> Result<Vec<(String, Term)>, String> {
    let (mut parser, mut all) = (Parser::new(text, Dialect::Exact)?, Vec::new());
    while !parser.tokens.is_empty() {
        let Some(&Token::Word(name)) = parser.tokens.last() else {
            return Err(parser.lacks("a parameter's name"));
        };
        parser.tokens.pop();
        parser.needs("=")?;
        all.push((name.to_owned(), parser.value()?));
        if !parser.takes(&[";", ","]) && !parser.tokens.is_empty() {
            return Err(parser.lacks("`;`"));
        }
    }
    Ok(all)
}

fn is_of_word(character: char) -> bool {
    character.is_alphanumeric() || "_.".contains(character)
}

/// How long the word is that the text starts with. The sign in `1e-3` may be part of it.
fn word_length(text: &str, dialect: Dialect) -> usize {
    let end =
        |from: usize| text[from..].find(|c| !is_of_word(c)).map_or(text.len(), |at| from + at);
    let short = end(0);
    let goes_on = dialect == Dialect::Technical && text[short..].starts_with(['-', '+']);
    if goes_on && Real::read(&text[..end(short + 1)]).is_some() { end(short + 1) } else { short }
}

fn tokens(text: &str, dialect: Dialect) -> Result<Vec<Token<'_>>, String> {
    let is_technical = dialect == Dialect::Technical;
    let (mut rest, mut tokens) = (text.trim_start(), Vec::new());
    while let Some(first) = rest.chars().next() {
        // A spreadsheet curls the quotes that are typed into it.
        let quotes = ["'‘’", "\"“”"].into_iter().find(|quotes| quotes.contains(first));
        let (token, after) = if let Some(quotes) = quotes {
            let inner = rest[first.len_utf8()..].split_once(|c| quotes.contains(c));
            let (inner, after) = inner.ok_or("a quote is not closed")?;
            (Token::Quoted(inner), after)
        } else if is_technical && first == '[' {
            let (name, after) = rest[1..].split_once(']').ok_or("a `[` is not closed")?;
            (Token::Bracketed(name.trim()), after)
        } else if is_of_word(first) {
            let (word, after) = rest.split_at(word_length(rest, dialect));
            (Token::Word(word), after)
        } else {
            let powers = POWER_SIGNS.into_iter().filter(|_| is_technical);
            let sign = powers.chain(SIGNS).find(|sign| rest.starts_with(sign));
            let sign = sign.ok_or_else(|| format!("{first:?} has no meaning outside quotes"))?;
            (Token::Sign(sign), &rest[sign.len()..])
        };
        tokens.push(token);
        rest = after.trim_start();
    }
    Ok(tokens)
}

fn not(term: Term) -> Term {
    Term::Not(Box::new(term))
}

impl<'a> Parser<'a> {
    fn new(text: &'a str, dialect: Dialect) -> Result<Self, String> {
        if text.chars().nth(LONGEST_FORMULA).is_some() {
            return Err(format!("it has more than {LONGEST_FORMULA} characters"));
        }
        let mut tokens = tokens(text, dialect)?;
        tokens.reverse();
        Ok(Self { tokens, depth: 0, dialect })
    }

    /// Passes the next token if it is one of these signs or keywords.
    fn takes(&mut self, wanted: &[&str]) -> bool {
        let is_wanted = |token: &mut Token| match token {
            Token::Word(text) | Token::Sign(text) => {
                wanted.iter().any(|it| text.eq_ignore_ascii_case(it))
            }
            Token::Quoted(_) | Token::Bracketed(_) => false,
        };
        self.tokens.pop_if(is_wanted).is_some()
    }

    fn needs(&mut self, sign: &str) -> Result<(), String> {
        if self.takes(&[sign]) { Ok(()) } else { Err(self.lacks(&format!("`{sign}`"))) }
    }

    fn lacks(&self, wanted: &str) -> String {
        match self.tokens.last() {
            Some(
                Token::Word(text)
                | Token::Quoted(text)
                | Token::Bracketed(text)
                | Token::Sign(text),
            ) => {
                format!("it has `{text}` where {wanted} must stand")
            }
            None => format!("it ends where {wanted} must stand"),
        }
    }

    fn nested(&mut self, read: fn(&mut Self) -> Result<Term, String>) -> Result<Term, String> {
        if self.depth == DEEPEST_NESTING {
            return Err(format!("it is nested more than {DEEPEST_NESTING} deep"));
        }
        self.depth += 1;
        let term = read(self);
        self.depth -= 1;
        term
    }

    fn implication(&mut self) -> Result<Term, String> {
        let first = self.joined(&["or", "||"], Term::Any, |parser| {
            parser.joined(&["and", "&&"], Term::All, Self::negation)
        })?;
        if !self.takes(&["implies"]) {
            return Ok(first);
        }
        Ok(Term::Any(vec![not(first), self.nested(Self::implication)?]))
    }

    fn joined(
        &mut self,
        signs: &[&str],
        join: fn(Vec<Term>) -> Term,
        read: fn(&mut Self) -> Result<Term, String>,
    ) -> Result<Term, String> {
        let mut terms = vec![read(self)?];
        while self.takes(signs) {
            terms.push(read(self)?);
        }
        Ok(<[Term; 1]>::try_from(terms).map_or_else(join, |[only]| only))
    }

    fn negation(&mut self) -> Result<Term, String> {
        if self.takes(&["not", "!"]) {
            self.nested(Self::negation).map(not)
        } else {
            self.comparison()
        }
    }

    fn comparison(&mut self) -> Result<Term, String> {
        const ORDERS: [(&[&str], Ordering, bool); 4] = [
            (&["<"], Ordering::Less, true),
            (&[">"], Ordering::Greater, true),
            (&[">=", "≥"], Ordering::Less, false),
            (&["<=", "≤"], Ordering::Greater, false),
        ];
        let left = Box::new(self.sum()?);
        let order = ORDERS.into_iter().find(|(signs, ..)| self.takes(signs));
        let (term, holds) = if let Some((_, order, holds)) = order {
            (Term::Ordered(left, order, Box::new(self.sum()?)), holds)
        } else if self.takes(&["=", "=="]) {
            (Term::Among(left, vec![self.value()?]), true)
        } else if self.takes(&["<>", "!=", "≠"]) {
            (Term::Among(left, vec![self.value()?]), false)
        } else if self.takes(&["in"]) {
            (Term::Among(left, self.bracketed(Self::value)?), true)
        } else if self.takes(&["not"]) {
            self.needs("in")?;
            (Term::Among(left, self.bracketed(Self::value)?), false)
        } else {
            (*left, true)
        };
        Ok(if holds { term } else { not(term) })
    }

    fn bracketed(
        &mut self,
        read: fn(&mut Self) -> Result<Term, String>,
    ) -> Result<Vec<Term>, String> {
        self.needs("(")?;
        let mut terms = vec![self.nested(read)?];
        while self.takes(&[",", ";"]) {
            terms.push(self.nested(read)?);
        }
        self.needs(")")?;
        Ok(terms)
    }

    /// Where a word that stands alone may be a text.
    fn value(&mut self) -> Result<Term, String> {
        let is_sure = matches!(self.tokens.last(), Some(Token::Bracketed(_)));
        Ok(match self.sum()? {
            Term::Name(word) if !is_sure => Term::Word(word),
            other => other,
        })
    }

    fn sum(&mut self) -> Result<Term, String> {
        self.chain([("+", Operator::Plus), ("-", Operator::Minus)], |parser| {
            parser.chain([("*", Operator::Times), ("/", Operator::Over)], Self::factor)
        })
    }

    fn chain(
        &mut self,
        operators: [(&str, Operator); 2],
        read: fn(&mut Self) -> Result<Term, String>,
    ) -> Result<Term, String> {
        let (first, mut rest) = (read(self)?, Vec::new());
        while let Some((_, operator)) = operators.into_iter().find(|it| self.takes(&[it.0])) {
            rest.push((operator, read(self)?));
        }
        Ok(if rest.is_empty() { first } else { Term::Arithmetic(Box::new(first), rest) })
    }

    fn factor(&mut self) -> Result<Term, String> {
        if self.takes(&["-"]) {
            return Ok(Term::Negated(Box::new(self.nested(Self::factor)?)));
        }
        let base = self.operand()?;
        if !self.takes(&POWER_SIGNS) {
            return Ok(base);
        }
        Ok(Term::Arithmetic(Box::new(base), vec![(Operator::Power, self.nested(Self::factor)?)]))
    }

    fn operand(&mut self) -> Result<Term, String> {
        if self.takes(&["("]) {
            let term = self.nested(Self::implication)?;
            return self.needs(")").map(|()| term);
        }
        let is_keyword = |word: &str| KEYWORDS.iter().any(|it| word.eq_ignore_ascii_case(it));
        let term = match self.tokens.last() {
            Some(&Token::Quoted(text)) => Term::Text(text.to_owned()),
            Some(&Token::Word(word)) if !is_keyword(word) => {
                let number = match self.dialect {
                    Dialect::Exact => Number::read(word).map(Real::Exact),
                    Dialect::Technical => Real::read(word),
                };
                number.map_or_else(|| Term::Name(word.to_owned()), Term::Number)
            }
            Some(&Token::Bracketed(name)) => Term::Name(name.to_owned()),
            _ => return Err(self.lacks("a name or a value")),
        };
        self.tokens.pop();
        match (term, self.tokens.last()) {
            (Term::Name(name), Some(Token::Sign("("))) => self.call(&name),
            (term, _) => Ok(term),
        }
    }

    fn call(&mut self, name: &str) -> Result<Term, String> {
        if self.dialect == Dialect::Technical && name.eq_ignore_ascii_case("if") {
            let terms = self.bracketed(Self::implication)?.try_into();
            let wrong = |_| "if takes a condition and two values".to_owned();
            return terms.map(|terms| Term::If(Box::new(terms))).map_err(wrong);
        }
        let function = Function::named(name, self.dialect)?;
        let arguments = self.bracketed(Self::sum)?;
        function.accepts(name, arguments.len())?;
        Ok(Term::Call(function, arguments))
    }
}
