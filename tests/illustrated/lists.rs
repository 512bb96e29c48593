//! Which lines a figure has, and the ways to them.

use serde_json::json;

use super::{FIGURE, MANUAL, depot, each, figure, serve};
use crate::support::Shared;
use crate::support::answers::{asking, assert_has, links};

#[test]
fn a_part_leads_to_its_own_line_whatever_its_number() {
    let folder = depot(&[]);
    let (_portal, reader) = serve(&folder, &["depot"]);
    for (part, item) in [("020", "2"), ("A&B+C/#2", "10"), ("BODY-2", "1")] {
        let answer = reader.get(&asking("/illustrated", part)).send().unwrap();
        assert_eq!(answer.status(), 303);
        let address =
            answer.headers()["location"].to_str().unwrap().strip_suffix("#selected").unwrap();
        let lines = &reader.json(&format!("/api/v1{address}"))["lines"];
        let selected = lines.as_array().unwrap().iter().filter(|line| line["selected"] == true);
        assert_eq!(selected.map(|line| &line["part"]).collect::<Vec<_>>(), [part]);
        let hint = format!("This figure has no hotspots. Look for callout {item}.");
        assert_has(&reader.reads(address), &[&hint, "2 alternatives for item 1", "BODY <b>"]);
        for link in &links(reader.text(address).split_once("<main").unwrap().1) {
            assert_eq!(reader.status(link), 200, "{link}");
        }
    }
    assert_has(&reader.reads("/illustrated?q=4320-00-000-0001"), &["2 places", "Figure 1, item 1"]);
    assert_has(&reader.reads("/illustrated?number=TM-1"), &["has 2 figures"]);
    assert_has(&reader.reads(&format!("{FIGURE}&item=7")), &["has no line with that item"]);
    for path in
        ["?q=NOTHING-9", "?manual=TM-9", "?manual=TM-1&figure=9", "?manual=TM-1&figure=18&model=Z"]
    {
        assert_eq!(reader.status(&format!("/illustrated{path}")), 404, "{path}");
    }
}

#[test]
fn a_line_leads_up_to_its_assembly_and_down_to_its_breakdown_across_figures() {
    let folder = depot(&[]);
    let (_portal, reader) = serve(&folder, &["depot"]);
    let lines = &figure(&reader, "")["lines"];
    let above = |at: usize| {
        let [spot] = lines[at]["next_higher"].as_array().unwrap().as_slice() else {
            panic!("{lines}")
        };
        json!([spot["figure"], spot["item"], spot["part"]])
    };
    assert_eq!(above(0), json!(["1", "1", "PUMP-1"]));
    assert_eq!(above(1), json!(["18", null, "PUMP-1"]));
    // The seal belongs under both bodies.
    assert_eq!(above(3), json!(["18", "1", null]));
    let truck = reader.json("/api/v1/illustrated?manual=TM-1&figure=1");
    assert_eq!(each(&truck["lines"][1]["breakdown"], "figure"), ["18"]);
    assert_eq!(truck["lines"][0]["next_higher"], json!([]));
}

#[test]
fn a_model_leaves_out_the_lines_of_others_and_keeps_a_doubtful_one() {
    let folder = depot(&[]);
    let (_portal, reader) = serve(&folder, &["depot"]);
    for model in ["A11", "m966"] {
        let narrowed = figure(&reader, &format!("&model={model}"));
        assert_eq!(each(&narrowed["lines"], "part"), ["PUMP-1", "BODY-1", "020", "A&B+C/#2"]);
        assert_eq!(each(&narrowed["lines"], "fits_model"), ["yes", "yes", "yes", "perhaps"]);
    }
    let page = reader.reads(&format!("{FIGURE}&model=B22&item=1&part=BODY-1"));
    assert_has(&page, &["For M998 (B22): 1 line for other models left out", "Not for this model"]);
}

