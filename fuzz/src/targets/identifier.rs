//! Whatever is typed, scanned or given as a marking reads the same when it is shown and read again.

use pdml_toolkit::identifier::{
    Cage, Query, StockNumber, fits, fold, natural_order, printable, same_but_for_spelling, tidy,
};
use pdml_toolkit::marking::{Clearance, Marking};

use crate::samples::files;

pub fn samples() -> Vec<Vec<u8>> {
    let text = files("fuzz/samples", &["txt"]).concat();
    String::from_utf8_lossy(&text).lines().map(Vec::from).collect()
}

pub fn check(bytes: &[u8]) -> bool {
    let text = &*String::from_utf8_lossy(bytes);
    check_numbers(text);
    check_marking(text);
    let query = Query::parse(text);
    if let Ok(query) = &query {
        let keys = query.keys();
        assert!(!keys.is_empty() && keys.iter().all(|key| !key.value.is_empty()), "{keys:?}");
        // The search box shows a label like this, and it may be sent again.
        assert_eq!(Query::parse(&printable(text)).as_ref(), Ok(query));
    }
    query.is_ok()
}

fn check_numbers(text: &str) {
    let (tidied, key) = (tidy(text), fold(text));
    assert_eq!(tidy(&tidied), tidied);
    assert!(same_but_for_spelling(text, &tidied));
    assert_eq!(fold(&tidied), key);
    assert_eq!(fold(&text.to_ascii_lowercase()), key);
    // The capitals of a few letters, such as ǰ, end in an accent that is no letter.
    if key.chars().all(char::is_alphanumeric) {
        assert_eq!(fold(&key), key);
    }

    let number = StockNumber::stated(text);
    assert_eq!(StockNumber::stated(&number.to_string()).key(), number.key());
    if let Ok(cage) = Cage::parse(text) {
        assert_eq!(cage.as_str().len(), 5);
        assert_eq!(Cage::parse(cage.as_str()), Ok(cage));
    }

    let (head, tail) = text.split_at(text.floor_char_boundary(text.len() / 2));
    assert!(fits(&format!("{head}*{tail}"), text));
    let mut three = [head, tail, &tidied];
    three.sort_by(|one, other| natural_order(one, other));
    assert!(natural_order(three[0], three[2]).is_le());
    assert_eq!(natural_order(head, tail), natural_order(tail, head).reverse());
}

fn check_marking(text: &str) {
    let marking = Marking::read(text);
    assert_eq!(Marking::read(&marking.to_field()), marking);
    // Other words never lift a restriction.
    for restriction in ["D", "export controlled", "limited rights", "nuclear", "secret"] {
        let alone = Marking::read(&format!("A; {restriction}"));
        for both in [format!("{text}; {restriction}"), format!("{restriction}; {text}")] {
            assert!(alone.without(Marking::read(&both)).is_public(), "{both:?}");
        }
    }
    if let Ok(rights) = text.parse::<Clearance>() {
        assert_eq!(rights.to_string().parse(), Ok(rights));
        assert!(!rights.admits(Marking::read("secret")));
    }
}
