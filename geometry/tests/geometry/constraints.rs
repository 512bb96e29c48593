use std::fmt::Write;

use pdml_geometry::Evaluation;
use pdml_geometry::Verdict::{Broken, Holds, NotChecked};

use crate::{LOWER, TRIANGLE, checked, edited, part};

/// The mould's lower half, with some loose entities around it.
const LOOSE: &str = "<pml:POINT id='over' x='5' y='5' z='27'/><pml:POINT id='in-hole' x='25' y='25' z='20'/>\
    <pml:POINT id='on-land' x='5' y='5' z='20'/><pml:POINT id='beyond' x='-3' y='4' z='20'/>\
    <pml:VECTOR id='up' x='0' y='0' z='2'/><pml:VECTOR id='slant' x='0' y='1' z='-1'/>\
    <pml:LINE id='mast'><pml:refPOINT xlink:href='#beyond'/><pml:refVECTOR xlink:href='#up'/></pml:LINE>\
    <pml:LINE id='pin'><pml:refPOINT xlink:href='#in-hole'/><pml:refVECTOR xlink:href='#up'/></pml:LINE>\
    <pml:CIRCLE id='circle' radius='2'/>\
    <pml:EDGE id='arc'><pml:refVERTEX xlink:href='#v1'/><pml:refVERTEX xlink:href='#v2'/><pml:refCURVE xlink:href='#circle'/></pml:EDGE>\
    <pml:conDISTANCE id='long' xlink:href='#land-front'/></pml:GEOMETRY>";

fn judged_in(xml: &str, kind: &str, attributes: &str, ids: &str) -> Evaluation {
    let mut constraint = format!("<pml:con{kind} {attributes}>");
    for (at, id) in ids.split_whitespace().enumerate() {
        write!(constraint, "<pml:LOC{} xlink:href='#{id}'/>", at + 1).unwrap();
    }
    write!(constraint, "</pml:con{kind}></pml:CONSTRAINT>").unwrap();
    checked(&edited(xml, "</pml:CONSTRAINT>", &constraint)).constraints.pop().unwrap()
}

fn judged(kind: &str, attributes: &str, ids: &str) -> Evaluation {
    judged_in(&edited(LOWER, "</pml:GEOMETRY>", LOOSE), kind, attributes, ids)
}

#[test]
fn distances_are_measured_between_any_two() {
    for (ids, expected) in [
        ("over on-land", 7.0),
        ("land-front", 50.0),
        ("beyond land-front", 5.0),
        ("beyond l1", 4.0),
        ("over land", 7.0),
        ("over step", 3.0),
        ("over step-plane", 3.0),
        ("land-front land-back", 50.0),
        ("land-front step-front", 200_f64.sqrt()),
        ("mast land-front", 5.0),
        ("mast l1", 4.0),
        ("mast pin", 35.0),
        ("mast land", 3.0),
        ("pin land", 13.0),
        ("pin bottom", 0.0),
        ("step-front land", 10.0),
        ("land step", 10.0),
        ("cavity-floor left", 13.0),
        ("cavity-floor left-plane", 13.0),
        ("land-plane left-plane", 0.0),
        ("land ramp", 0.0),
    ] {
        let reversed = ids.split(' ').rev().collect::<Vec<_>>().join(" ");
        for ids in [ids, &reversed] {
            let it = judged("DISTANCE", &format!("value='{expected}'"), ids);
            assert_eq!(it.verdict, Holds, "{ids}: {}", it.detail);
        }
    }
    assert_eq!(
        judged("DISTANCE", "value='5'", "beyond land-front").detail,
        "measured 5 mm (4 mm to the edge's line)"
    );
}

