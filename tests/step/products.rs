use super::{Folder, Listing, class, file, listing, named, part, uses};

#[test]
fn a_deep_tree_is_whole_with_every_use_counted_and_nameless_parts_named() {
    let parts = [
        part(1, "A"),
        part(2, "B"),
        part(3, "C"),
        named(4, " ", "D", ""),
        part(5, "E"),
        part(6, ""),
    ];
    let usages = uses(&[(1, 2), (2, 3), (1, 2), (3, 4), (4, 5), (5, 6), (1, 5)]);
    assert_eq!(
        listing(&[parts.concat(), usages]).lines(),
        ["A|B|2", "A|E|1", "B|C|1", "C|D|1", "D|E|1", "E|a.stp #61|1"]
    );
}

#[test]
fn products_that_share_an_id_are_kept_apart() {
    let mut data: Vec<_> = (1..=171).map(|n| part(n, "BALL")).collect();
    data.extend([part(172, "BALL (2)"), uses(&[(1, 2), (1, 172)])]);
    let listing = listing(&data);
    let mut numbers = listing.rows("product", "product_identifier");
    numbers.dedup();
    assert_eq!(numbers.len(), 172);
    assert_eq!(listing.lines(), ["BALL|BALL (2)|1", "BALL|BALL (3)|1"]);
}

