use pdml_geometry::{Design, GapKind, Outcome, Snapshot, Verdict, check};

use crate::{BODY, HEAD, LOWER, TRIANGLE, UPPER, checked, design, edited, findings, part};

fn mould(lower: &str) -> Design {
    design(&[("upper", UPPER), ("lower", lower)])
}

fn words(now: &Snapshot, earlier: &Snapshot) -> Vec<String> {
    now.since(earlier).into_iter().map(|change| change.words).collect()
}

#[test]
fn the_upper_half_takes_only_the_parting() {
    let design = mould(&edited(LOWER, "pdml:published", "was"));
    let report = check(&design);
    assert_eq!(
        (findings(&report), report.summary()),
        (vec![], "7 constraints: 6 hold, 1 not checked".to_owned())
    );
    let [lower] = &design.linked()[..] else { panic!() };
    assert_eq!(lower.ids.len(), 9);
    let faces = lower.document.entities().iter().filter(|it| it.kind() == "FACE");
    assert_eq!(faces.map(|it| it.id().unwrap()).collect::<Vec<_>>(), ["land", "ramp", "step"]);
    assert!(!lower.document.to_xml().contains("cavity"));
}

#[test]
fn a_change_is_told_with_what_it_broke_even_across_an_outage() {
    let connector = |body: &str| design(&[("head", HEAD), ("body", body)]).snapshot();
    let before = connector(BODY);
    assert_eq!(words(&connector(&edited(BODY, "z=\"12\"", "z=\"12.0\"")), &before), [""; 0]);
    assert_eq!(
        words(&connector(&edited(BODY, "y=\"24\" z=\"0\"", "y=\"24\" z=\"1\"")), &before),
        [""; 0]
    );

    let outage = design(&[("head", HEAD)]).snapshot();
    assert_eq!(words(&outage, &before), [""; 0]);
    let after = connector(&edited(BODY, "z=\"12\"", "z=\"13\""));
    let told = words(&after, &outage.keeping(&before));
    assert_eq!(told[0], "point p1 moved from (0, 0, 12) to (0, 0, 13)");
    assert_eq!(
        told[4..],
        [
            "constraint reach no longer holds: measured 13 mm",
            "constraint seated no longer holds: measured 1 mm apart"
        ]
    );
    assert_eq!(words(&before, &after)[4], "constraint reach holds again: measured 14 mm");

    let withdrawn = connector(&edited(BODY, "published=\"top\"", "published=\"left\""));
    assert_eq!(words(&withdrawn, &before)[0], "face top is no longer offered");
    assert!(words(&before, &withdrawn).contains(&"face top is offered again".to_owned()));
}

#[test]
fn what_comes_back_is_told_with_what_changed_meanwhile() {
    let connector = |body: &str| design(&[("head", HEAD), ("body", body)]).snapshot();
    let withdrawn = connector(&edited(BODY, "published=\"top\"", "published=\"\""));
    let withdrawn = withdrawn.awaiting(&connector(BODY));
    let outage = design(&[("head", HEAD)]).snapshot().keeping(&withdrawn).awaiting(&withdrawn);
    for earlier in [withdrawn, outage] {
        assert!(!format!("{earlier:?}").contains("\"p1\""), "{earlier:?}");
        let same = words(&connector(BODY), &earlier).join("; ");
        assert!(same.contains("face top is offered again") && !same.contains("changed"), "{same}");
        assert!(same.contains("constraint seated can now be checked, and holds"), "{same}");
        let moved = words(&connector(&edited(BODY, "z=\"12\"", "z=\"13\"")), &earlier).join("; ");
        let told = "point p1 has changed since it was last offered, and is now (0, 0, 13)";
        assert!(moved.contains(told) && moved.contains("seated does not hold"), "{moved}");
    }
}

#[test]
fn an_outage_is_incomplete_and_a_missing_entity_is_an_error() {
    let report = check(&design(&[("head", HEAD)]));
    assert_eq!((report.outcome(), report.count(Verdict::Holds)), (Outcome::Incomplete, 1));
    assert_eq!(
        report.constraints[0].detail,
        "../body/body.pml#top could not be had: the site is down"
    );

    let report = check(&design(&[("head", &edited(HEAD, "#top", "#tpo")), ("body", BODY)]));
    assert_eq!(report.outcome(), Outcome::Invalid);
    assert!(
        findings(&report)[0].ends_with(
            "body.pml#tpo is dangling: body.pml offers no entity tpo; did you mean top?"
        )
    );
}

#[test]
fn units_are_converted_in_a_check_and_in_a_flattened_design() {
    let in_cm = edited(BODY, "\"mm\"", "\"cm\"")
        .replace("\"12\"", "\"1.2\"")
        .replace("\"40\"", "\"4\"")
        .replace("\"24\"", "\"2.4\"");
    let design = design(&[("head", HEAD), ("body", &in_cm)]);
    for report in [check(&design), checked(&design.flattened().to_xml())] {
        assert_eq!((findings(&report), report.count(Verdict::Holds)), (vec![], 5));
    }
    let unitless =
        crate::design(&[("head", HEAD), ("body", &edited(BODY, "pdml:units=\"mm\"", ""))]);
    assert!(
        findings(&check(&unitless))[0]
            .ends_with("states no unit of length, and is taken to be in mm")
    );
}

