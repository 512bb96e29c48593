//! A site's bearer tokens. None is ever an argument, which other users of a machine could read.

use std::path::Path;
use std::sync::Arc;

use pdml_adapters::server::Tokens;

use crate::failure::Failure;
use crate::network::rotation::{Rotating, Text};

pub const SETTING: &str = "PDML_SITE_TOKEN";

/// The token to send: that of `file`, or else that of the setting.
pub fn configured(file: Option<&Path>) -> Result<Option<String>, Failure> {
    match file {
        Some(file) => read(file).map(Some),
        None => Ok(of_setting()?.map(|tokens| tokens[0].clone())),
    }
}

/// The token to send, which is the file's first.
pub fn read(file: &Path) -> Result<String, Failure> {
    let tokens = Text::read(file).and_then(|text| listed(&text)).map_err(Failure::unusable)?;
    Ok(tokens[0].clone())
}

/// The tokens that a site accepts: those that `file` holds at the time, or else the setting's.
pub fn accepted(file: Option<&Path>) -> Result<Option<Tokens>, Failure> {
    let tokens = match file {
        Some(file) => Some(Rotating::watch("tokens", [file], |[text]| listed(text))?),
        None => of_setting()?.map(Rotating::fixed),
    };
    Ok(tokens.map(|tokens| Box::new(move || tokens.current()) as Tokens))
}

fn of_setting() -> Result<Option<Arc<[String]>>, Failure> {
    let Some(text) = std::env::var_os(SETTING).filter(|text| !text.is_empty()) else {
        return Ok(None);
    };
    let text = Text { name: SETTING.to_owned(), text: text.to_string_lossy().into_owned() };
    listed(&text).map(Some).map_err(Failure::unusable)
}

/// One a line, and never none.
fn listed(Text { name, text }: &Text) -> Result<Arc<[String]>, String> {
    // A token that stands alone may begin with `#`.
    let has_comments = text.trim().contains(char::is_whitespace);
    let is_token = |line: &&str| !(line.is_empty() || has_comments && line.starts_with('#'));
    let tokens: Arc<[String]> =
        text.lines().map(str::trim).filter(is_token).map(str::to_owned).collect();
    let is_word = |token: &String| token.bytes().all(|byte| byte.is_ascii_graphic());
    if tokens.is_empty() || !tokens.iter().all(is_word) {
        return Err(format!(
            "{name}: a token is one word of ASCII letters, digits and punctuation, on a line of \
             its own. Make one with `openssl rand -hex 32`"
        ));
    }
    Ok(tokens)
}

pub fn random() -> Result<String, Failure> {
    let mut bytes = [0; 16];
    (crate::network::http::cryptography().secure_random.fill(&mut bytes))
        .map_err(|_| Failure::unusable("the system gave no random numbers for a token"))?;
    Ok(format!("{:032x}", u128::from_le_bytes(bytes)))
}
