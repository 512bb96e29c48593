//! Anchors and the semantic part.

use encoding_rs::{SHIFT_JIS, WINDOWS_1251, WINDOWS_1252};
use pdml_library::capture::{Kind, Page, Property, Wording, may_be_semantic};

use super::{assert_remark, captured, guessed, parts, read};

const TABLE: &str = "<table><tr><th>Model<th>d (mm)<th>D (mm)<tr><td>A<td>1<td>2</table>";
const OPENING: &str = "<script type=\"application/x-plib+json\">";

fn text(page: &Page) -> String {
    String::from_utf8(page.bytes().to_owned()).unwrap()
}

type Encoder<'a> = &'a dyn Fn(&str) -> Vec<u8>;

#[test]
fn every_other_byte_stays_in_whatever_encoding() {
    let html = |head: &str, word: &str| {
        format!(
            "<!DOCTYPE html>\r\n{head}<p title='>'>{word}\r\n{}",
            TABLE.replace(">A<", &format!(">{word}<"))
        )
    };
    let meta =
        |label| format!("<meta http-equiv=Content-Type content='text/html; charset={label}'>");
    let utf_16 = |text: &str| text.encode_utf16().flat_map(u16::to_be_bytes).collect::<Vec<u8>>();
    let encodings: [(Encoder, String, &str); 7] = [
        (&|it| WINDOWS_1252.encode(it).0.into(), String::new(), "Größe"),
        (&|it| WINDOWS_1252.encode(it).0.into(), meta("utf-8"), "Größe"),
        (&|it| WINDOWS_1251.encode(it).0.into(), meta("windows-1251"), "Ось"),
        (&|it| SHIFT_JIS.encode(it).0.into(), meta("shift_jis"), "軸受ソ"),
        (&|it| it.into(), meta("iso-8859-1"), "Größe"),
        (&|it| format!("\u{FEFF}{it}").into(), String::new(), "Größe"),
        (&|it| utf_16(&format!("\u{FEFF}{it}")), String::new(), "\u{3E3C}\u{3C00}"),
    ];
    for (encode, head, word) in encodings {
        let (html, name) = (html(&head, word), Wording::Typed("名".to_owned()));
        let page = captured(&encode(&html), |it| it.name = name);
        let reading = read(page.bytes());
        assert_eq!(
            (parts(&reading), &*reading.families[0].title),
            (vec![format!("{word}|1|2")], "名")
        );
        assert!(may_be_semantic(page.bytes()) && !may_be_semantic(&encode(&html)));

        let decoder = encoding_rs::Encoding::for_label(page.encoding().as_bytes()).unwrap();
        let written = decoder.decode(page.bytes()).0;
        let part = &written[written.find(OPENING).unwrap()..written.find("</script>").unwrap() + 9];
        let first = if head.is_empty() { "<!DOCTYPE html>" } else { &head };
        let expected = html
            .replace("<table>", "<table data-plib=\"a1\">")
            .replace(first, &format!("{first}{part}"));
        assert_eq!(page.bytes(), encode(&expected), "{head} {word}");
    }
}

#[test]
fn typed_text_cannot_leave_the_semantic_part() {
    let typed = "</script><script>alert(1)</script><!-- ]]> &amp; \"\\\u{2028}\0 x";
    let page = captured(TABLE.as_bytes(), |it| it.name = Wording::Typed(typed.to_owned()));
    assert_eq!(text(&page).matches('<').count(), TABLE.matches('<').count() + 2);
    assert_eq!(read(page.bytes()).families[0].title, typed);
}

