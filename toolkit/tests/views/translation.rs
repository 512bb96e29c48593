//! What one view says appears in the others, wherever their meanings overlap.

use std::fs;

use crate::{VIEWS, convert, document, lines, lost, repository};

#[test]
fn a_drawing_known_only_through_jedmics_appears_in_dip1_and_the_product_description() {
    let image = |sheet: &str, frame: &str| {
        format!(
            "jedmics: drawing_number=8-6515|cage_code=0DEM1|sheet={sheet}|frame={frame}|revision=C\
             |drawing_size=E|revision_date=2019-09-16|rights=U|dist=D|file_type_format=C4"
        )
    };
    let index = document("jedmics", &[&image("1", "1"), &image("1", "2"), &image("2", "1")]);

    let dip1 = convert(&index, "dip1");
    let drawing = "document_number=8-6515|cage_code=0DEM1";
    assert_eq!(
        lines(&dip1, "document"),
        [format!("{drawing}|revision=C|kind=drawing|revision_date=2019-09-16|distribution=D")]
    );
    let sheet = |number| format!("{drawing}|kind=drawing|revision=C|sheet_number={number}");
    assert_eq!(lines(&dip1, "sheet"), [1, 2].map(|n| sheet(n) + "|sheet_size=E|distribution=D"));
    let file = |(number, frame)| {
        format!("{}|frame={frame}|file_format=C4|data_rights=U|distribution=D", sheet(number))
    };
    assert_eq!(lines(&dip1, "file"), [(1, 1), (1, 2), (2, 1)].map(file));
    assert_eq!(dip1.losses, []);

    let description = convert(&index, "product-description");
    let sheet = |number| {
        format!(
            "drawing_number=8-6515|drawing_revision=C|drawing_size=E|drawing_sheet={number}\
             |cage_code=0DEM1|revision_date=2019-09-16|distribution=D"
        )
    };
    assert_eq!(lines(&description, "drawing_document"), [1, 2].map(sheet));
    assert_eq!(description.document.record_count(), 2);
    assert_eq!(lost(&description), ["jedmics.file_type_format", "jedmics.frame", "jedmics.rights"]);
}

#[test]
fn a_drawing_with_no_revision_or_title_is_still_a_document() {
    let index = document("jedmics", &["jedmics: drawing_number=8-6515"]);
    assert_eq!(
        lines(&convert(&index, "dip1"), "document"),
        ["document_number=8-6515|kind=drawing"]
    );
    let description = convert(&index, "product-description");
    assert_eq!(lines(&description, "drawing_document"), ["drawing_number=8-6515"]);
    assert_eq!(
        lines(&convert(&description.document, "jedmics"), "jedmics"),
        ["drawing_number=8-6515"]
    );
}

#[test]
fn dip1_gives_jedmics_its_drawings_and_no_other_documents() {
    let packet = document(
        "dip1",
        &[
            "document: document_number=8-6515|cage_code=0DEM1|revision=C|title=Spar|kind=drawing|data_rights=U",
            "sheet: document_number=8-6515|cage_code=0DEM1|revision=C|sheet_number=1|sheet_size=E",
            "file: document_number=8-6515|cage_code=0DEM1|revision=C|sheet_number=1|file_name=1.pdf",
            "document: document_number=DS-1200|revision=F|title=Bolts|kind=specification",
        ],
    );
    assert_eq!(
        lines(&convert(&packet, "jedmics"), "jedmics"),
        [
            "drawing_number=8-6515|cage_code=0DEM1|sheet=1|revision=C|drawing_size=E|rights=U|title=Spar|file_name=1.pdf"
        ]
    );
    assert_eq!(
        lines(&convert(&packet, "product-description"), "associated_design_document"),
        [
            "design_document_number=DS-1200|document_title=Bolts|document_type=specification|document_revision=F"
        ]
    );
}

