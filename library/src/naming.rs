//! The signs that tell names apart, as in `tol+` and `tol-`, or `a` and `a'`.

const SIGNS: [(&str, &str); 4] =
    [("+", "plus"), ("-−–", "minus"), ("±", "plusminus"), ("'′’", "prime")];

/// What the letter at that place is called, if it is such a sign. A hyphen between words is none.
fn sign_at(name: &str, at: usize, letter: char) -> Option<&'static str> {
    let sign = SIGNS.iter().find(|it| it.0.contains(letter))?.1;
    let (before, after) = (&name[..at], &name[at + letter.len_utf8()..]);
    let is_between_words = match sign {
        "minus" => {
            !(before.ends_with(' ') && after.starts_with(|c: char| c.is_ascii_digit()))
                && before.trim_end().ends_with(|c: char| c.is_alphanumeric() || ".)".contains(c))
                && after.trim_start().starts_with(char::is_alphanumeric)
        }
        "prime" => after.starts_with(char::is_alphabetic),
        _ => false,
    };
    (!is_between_words).then_some(sign)
}

pub(crate) fn signs(name: &str) -> Vec<&'static str> {
    name.char_indices().filter_map(|(at, letter)| sign_at(name, at, letter)).collect()
}

/// Whether a loose match may take the one for the other. A code's last `_` stands for some sign.
pub(crate) fn have_same_signs(one: &str, other: &str) -> bool {
    signs(one) == signs(other) && one.ends_with('_') == other.ends_with('_')
}

/// `tol+` as `tol_plus`, so that a code made of it keeps the sign.
pub(crate) fn spelt_out(name: &str) -> String {
    let mut spelt = String::new();
    for (at, letter) in name.char_indices() {
        let Some(sign) = sign_at(name, at, letter) else {
            spelt.push(letter);
            continue;
        };
        if spelt.ends_with(char::is_alphanumeric) {
            spelt.push('_');
        }
        spelt.push_str(sign);
        if name[at + letter.len_utf8()..].starts_with(char::is_alphanumeric) {
            spelt.push('_');
        }
    }
    spelt
}