#[test]
fn quantities_are_summed_exactly_by_unit_and_higher_usages_add_nothing() {
    let data = "#100=CONTEXT_DEPENDENT_UNIT($,'each'); #110=(LENGTH_UNIT()NAMED_UNIT(*)SI_UNIT($,.METRE.));
        #120=MEASURE_WITH_UNIT(COUNT_MEASURE(1.2E1),#100);
        #130=LENGTH_MEASURE_WITH_UNIT(LENGTH_MEASURE(0.1),#110);
        #140=(LENGTH_MEASURE_WITH_UNIT()MEASURE_WITH_UNIT(LENGTH_MEASURE(2.0000000000000001E-01),#110));
        #150=MEASURE_WITH_UNIT(DESCRIPTIVE_MEASURE('AR'),#100);
        #200=(ASSEMBLY_COMPONENT_USAGE('R1')NEXT_ASSEMBLY_USAGE_OCCURRENCE()
          PRODUCT_DEFINITION_RELATIONSHIP('','','',#13,#23)PRODUCT_DEFINITION_USAGE()
          QUANTIFIED_ASSEMBLY_COMPONENT_USAGE(#120));
        #210=NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#13,#23,'R2');
        #220=QUANTIFIED_ASSEMBLY_COMPONENT_USAGE('','','',#13,#33,'wire_1',#130);
        #230=QUANTIFIED_ASSEMBLY_COMPONENT_USAGE('','','',#13,#33,$,#140);
        #240=QUANTIFIED_ASSEMBLY_COMPONENT_USAGE('','','',#13,#43,$,#150);
        #250=SPECIFIED_HIGHER_USAGE_OCCURRENCE('','','',#13,#23,$,#200,#210);
        #260=MAKE_FROM_USAGE_OPTION('','','cut',#33,#53,1,'',#120);";
    let parts = [part(1, "A"), part(2, "R"), part(3, "WIRE"), part(4, "GLUE"), part(5, "REEL")];
    let listing = listing(&[parts.concat(), data.into()]);
    assert_eq!(
        listing.rows("product_relationship", "related_product quantity unit reference_designator"),
        ["GLUE|AR||", "R|13||R1+R2", "WIRE|0.3|metre|"]
    );
    let fields =
        "other_relating_product_identifier other_product_relationship_name related_product";
    assert_eq!(listing.rows("part_relationship", fields), ["WIRE|make from|REEL"]);
}

#[test]
fn versions_have_their_own_lists_and_views_are_not_added_up() {
    let more = "#42=PRODUCT_DEFINITION_FORMATION('B','',#11);#43=PRODUCT_DEFINITION('','',#42,$);
        #53=PRODUCT_DEFINITION('manufacturing','',#12,$);";
    let usages = uses(&[(1, 2), (4, 2), (4, 2), (5, 2), (1, 7)]);
    let text = file(&[named(1, "TOP", "", "A"), part(2, "PIN"), more.into(), usages]);
    let folder = Folder::with(&[("a.stp", &text)]);
    let lines =
        Listing::of(folder.path()).rows("product_relationship", "relating_design_version quantity");
    assert_eq!(lines, ["A|1", "B|2"]);
    (folder.pdml(&["site", "check", "."]).exits(1))
        .prints("row 13: left out: #53 is a further view of \"TOP\"")
        .prints("row 18: left out: #9040 does not link the definitions of two parts");
}

#[test]
fn documents_and_approvals_reach_their_parts() {
    let data = "#100=DOCUMENT_TYPE('material_specification');#110=DOCUMENT('QQ-A-250','Plate','',#100);
        #120=CC_DESIGN_SPECIFICATION_REFERENCE(#110,'',(#13));
        #130=APPROVAL_STATUS('not_yet_approved');#140=APPROVAL(#130,'');#150=CC_DESIGN_APPROVAL(#140,(#12,#13));
        #200=PRODUCT('DWG-9','Bracket drawing','',());#210=PRODUCT_DEFINITION_FORMATION('C','',#200);
        #220=DOCUMENT_FILE('dwg-9.pdf','','',$,'',$);
        #230=PRODUCT_DEFINITION_WITH_ASSOCIATED_DOCUMENTS('','',#210,$,(#220));
        #240=DOCUMENT('','','',$);#250=DOCUMENT_PRODUCT_EQUIVALENCE('equivalence',$,#240,#210);
        #260=APPLIED_DOCUMENT_REFERENCE(#240,'',(#12));";
    let listing =
        Listing::with(&[("a.stp", &file(&[part(1, "A"), data.into()])), ("DWG-9.PDF", "%PDF")]);
    assert_eq!(listing.rows("product", "product_identifier status"), ["A|not yet approved"]);
    assert_eq!(listing.rows("document", "approval_status"), ["not yet approved"]);
    let fields = "product_identifier design_document_number document_type document_revision";
    assert_eq!(
        listing.rows("related_design_document", fields),
        ["A|DWG-9|document|C", "A|QQ-A-250|material specification|"]
    );
    assert_eq!(
        listing.rows("file", "document_number location"),
        ["DWG-9|site:DWG-9.PDF", "a.stp|site:a.stp"]
    );
}

#[test]
fn a_security_class_marks_whatever_discloses_it_at_a_public_site() {
    let secret = "security class secret";
    // The level and its items; then the markings of the parent, the child, and the line and file.
    let cases = [
        ("unclassified", "#22", ["A", "A", "A"]),
        ("secret", "#22", ["A", secret, secret]),
        ("secret", "#11", [secret, "A", secret]),
        ("secret", "#9000", ["A", "A", secret]),
        ("secret", "#777", [secret; 3]),
        ("secret", "", [secret; 3]),
        ("A", "#23", ["A", "security class A", "security class A"]),
        ("Distribution Statement D", "#22", ["A", "D", "D"]),
    ];
    for (level, items, [parent, child, both]) in cases {
        let text = file(&[part(1, "P"), part(2, "Q"), uses(&[(1, 2)]), class(level, items)]);
        let listing = Listing::with(&[("a.stp", &text), ("site.toml", "distribution = 'A'")]);
        let products = listing.rows("product", "product_identifier distribution");
        assert_eq!(products, [format!("P|{parent}"), format!("Q|{child}")], "{level} {items}");
        for record in ["product_relationship", "document", "document_part", "file"] {
            let mut markings = listing.rows(record, "distribution");
            markings.dedup();
            assert_eq!(markings, [both], "{record} {level} {items}");
        }
    }
}

#[test]
fn a_line_bears_the_sites_statement_for_one_part_beside_the_other_parts_own() {
    let own = class("Distribution Statement B", "#22");
    let text = file(&[part(1, "P"), part(2, "Q"), uses(&[(1, 2)]), own]);
    let listing = Listing::with(&[("a.stp", &text), ("site.toml", "distribution = 'D'")]);
    assert_eq!(listing.rows("product_relationship", "distribution"), ["B; D"]);
    let settings = "[[table]]\nfile = '*.stp'\nconstants.export_control = 'yes'";
    let listing = Listing::with(&[("a.stp", &text), ("site.toml", settings)]);
    let expected = ["B; export controlled", "export controlled"];
    assert_eq!(listing.rows("product", "distribution"), expected);
}

#[test]
fn a_files_own_marking_in_the_settings_beats_the_sites() {
    let settings = "distribution = 'A'\n[[table]]\nfile = '*.stp'\nconstants.distribution = 'D'";
    let listing = Listing::with(&[("a.stp", &file(&[part(1, "P")])), ("site.toml", settings)]);
    assert_eq!(listing.rows("product", "distribution"), ["D"]);
    assert_eq!(listing.rows("file", "distribution"), ["D"]);
}

#[test]
fn a_house_has_one_definition_a_level_and_its_higher_usages_add_no_walls() {
    let mut data = vec![part(1, "HOUSE"), part(2, "FLOOR"), part(3, "ROOM"), part(4, "WALL")];
    let pairs = [[(1, 2)].repeat(2), [(2, 3)].repeat(3), [(3, 4)].repeat(4)].concat();
    data.push(uses(&pairs));
    let mut higher = |id: usize, part: usize, upper: usize, next: usize| {
        data.push(format!(
            "#{id}=SPECIFIED_HIGHER_USAGE_OCCURRENCE('','','',#13,#{part}3,$,#{upper},#{next});"
        ));
    };
    let next = |place: usize| 9000 + place * 10;
    for (floor, room) in (0..2).flat_map(|floor| (0..3).map(move |room| (floor, room))) {
        let own = 70_000 + floor * 100 + room * 10;
        higher(own, 3, next(floor), next(2 + room));
        // A wall's usage is built on its room's, which is itself a higher one.
        (0..4).for_each(|wall| higher(own + 1 + wall, 4, own, next(5 + wall)));
    }
    assert_eq!(listing(&data).lines(), ["FLOOR|ROOM|3", "HOUSE|FLOOR|2", "ROOM|WALL|4"]);
    let folder = Folder::with(&[("house.stp", &file(&data))]);
    let run = folder.pdml(&["bom", "HOUSE", "--from", "house.stp", "--totals", "--format", "csv"]);
    assert_eq!(run.exits(0).stdout, "part,quantity\nFLOOR,2\nROOM,6\nWALL,24\n");
}