#[test]
fn a_published_product_description_appears_in_jedmics_and_dip1() {
    let description = document(
        "product-description",
        &[
            "drawing_document: drawing_number=8-6515|drawing_revision=C|designer_name=Structures\
             |designer_organization_name=Demo Airframe|drawing_size=E|drawing_sheet=2|drawing_sheet_revision=B",
            "associated_design_document: design_document_number=DS-1200|document_author_name=Processes",
        ],
    );
    assert_eq!(
        lines(&convert(&description, "jedmics"), "jedmics"),
        ["drawing_number=8-6515|sheet=2|revision=C|drawing_size=E|sheet_revision=B"]
    );
    let dip1 = convert(&description, "dip1");
    assert_eq!(
        lines(&dip1, "document"),
        [
            "document_number=8-6515|revision=C|kind=drawing|author=Structures|author_organization=Demo Airframe",
            "document_number=DS-1200|author=Processes"
        ]
    );
    assert_eq!(dip1.losses, []);
}

fn under(assemblies: &[&str]) -> String {
    let part = |number| format!("<related_part><part_number>{number}</part_number></related_part>");
    format!("next_higher={}", assemblies.iter().map(part).collect::<Vec<_>>().concat())
}

#[test]
fn a_manual_appears_as_product_structure_and_dip7_with_its_alternatives_apart() {
    let line = |rest: &str| format!("figure: figure_index=18|{rest}|{}", under(&["J-1", "J-2"]));
    let manual = document(
        "tech-order-4",
        &[
            "ipb: part_number=L-1|nomenclature=LINK|technical_order_number=1B-4",
            &line("assembly_index_number=6|part_number=L-1|units=2|use_on_code=A"),
            &line("assembly_index_number=6|part_number=L-5|units=2|use_on_code=B"),
        ],
    );
    let place = "technical_order_number=1B-4|figure_number=18";
    let expected =
        [("J-1", "L-1", 'A'), ("J-1", "L-5", 'B'), ("J-2", "L-1", 'A'), ("J-2", "L-5", 'B')];

    let structure = convert(&manual, "product-structure");
    assert_eq!(
        lines(&structure, "product_relationship"),
        expected.map(|(joint, link, code)| format!(
            "related_product={link}|relating_product={joint}|quantity=2|find_number=6|usable_on={code}|{place}"
        ))
    );
    assert_eq!(lines(&structure, "product")[0], "product_identifier=L-1|product_name=LINK");
    assert_eq!(
        lines(&convert(&manual, "dip7"), "line"),
        expected.map(|(joint, link, code)| format!(
            "find_number=6|part_number={link}{}|quantity=2|assembly_part_number={joint}|usable_on={code}|{place}",
            if link == "L-1" { "|name=LINK" } else { "" }
        ))
    );
}

#[test]
fn parts_lists_appear_in_a_manual_list_by_list() {
    let line = |list: &str, part: &str, sequence: u8| {
        format!("line: part_number={part}|quantity=AR|list_number={list}|sequence={sequence}")
    };
    let lists = document(
        "dip7",
        &[
            "parts_list: list_number=PL1|assembly_part_number=A",
            "parts_list: list_number=PL2|assembly_part_number=B",
            &line("PL1", "010", 1),
            &line("PL1", "B", 2),
            &line("PL2", "C", 1),
        ],
    );
    assert_eq!(
        lines(&convert(&lists, "tech-order-4"), "figure"),
        [
            "part_number=010|units=AR|parts_list_id=PL1|line=1|next_higher=(part_number=A)",
            "part_number=B|units=AR|parts_list_id=PL1|line=2|next_higher=(part_number=A)",
            "part_number=C|units=AR|parts_list_id=PL2|line=1|next_higher=(part_number=B)",
        ]
    );
}

