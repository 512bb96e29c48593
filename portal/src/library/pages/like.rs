//! The page "Parts like this".

use askama::Template;

use super::Surround;
use crate::library::like::Likes;
use crate::web::Page;
use crate::web::request::Parameters;
use crate::{Problem, Visit};

#[derive(Template)]
#[template(path = "library/like.html")]
struct LikenessPage<'a> {
    surround: Surround,
    likes: &'a Likes,
}

pub(in crate::library) async fn show(
    visit: Visit,
    parameters: Parameters,
) -> Result<Page, Problem> {
    let question = parameters.question()?;
    let likes = Likes::of(&visit, &question).await?;
    let surround = Surround {
        trail: vec![(question.text.clone(), likes.url.clone())],
        ..Surround::new(&likes.sites)
    };
    let page = LikenessPage { surround, likes: &likes };
    Ok(Page::new(format!("Parts like {}", question.text), &page)?.query(&question.text))
}
