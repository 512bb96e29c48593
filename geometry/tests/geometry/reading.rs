use pdml_geometry::{About, Document, Outcome, Verdict, is_pml};

use crate::{LOWER, TRIANGLE, checked, edited, part, read};

fn utf16(xml: &str) -> Vec<u8> {
    format!("\u{feff}{xml}").encode_utf16().flat_map(u16::to_le_bytes).collect()
}

#[test]
fn an_empty_id_gives_way_to_the_one_that_is_made() {
    for empty in ["id=''", "ID=' '"] {
        let xml = part("", &format!("<VERTEX id='v'><POINT {empty} x='0' y='0' z='0'/></VERTEX>"));
        assert!(read(&read(&xml).to_xml()).has("v.1"), "{empty}");
    }
}

#[test]
fn the_triangle_reads_however_it_is_spelt() {
    let doctype = "<!DOCTYPE pml:PART SYSTEM 'pml.dtd' [<!ENTITY side '20'> <!ELEMENT x (#PCDATA)>]><pml:PART";
    let plain = TRIANGLE.replace("<pml:", "<").replace("</pml:", "</").replace(" pml:", " ");
    let spellings = [
        TRIANGLE.replace("pml:", "p:").replace("xmlns:pml", "xmlns:p"),
        TRIANGLE.replace("xlink:", "x:").replace("xmlns:xlink", "xmlns:x"),
        edited(&plain, "xmlns:pml", "xmlns"),
        edited(&plain, "xmlns:pml=\"http://www.pitt.edu\"", ""),
        edited(TRIANGLE, "xmlns:pml=\"http://www.pitt.edu\"", ""),
        edited(TRIANGLE, " x=", " pml:x=").replace(" id=", " pml:id="),
        edited(TRIANGLE, " xlink:type=\"simple\"", ""),
        edited(TRIANGLE, "pitt.edu", "pitt.edu/"),
        edited(TRIANGLE, "<pml:PART", doctype).replace("x=\"20\"", "x=\"&side;\""),
        edited(TRIANGLE, "#vertex1", "#xpointer(id('vertex1'))"),
        edited(TRIANGLE, "x=\"20\"", "x=\" 2.0E+1 \"").replace('\n', "\r\n"),
        edited(TRIANGLE, "<pml:CONSTRAINT>", "<pml:CONSTRAINT id='all'>"),
    ];
    let mut files: Vec<Vec<u8>> = spellings.iter().map(|it| it.clone().into_bytes()).collect();
    files.push(utf16(&edited(TRIANGLE, "UTF-8", "UTF-16")));
    let latin = edited(TRIANGLE, "UTF-8", "ISO-8859-1").replace("A triangle", "\u{e9}");
    files.push(latin.chars().map(|it| u8::try_from(it).unwrap()).collect());
    for file in files {
        assert!(is_pml(&file[..999]), "{}", String::from_utf8_lossy(&file));
        let report = checked(&Document::read(&file).unwrap().to_xml());
        let measured: Vec<_> =
            report.constraints.iter().map(|it| (it.verdict, it.measured)).collect();
        assert_eq!(measured, [(Verdict::Holds, Some(20.0)), (Verdict::Holds, Some(10.0))]);
        assert_eq!(report.findings, []);
    }
    assert!(!is_pml(b"<PART><number>1</number></PART>") && !is_pml(b"part,cage\n"));
}

#[test]
fn what_is_not_understood_is_written_back() {
    let xml = part(
        "xmlns:acme='urn:acme' acme:rev='B &amp; C'",
        "<GEOMETRY><POINT id='p' x='1' y='2' z='3' acme:by='&lt;me'><acme:note>a <b xmlns='urn:b'>b</b> c</acme:note></POINT>\
         <NURBS id='n' degree='3'>1 2 3</NURBS></GEOMETRY><acme:stamp xlink:href='http://example.org/x'/>",
    );
    let written = read(&xml).to_xml();
    for kept in [
        "acme:rev=\"B &amp; C\"",
        "acme:by=\"&lt;me\"",
        "a <ns:b xmlns:ns=\"urn:b\">b</ns:b> c",
        ">1 2 3</pml:NURBS>",
        "<acme:stamp",
    ] {
        assert!(written.contains(kept), "{kept} in {written}");
    }
    assert_eq!(read(&written).to_xml(), written);
    assert_eq!(checked(&xml).outcome(), Outcome::Sound);
}