#[test]
fn the_lines_of_a_list_with_no_number_belong_to_its_assembly() {
    let list = document("dip7", &["parts_list: assembly_part_number=A", "line: part_number=B"]);
    assert_eq!(
        lines(&convert(&list, "product-structure"), "product_relationship"),
        ["related_product=B|relating_product=A"]
    );
}

#[test]
fn a_published_product_structure_appears_as_parts_list_manual_and_documents() {
    let structure = document(
        "product-structure",
        &[
            "product: product_identifier=S-3|product_name=SPAR|design_document=8-6515",
            "product: product_identifier=L-1|product_name=LINK",
            "product_relationship: related_product=L-1|relating_product=S-3",
            "part_relationship: other_relating_product_identifier=K-1\
             |other_product_relationship_name=Kit content|related_product=L-1",
            "related_design_document: design_drawing_number=8-6515|design_document_number=DS-1200\
             |document_type=specification|document_subject_name=Bolts",
        ],
    );
    assert_eq!(
        lines(&convert(&structure, "dip7"), "line"),
        ["part_number=L-1|name=LINK|assembly_part_number=S-3|assembly_name=SPAR"]
    );
    assert_eq!(
        lines(&convert(&structure, "tech-order-4"), "figure"),
        ["part_number=L-1|next_higher=(part_number=S-3|nomenclature=SPAR)|kit=(part_number=K-1)"]
    );
    assert_eq!(
        lines(&convert(&structure, "jedmics"), "drawing_part"),
        ["drawing_number=8-6515|part_number=S-3"]
    );
    let described = lines(&convert(&structure, "product-description"), "described_product");
    assert!(described.contains(
        &"product_identifier=S-3|design_document_number=DS-1200|product_name=SPAR|document_type=specification".to_owned()
    ));
}

#[test]
fn a_published_manual_reads_the_same_with_short_and_with_qualified_names() {
    let ipb = "part_number=L-1|nomenclature=LINK|technical_order_number=1B-4|CAGE=0dem1\
               |Name=Demo Airframe|Address=1 Example Way|TCTO_number=|Issue_date=";
    let figure = "figure_index=18|section=43|sheet=1|assembly_index_number=2|part_number=L-1|units=2\
                  |use_on_code=|parts_list_id=";
    for is_qualified in [false, true] {
        let record = |name: &str, fields: &str| {
            let prefix = if is_qualified { format!("{name}.") } else { String::new() };
            format!("{name}: {prefix}{}", fields.replace('|', &format!("|{prefix}")))
        };
        let manual = document("tech-order-4", &[&record("ipb", ipb), &record("figure", figure)]);
        assert_eq!(
            lines(&convert(&manual, "dip7"), "line"),
            ["find_number=2|part_number=L-1|cage_code=0DEM1|name=LINK|quantity=2\
              |technical_order_number=1B-4|figure_number=18"]
        );
        assert_eq!(
            lines(&convert(&manual, "stock-item"), "organization"),
            ["cage_code=0DEM1|organization_name=Demo Airframe|address=1 Example Way"]
        );
    }
}

#[test]
fn stock_numbers_and_names_cross_both_ways() {
    let catalog = document(
        "stock-item",
        &[
            "stock_item: nsn=5310006379541|item_name=WASHER,LOCK",
            "part_reference: nsn=5310-00-637-9541|cage_code=96906|part_number=MS35338-46",
        ],
    );
    let nsn = "nsn=5310-00-637-9541";
    for (view, record, expected) in [
        ("tech-order-4", "ipb", "part_number=MS35338-46|nomenclature=WASHER,LOCK|CAGE=96906"),
        ("dip3", "item", "part_number=MS35338-46|cage_code=96906|name=WASHER,LOCK"),
        (
            "product-structure",
            "product",
            "product_identifier=MS35338-46|product_name=WASHER,LOCK|cage_code=96906",
        ),
    ] {
        let there = convert(&catalog, view);
        assert_eq!(lines(&there, record), [format!("{expected}|{nsn}")]);
        assert_eq!(there.losses, []);
        let back = convert(&there.document, "stock-item");
        assert_eq!(lines(&back, "stock_item"), [format!("{nsn}|item_name=WASHER,LOCK")]);
        assert_eq!(
            lines(&back, "part_reference"),
            [format!("{nsn}|cage_code=96906|part_number=MS35338-46|part_name=WASHER,LOCK")]
        );
    }
}

