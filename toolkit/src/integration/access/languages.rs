//! Languages, and the names of versions that have one, such as `fi.C.1`.

use crate::Text;

/// Each has its ISO 639-1 code, its English name, and then what else registers call it.
const KNOWN: &str = "ar Arabic ara, bg Bulgarian bul, ca Catalan cat, cs Czech ces cze čeština, \
    da Danish dan dansk, de German deu ger deutsch, el Greek ell gre, en English eng, \
    es Spanish spa español, et Estonian est eesti, fa Persian fas per, fi Finnish fin suomi, \
    fr French fra fre français, he Hebrew heb, hi Hindi hin, hr Croatian hrv hrvatski, \
    hu Hungarian hun magyar, id Indonesian ind, is Icelandic isl ice, it Italian ita italiano, \
    ja Japanese jpn 日本語, ko Korean kor 한국어, lt Lithuanian lit, lv Latvian lav, \
    ms Malay msa, nl Dutch nld dut nederlands, no Norwegian nor norsk nb nob, \
    pl Polish pol polski, pt Portuguese por português, ro Romanian ron rum română, \
    ru Russian rus русский, sk Slovak slk slo, sl Slovenian slv, sr Serbian srp, \
    sv Swedish swe svenska, th Thai tha, tr Turkish tur türkçe, uk Ukrainian ukr, \
    vi Vietnamese vie, zh Chinese zho chi 中文";

/// The code and the name of a language that is given by any of its words, in lower case.
fn known(word: &str) -> Option<(&'static str, &'static str)> {
    let is_it = |it: &&str| it.split(' ').any(|own| own.eq_ignore_ascii_case(word));
    let mut words = KNOWN.split(", ").find(is_it)?.split(' ');
    words.next().zip(words.next())
}

/// In lower case, such as `fi` for `Finnish` and `en-us` for `en_US`. One that is not known keeps
/// its own words.
pub fn language_tag(stated: &str) -> Option<Text> {
    let stated = stated.to_lowercase();
    let words = stated.split(|c: char| !c.is_alphanumeric());
    let mut words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();
    let first = words.first_mut()?;
    *first = known(first).map_or(*first, |(code, _)| code);
    Some(words.join("-").into())
}

/// The tag without its region or script.
pub fn base_language(tag: &str) -> &str {
    tag.split('-').next().unwrap_or(tag)
}

pub fn is_known_language(tag: &str) -> bool {
    known(base_language(tag)).is_some()
}

/// Such as `Finnish` or `English (US)`.
pub fn language_name(tag: &str) -> String {
    match (known(base_language(tag)), tag.split_once('-')) {
        (Some((_, name)), Some((_, region))) => format!("{name} ({})", region.to_uppercase()),
        (Some((_, name)), None) => name.to_owned(),
        (None, _) => tag.to_owned(),
    }
}

/// A name's language, as it is written there, and the rest. `DE.1` and `IT.2` are revisions with
/// their editions, so a code in capitals counts only before a revision that is no number.
pub(super) fn split_language(name: &str) -> (Option<&str>, &str) {
    let parts = name.split_once('.').filter(|(head, rest)| {
        let code = base_language(head);
        (head.starts_with(char::is_lowercase) || !rest.starts_with(char::is_numeric))
            && code.len() == 2
            && known(code).is_some()
    });
    parts.map_or((None, name), |(head, rest)| (Some(head), rest))
}

/// What tells a version from the others of its document, however its record spells it.
#[derive(Debug, Clone, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct VersionName {
    pub language: Option<Text>,
    /// The revision and any edition, in capitals.
    pub revision: Option<Text>,
}

impl VersionName {
    /// The language may be in the revision's name, or stated beside it. If the two differ, the name
    /// is kept whole, so that the version is taken for no other.
    pub fn new(revision: Option<&str>, language: Option<&str>) -> Self {
        let (whole, stated) = (revision.unwrap_or_default(), language.and_then(language_tag));
        let (language, revision) = match (stated, whole.split_once('.')) {
            (None, _) => {
                let (head, rest) = split_language(whole);
                (head.and_then(language_tag), rest)
            }
            (stated, Some((head, rest))) if language_tag(head) == stated => (stated, rest),
            (stated, _) => (stated, whole),
        };
        Self { language, revision: (!revision.is_empty()).then(|| revision.to_uppercase().into()) }
    }

    /// The version that a record of this one means by `name`: in the same language, unless the
    /// name has another.
    #[must_use]
    pub fn relative(&self, name: &str) -> Self {
        let own = Self::new(Some(name), None);
        if own.language.is_some() { own } else { Self::new(Some(name), self.language.as_deref()) }
    }

    /// Such as `fi.C.1`, or `C` where it has no language.
    pub fn whole(&self) -> Option<Text> {
        match (&self.language, &self.revision) {
            (Some(language), Some(revision)) => Some(format!("{language}.{revision}").into()),
            (language, revision) => language.clone().or_else(|| revision.clone()),
        }
    }

    /// That of a name that [`Self::whole`] gave, in which only the language is in lower case.
    pub fn language_of(whole: &str) -> Option<&str> {
        whole.split('.').next().filter(|head| head.starts_with(char::is_lowercase))
    }

    /// Whether a reference to `called` is met by this version. One that leaves out the language or
    /// the edition is met by any.
    pub fn answers_to(&self, called: &str) -> bool {
        let called = self.relative(called);
        let (own, asked) = (self.revision.as_deref(), called.revision.as_deref());
        let rest = own.unwrap_or_default().strip_prefix(asked.unwrap_or_default());
        called.language == self.language
            && rest
                .is_some_and(|it| it.is_empty() || self.language.is_some() && it.starts_with('.'))
    }
}

#[cfg(test)]
mod tests {
    use super::VersionName;

    #[test]
    fn every_spelling_of_a_version_gives_one_name_and_an_edition_is_no_language() {
        for (revision, language, whole) in [
            ("fi.C.1", None, "fi.C.1"),
            ("FI.c.1", None, "fi.C.1"),
            ("C.1", Some("Finnish"), "fi.C.1"),
            ("fi.C.1", Some("FIN"), "fi.C.1"),
            ("A", Some("en_US"), "en-us.A"),
            ("tlh.A", Some("tlh"), "tlh.A"),
            ("fi.A", Some("en"), "en.FI.A"),
            ("DE.1", None, "DE.1"),
            ("rev.a", None, "REV.A"),
        ] {
            assert_eq!(VersionName::new(Some(revision), language).whole().unwrap(), whole);
        }
    }
}
