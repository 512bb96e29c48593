//! The "Figures and files" section.

use super::{MANUAL, example, page, portal, sample};
use crate::support::{Folder, Server, command, corpus};

fn section(server: &Server, path: &str) -> Option<String> {
    let html = page(server, path);
    let (_, rest) = html.split_once("<section id=\"files\">")?;
    Some(rest.split_once("</section>").unwrap().0.to_owned())
}

/// The values of an attribute, in order.
fn all<'a>(html: &'a str, attribute: &str) -> Vec<&'a str> {
    let opening = format!(" {attribute}=\"");
    html.split(&opening).skip(1).map(|rest| rest.split_once('"').unwrap().0).collect()
}

#[track_caller]
fn assert_every_link_works(server: &Server, html: &str) {
    for path in all(html, "src").into_iter().chain(all(html, "href")) {
        assert_eq!(server.get(path).send().unwrap().status(), 200, "{path}");
    }
}

fn manual() -> Folder {
    let titles = "figure,title\n1,Engine <b>\n";
    let folder =
        Folder::with(&[("TM-9-1.csv", MANUAL), ("titles.csv", titles), ("TM-9-1.pdf", "%PDF")]);
    for name in ["fig01-a.tif", "fig01-b&c #2.tif", "fig28.dwg", "fig3.tif"] {
        folder.write(name, sample("plain.tif"));
    }
    folder
}

#[test]
fn an_item_shows_the_figures_that_call_it_out_and_no_others() {
    let folder = manual();
    let portal = portal(&folder);
    let html = section(&portal, "/lookup?q=MS35338-46").unwrap();
    assert_eq!(all(&html, "alt"), ["Figure 1 sheet 1 of 2", "Figure 1 sheet 2 of 2"]);
    for words in
        ["Figure 1, item 4", "Figure 28, item 14", "DWG file", "TM-9-1", "vault", "Engine &"]
    {
        assert!(html.contains(words), "no {words:?} in {html}");
    }
    assert_every_link_works(&portal, &html);
    assert_eq!(section(&portal, "/lookup?q=P-30"), None);
    assert_eq!(section(&portal, "/lookup?q=MS35338-46&view=tech-order-4"), None);
}

#[test]
fn a_manual_shows_its_figures_in_order_and_its_pdf_on_one_page() {
    let folder = manual();
    let portal = portal(&folder);
    for path in ["/lookup?q=TM-9-1", "/document?number=TM-9-1&view=tech-order-4"] {
        let html = section(&portal, path).unwrap();
        assert_eq!(
            all(&html, "alt"),
            ["Figure 1 sheet 1 of 2", "Figure 1 sheet 2 of 2", "Figure 3"]
        );
        assert_eq!(all(&html, "loading"), ["lazy"; 3]);
        assert!(html.contains("name=TM-9-1.pdf&inline=true\">View"), "{html}");
        assert_every_link_works(&portal, &html);
        assert!(page(&portal, path).contains("MS35338-46"));
    }
}

#[test]
fn a_drawing_shows_its_highest_revision_and_lists_every_sheet() {
    let settings = "[[drawings]]\npattern = '{number}_{revision}_{sheet}.tif'\ncage = '0DEM1'";
    let folder = Folder::with(&[("TM-9-1.csv", MANUAL), ("site.toml", settings)]);
    for name in ["-_1", "Z_1", "AA_10", "AA_2"] {
        folder.write(&format!("P-5_{name}.tif"), sample("plain.tif"));
    }
    let portal = portal(&folder);
    for path in ["/item?cage=0DEM1&part=P-5", "/document?cage=0DEM1&number=P-5"] {
        let html = section(&portal, path).unwrap();
        assert_eq!(all(&html, "alt"), ["P-5 revision AA, sheet 2", "P-5 revision AA, sheet 10"]);
        let downloads: Vec<_> = (all(&html, "href").into_iter())
            .filter_map(|href| href.strip_prefix("/api/v1/file?site=vault&name=P-5_"))
            .collect();
        assert_eq!(downloads, ["AA_2.tif", "AA_10.tif", "Z_1.tif", "-_1.tif"]);
    }
}

#[test]
fn the_demos_sites_show_a_figure_and_a_drawing_and_the_manuals_addresses_work() {
    let demo = Server::start(&mut command(["demo"]));
    let html = section(&demo, "/lookup?q=1560-00-000-1018").unwrap();
    assert_eq!(all(&html, "alt"), ["Figure 570", "3-61018 revision B, sheet 1"]);
    assert_every_link_works(&demo, &html);
    for path in example("files.md", "text").lines() {
        page(&demo, path);
    }
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_engine_manual_shows_its_figures() {
    let mut serve = command(["serve", "--site-timeout", "120"]);
    let portal = Server::start(serve.arg(corpus("federation/engine-manual")));
    let washer = section(&portal, "/lookup?q=5310-00-637-9541").unwrap();
    assert_eq!(all(&washer, "alt"), ["Figure 1", "Figure 28"]);
    assert!(washer.contains("Figure 1, item 4") && washer.contains("Figure 28, item 14"));
    let manual = section(&portal, "/lookup?q=38V1-6-4").unwrap();
    assert_eq!(all(&manual, "src").len(), 39);
    assert!(manual.contains(">TO-38V1-6-4.pdf</a>"));
    assert_every_link_works(&portal, &manual);
}