#[test]
fn figure_18_of_two_manuals_are_two_figures() {
    let other = "figure,item,part_number,cage,description,qty\n18,2,020,0DEM1,GASKET,9\n";
    let folder = depot(&[("kit/TM-2.csv", other)]);
    let (_portal, reader) = serve(&folder, &["depot", "kit"]);
    assert_eq!(
        each(&reader.json("/api/v1/illustrated?q=020")["places"], "manual"),
        ["TM-1", "TM-2"]
    );
    let second = reader.json("/api/v1/illustrated?manual=TM-2&figure=18");
    assert_eq!(each(&second["lines"], "quantity"), ["9"]);
    assert_eq!((&second["sheets"], &second["other_lists"]), (&json!([]), &json!([])));
    assert_eq!(each(&figure(&reader, "")["sheets"], "name"), ["fig18-1.tif"]);
}

#[test]
fn a_long_list_is_paged_and_opens_at_the_selected_line() {
    let lines =
        (1..=700).map(|item| format!("5,{item},P-{item},PIN,1\n")).collect::<Vec<_>>().concat();
    let folder =
        depot(&[("big/TM-5.csv", &format!("figure,item,part_number,description,qty\n{lines}"))]);
    let (_portal, reader) = serve(&folder, &["big"]);
    let page = reader.reads("/illustrated?manual=TM-5&figure=5&item=650");
    assert_has(&page, &["Page 3 of 3", "P-601 ", "P-700 "]);
    assert!(!page.contains("P-600 "));
}

#[test]
fn a_list_comes_whole_from_the_master_and_a_copy_says_what_it_is() {
    let (open, copy) = ("distribution = 'A'", MANUAL.replace("=SEAL,4", "=SEAL,5"));
    let folder =
        depot(&[("depot/site.toml", open), ("prime/site.toml", open), ("prime/TM-1.csv", &copy)]);
    let mut portal = Shared::among(folder, &["depot", "prime"]);
    let reader = portal.anonymous();
    assert_has(&reader.reads(FIGURE), &["The list at prime differs, and no master is named."]);

    portal.operator().grants("prime", &json!({ "numbers": ["TM-1"] }));
    let masters = figure(&reader, "");
    assert_eq!(each(&masters["lines"], "quantity"), ["REF", "1", "1", "5", "AR"]);
    assert_eq!(masters["other_lists"], json!([{ "site": "depot", "differs": true }]));
    assert_has(&reader.reads(&format!("{FIGURE}&from=depot")), &["This list is a copy"]);

    portal.kill_site("prime");
    let page =
        reader.get(FIGURE).header("cache-control", "no-cache").send().unwrap().text().unwrap();
    assert_has(&page, &["This answer is incomplete", "prime"]);
    assert!(!page.contains("standing master"), "{page}");
    assert_eq!(reader.status("/illustrated?manual=TM-1&figure=9"), 503);
}

#[test]
fn a_hidden_line_is_in_no_list_count_or_pick_list_and_takes_its_picture_with_it() {
    let manual = "figure,item,part_number,cage,description,qty,usable_on_code,distribution
18,1,OPEN-1,0DEM1,BOLT,1,,A\n18,1,SECRET-2,0DEM1,BOLT,1,Q77,D\n19,1,SECRET-3,0DEM1,NUT,1,,D\n";
    let portal = Shared::among(depot(&[("depot/TM-1.csv", manual)]), &["depot"]);
    let (public, cleared) = (portal.anonymous(), portal.reader("cleared", "A,D"));
    let whole = figure(&cleared, "");
    assert_eq!(each(&whole["sheets"], "name"), ["fig18-1.tif"]);
    let picks =
        format!("/pick-list?manual=TM-1&pick={}", each(&whole["lines"], "id").join("&pick="));
    assert_has(&cleared.reads(&picks), &["SECRET-2", "Distribution D"]);
    for path in [FIGURE, &format!("/api/v1{FIGURE}"), "/illustrated?manual=TM-1", &picks] {
        let text = public.text(path);
        for hidden in ["SECRET", "Q77", "fig18", "alternative", "Figure 19", "Distribution D"] {
            assert!(!text.contains(hidden), "{hidden} in {path}: {text}");
        }
    }
    assert_eq!(public.status("/illustrated?manual=TM-1&figure=19"), 404);
}