#[test]
fn each_kind_holds_and_breaks() {
    for (kind, attributes, ids, verdict, measured) in [
        ("DISTANCE", "upperBound='50'", "land-front", Holds, 50.0),
        ("DISTANCE", "upperBound='49.99999'", "land-front", Broken, 50.0),
        ("DISTANCE", "lowerBound='50.1'", "land-front", Broken, 50.0),
        ("DISTANCE", "value='50.1' tolerance='0.1'", "land-front", Holds, 50.0),
        ("DISTANCE", "value='5' unit='cm'", "land-front", Holds, 5.0),
        ("ANGLE", "value='45'", "ramp land", Holds, 45.0),
        ("ANGLE", "value='135'", "ramp land", Holds, 135.0),
        ("ANGLE", "value='45'", "ramp-front land-front", Broken, 135.0),
        ("ANGLE", "value='45'", "up slant", Broken, 135.0),
        (
            "ANGLE",
            "value='0.785398' unit='rad'",
            "ramp-front land",
            Holds,
            std::f64::consts::FRAC_PI_4,
        ),
        ("PARALLEL", "", "land step bottom land-front", Holds, 0.0),
        ("PARALLEL", "", "land step ramp", Broken, 45.0),
        ("PARALLEL", "", "mast land", Broken, 90.0),
        ("PERPENDICULAR", "", "mast land", Holds, 90.0),
        ("PERPENDICULAR", "", "front ramp", Holds, 90.0),
        ("PERPENDICULAR", "", "left ramp", Broken, 45.0),
        ("HORIZONTAL", "", "land", Holds, 0.0),
        ("HORIZONTAL", "", "over on-land", Broken, 90.0),
        ("VERTICAL", "", "left", Holds, 0.0),
        ("VERTICAL", "", "ramp-front", Broken, 45.0),
        ("COINCIDENT", "", "on-land land", Holds, 0.0),
        ("COINCIDENT", "", "in-hole land", Broken, 13.0),
        ("COINCIDENT", "", "in-hole land-plane", Holds, 0.0),
        ("COINCIDENT", "", "land-front l1", Holds, 0.0),
        ("COINCIDENT", "", "land-front land-back", Broken, 50.0),
        ("COINCIDENT", "", "land ramp", Broken, 10.0),
        ("COINCIDENT", "", "land-plane on-land over", Broken, 7.0),
        ("COINCIDENT", "", "land-plane on-land in-hole", Broken, 800_f64.sqrt()),
        ("COINCIDENT", "", "on-land in-hole land-plane", Broken, 800_f64.sqrt()),
        ("PARALLEL", "", "land-front land front", Broken, 90.0),
        ("COPLANAR", "", "land in-hole beyond land-back land-plane", Holds, 0.0),
        ("COPLANAR", "", "land-plane step-plane", Broken, 10.0),
        ("COPLANAR", "", "land-front step-front", Holds, 0.0),
        ("COPLANAR", "", "mast pin", Holds, 0.0),
        ("COLLINEAR", "", "v1 l1 v2", Holds, 0.0),
        ("COLLINEAR", "", "land-front step-front", Broken, 10.0),
        ("EQUATION", "equation='long / 3 * 3 = 50'", "", Holds, 50.0),
        ("EQUATION", "equation='sqrt(long^2 + 120^2) = 130'", "", Holds, 130.0),
        ("EQUATION", "equation='long = 50.001'", "", Broken, 50.0),
        ("EQUATION", "equation='long = 50.001' tolerance='0.01'", "", Holds, 50.0),
        ("EQUATION", "equation='10 &lt; [cavity-depth] &lt; 12'", "", Broken, 10.0),
        ("EQUATION", "equation='long - [step-front]' lowerBound='30'", "", Holds, 30.0),
    ] {
        let it = judged(kind, attributes, ids);
        assert_eq!(it.verdict, verdict, "{kind} {attributes} {ids}: {}", it.detail);
        assert!((it.measured.unwrap() - measured).abs() < 1e-9, "{kind} {ids}: {}", it.detail);
    }
    assert_eq!(judged("COPLANAR", "", "mast l1").verdict, Broken);
}

#[test]
fn up_does_not_depend_on_what_else_has_come() {
    let edge = "<POINT id='a' x='0' y='0' z='0'/><POINT id='b' x='0' y='10' z='0'/>\
        <EDGE id='e'><refPOINT xlink:href='#a'/><refPOINT xlink:href='#b'/></EDGE>";
    for (up, verdicts) in
        [("", [NotChecked; 2]), ("up='z'", [Holds, Broken]), ("up='y'", [Broken, Holds])]
    {
        for other in ["", "<POINT id='hidden' x='0' y='0' z='5'/>"] {
            let both = format!(
                "{edge}{other}<conHORIZONTAL {up} xlink:href='#e'/><conVERTICAL {up} xlink:href='#e'/>"
            );
            let report = checked(&part("", &both));
            assert_eq!([0, 1].map(|at| report.constraints[at].verdict), verdicts, "{report}");
        }
    }
    assert_eq!(judged_in(TRIANGLE, "HORIZONTAL", "", "edge0").verdict, Holds);
    assert_eq!(judged_in(TRIANGLE, "VERTICAL", "", "edge1").verdict, Broken);
}

