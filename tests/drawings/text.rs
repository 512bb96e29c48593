//! Finding documents by the text of their PDFs.

use std::fmt::Write;

use serde_json::{Value, json};

use super::versions::serve;
use crate::support::answers::assert_has;
use crate::support::{Caller, Folder, Shared, corpus};

const INDEXING: &str = "distribution = 'A'\nindex_text = true\n";

fn stream(dictionary: &str, content: &str) -> String {
    format!("<< {dictionary} /Length {} >>\nstream\n{content}\nendstream", content.len())
}

/// `contents` are the pages' operators. The objects of `more` are numbered from 4, and a page
/// may draw the first as `/X`.
fn pdf_of(contents: &[String], more: &[String], trailer: &str) -> String {
    let first = 4 + more.len();
    let kids: Vec<String> =
        (0..contents.len()).map(|at| format!("{} 0 R", first + 2 * at)).collect();
    let mut objects = vec![
        "<< /Type /Catalog /Pages 2 0 R >>".to_owned(),
        format!("<< /Type /Pages /Kids [{}] /Count {} >>", kids.join(" "), kids.len()),
        "<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>".to_owned(),
    ];
    objects.extend_from_slice(more);
    for content in contents {
        objects.push(format!(
            "<< /Type /Page /Parent 2 0 R /MediaBox [0 0 612 792] /Contents {} 0 R \
             /Resources << /Font << /F 3 0 R >> /XObject << /X 4 0 R >> >> >>",
            objects.len() + 2
        ));
        objects.push(stream("", content));
    }
    let size = objects.len() + 1;
    let (mut pdf, mut table) = ("%PDF-1.4\n".to_owned(), "0000000000 65535 f \n".to_owned());
    for (number, object) in (1..).zip(&objects) {
        writeln!(table, "{:010} 00000 n ", pdf.len()).unwrap();
        writeln!(pdf, "{number} 0 obj\n{object}\nendobj").unwrap();
    }
    let trailer = format!("trailer\n<< /Size {size} /Root 1 0 R {trailer} >>");
    format!("{pdf}xref\n0 {size}\n{table}{trailer}\nstartxref\n{}\n%%EOF\n", pdf.len())
}

fn shown(text: &str) -> String {
    format!("BT /F 11 Tf 72 700 Td ({text}) Tj ET")
}

fn pdf(pages: &[&str]) -> String {
    pdf_of(&pages.iter().map(|text| shown(text)).collect::<Vec<_>>(), &[], "")
}

/// A form that draws the object `next` so many times.
fn form(next: usize, times: usize) -> String {
    let resources = format!("/Subtype /Form /Resources << /XObject << /X {next} 0 R >> >>");
    stream(&resources, &"/X Do ".repeat(times))
}

/// Each document with how it matched, and the revision and page of each passage.
fn matches(answer: &Value) -> Vec<String> {
    let describe = |it: &Value| {
        let passages = it["passages"].as_array().into_iter().flatten();
        let places: Vec<_> =
            passages.map(|it| format!("{}:{}", it["revision"], it["page"])).collect();
        format!("{} {} {}", it["number"], it["match"], places.join(" "))
            .replace('"', "")
            .trim()
            .to_owned()
    };
    answer["documents"].as_array().unwrap().iter().map(describe).collect()
}

fn finds(reader: &Caller, query: &str) -> Vec<String> {
    matches(&reader.json(&format!("/api/v1/search?q={query}")))
}

