//! Files on a shared portal: who gets them, and what they can do in a browser.

use serde_json::json;

use super::cgm::picture;
use super::{offering, sample};
use crate::support::{Browser, Folder, Shared, eventually};

#[test]
fn a_restricted_file_is_as_absent_as_a_missing_one_whether_or_not_its_picture_is_cached() {
    let folder = Folder::with(&[
        ("vault/a.xml", &offering(&["a.tif", "a.cgm"])),
        ("vault/site.toml", "distribution = 'D'"),
    ]);
    folder.write("vault/a.tif", sample("plain.tif"));
    folder.write("vault/a.cgm", picture(&[]));
    let portal = Shared::among(folder, &["vault"]);
    let (others, cleared) =
        ([portal.anonymous(), portal.reader("b", "A,B")], portal.reader("d", "A,D"));
    for path in [
        "/api/v1/file?site=vault&name=a.tif",
        "/api/v1/picture.png?site=vault&name=a.tif",
        "/api/v1/picture.svg?site=vault&name=a.cgm",
        "/picture?site=vault&name=a.tif",
    ] {
        let is_absent = |tag: &str| {
            for other in &others {
                let ask = |path: &str| {
                    let answer = other.get(path).header("if-none-match", tag).send().unwrap();
                    (answer.status().as_u16(), answer.text().unwrap().replace("z.", "a."))
                };
                assert_eq!(ask(path).0, 404, "{path}");
                assert_eq!(ask(path), ask(&path.replace("name=a.", "name=z.")));
            }
        };
        is_absent("\"none\"");
        let answer = cleared.get(path).send().unwrap();
        let header = |name| answer.headers().get(name).map_or("", |it| it.to_str().unwrap());
        assert_eq!(answer.status(), 200, "{path}");
        assert_eq!(
            (header("pdml-marking"), header("cache-control")),
            ("Distribution D", "no-store")
        );
        is_absent(header("etag"));
    }
}

#[test]
fn a_copys_cached_picture_is_hidden_once_a_master_marks_it_more_strictly() {
    let file = offering(&["a.tif"]);
    let folder = Folder::with(&[
        ("copy/a.xml", &file),
        ("copy/site.toml", "distribution = 'A'"),
        ("prime/a.xml", &file),
        ("prime/site.toml", "distribution = 'D'"),
    ]);
    folder.write("copy/a.tif", sample("plain.tif"));
    let portal = Shared::among(folder, &["copy", "prime"]);
    let (public, path) = (portal.anonymous(), "/api/v1/picture.png?site=copy&name=a.tif");
    assert_eq!(public.status(path), 200);
    portal.operator().grants("prime", &json!({}));
    assert_eq!((public.status(path), portal.reader("d", "A,D").status(path)), (404, 200));
}

#[test]
fn a_sites_svg_or_html_runs_no_script_as_the_portal() {
    let script = "<script>localStorage.setItem('ran', 'yes')</script>";
    let svg = format!(
        "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 90 90' onload=\"localStorage.setItem('ran', 'yes')\">\
         {script}<rect data-apsname='1' id='from-the-site' width='9' height='9'/></svg>"
    );
    let portal = Shared::start(&[
        ("vault/TM-1.csv", "figure,item,part_number,description\n1,1,P-1,PIN\n"),
        ("vault/fig1.svg", &svg),
        ("vault/a.xml", &offering(&["page.html", "page.pdf"])),
        ("vault/page.html", script),
        ("vault/page.pdf", script),
        ("vault/site.toml", "distribution = 'A'"),
    ]);
    let browser = Browser::start();
    let open = |path: &str| browser.open(&format!("{}{path}", portal.server.url));
    for path in ["/illustrated?manual=TM-1&figure=1", "/picture?site=vault&name=fig1.svg"] {
        open(path);
        eventually("it is drawn", || {
            browser.evaluate("document.querySelector('.plate img').naturalWidth > 0") == true
        });
        assert_eq!(browser.evaluate("document.querySelector('#from-the-site')"), json!(null));
    }
    browser.assert_usable("picture");
    open("/api/v1/file?site=vault&name=fig1.svg&inline=true");
    assert_eq!(
        browser.evaluate("[document.querySelector('rect').id, origin]"),
        json!(["from-the-site", "null"])
    );
    open("/picture?site=vault&name=page.pdf");
    open("/api/v1/file?site=vault&name=page.html&inline=true");
    assert_eq!(browser.downloaded("page.html"), script);
    open("/");
    assert_eq!(browser.evaluate("localStorage.getItem('ran')"), json!(null));
}