#[test]
fn a_face_that_tilts_within_the_slack_is_still_parallel() {
    let measured = |z: &str, ids| {
        let tilted = edited(LOWER, "y=\"50\" z=\"30\"", &format!("y='50' z='{z}'"));
        let it = judged_in(&tilted, "DISTANCE", "value='10' tolerance='0.01'", ids);
        (it.verdict, it.detail)
    };
    let (verdict, detail) = measured("30.005", "land step");
    assert!(verdict == Holds && detail.contains("square to the plane"), "{detail}");
    assert_eq!(measured("30.005", "step land").1, detail);
    let (verdict, detail) = measured("31", "land step");
    assert!(verdict == Broken && detail.ends_with("as they are not parallel"), "{detail}");
}

#[test]
fn what_a_constraint_says_is_read_or_it_is_not_checked() {
    let judged = |attributes: &str, content: &str| {
        let constraint = format!(
            "<pml:conLENGTH lowerBound='10' {attributes}><pml:LOC1 xlink:href='#edge0'/>{content}\
             </pml:conLENGTH></pml:CONSTRAINT>"
        );
        checked(&edited(TRIANGLE, "</pml:CONSTRAINT>", &constraint)).constraints.pop().unwrap()
    };
    for (attributes, content, reason) in [
        ("max='15'", "", "the attribute max"),
        ("upperLimit='15'", "", "the attribute upperLimit"),
        ("uom='in'", "", "the attribute uom"),
        ("to='15'", "", "the attribute to"),
        ("xmlns:a='urn:a' a:max='15'", "", "the attribute max"),
        ("unit='mm' units='in'", "", "a second units"),
        ("value='15'", "", "both a value and a bound"),
        ("", "<pml:upperBound>15</pml:upperBound>", "the element upperBound"),
        ("upperBound='25' value='26'", "", "both a value and a bound"),
        ("upperBound='12' value='11' tolerance='9'", "", "both a value and a bound"),
        ("type='maximum'", "", "type=\"maximum\""),
        ("pml:type='horizontal'", "", "type=\"horizontal\""),
        ("direction='x'", "", "direction=\"x\""),
        ("slack='±0.5 mm'", "", "the attribute slack"),
        ("given='inches'", "", "the attribute given"),
        ("maxLength='wall'", "", "the attribute maxLength"),
        ("status='inactive'", "", "the attribute status"),
        ("suppressed='true'", "", "the attribute suppressed"),
        ("", "<pml:LOC2 xlink:href='#edge1' type='midpoint'/>", "type=\"midpoint\" on LOC2"),
        ("", "<pml:LOC2 xlink:href='#point2'><pml:GAP/></pml:LOC2>", "the element GAP in LOC2"),
        ("", "at most 15", "text outside a NOTE"),
        ("", "<pml:LOC2 xlink:href='#point2' offset='5'/>", "the attribute offset on LOC2"),
        ("", "<pml:LOC2 xlink:herf='#point2'/>", "has no xlink:href"),
    ] {
        let it = judged(attributes, content);
        assert!(it.verdict == NotChecked && it.detail.contains(reason), "{reason}: {it:?}");
    }
    let remarks = judged("name='a' description='b' xlink:title='c'", "<pml:NOTE>d</pml:NOTE>");
    assert_eq!(remarks.verdict, Holds);
}

