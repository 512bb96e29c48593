//! `pdml geometry`, on files, on sites and on a plain web server.

use serde_json::Value;

use super::{BODY, HEAD, TRIANGLE, closure, ids, named, part, site, ten_from};
use crate::support::{Folder, Reply, Run, Stub, eventually, pdml};

fn geometry(folder: &Folder, arguments: &[&str]) -> Run {
    folder.pdml(&[&["geometry"], arguments, &["--site-timeout", "120"]].concat())
}

#[test]
fn the_triangle_is_the_same_from_a_file_and_from_its_site() {
    let folder = Folder::with(&[("s/triangle.pml", TRIANGLE)]);
    let mut site = site(&folder, "s");
    let url = format!("{}/triangle.pml", site.url);
    for design in ["s/triangle.pml", &url] {
        geometry(&folder, &["check", design]).exits(0).prints("2 constraints: 2 hold");
        let edge = geometry(&folder, &["get", &format!("{design}#edge1")]).exits(0).stdout;
        assert_eq!(ids(&edge), closure(TRIANGLE, &["edge1"]));
        folder.write("edge.pml", edge);
        geometry(&folder, &["check", "edge.pml"]).exits(0).prints("No constraints");
        geometry(&folder, &["get", &format!("{design}#edge9")]).exits(1).says("no entity edge9");
        geometry(&folder, &["check", &format!("{design}x")]).exits(2);
    }
    folder.write("cut.pml", &TRIANGLE[..TRIANGLE.len() / 2]);
    geometry(&folder, &["check", "cut.pml"]).exits(2).says("cut.pml, line");
    site.end_by("KILL");
    geometry(&folder, &["check", &url]).exits(3);
}

#[test]
fn the_connectors_head_stands_on_a_face_at_another_site() {
    let folder = Folder::with(&[("body/body.pml", BODY), ("head/head.pml", HEAD)]);
    geometry(&folder, &["check", "head/head.pml"]).exits(0).prints("5 hold, 1 not checked");
    geometry(&folder, &["pin", "head/head.pml"]).exits(0).prints("4 links pinned");
    let pinned = folder.read("head/head.pml");
    assert_eq!(pinned.lines().count(), HEAD.lines().count());

    // Pins that were made on files hold for the same files at sites.
    let (mut body, head) = (site(&folder, "body"), site(&folder, "head"));
    let (design, from) = (format!("{}/head.pml", head.url), format!("body={}", body.url));
    let check = || geometry(&folder, &["check", &design, "--format", "json", "--from", &from]);
    let answer: Value = serde_json::from_str(&check().exits(0).stdout).unwrap();
    assert_eq!(
        (named(&answer, "holds").len(), answer["changes"].to_string()),
        (5, "[]".to_owned())
    );
    assert_eq!(answer["links"][0]["entities"], closure(BODY, &["top"]).len());
    let alone = geometry(&folder, &["get", &format!("{design}#seated"), "--from", &from]).exits(0);
    folder.write("seated.pml", alone.stdout);
    geometry(&folder, &["check", "seated.pml"]).exits(0).prints("1 constraint: 1 holds");

    body.end_by("KILL");
    check().exits(3).says("The site body could not be reached");
    geometry(&folder, &["get", &design, "--from", &from]).exits(3).says("--partial");
    folder.write("body/body.pml", BODY.replace("z=\"12\"", "z=\"13\""));
    (geometry(&folder, &["check", "head/head.pml"]).exits(1))
        .prints("body: face top has changed since the design was pinned")
        .prints("constraint seated rests on what has changed");
    geometry(&folder, &["pin", "head/head.pml"]).exits(1).says("nothing was pinned");
    assert_eq!(folder.read("head/head.pml"), pinned);
}

#[test]
fn a_web_servers_file_may_link_within_its_folder_and_to_no_local_file() {
    let folder = Folder::with(&[("local.pml", &part("", 10, ""))]);
    let local = format!("file://{}/local.pml#v", folder.path().display());
    let links = [
        ("beside", "b%201.pml#v"),
        ("above", "../b.pml#v"),
        ("escaped", "..%2Fb.pml#v"),
        ("twice", "..%252fb.pml#v"),
        ("backslash", "..\\b.pml#v"),
        ("escaped-backslash", "..%5cb.pml#v"),
        ("parameter", "..;/b.pml#v"),
        ("local", &local),
    ];
    let design = part("", 0, &links.map(|(id, link)| ten_from(id, link)).concat());
    let web = Stub::start(move |path, _| match path {
        "/models/a.pml" => Reply::new(200, &design),
        _ => Reply::new(200, part("", 10, "")),
    });
    let url = format!("{}/models/a.pml", web.url);
    let run = geometry(&folder, &["check", &url, "--format", "json"]).exits(0);
    let answer: Value = serde_json::from_str(&run.says("7 links not followed").stdout).unwrap();
    assert_eq!(named(&answer, "holds"), ["beside"]);

    folder.write("mine.pml", part("", 0, &ten_from("far", &format!("{url}#v"))));
    geometry(&folder, &["check", "mine.pml"]).exits(0).says("save the file and link to the copy");
}