#[test]
fn words_find_a_page_of_only_those_files_that_the_reader_may_have() {
    let hidden = (0..70).map(|at| format!("A-{at},A,approved,Hidden,hidden.pdf,D"));
    let many = (0..60).map(|at| format!("M-{at},A,approved,Many,many.pdf,A"));
    let register = format!(
        "Document,Rev,Status,Title,File,Distribution
         D-1,A,approved,Pump,a.pdf,A
         D-1,B,draft,Pump,b.pdf,A
         D-1,C,approved,Pump,c.pdf,D
         D-2,A,approved,Impeller care,both.pdf,A
         D-3,A,approved,Annex,both.pdf,D\n{}\n",
        hidden.chain(many).collect::<Vec<_>>().join("\n")
    );
    let portal = Shared::start(&[
        ("vault/site.toml", INDEXING),
        ("vault/register.csv", &register),
        ("vault/a.pdf", &pdf(&["Drain the casing.", "Torque the <b>impeller</b> nuts evenly."])),
        ("vault/b.pdf", &pdf(&["Torque the impeller twice."])),
        ("vault/c.pdf", &pdf(&["The impeller is of zirconium."])),
        ("vault/both.pdf", &pdf(&["Zirconium impeller annex"])),
        ("vault/hidden.pdf", &pdf(&["Zirconium impeller torque"])),
        ("vault/many.pdf", &pdf(&["Gasket"])),
        ("vault/unoffered.pdf", &pdf(&["Tantalum"])),
        ("plain/site.toml", "distribution = 'A'"),
        ("plain/P-1.pdf", &pdf(&["Tantalum impeller"])),
    ]);
    let (anyone, cleared) = (portal.anonymous(), portal.reader("cleared", "A,D"));
    let answer = anyone.json("/api/v1/search?q=impellers");
    assert_eq!(matches(&answer), ["D-2 words", "D-1 text A:2 B:1"]);
    assert_eq!((&answer["more"], &answer["complete"]), (&false.into(), &true.into()));
    assert_eq!(finds(&anyone, "nuts+torque"), ["D-1 text A:2"]);
    let page = anyone.text("/lookup?q=torque+impeller");
    assert_has(&page, &["words of its text", "revision A, page 2", "Not approved", "nuts evenly"]);
    assert!(!page.contains("<b>impeller"));
    let url = answer["documents"][1]["passages"][0]["url"].as_str().unwrap();
    assert_has(&anyone.text(url), &["inline=true#page=2"]);
    // On two pages; in no file that is offered, or at a site that indexes none.
    for query in ["casing+nuts", "tantalum"] {
        assert_eq!(finds(&cleared, query), [""; 0], "{query}");
    }

    // What only hidden files have is answered as what none has.
    for route in ["/api/v1/search", "/api/v1/resolve", "/api/v1/suggest", "/search", "/lookup"] {
        let [hidden, absent] = ["zirconium", "plutonium"]
            .map(|word| anyone.text(&format!("{route}?q={word}")).replace(word, ""));
        assert_eq!(hidden, absent, "{route}");
    }
    assert_eq!(finds(&cleared, "zirconium+is"), ["D-1 text C:1"]);
    assert_eq!(finds(&cleared, "zirconium+annex"), ["D-2 text A:1", "D-3 text A:1"]);

    // An older portal does not ask for text, and is given no key that a title does not bear out.
    let older = portal.sites["vault"].post("/pdml/v1/search").body(r#"{"words": ["IMPELLER"]}"#);
    let answer: Value = older.send().unwrap().json().unwrap();
    assert_eq!(answer["keys"], json!([{ "kind": "document", "value": "D2" }]));
    assert!(answer.get("passages").is_none());

    let first = anyone.json("/api/v1/search?q=gasket");
    let second = anyone.json(first["next"].as_str().unwrap());
    let mut all = [matches(&first), matches(&second)].concat();
    assert_eq!((all.len(), &second["next"]), (60, &Value::Null));
    all.sort();
    all.dedup();
    assert_eq!(all.len(), 60);
}

#[test]
fn a_bad_pdf_costs_only_its_own_text_and_is_named() {
    let (good, draws) = (pdf(&["Sound bearing"]), ["/X Do".to_owned()]);
    let zeros = format!("<{}>", "0".repeat(64));
    let lock = format!("<< /Filter /Standard /V 1 /R 2 /P -4 /O {zeros} /U {zeros} >>");
    let folder = Folder::with(&[
        ("vault/site.toml", INDEXING),
        ("vault/1.pdf", &good),
        ("vault/2.pdf", &good[..good.len() / 3]),
        ("vault/3.pdf", &pdf_of(&[shown("Sound")], &[lock], "/Encrypt 4 0 R /ID [<00> <00>]")),
        ("vault/4.pdf", &pdf_of(&["0 0 m 9 9 l S".to_owned()], &[], "")),
        ("vault/5.pdf", &pdf_of(&draws, &[form(4, 1)], "")),
        ("vault/6.pdf", &pdf_of(&["BT /None 9 Tf (x) Tj ET".into(), shown("Sound seal")], &[], "")),
        ("vault/7.pdf", ""),
        ("slow/site.toml", "index_text = true\nseconds_per_pdf = 1"),
    ]);
    let huge = std::fs::File::options().write(true).open(folder.path().join("vault/7.pdf"));
    huge.unwrap().set_len(257 << 20).unwrap();
    let check = folder.pdml(&["site", "check", "vault"]).exits(0).stdout;
    assert_has(
        &check,
        &[
            "Text that can be searched: 2 pages of 2 PDFs",
            "2.pdf: its text cannot be searched: it is damaged",
            "3.pdf: its text cannot be searched: it needs a password",
            "4.pdf: its text cannot be searched: it has none, as a scan",
            "5.pdf: its text cannot be searched: it is damaged",
            "6.pdf: 1 of its 2 pages cannot be read or searched, from page 1",
            "7.pdf: its text cannot be searched: it has over 256 MB",
        ],
    );
    let (_portal, reader) = serve(&folder);
    assert_eq!(finds(&reader, "sound"), ["1 text null:1", "6 text null:2"]);
    assert_eq!(reader.status("/api/v1/file?site=vault&name=3.pdf"), 200);

    // Each form draws the next ten times, which comes to 10^15.
    let forms: Vec<String> =
        (5..21).map(|next| form(next, if next < 20 { 10 } else { 0 })).collect();
    folder.write("slow/8.pdf", pdf_of(&draws, &forms, ""));
    let check = folder.pdml(&["site", "check", "slow"]).exits(0);
    check.prints("8.pdf: its text cannot be searched: it takes over 1 s to read");
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn a_real_manual_is_found_by_its_words() {
    let settings = "index_text = true\nseconds_per_pdf = 600";
    let folder = Folder::with(&[("vault/site.toml", settings)]);
    for name in ["TO-38V1-6-4.csv", "TO-38V1-6-4.pdf"] {
        let bytes = std::fs::read(corpus("federation/engine-manual").join(name)).unwrap();
        folder.write(&format!("vault/{name}"), bytes);
    }
    let (_portal, reader) = serve(&folder);
    let answer = reader.json("/api/v1/search?q=reporting+errors+recommending");
    assert_eq!(matches(&answer), ["TO-38V1-6-4 text null:5"]);
    let text = answer["documents"][0]["passages"][0]["text"].as_str().unwrap().to_uppercase();
    assert_has(&text, &["REPORTING", "ERRORS"]);
}
