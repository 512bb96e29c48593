//! A mapping as it is written, before any name is looked up.

use super::lexer::{Token, tokens};
use crate::Fault;

pub(super) const DEEPEST_PATTERN: usize = 32;

#[derive(Debug, Default)]
pub(super) struct File {
    pub title: Option<String>,
    pub offered_on: Vec<String>,
    pub sources: Vec<Name>,
    pub distribution: Vec<Name>,
    pub master: Vec<Name>,
    /// A record, perhaps with one of its fields.
    pub show: Vec<(Name, Option<Name>)>,
    pub fills: Vec<Fill>,
    pub patterns: Vec<Pattern>,
    pub rules: Vec<Rule>,
}

#[derive(Debug, Clone)]
pub(super) struct Name {
    pub text: String,
    pub line: usize,
}

#[derive(Debug)]
pub(super) struct Fill {
    pub record: Name,
    pub field: Name,
    pub from_record: Name,
    pub from_field: Name,
    pub same: Vec<(Name, Name)>,
    pub unless: Option<Name>,
    pub unlike: Option<Name>,
}

#[derive(Debug, Clone)]
pub(super) struct Pattern {
    pub name: Name,
    pub parameters: Vec<Name>,
    pub body: Expression,
}

#[derive(Debug)]
pub(super) struct Rule {
    pub record: Name,
    pub supporting: bool,
    pub clauses: Vec<Clause>,
    /// Each a choice of tests.
    pub filters: Vec<Vec<Test>>,
    /// Each a field, with those that must be empty for it to count.
    pub order: Vec<(Name, Vec<Name>)>,
    pub ignored: Vec<Name>,
    /// The fields for the number and the title.
    pub heading: Option<[Name; 2]>,
}

#[derive(Debug)]
pub(super) enum Test {
    Subject,
    /// A field, and perhaps a constant that it must differ from.
    Field(Name, Option<String>),
}

#[derive(Debug)]
pub(super) struct Clause {
    pub outward_only: bool,
    pub known: bool,
    pub body: Expression,
}

#[derive(Debug, Clone)]
pub(super) struct Expression {
    pub line: usize,
    pub form: Form,
}

#[derive(Debug, Clone)]
pub(super) enum Form {
    Literal(String),
    Field(String),
    Word(String),
    /// Arguments, each perhaps with the name of the attribute that it is for.
    Call(String, Vec<(Option<String>, Expression)>),
    Named(String, Box<Expression>),
    Each {
        words: bool,
        list: Box<Expression>,
        body: Box<Expression>,
    },
    /// The clauses of a pattern that has several.
    All(Vec<Expression>),
}

pub(super) fn parse(text: &str) -> Result<File, Fault> {
    let mut parser = Parser { tokens: tokens(text)?, at: 0 };
    let mut file = File::default();
    while *parser.peek(0) != Token::End {
        parser.declaration(&mut file)?;
        parser.expect(";")?;
    }
    Ok(file)
}

struct Parser {
    tokens: Vec<(Token, usize)>,
    at: usize,
}

impl Parser {
    fn declaration(&mut self, file: &mut File) -> Result<(), Fault> {
        if self.take("TITLE") {
            file.title = Some(self.literal()?);
        } else if self.take("OFFER") {
            file.offered_on.extend(self.separated(",", Self::page)?);
        } else if self.take("SOURCES") {
            file.sources.extend(self.separated(",", Self::name)?);
        } else if self.take("DISTRIBUTION") {
            file.distribution.extend(self.separated(",", Self::name)?);
        } else if self.take("MASTER") {
            file.master.extend(self.separated(",", Self::name)?);
        } else if self.take("SHOW") {
            let shown = |parser: &mut Self| Ok((parser.name()?, parser.after(".", Self::name)?));
            file.show.extend(self.separated(",", shown)?);
        } else if self.take("FILL") {
            file.fills.push(self.fill()?);
        } else if self.take("PATTERN") {
            let name = self.name()?;
            let parameters = self.bracketed(Self::name)?;
            self.expect("=")?;
            let line = self.line();
            let mut clauses = self.separated("AND", |parser| parser.expression(0))?;
            let body = match clauses.len() {
                1 => clauses.remove(0),
                _ => Expression { line, form: Form::All(clauses) },
            };
            file.patterns.push(Pattern { name, parameters, body });
        } else if self.take("RULE") {
            file.rules.push(self.rule()?);
        } else {
            return Err(self.unexpected(
                "TITLE, OFFER, SOURCES, DISTRIBUTION, MASTER, SHOW, FILL, PATTERN or RULE",
            ));
        }
        Ok(())
    }