#[test]
fn an_assembly_says_that_some_of_a_part_is_withheld() {
    let folder = Folder::with(&[("lower/b.pml", &part("id='b' pdml:published='p'", 1, ""))]);
    for link in ["b.pml", "b.pml#b"] {
        let link = format!("<pml:refPART xlink:href='../lower/{link}'/>");
        folder.write("upper/a.pml", part("", 0, &link));
        let check = ["check", "upper/a.pml", "--from", "lower", "--format"];
        let check = |format| geometry(&folder, &[&check[..], &[format]].concat()).exits(0);
        check("text").prints("Only some entities of lower/b.pml are published");
        let answer: Value = serde_json::from_str(&check("json").stdout).unwrap();
        assert!(answer["whole"] == false && answer["links"][0]["partial"] == true, "{answer}");
    }
}

#[test]
fn a_pin_covers_what_lies_behind_its_link_even_in_a_circle() {
    let vertex =
        |link: &str| format!("<pml:VERTEX id='w'><pml:refPOINT xlink:href='{link}'/></pml:VERTEX>");
    let links = ten_from("far", "../b/b.pml#w") + &ten_from("back", "../c/c.pml#w");
    let folder = Folder::with(&[
        ("a/a.pml", &part("", 0, &format!("<pml:POINT id='q' x='0' y='10' z='0'/>{links}"))),
        ("b/b.pml", &part("", 1, &vertex("../c/c.pml#p"))),
        ("c/c.pml", &part("", 10, &vertex("../a/a.pml#q"))),
    ]);
    geometry(&folder, &["pin", "a/a.pml", "--from", "a", "b", "c"]).exits(0).prints("2 links");
    let check = || geometry(&folder, &["check", "a/a.pml"]).stdout;
    assert!(check().starts_with("holds"), "{}", check());
    folder.write("c/c.pml", folder.read("c/c.pml").replace("x='10'", "x='-10'"));
    assert!(check().starts_with("changed      b: vertex w has changed"), "{}", check());
    assert_eq!(check().matches("changed ").count(), 2);
}

/// Pins lie in users' files, so the digest may never change.
#[test]
fn the_demos_pins_still_hold() {
    let adapter = "demo/depot-manuals/models/jack-adapter.pml";
    assert!(
        include_str!("../../demo/depot-manuals/models/jack-adapter.pml").contains("pdml:pinned")
    );
    let checked = pdml(["geometry", "check", adapter]).exits(0).prints("3 hold, 1 not checked");
    assert!(!checked.stdout.contains("changed"), "{}", checked.stdout);
}

#[test]
fn a_step_solid_becomes_a_model_unless_it_is_curved() {
    let flat = include_str!("../../examples/geometry/frame.step");
    let curved = flat.replacen("PLANE('',#49)", "CYLINDRICAL_SURFACE('',#49,5.)", 1);
    let folder = Folder::with(&[("flat.stp", flat), ("curved.stp", &curved), ("text.stp", "no")]);
    folder.pdml(&["geometry", "convert", "flat.stp", "-o", "flat.pml"]).exits(0);
    assert_eq!(folder.read("flat.pml").matches("<pml:FACE ").count(), 12);
    geometry(&folder, &["check", "flat.pml"]).exits(0);
    let refused = folder.pdml(&["geometry", "convert", "curved.stp"]).exits(1);
    assert_eq!(refused.says("1 cylindrical face").stdout, "");
    folder.write("none.stp", "ISO-10303-21;HEADER;ENDSEC;DATA;ENDSEC;END-ISO-10303-21;");
    folder.pdml(&["geometry", "convert", "none.stp"]).exits(1).says("has no solid of its own");
    folder.pdml(&["geometry", "convert", "text.stp"]).exits(2).says("text.stp");
}

#[test]
fn a_site_that_cannot_read_its_changed_files_gives_no_old_geometry() {
    let folder = Folder::with(&[("body/body.pml", BODY), ("head/head.pml", HEAD)]);
    let body = site(&folder, "body");
    let from = format!("body={}", body.url);
    let check = || geometry(&folder, &["check", "head/head.pml", "--from", &from]);
    let answers = |status: u16| {
        eventually("the site has seen the change", || {
            body.get("/body.pml?id=top").send().unwrap().status() == status
        });
    };
    folder.write("body/body.pml", BODY.replace("pdml:units", "pdml:codename"));
    answers(409);
    let run = check().exits(3).prints("1 holds, 5 not checked");
    assert!(
        !run.says("The site body could not read its changed files").stdout.contains("codename")
    );
    geometry(&folder, &["check", &format!("{}/body.pml", body.url)]).exits(3);

    folder.write("body/body.pml", BODY);
    answers(200);
    check().exits(0).prints("5 hold");
    std::fs::remove_file(folder.path().join("body/body.pml")).unwrap();
    answers(409);
}