#[test]
fn what_only_describes_a_constraint_leaves_it_checked() {
    let on_each = [
        "type='dimension'",
        "pml:type='geometric'",
        "type='distance' direction='both'",
        "xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance' xsi:type='pml:conDistanceType'",
        "xmlns:a='urn:acme' a:owner='me' a:team='tooling'",
        "author='me' desc='2 holes' version='2' checkedBy='QA'",
    ];
    let on_each = on_each.map(|it| ("<pml:conDISTANCE ", format!("<pml:conDISTANCE {it} ")));
    let others = [
        ("<pml:LOC1 ", "<pml:LOC1 type='VERTEX' "),
        ("<pml:ARC1 ", "<pml:ARC1 show='embed' actuate='onLoad' "),
        (
            "#edge0\"/>\n      <pml:ARC1",
            "#edge0\"><pml:T xlink:type='title'>a</pml:T></pml:LOC2><pml:ARC1",
        ),
        ("pml:lowerBound=\"19\"", "value='20.5' lowerBound='19'"),
        (
            "<pml:CONSTRAINT>",
            "<pml:CONSTRAINT><pml:DESCRIPTION>a</pml:DESCRIPTION><pml:NOTE>b</pml:NOTE>",
        ),
    ];
    for (from, to) in on_each.into_iter().chain(others.map(|(from, to)| (from, to.to_owned()))) {
        let report = checked(&edited(TRIANGLE, from, &to));
        assert_eq!(
            (&*report.summary(), report.findings.len()),
            ("2 constraints: 2 hold", 0),
            "{to}: {report}"
        );
    }
    let nominal =
        judged_in(TRIANGLE, "LENGTH", "value='30' lowerBound='29' upperBound='31'", "edge0");
    assert_eq!(nominal.verdict, Broken);
    let in_words = part("", "<CONSTRAINT type='material'><NOTE>Steel</NOTE></CONSTRAINT>");
    assert_eq!(checked(&in_words).summary(), "1 constraint: 1 not checked");
}

#[test]
fn an_edge_may_be_called_pi() {
    let verdict = |xml: &str, equation: &str| judged_in(xml, "EQUATION", equation, "").verdict;
    assert_eq!(verdict(&edited(TRIANGLE, "edge0", "pi"), "equation='pi = 20'"), Holds);
    assert_eq!(verdict(TRIANGLE, "equation='3.14 &lt; pi &lt; 3.15'"), Holds);
}

#[test]
fn what_cannot_be_measured_is_never_passed() {
    for (kind, attributes, ids, reason) in [
        ("TANGENT", "", "land ramp", "of this kind are not evaluated"),
        ("RADIUS", "value='2'", "circle", "of this kind are not evaluated"),
        ("PARALEL", "", "land step", "did you mean conPARALLEL?"),
        (
            "DISTANCE",
            "",
            "land step",
            "measured 10 mm square to the plane (14.142136 mm between their nearest points), but it states no bounds",
        ),
        ("DISTANCE", "lowerBound='0'", "arc", "EDGE arc lies on CIRCLE circle"),
        ("DISTANCE", "lowerBound='0'", "up over", "a vector has no place"),
        ("DISTANCE", "lowerBound='0'", "solid over", "BODY solid is no point"),
        ("DISTANCE", "lowerBound='0'", "over nothing", "#nothing leads nowhere"),
        ("DISTANCE", "lowerBound='0'", "over land step", "it needs one edge or two entities"),
        ("PARALLEL", "", "land", "it needs two entities or more"),
        ("PARALLEL", "", "land over", "has no direction"),
        ("COPLANAR", "", "", "it needs two"),
        ("HORIZONTAL", "", "", "it links to nothing"),
        ("EQUATION", "equation='wide = wide'", "", "wide is neither"),
        ("EQUATION", "equation='long / 0 = 1'", "", "divides by zero"),
        ("EQUATION", "equation='long'", "", "no = and no bounds"),
        ("EQUATION", "equation='long = 50' lowerBound='99'", "", "both a comparison and bounds"),
        ("EQUATION", "equation='long = 50' value='7'", "", "write it once"),
        ("EQUATION", "equation='long = 50 mm'", "", "`50 mm` has a unit"),
        ("EQUATION", "equation='long = 2 in'", "", "`2 in` has a unit"),
        ("EQUATION", "equation='long = 50 and long = 2'", "", "it has `and`. Write each"),
        ("EQUATION", "id='me' equation='me = 1'", "", "is no edge, distance or angle"),
    ] {
        let it = judged(kind, attributes, ids);
        assert!(it.verdict == NotChecked && it.detail.contains(reason), "{kind} {ids}: {it:?}");
    }
}