    fn fill(&mut self) -> Result<Fill, Fault> {
        let (record, field) = self.pair(".")?;
        self.expect("FROM")?;
        let (from_record, from_field) = self.pair(".")?;
        let same =
            self.after("WHERE", |parser| parser.separated(",", |parser| parser.pair("=")))?;
        let unless = self.after("UNLESS", Self::name)?;
        let unlike = self.after("UNLIKE", Self::name)?;
        Ok(Fill {
            record,
            field,
            from_record,
            from_field,
            same: same.unwrap_or_default(),
            unless,
            unlike,
        })
    }

    fn rule(&mut self) -> Result<Rule, Fault> {
        let record = self.name()?;
        let supporting = self.take("SUPPORTING");
        let mut rule = Rule {
            record,
            supporting,
            clauses: vec![],
            filters: vec![],
            order: vec![],
            ignored: vec![],
            heading: None,
        };
        self.expect(";")?;
        while !self.take("END_RULE") {
            if self.is("RULE") || *self.peek(0) == Token::End {
                return Err(self.unexpected("END_RULE"));
            } else if self.take("WHERE") {
                rule.filters.push(self.separated("OR", Self::test)?);
            } else if self.take("ORDER") {
                rule.order.extend(self.separated(",", Self::sort_key)?);
            } else if self.take("IGNORE") {
                rule.ignored.extend(self.separated(",", Self::field)?);
            } else if self.take("HEADING") {
                let number = self.field()?;
                self.expect(",")?;
                rule.heading = Some([number, self.field()?]);
            } else {
                let outward_only = self.take("OUTWARD");
                let known = self.take("KNOWN");
                rule.clauses.push(Clause { outward_only, known, body: self.expression(0)? });
            }
            self.expect(";")?;
        }
        Ok(rule)
    }

    fn test(&mut self) -> Result<Test, Fault> {
        if self.take("SUBJECT") {
            return Ok(Test::Subject);
        }
        Ok(Test::Field(self.field()?, self.after("<>", Self::literal)?))
    }

    fn sort_key(&mut self) -> Result<(Name, Vec<Name>), Fault> {
        let line = self.line();
        let Some(mut guards) = self.after("UNLESS", |parser| parser.bracketed(Self::field))? else {
            return Ok((self.field()?, Vec::new()));
        };
        let field = guards.pop().filter(|_| !guards.is_empty());
        let cause = "UNLESS takes one or more fields and then the field to sort by";
        Ok((field.ok_or_else(|| Fault::at(line, cause))?, guards))
    }

    fn expression(&mut self, depth: usize) -> Result<Expression, Fault> {
        let line = self.line();
        if depth > DEEPEST_PATTERN {
            return Err(Fault::at(
                line,
                format!("a pattern is nested more than {DEEPEST_PATTERN} deep"),
            ));
        }
        let form = match self.peek(0) {
            Token::Literal(_) => Form::Literal(self.literal()?),
            Token::Field(_) => Form::Field(self.field()?.text),
            Token::Word(word) if word == "EACH" => {
                self.at += 1;
                let words = self.take("WORD");
                let list = Box::new(Expression { line, form: Form::Field(self.field()?.text) });
                Form::Each { words, list, body: Box::new(self.expression(depth + 1)?) }
            }
            Token::Word(_) => {
                let name = self.name()?.text;
                if self.take("=") {
                    Form::Named(name, Box::new(self.expression(depth + 1)?))
                } else if self.is("(") {
                    Form::Call(name, self.bracketed(|parser| parser.argument(depth + 1))?)
                } else {
                    Form::Word(name)
                }
            }
            _ => {
                return Err(self.unexpected("a $field, a 'constant', a variable or an entity(...)"));
            }
        };
        Ok(Expression { line, form })
    }