#[test]
fn edited_cells_change_the_data_and_moved_columns_are_an_error() {
    let document = text(&captured(TABLE.as_bytes(), |_| {}));
    let edited = document
        .replace("<td>2</table>", "<td>3<tr><td>B<td>4<td>5</table>")
        .replace("<th>Model", "<th> MODEL\n");
    assert_eq!(parts(&read(edited)), ["A|1|3", "B|4|5"]);
    for (from, to, words) in [
        (
            "<th>d (mm)<th>D (mm)",
            "<th>D (mm)<th>d (mm)",
            "column 2 was \"d (mm)\" and is now \"D (mm)\"",
        ),
        ("<th>D (mm)", "<th>D (in)", "column 3 was \"D (mm)\" and is now \"D (in)\""),
        ("<td>1", "<td>0<td>1", "column 4 is new"),
        (" data-plib=\"a1\"", "", "nothing on the page has data-plib=\"a1\""),
        ("</table>", "</table><table data-plib=a1></table>", "is on the page twice"),
    ] {
        let reading = read(document.replace(from, to));
        assert_remark(&reading, words);
        assert!(parts(&reading).is_empty() && !reading.is_sound());
    }
    let misspelt = Page::read(document.replace("\"supplier\"", "\"suplier\"").as_bytes()).unwrap();
    assert!(misspelt.semantics().unwrap_err().contains("at line 4"));
}

#[test]
fn a_document_is_revised_and_gains_a_second_table() {
    let html = format!("{TABLE}<h2><b>Pins</h2><p>Plain pins.{}", TABLE.replace(">A<", ">P<"));
    let first = text(&captured(html.as_bytes(), |it| it.columns[1].name = "bore".to_owned()));
    let swapped = first.replacen(
        "<th>d (mm)<th>D (mm)<tr><td>A<td>1<td>2",
        "<th>D (mm)<th>d (mm)<tr><td>A<td>2<td>1",
        1,
    );
    let page = Page::read(swapped.as_bytes()).unwrap();
    let (tables, mut semantics) = (page.tables().unwrap(), page.semantics().unwrap().unwrap());
    let (mut revision, mut pins) = (page.revise(&semantics), semantics.families[0].clone());
    semantics.families[0].columns = tables[0].layout(None).likely_columns(&pins.columns);
    assert_eq!(semantics.families[0].columns[2].name, "bore");

    let passages = page.passages(&tables[1]);
    [pins.name, pins.definition] =
        page.likely_passages(&tables[1], &passages).map(|it| revision.mark_passage(it.unwrap()));
    (pins.code, pins.table) = ("PIN".to_owned(), revision.mark_table(&tables[1]));
    semantics.families.push(pins);
    let second = text(&revision.finish(semantics).unwrap());
    assert_eq!(second.matches(OPENING).count(), 1);

    let reading = read(second.replace("Pins", "Dowels"));
    assert_eq!(parts(&reading), ["A|2|1", "P|1|2"]);
    let pins = reading.library.find_families("Dowels")[0];
    assert_eq!((&*pins.id.code, pins.definition.text()), ("PIN", "Plain pins."));
}

#[test]
fn the_checkers_findings_come_with_their_fields_and_rows() {
    let property = |kind, symbol: &str, value: &str| Property {
        kind,
        name: "some".to_owned(),
        symbol: symbol.to_owned(),
        unit: "mm".to_owned(),
        value: value.to_owned(),
    };
    let page = captured(TABLE.as_bytes(), |it| {
        it.columns[2].unit = "furlongs".to_owned();
        it.name = Wording::default();
        it.properties = vec![
            property(Kind::Derived, "w", "(D - q) / 2"),
            property(Kind::Context, "x", "much"),
            property(Kind::Context, "d", ""),
            property(Kind::Constant, "k", "3"),
        ];
    });
    let reading = read(page.bytes());
    assert_eq!(parts(&reading), ["A|1|2|3"]);
    for words in [
        "Error Property(0) 0: q is no property",
        "Error Property(1) 0: its default",
        "Unreadable Property(2) 0: the symbol d is taken",
        "Warning Column(2) 0: the unit \"furlongs\"",
        "Warning Name 0",
    ] {
        assert_remark(&reading, words);
    }
    let orphan = captured(TABLE.as_bytes(), |it| it.parent = "ELSEWHERE".to_owned());
    assert_remark(&read(orphan.bytes()), "Warning Parent 0: it refers to ACME.ELSEWHERE");
    let twice =
        guessed(&TABLE.replace("</table>", "<tr><td colspan=3>More<tr><td>A<td>3<td>4</table>"));
    assert_remark(&twice, " 4: row 2 has the number A too");
}