#[test]
fn an_assembly_checks_its_parts() {
    let assembly = part(
        "pdml:units='mm'",
        "<refPART xlink:href='../head/head.pml'/><refPART xlink:href='../upper/upper.pml#upper'/>",
    );
    let files =
        [("all", &*assembly), ("head", HEAD), ("body", BODY), ("upper", UPPER), ("lower", LOWER)];
    let report = check(&design(&files));
    assert_eq!((findings(&report), report.count(Verdict::Holds)), (vec![], 11));
    assert_eq!(report.constraints[0].name, "seated of head.pml");

    // The upper half's `wall` loses its id, and its equation must follow.
    let taken = assembly.replace("</PART>", "<POINT id='wall' x='0' y='0' z='0'/></PART>");
    let flat = design(&[&[("all", &*taken)], &files[1..]].concat()).flattened().to_xml();
    let alone = checked(&flat);
    assert_eq!((findings(&alone), alone.summary()), (vec![], report.summary()));
    assert!(!flat.contains(".pml#") && !flat.contains("href=\"."), "{flat}");
}

#[test]
fn nothing_is_measured_across_a_placement() {
    let points = "<POINT id='p' x='0' y='0' z='0'/><POINT id='q' x='3' y='0' z='0'/>";
    let apart = |id: &str, to: &str| {
        format!(
            "<conDISTANCE id='{id}' value='3'><LOC1 xlink:href='#p'/><LOC2 xlink:href='{to}#q'/></conDISTANCE>"
        )
    };
    // Its constraint has no id.
    let pin = part("", &format!("{points}{}", apart("", "").replace("id=''", "")));
    let holder = part("", "<refPART xlink:href='../pin/pin.pml'/>");
    let attributes =
        ["x='100'", "position='5 0 0'", "dx='5'", "scale='2'", "xmlns:a='urn:a' a:at='A1'"];
    let children = [
        "<POSITION>5 0 0</POSITION>",
        "<ORIGIN><refPOINT xlink:href='#q'/></ORIGIN>",
        "<POINT x='5' y='0' z='0'/>",
        "<a:frame xmlns:a='urn:a'/>",
        "5 0 0",
    ];
    let placed = attributes.map(|it| (it, "")).into_iter().chain(children.map(|it| ("", it)));
    let listed = [("", ""), ("name='a' type='part' quantity='2'", "<NOTE>b</NOTE>")];
    let placed = placed.map(|it| (it, Verdict::NotChecked));
    for ((attributes, content), across) in placed.chain(listed.map(|it| (it, Verdict::Holds))) {
        let link =
            format!("<refPART xlink:href='../holder/holder.pml' {attributes}>{content}</refPART>");
        let all = part("", &format!("{link}{points}{}", apart("across", "../pin/pin.pml")));
        let design = design(&[("all", &all), ("holder", &holder), ("pin", &pin)]);
        for report in [check(&design), checked(&design.flattened().to_xml())] {
            let verdicts = [0, 1].map(|at| report.constraints[at].verdict);
            assert_eq!(verdicts, [across, Verdict::Holds], "{link}: {report}");
            assert_eq!(report.findings.len(), usize::from(across != Verdict::Holds), "{report}");
        }
    }
}

#[test]
fn a_body_or_a_group_may_be_placed_too() {
    let mate = "<conPARALLEL><LOC1 xlink:href='../t/t.pml#edge0'/><LOC2 xlink:href='#v'/></conPARALLEL>\
        <VECTOR id='v' x='1' y='0' z='0'/>";
    for (link, verdict) in [
        ("<refBODY xlink:href='../t/t.pml#body0' turn='90'/>", Verdict::NotChecked),
        ("<GROUP turn='90'><PART id='i' xlink:href='../t/t.pml'/></GROUP>", Verdict::NotChecked),
        ("<CUT id='c' depth='2'><refBODY xlink:href='../t/t.pml#body0'/></CUT>", Verdict::Holds),
    ] {
        let report =
            check(&design(&[("all", &part("", &format!("{link}{mate}"))), ("t", TRIANGLE)]));
        assert_eq!(report.constraints[0].verdict, verdict, "{link}: {report}");
    }
}

#[test]
fn cycles_end_and_depth_is_bounded() {
    let stand_in = |id: &str, to: &str| format!("<FACE id='{id}' xlink:href='{to}'/>");
    let (a, b) =
        (part("", &stand_in("f", "../b/b.pml#g")), part("", &stand_in("g", "../a/a.pml#f")));
    let report = check(&design(&[("a", &a), ("b", &b)]));
    assert!(report.complete && findings(&report)[0].contains("in a circle of links"), "{report}");

    let endless = part("", &stand_in("f", "deeper/a.pml#f"));
    let design = design(&[("a", &endless)]);
    assert_eq!((design.linked().len(), design.gaps()[0].kind), (16, GapKind::Refused));
    assert_eq!(check(&design).outcome(), Outcome::Incomplete);
}