    fn argument(&mut self, depth: usize) -> Result<(Option<String>, Expression), Fault> {
        let mut attribute = None;
        if *self.peek(1) == Token::Sign(":") {
            attribute = Some(self.name()?.text);
            self.at += 1;
        }
        Ok((attribute, self.expression(depth)?))
    }

    fn bracketed<T>(
        &mut self,
        item: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        self.expect("(")?;
        let items = if self.is(")") { Vec::new() } else { self.separated(",", item)? };
        if self.take(")") { Ok(items) } else { Err(self.unexpected("`,` or `)`")) }
    }

    fn separated<T>(
        &mut self,
        by: &str,
        item: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut items = vec![item(self)?];
        while self.take(by) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    fn after<T>(
        &mut self,
        word: &str,
        item: impl Fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<Option<T>, Fault> {
        if self.take(word) { item(self).map(Some) } else { Ok(None) }
    }

    fn pair(&mut self, between: &str) -> Result<(Name, Name), Fault> {
        let first = self.name()?;
        self.expect(between)?;
        Ok((first, self.name()?))
    }

    fn name(&mut self) -> Result<Name, Fault> {
        let Token::Word(text) = self.peek(0) else { return Err(self.unexpected("a name")) };
        Ok(self.pass(text.clone()))
    }

    fn field(&mut self) -> Result<Name, Fault> {
        let Token::Field(text) = self.peek(0) else { return Err(self.unexpected("a $field")) };
        Ok(self.pass(text.clone()))
    }

    fn literal(&mut self) -> Result<String, Fault> {
        let Token::Literal(text) = self.peek(0) else {
            return Err(self.unexpected("a 'constant'"));
        };
        Ok(self.pass(text.clone()).text)
    }

    /// One that offers downloads.
    fn page(&mut self) -> Result<String, Fault> {
        const PAGES: [&str; 5] = ["change", "design", "fleet", "trace", "unit"];
        let (line, page) = (self.line(), self.literal()?);
        if PAGES.contains(&page.as_str()) {
            return Ok(page);
        }
        Err(Fault::at(line, format!("no page is named {page:?}. They are {}", PAGES.join(", "))))
    }

    fn pass(&mut self, text: String) -> Name {
        let line = self.line();
        self.at += 1;
        Name { text, line }
    }

    fn expect(&mut self, word: &str) -> Result<(), Fault> {
        if self.take(word) {
            return Ok(());
        }
        // A missing sign belongs at the end of what came before, which may be lines above.
        let line = self.tokens.get(self.at.saturating_sub(1)).map(|(_, line)| *line);
        Err(Fault { line, ..self.unexpected(&format!("`{word}`")) })
    }

    fn take(&mut self, word: &str) -> bool {
        let found = self.is(word);
        self.at += usize::from(found);
        found
    }

    fn is(&self, word: &str) -> bool {
        match self.peek(0) {
            Token::Word(text) => text == word,
            Token::Sign(sign) => *sign == word,
            _ => false,
        }
    }

    fn peek(&self, ahead: usize) -> &Token {
        self.tokens.get(self.at + ahead).map_or(&Token::End, |(token, _)| token)
    }

    fn line(&self) -> usize {
        self.tokens.get(self.at).map_or(1, |(_, line)| *line)
    }

    fn unexpected(&self, wanted: &str) -> Fault {
        Fault::at(self.line(), format!("expected {wanted}, but found {}", self.peek(0)))
    }
}
