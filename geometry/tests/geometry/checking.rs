use pdml_geometry::{Outcome, Verdict};

use crate::{BODY, LOWER, TRIANGLE, checked, edited, findings, part};

#[test]
fn the_triangle_is_sound() {
    assert_eq!(
        checked(TRIANGLE).to_string(),
        "holds        conDISTANCE 1: distance between vertex0 and vertex1, 19 to 21; measured 20\n\
         holds        conDISTANCE 2: distance between vertex2 and edge0, 9 to 11; measured 10\n\
         2 constraints: 2 hold.\n"
    );
    assert_eq!(checked(BODY).findings, []);
    assert_eq!(checked(LOWER).findings, []);
}

#[test]
fn the_papers_third_vector_is_named_but_fails_nothing() {
    let report = checked(&edited(TRIANGLE, "x=\"-12\" y=\"-10\"", "x=\"-12\" y=\"0\""));
    assert_eq!(
        findings(&report),
        [
            "Warning a.pml, line 44: EDGE edge2: its VERTEX vertex0 lies 10 off its LINE line2; VECTOR vector2 \
          would have to lie along (-12, -10, 0). The edge is taken to run between its vertices"
        ]
    );
    assert_eq!((report.outcome(), report.count(Verdict::Holds)), (Outcome::Sound, 2));
}

#[test]
fn each_error_is_named_once() {
    let side = "      <pml:refEDGE xlink:href=\"#e5\"/>\n";
    for (xml, expected) in [
        (
            edited(TRIANGLE, "#vector1", "#vectr1"),
            "line 17: LINE line1: refVECTOR #vectr1 is dangling: no entity has that id; did you mean vector1?",
        ),
        (
            edited(TRIANGLE, "#vector1", "#point1"),
            "refVECTOR #point1 is mistyped: it leads to POINT point1, which is no VECTOR",
        ),
        (edited(TRIANGLE, "#vector1", "vector1"), "names a document; did you mean #vector1?"),
        (edited(TRIANGLE, "#line1", "#triangle"), "it leads to a whole part"),
        (edited(TRIANGLE, "xlink:href=\"#shell0\"", ""), "refSHELL has no xlink:href"),
        (
            edited(TRIANGLE, "id=\"body0\"", "id=\"point1\""),
            "has the same id as the POINT on line 6",
        ),
        (edited(TRIANGLE, "x=\"12\"", "x=\"12,5\""), "POINT point2: x=\"12,5\" is no number"),
        (edited(TRIANGLE, "x=\"12\"", "x=\"NaN\""), "is no number"),
        (edited(TRIANGLE, "x=\"12\"", ""), "lacks its x"),
        (edited(TRIANGLE, "Param=\"20\"", "Param=\"twenty\""), "endParam=\"twenty\" is no number"),
        (edited(TRIANGLE, "x=\"-8\" y=\"10\"", "x=\"0\" y=\"0\""), "LINE line1: has no direction"),
        (edited(TRIANGLE, "\"19\"", "\"22\""), "its lowerBound lies above its upperBound"),
        (edited(TRIANGLE, "\"19\"", "\"\""), "lowerBound=\"\" is no number"),
        (edited(TRIANGLE, "lowerBound=\"19", "lowerBond=\"19"), "did you mean lowerBound?"),
        (edited(BODY, "\"mm\"", "\"cubit\""), "the unit \"cubit\" is unknown"),
        (
            edited(BODY, "published=\"top\"", "published=\"tpo\""),
            "names tpo, which no entity is; did you mean top?",
        ),
        (BODY.replacen(side, "", 1), "LOOP bottom-loop: is open: no edge joins"),
    ] {
        let report = checked(&xml);
        let found = findings(&report);
        assert!(found.len() == 1 && found[0].contains(expected), "{expected}: {found:#?}");
        assert_eq!(report.outcome(), Outcome::Invalid);
    }
}

#[test]
fn a_warped_face_is_an_error_and_is_not_measured() {
    let report = checked(&edited(BODY, "x=\"40\" y=\"24\" z=\"12\"", "x=\"40\" y=\"24\" z=\"13\""));
    assert!(findings(&report)[0].contains("FACE top: is not planar"), "{report}");
    assert_eq!((report.errors(), report.constraints[0].verdict), (1, Verdict::NotChecked));
}

#[test]
fn doubts_are_warnings() {
    for (xml, expected) in [
        (
            edited(TRIANGLE, "Param=\"20\"", "Param=\"25\""),
            "run from 0 to 25, but its vertices lie 0 and 20 along",
        ),
        (
            edited(TRIANGLE, "<pml:refEDGE xlink:type=\"simple\" xlink:href=\"#edge1\"/>", ""),
            "its WIRE wire0 is open",
        ),
        (edited(TRIANGLE, "from=\"end\"", "from=\"edn\""), "ARC2 names the label edn"),
        (
            edited(BODY, "<pml:refFACE xlink:href=\"#left\"/>", ""),
            "is not closed: it has a face on one side only of 4 edges",
        ),
        (part("", "<PLANE id='p' a='0' b='0' c='1' d='2'/>"), "PLANE p: is not used"),
        (part("", "<refPART xlink:href='a.pml' x='5'/>"), "its placement is not applied"),
        (part("", "<FAEC id='f'/><WEDGE id='w'/>"), "did you mean FACE?"),
        (part("", "<VERTEXX id='v'/>"), "did you mean VERTEX?"),
    ] {
        let report = checked(&xml);
        let found = findings(&report);
        assert!(found.len() == 1 && found[0].contains(expected), "{expected}: {found:#?}");
        assert_eq!(report.outcome(), Outcome::Sound);
    }
}

#[test]
fn a_face_may_repeat_its_edges_and_a_curve_may_wrap_a_line() {
    let boundary = "<pml:refLOOP xlink:href=\"#top-loop\"/>";
    let edges = [1, 2, 3, 4].map(|it| format!("<pml:refEDGE xlink:href='#e{it}'/>")).concat();
    let wrapper = "<pml:CURVE id='c'><pml:refLINE xlink:href='#l1'/></pml:CURVE></pml:GEOMETRY>";
    let xml = edited(BODY, boundary, &format!("{boundary}{edges}"));
    let report = checked(&edited(&xml, "\"#l1\"", "'#c'").replace("</pml:GEOMETRY>", wrapper));
    assert_eq!((report.count(Verdict::Holds), report.findings), (1, vec![]));
}