#[test]
fn an_entity_written_inside_another_counts() {
    let report = checked(&part(
        "",
        "<EDGE id='e'><VERTEX><POINT x='0' y='0' z='0'/></VERTEX><VERTEX id='v'><POINT x='3' y='4' z='0'/></VERTEX>\
         <conLENGTH upperBound='4'/></EDGE>",
    ));
    assert_eq!(report.findings, []);
    assert_eq!(
        (report.constraints[0].verdict, report.constraints[0].measured),
        (Verdict::Broken, Some(5.0))
    );
}

#[test]
fn what_cannot_be_read_is_refused_with_its_line() {
    let bomb = format!(
        "<!DOCTYPE a [<!ENTITY a '{}'>]>{}",
        "x".repeat(100_000),
        part("", &"&a;".repeat(99))
    );
    for (xml, expected) in [
        (part("", "<GEOMETRY>\n<POINT>"), "line 3: this is not well-formed"),
        (
            TRIANGLE[..TRIANGLE.find("</pml:GEOMETRY").unwrap()].to_owned(),
            "line 4: the file is cut short",
        ),
        ("<html/>".to_owned(), "this is not PML"),
        (String::new(), "the file is empty"),
        (part("", &"<a>".repeat(100_000)), "nest more than"),
        (part("pdml:publised='a'", ""), "did you mean published?"),
        (part("", "<FACE id='f' pdml:published='false'/>"), "those without it stay private"),
        (part("", "<FACE id='f' pdml:distribution='D'/>"), "belongs on the root"),
        (
            part("pdml:published='f'", "").replace("urn:pdml:geometry", "urn:pdml"),
            "write xmlns:pdml=\"urn:pdml:geometry\"",
        ),
        (part("xmlns:g='urn:other' g:distribution='D'", ""), "write pdml:distribution"),
        (part("publish='f'", ""), "write pdml:published"),
        (part("export-control='yes'", ""), "write pdml:exportControlled"),
        (part("pdml:distribution='A' distribution='D'", ""), "distribution has two values"),
        (part("", "<FACE id='f' published='true'/>"), "write pdml:published=\"true\""),
        (part("", "<FACE id='f' pml:published='true'/>"), "write pdml:published=\"true\""),
        (part("", "<FACE id='f' distribution='D'/>"), "write pdml:distribution on the root"),
        (part("", "<DISTRIBUTION>D</DISTRIBUTION>"), "as attributes of the root"),
        (part("", "<POINT id='p' unit='in'/>"), "write pdml:units on the root"),
        (part("", "<GEOMETRY units='in'><POINT id='p'/></GEOMETRY>"), "write pdml:units on"),
        (part("uom='in'", ""), "write pdml:units"),
        (bomb, "is not expanded"),
        (
            format!("<!DOCTYPE a [<!ENTITY a SYSTEM 'other.txt'>]>{}", part("", "&a;")),
            "is not expanded",
        ),
    ] {
        let fault = Document::read(xml.as_bytes()).unwrap_err().to_string();
        assert!(fault.contains(expected), "{fault}");
    }
}

#[test]
fn a_restriction_or_a_unit_in_other_words_refuses_the_file() {
    let on_root = [
        "classification='SECRET'",
        "dataRights='limited'",
        "security='level 3'",
        "securityLevel='C'",
        "export='ITAR'",
        "noforn='true'",
        "access='private'",
        "access='none'",
        "visibility='private'",
        "public='false'",
    ];
    let within = [
        "<CLASSIFICATION>SECRET</CLASSIFICATION>",
        "<EXPORT regime='9A610'/>",
        "<NOFORN/>",
        "<PRIVATE><POINT id='p'/></PRIVATE>",
        "<HEADER><a:security xmlns:a='urn:a'>Company confidential</a:security></HEADER>",
        "<PROPERTY name='classification' value='SECRET'/>",
        "<CUT id='c' marking='Distribution Statement D: DoD only'/>",
        "<FACE id='f' visibility='private'/>",
        "<FACE id='f' itar='yes'/>",
        "<TOPOLOGY published='f'><FACE id='f'/></TOPOLOGY>",
        "<TOPOLOGY access='partners'><FACE id='f'/></TOPOLOGY>",
        "<UNITS>inch</UNITS>",
        "<UNIT length='in'/>",
        "<HEADER><UNITS>inch</UNITS></HEADER>",
        "<POINT id='p'><UNIT>in</UNIT></POINT>",
    ];
    for xml in on_root.map(|it| part(it, "")).into_iter().chain(within.map(|it| part("", it))) {
        let fault = Document::read(xml.as_bytes()).expect_err(&xml).to_string();
        assert!(fault.contains("would be passed over"), "{fault}");
    }
}

