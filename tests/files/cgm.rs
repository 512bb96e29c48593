//! CGM pictures as SVG.

use super::{damaged, offering, page, portal, refusal};
use crate::support::{Folder, corpus};

fn numbers(values: &[i16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_be_bytes()).collect()
}

/// A picture of 200 by 100 with these elements: each a class, an id, and its data.
pub fn picture(elements: &[(u16, u16, Vec<u8>)]) -> Vec<u8> {
    let start =
        [(0, 1, vec![0]), (0, 3, vec![0]), (2, 6, numbers(&[0, 0, 200, 100])), (0, 4, vec![])];
    let end = [(0, 5, vec![]), (0, 2, vec![])];
    let encoded = start.iter().chain(elements).chain(&end).map(|(class, id, data)| {
        let head = [class << 12 | id << 5 | 31, u16::try_from(data.len()).unwrap()];
        [head.map(u16::to_be_bytes).as_flattened(), data, &vec![0; data.len() % 2]].concat()
    });
    encoded.flatten().collect()
}

fn drawn() -> Vec<u8> {
    picture(&[
        (4, 1, numbers(&[0, 0, 50, 100])),
        (4, 15, numbers(&[100, 50, 1, 0, 0, 1, 10])),
        (4, 4, [numbers(&[10, 20, 1]), b"\x03<\xB5>".to_vec()].concat()),
    ])
}

fn address(name: &str) -> String {
    format!("/api/v1/picture.svg?site=vault&name={name}")
}

fn folder_of(files: &[Vec<u8>]) -> Folder {
    let names: Vec<String> = (0..files.len()).map(|at| format!("{at}.cgm")).collect();
    let folder = Folder::with(&[(
        "a.xml",
        &offering(&names.iter().map(String::as_str).collect::<Vec<_>>()),
    )]);
    names.iter().zip(files).for_each(|(name, bytes)| folder.write(name, bytes));
    folder
}

#[test]
fn a_picture_is_drawn_upright_and_one_that_would_lose_something_is_refused() {
    let clip = [(3, 5, numbers(&[0, 0, 9, 9])), (4, 1, numbers(&[0, 0, 50, 50]))];
    let folder =
        folder_of(&[drawn(), picture(&[(4, 9, vec![])]), picture(&clip), b"BEGMF 'a';".to_vec()]);
    let portal = portal(&folder);
    let svg = page(&portal, &address("0.cgm"));
    let svg = roxmltree::Document::parse(&svg).unwrap();
    let paths: Vec<&str> = svg.descendants().filter_map(|node| node.attribute("d")).collect();
    assert_eq!(paths[0], "M0.0 1000.0 500.0 0.0");
    assert!(
        paths[1].starts_with("M1100.0 500.0 ") && paths[1].ends_with(" 1000.0 400.0"),
        "{paths:?}"
    );
    assert!(svg.descendants().any(|node| node.text() == Some("<µ>")));
    for (name, cause) in
        [("1.cgm", "hold rasters"), ("2.cgm", "clip"), ("3.cgm", "another encoding")]
    {
        assert!(refusal(portal.get(&address(name)), 422, "no_picture").contains(cause));
    }
}

fn assert_damage_is_survived(bytes: &[u8]) {
    let folder = folder_of(&damaged(bytes, 60));
    let portal = portal(&folder);
    for at in 0..60 {
        let answer = portal.get(&address(&format!("{at}.cgm"))).send().unwrap();
        let (status, text) = (answer.status(), answer.text().unwrap());
        assert!(
            status == 422 || status == 200 && roxmltree::Document::parse(&text).is_ok(),
            "{at}: {text}"
        );
    }
}

#[test]
fn a_damaged_picture_gives_well_formed_svg_or_a_refusal() {
    assert_damage_is_survived(&drawn());
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn so_does_a_real_one() {
    assert_damage_is_survived(
        &std::fs::read(corpus("s1000d/issue-6/ICN-C0419-S1000D0362-001-01.CGM")).unwrap(),
    );
}