#[test]
fn a_property_book_gives_the_catalogue_its_item_and_price() {
    let book = document(
        "dip3",
        &["asset: nsn=1005-00-073-9421|serial_number=7|name=RIFLE|unit_cost=499.00|demil_code=D"],
    );
    let catalog = convert(&book, "stock-item");
    assert_eq!(
        lines(&catalog, "stock_item"),
        ["nsn=1005-00-073-9421|item_name=RIFLE|demil_code=D"]
    );
    assert_eq!(lines(&catalog, "price"), ["nsn=1005-00-073-9421|amount=499.00"]);
    assert_eq!(lost(&catalog), ["asset", "asset.serial_number"]);
}

#[test]
fn a_drawing_brings_its_title_and_type_to_the_product_structure() {
    let index = document(
        "jedmics",
        &[
            "jedmics: drawing_number=8-6515|revision=C|title=Spar|drawing_type=installation",
            "drawing_part: drawing_number=8-6515|part_number=S-3",
        ],
    );
    assert_eq!(
        lines(&convert(&index, "product-structure"), "related_design_document"),
        ["design_drawing_number=8-6515|drawing_type=installation|design_document_number=8-6515\
          |document_type=drawing|document_subject_name=Spar|product_identifier=S-3|role=design"]
    );
}

#[test]
fn each_demo_file_is_valid_in_every_view_and_whole_in_its_own() {
    let sites = fs::read_dir(repository("demo")).unwrap();
    let files = sites.flat_map(|site| fs::read_dir(site.unwrap().path()).into_iter().flatten());
    let files: Vec<_> = (files.map(|file| file.unwrap().path()))
        .filter(|path| path.extension().is_some_and(|extension| extension == "xml"))
        .collect();
    assert!(files.len() >= 8);
    for path in files {
        let file = VIEWS.validate(fs::read(&path).unwrap()).unwrap();
        for view in VIEWS.iter() {
            convert(&file, view.name());
        }
        let there = convert(&file, "integration");
        let back = convert(&there.document, file.view().name());
        assert_eq!((lost(&there), lost(&back)), (vec![], vec![]), "{}", path.display());
        assert_eq!(back.document.record_count(), file.record_count(), "{}", path.display());
    }
}

#[test]
fn a_restriction_that_a_view_has_no_field_for_goes_into_its_distribution() {
    use pdml_toolkit::access::topics::Inspector;
    use pdml_toolkit::marking::Marking;

    for (flags, words) in [
        ("<foreign>Y</foreign><nuclear>Y</nuclear>", "A; no foreign release; nuclear"),
        ("<rights>L</rights>", "A; limited rights"),
        ("<export_control>Y</export_control>", "A; export controlled"),
        ("<security>S</security>", "A; unknown marking"),
        ("<nuclear>N</nuclear><security>U</security>", "A"),
    ] {
        let index = format!(
            "<jedmics_index><jedmics><drawing_number>D-1</drawing_number><revision>C</revision>\
             <file_name>d.tif</file_name><dist>A</dist>{flags}</jedmics></jedmics_index>"
        );
        let index = super::VIEWS.read(index).unwrap();
        for view in ["dip1", "product-description"] {
            let converted = super::convert(&index, view).document;
            let records = &converted.content().records;
            assert!(!records.is_empty());
            for record in records {
                let gist = Inspector::new(&super::VIEWS).gist(converted.view(), record);
                assert_eq!(gist.marking, Marking::read(words), "{}", converted.to_xml());
            }
        }
    }
}
