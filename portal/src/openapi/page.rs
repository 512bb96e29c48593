//! The description as a page.

use askama::Template;

use super::description::{Description, Error, Operation};
use super::notation::{Field, Kind};
use crate::Problem;
use crate::portal::Rendering;
use crate::web::page::draw;

/// Every operation takes these, or nearly, so the page names them once.
const USUAL_HEADERS: [&str; 3] = ["Cache-Control", "If-None-Match", "X-Request-Id"];

#[derive(Template)]
#[template(path = "openapi/reference.html")]
struct Reference<'a> {
    description: &'a Description,
}

/// Names, each with its type and its remark.
#[derive(Template)]
#[template(path = "openapi/fields.html")]
struct Fields<'a> {
    fields: Vec<&'a Field>,
    /// What is said of one that is optional, and of one that is not.
    needs: [&'static str; 2],
}

#[derive(Template)]
#[template(path = "openapi/errors.html")]
struct Errors<'a> {
    errors: &'a [Error],
}

#[derive(Template)]
#[template(path = "openapi/phrase.html")]
struct Phrase<'a> {
    pieces: Vec<Piece<'a>>,
}

enum Piece<'a> {
    Words(&'a str),
    Code(&'a str),
    Object(&'a str),
}

pub(super) fn of(description: &Description) -> Result<Rendering, Problem> {
    draw("API reference", &Reference { description })
}

/// What stands between backticks is code.
fn prose(text: &str) -> Phrase<'_> {
    let pieces = text.split('`').enumerate();
    let pieces =
        pieces.map(|(at, it)| if at % 2 == 0 { Piece::Words(it) } else { Piece::Code(it) });
    Phrase { pieces: pieces.collect() }
}

fn sent<'a>(fields: impl IntoIterator<Item = &'a Field>) -> Fields<'a> {
    Fields { fields: fields.into_iter().collect(), needs: ["", "required"] }
}

fn given(fields: &[Field]) -> Fields<'_> {
    Fields { fields: fields.iter().collect(), needs: ["optional", ""] }
}

fn errors(errors: &[Error]) -> Errors<'_> {
    Errors { errors }
}

impl Fields<'_> {
    fn need(&self, field: &Field) -> &'static str {
        self.needs[usize::from(!field.is_optional)]
    }
}

impl Kind {
    fn phrase(&self) -> Phrase<'_> {
        Phrase { pieces: self.pieces() }
    }

    fn pieces(&self) -> Vec<Piece<'_>> {
        let each: Vec<Vec<Piece>> = match self {
            Self::Plain(name) => return vec![Piece::Words(name)],
            Self::Object(name) => return vec![Piece::Object(name)],
            Self::Media(media) => return vec![Piece::Code(media)],
            Self::List(each) => {
                return [Piece::Words("list of ")].into_iter().chain(each.pieces()).collect();
            }
            Self::Values(values) => values.iter().map(|it| vec![Piece::Code(it)]).collect(),
            Self::Either(each) => each.iter().map(Self::pieces).collect(),
        };
        let (count, mut pieces) = (each.len(), Vec::new());
        for (at, alternative) in each.into_iter().enumerate() {
            if at > 0 {
                pieces.push(Piece::Words(if at + 1 == count { " or " } else { ", " }));
            }
            pieces.extend(alternative);
        }
        pieces
    }
}

impl Operation {
    fn own_parameters(&self) -> Fields<'_> {
        sent(self.parameters.iter().filter(|it| !USUAL_HEADERS.contains(&it.name.as_str())))
    }

    fn own_answers(&self) -> Fields<'_> {
        let fields = self.answers.iter().filter(|answer| answer.name != "304").collect();
        Fields { fields, needs: ["", ""] }
    }
}

impl Description {
    fn usual_headers(&self) -> Fields<'_> {
        let all =
            || self.subjects.iter().flat_map(|it| &it.operations).flat_map(|it| &it.parameters);
        sent(USUAL_HEADERS.into_iter().filter_map(|name| all().find(|it| it.name == name)))
    }

    fn body_of(&self, operation: &Operation) -> Fields<'_> {
        let names = operation.body.iter().flat_map(Kind::objects);
        sent(names.filter_map(|name| self.objects.get(name)).flatten())
    }

    /// Each object that it answers with, by name.
    fn answers_of(&self, operation: &Operation) -> Vec<(&String, Fields<'_>)> {
        let mut names: Vec<&str> =
            operation.answers.iter().flat_map(|it| it.kind.objects()).collect();
        names.dedup();
        let objects = names.into_iter().filter_map(|name| self.objects.get_key_value(name));
        objects.map(|(name, fields)| (name, given(fields))).collect()
    }
}