#[test]
fn a_word_that_restricts_nothing_is_let_be() {
    let root = "classification='Unclassified' access='public' noforn='false' security='none' \
        dataRights='unlimited' exportedBy='CAD'";
    let content = "<CLASSIFICATION>UNCLASSIFIED</CLASSIFICATION>\
        <conTOLERANCE distribution='normal'/><CUT id='c' distribution='uniform' marking='laser'/>\
        <MARKING id='m' side='B'><refWIRE xlink:href='#w'/></MARKING>\
        <CUT id='d'><MARKING>laser</MARKING><UNIT>mm</UNIT></CUT><FACE id='f' visibility='hidden'/>\
        <FACE id='g' name='restricted' type='flat' published='2003-05-01'/>\
        <MASS><UNIT>kg</UNIT></MASS><VECTOR id='v' unit='false'/>";
    read(&read(&part(root, content)).to_xml());
}

#[test]
fn an_extract_is_the_entity_and_what_it_refers_to() {
    let extract = read(&read(TRIANGLE).extract(&["edge0"]).to_xml());
    let ids: Vec<_> = extract.entities().iter().map(|it| it.id().unwrap()).collect();
    assert_eq!(ids, ["point0", "point1", "vector0", "line0", "vertex0", "vertex1", "edge0"]);
    assert_eq!(read(TRIANGLE).extract(&["triangle"]).entities().len(), 20);

    let public = read(LOWER).public().to_xml();
    assert!(
        public.contains("\"ramp\"") && !public.contains("cavity") && !public.contains("published")
    );
    assert_eq!(read(&public).about().distribution.as_deref(), Some("A"));
    assert!(read(&part("pdml:published=''", "<POINT id='p'/>")).public().entities().is_empty());
    let marked = "<conMATERIAL id='m' pdml:published='true' xlink:href='#all'/><POINT id='p'/>";
    assert_eq!(read(&part("id='all'", marked)).public().entities().len(), 1);

    let about = About { distribution: Some("D".to_owned()), ..About::default() };
    assert_eq!(read(&read(LOWER).with_about(about.clone()).to_xml()).about(), about);
}

#[test]
fn a_digest_changes_only_with_its_closure() {
    let digest = |xml: &str| read(xml).extract(&["edge0"]).digest();
    let first = "    <pml:POINT id=\"point0\" x=\"0\" y=\"0\" z=\"0\"/>\n";
    let reordered = edited(TRIANGLE, first, "")
        .replace("  </pml:GEOMETRY>", &format!("{first}</pml:GEOMETRY>"));
    let pinned = edited(TRIANGLE, "\"#line0\"", "\"#line0\" pdml:pinned='ab'");
    assert_eq!(read(&pinned).entity("edge0").unwrap().pins()[0].1, "ab");
    for same in
        [edited(TRIANGLE, "x=\"12\"", "x=\"13\""), reordered, pinned, read(TRIANGLE).to_xml()]
    {
        assert_eq!(digest(&same), digest(TRIANGLE));
    }
    for other in [
        edited(TRIANGLE, "x=\"20\"", "x=\"21\""),
        edited(TRIANGLE, "id=\"triangle\"", "id='triangle' pdml:units='in'"),
    ] {
        assert_ne!(digest(&other), digest(TRIANGLE));
    }
}

#[test]
fn the_root_may_leave_our_prefix_out() {
    let content = "<POINT id='p'/><POINT id='q'/><PROTRUSION id='x' depth='5' unit='mm'/>";
    let public = read(&part("published='p' distribution='D' publisher='Acme'", content)).public();
    assert_eq!((public.entities().len(), public.about().distribution), (1, Some("D".to_owned())));
}

#[test]
fn an_equation_brings_its_dimensions_and_no_other_entity() {
    let equations = "<pml:conEQUATION id='q'>[land-front] > [cavity-depth]</pml:conEQUATION>\
        <pml:conEQUATION id='r'>solid = 1</pml:conEQUATION></pml:CONSTRAINT>";
    let lower = read(&edited(LOWER, "</pml:CONSTRAINT>", equations));
    let report = checked(&lower.extract(&["q"]).to_xml());
    assert_eq!((report.count(Verdict::Holds), report.constraints.len()), (2, 2), "{report}");
    assert_eq!(lower.extract(&["r"]).entities().len(), 1);
}

#[test]
fn a_link_to_its_own_file_is_one_within_it() {
    for (uri, entities) in
        [("a.pml", 2), ("../m/a.pml", 2), ("/m/a.pml", 2), ("/a.pml", 1), ("../../m/a.pml", 1)]
    {
        let xml = part("", &format!("<POINT id='p'/><POINT id='q' xlink:href='{uri}#p'/>"));
        assert_eq!(read(&xml).at_path("m/a.pml").extract(&["q"]).entities().len(), entities);
    }
}
