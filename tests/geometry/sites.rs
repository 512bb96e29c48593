//! What a site publishes of its models.

use serde_json::{Value, json};

use super::{LOWER, closure, ids, part, site};
use crate::support::answers::assert_has;
use crate::support::{Folder, Server, pdml};

const SECRET: &str = "<pml:POINT id='secret' x='4711' y='0' z='0'/>";

fn answer(site: &Server, path: &str) -> (u16, String) {
    let answer = site.get(path).send().unwrap();
    (answer.status().as_u16(), answer.text().unwrap())
}

#[test]
fn what_is_not_published_is_as_if_it_were_not_there() {
    let offer = "<dip1><file><document_number>D-1</document_number><location>site:lower.pml</location></file></dip1>";
    let folder = Folder::with(&[
        ("s/lower.pml", LOWER),
        ("s/offer.xml", offer),
        ("s/all models/b.xml", &part("", 1, SECRET)),
    ]);
    (folder.pdml(&["site", "check", "s"]).exits(0))
        .prints("lower.pml: geometric model")
        .prints(&format!(
            "it publishes {}, as it says itself",
            closure(LOWER, &["land", "ramp", "step"]).len()
        ))
        .prints("of its 3 entities it publishes all, since neither");
    let site = site(&folder, "s");
    pdml(["site", "check", &site.url]).exits(0).prints("ok      geometry");

    let one = site.get("/lower.pml?id=ramp").send().unwrap();
    let tag = one.headers()["etag"].clone();
    assert_eq!(ids(&one.text().unwrap()), closure(LOWER, &["ramp"]));
    let again = site.get("/lower.pml?id=ramp").header("If-None-Match", &tag).send().unwrap();
    assert_eq!(again.status(), 304);
    assert_eq!(answer(&site, "/all%20models/b.xml?id=secret").0, 200);

    assert!(ids(LOWER).contains("p13"));
    let absent = answer(&site, "/nothing.pml?id=p99");
    assert_eq!(absent.0, 404);
    assert_eq!(
        [answer(&site, "/lower.pml?id=p13"), answer(&site, "/offer.xml")],
        [absent.clone(), absent]
    );
    assert_eq!(
        answer(&site, "/pdml/v1/files?name=lower.pml"),
        answer(&site, "/pdml/v1/files?name=x")
    );
    for path in ["/lower.pml", "/lower.pml?id=lower"] {
        assert_eq!(ids(&answer(&site, path).1), closure(LOWER, &["land", "ramp", "step"]));
    }
    let batch = json!({ "entities": [
        { "model": "lower.pml", "id": "p13" },
        { "model": "lower.pml", "id": "ramp", "etag": tag.to_str().unwrap().trim_matches('"') },
    ] });
    let batch: Value = site.post("/pdml/v1/geometry").json(&batch).send().unwrap().json().unwrap();
    assert_eq!(batch, json!({ "entities": [{ "status": "absent" }, { "status": "unchanged" }] }));
}

#[test]
fn a_sites_terms_hold_for_its_models() {
    let settings = "distribution = 'C'\nexport_control = true
        [serve]\nmarkings = ['C', 'export']
        [withhold]\nnumbers = ['HIDDEN-1']\nfields = ['part_name']
        [[model]]\nfile = 'p-*.pml'\npublish = ['*']
        [[model]]\nfile = 'some.pml'\npublish = ['v', 'secrt']";
    let folder = Folder::with(&[
        ("s/site.toml", settings),
        ("s/some.pml", &part("pdml:name='CODENAME'", 1, SECRET)),
        ("s/private/some.pml", &part("", 1, "")),
        ("s/private/p-1.pml", &part("", 1, "")),
        ("s/copy of some.pml", &part("pdml:name='CODENAME'", 1, SECRET)),
        ("s/p-number.pml", &part("pdml:part='HIDDEN-1'", 2, "")),
        ("s/p-marking.pml", &part("pdml:distribution='D'", 3, "")),
        ("s/p-foreign.pml", "<PART xmlns='urn:other'/>"),
        ("s/p-broken.pml", &part("", 4, "<pml:POINT>")),
        (
            "s/p-dangling.pml",
            &part("", 5, "<pml:VERTEX id='w'><pml:refPOINT xlink:href='#q'/></pml:VERTEX>"),
        ),
    ]);
    let checked = folder.pdml(&["site", "check", "s"]).exits(1).stdout;
    let said = [
        "publishes none, since no [[model]] names it",
        "did you mean secret?",
        "p-broken.pml: left out",
        "this is not PML",
        "VERTEX w",
    ];
    assert_has(&checked, &said);
    let site = site(&folder, "s");
    let some = answer(&site, "/some.pml").1;
    assert_has(&some, &["pdml:distribution=\"C; export controlled\"", "id=\"v\""]);
    assert!(!some.contains("4711") && !some.contains("CODENAME"), "{some}");
    for name in
        ["private/some", "private/p-1", "copy%20of%20some", "p-number", "p-marking", "p-broken"]
    {
        assert_eq!(answer(&site, &format!("/{name}.pml")).0, 404, "{name}");
    }
}

#[test]
fn a_link_to_the_models_own_file_leads_where_it_does_on_a_disk() {
    let alias = "<pml:VERTEX id='w' xlink:href='own.pml#v'/>";
    let folder = Folder::with(&[("s/m/own.pml", &part("pdml:published='w'", 1, alias))]);
    let (status, pml) = answer(&site(&folder, "s"), "/m/own.pml?id=w");
    assert_eq!((status, ids(&pml)), (200, ["p", "v", "w"].map(str::to_owned).into()));
}
