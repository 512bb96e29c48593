//! Checks a search request.

use pdml_toolkit::identifier::Cage;
use pdml_toolkit::protocol::{LONGEST_SEARCH_TEXT, MOST_WORDS, SearchRequest};

use super::problem::Problem;

pub fn sound(mut request: SearchRequest) -> Result<SearchRequest, Problem> {
    for text in [&mut request.prefix, &mut request.pattern, &mut request.alike] {
        text.take_if(|text| text.is_empty());
    }
    // What is no CAGE code may still stand in a site's CAGE column.
    request.cage = request.cage.map(|cage| Cage::parse(&cage).map_or(cage, |it| it.to_string()));

    let SearchRequest { prefix, pattern, alike, words, cage, .. } = &request;
    let ways = [prefix, pattern, alike].into_iter().flatten().count() + words.len().min(1);
    let is_long = |text: &String| text.len() > LONGEST_SEARCH_TEXT;
    let cause = if ways == 0 && cage.is_none() {
        "give a `prefix` or a `cage`, or else a `pattern`, `alike` or `words`".to_owned()
    } else if ways > 1 {
        "give only one of `prefix`, `pattern`, `alike` and `words`".to_owned()
    } else if cage.is_some() && (alike.is_some() || !words.is_empty()) {
        "`cage` goes with `prefix` or `pattern`, and with neither `alike` nor `words`".to_owned()
    } else if words.len() > MOST_WORDS {
        format!("give at most {MOST_WORDS} `words`")
    } else if words.iter().chain(pattern).chain(alike).any(is_long) {
        format!("a pattern, word or number has at most {LONGEST_SEARCH_TEXT} bytes")
    } else {
        return Ok(request);
    };
    Err(Problem::BadRequest(cause))
}
