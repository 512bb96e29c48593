//! What the views' pages say. A page shows all that its XML holds, and says nothing that it does not.

#![cfg(test)]

use std::fmt::Write;
use std::sync::LazyLock;

use pdml_toolkit::{Highlight, Reference, View, Views};

static VIEWS: LazyLock<Views> = LazyLock::new(|| Views::built_in().unwrap());

/// XML from one record a line: its name, then `field=value` with `;` between. `@` stands for
/// `stated_by=`, and the members of a list have `,` between.
fn xml(view: &View, records: &str) -> String {
    let reference = view.reference();
    let mut xml = format!("<{}>", view.root());
    for record in records.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let record = record.replace('@', "stated_by=");
        let (name, values) = record.split_once(' ').unwrap();
        let fields = &reference.records.iter().find(|known| known.name == name).unwrap().fields;
        write!(xml, "<{name}>").unwrap();
        for (element, value) in values.split(';').map(|pair| pair.trim().split_once('=').unwrap()) {
            let kind = &fields.iter().find(|field| field.element == element).unwrap().kind;
            let members = value.split(',').map(|member| match kind.as_str() {
                "list of text" => {
                    format!("<{name}.{element}.item>{member}</{name}.{element}.item>")
                }
                "list of related_part" => {
                    format!("<related_part><part_number>{member}</part_number></related_part>")
                }
                _ => member.to_owned(),
            });
            let separator = if kind.starts_with("list") { "" } else { "," };
            let content = members.collect::<Vec<_>>().join(separator);
            write!(xml, "<{element}>{content}</{element}>").unwrap();
        }
        write!(xml, "</{name}>").unwrap();
    }
    xml + "</" + view.root() + ">"
}

fn html(xml: &str, parts: &[&str]) -> String {
    let parts = parts.iter().map(|part| (*part).to_owned()).collect();
    let document = VIEWS.read(xml).unwrap();
    assert_eq!(document.warnings(), []);
    document.fragment(&Highlight { links: true, parts, serial: None }).unwrap()
}

/// What a reader sees, with a space for each run of tags and spaces.
struct Page(String);

impl Page {
    fn of(html: &str) -> Self {
        let mut html = html.to_owned();
        while let (Some(start), Some(end)) = (html.find("<caption"), html.find("</caption>")) {
            html.replace_range(start..end + "</caption>".len(), "");
        }
        let between_tags = html.split('<').filter_map(|piece| Some(piece.split_once('>')?.1));
        Self(between_tags.flat_map(str::split_whitespace).collect::<Vec<_>>().join(" "))
    }

    #[track_caller]
    fn says(&self, in_order: &[&str]) -> &Self {
        in_order.iter().fold(self.0.as_str(), |rest, words| {
            rest.split_once(words).unwrap_or_else(|| panic!("no {words:?} in turn: {}", self.0)).1
        });
        self
    }

    #[track_caller]
    fn times(&self, count: usize, words: &str) -> &Self {
        assert_eq!(self.0.matches(words).count(), count, "{words:?} in: {}", self.0);
        self
    }
}

/// The view's page about the `parts`, or about the whole document if there are none.
fn page(view: &str, parts: &[&str], records: &str) -> Page {
    Page::of(&html(&xml(&VIEWS.get(view).unwrap(), records), parts))
}

// Every field

/// A record with a value of its own in each field, or in each that is not optional. `values` gains them.
fn filled(reference: &Reference, name: &str, all: bool, values: &mut Vec<String>) -> String {
    let record = reference.records.iter().find(|record| record.name == name).unwrap();
    let mut xml = format!("<{name}>");
    for field in record.fields.iter().filter(|field| all || !field.optional) {
        let (element, number) = (&field.element, 700 + values.len());
        let content =
            if let Some(member) = field.kind.strip_prefix("list of ").filter(|it| *it != "text") {
                filled(reference, member, all, values)
            } else {
                let value = match field.kind.as_str() {
                    "integer" | "real" => number.to_string(),
                    _ => format!("&lt;i&gt;&amp;\"{name}.{element}.{number}"),
                };
                // The master is told by a badge beside the sites.
                values.extend((element != "master_site").then(|| value.clone()));
                if field.kind == "list of text" {
                    format!("<{name}.{element}.item>{value}</{name}.{element}.item>")
                } else {
                    value
                }
            };
        write!(xml, "<{element}>{content}</{element}>").unwrap();
    }
    xml + "</" + name + ">"
}

/// No field is left off on purpose.
#[test]
fn every_value_is_on_the_page_and_stays_text() {
    let views: Vec<_> = VIEWS.iter().filter(|view| !view.is_integration()).collect();
    assert_eq!(views.len(), 10);
    for (view, all) in views.iter().flat_map(|view| [(view, true), (view, false)]) {
        let (reference, mut values) = (view.reference(), Vec::new());
        let fields = || reference.records.iter().flat_map(|record| &record.fields);
        let is_embedded =
            |name: &str| fields().any(|it| it.kind.strip_prefix("list of ") == Some(name));
        let records = reference.records.iter().filter(|record| !is_embedded(&record.name));
        let records: String =
            records.map(|record| filled(&reference, &record.name, all, &mut values)).collect();
        let xml = format!("<{0}>{records}</{0}>", view.root());
        // On an item's page, that item's records are drawn in other ways.
        let plain = values.iter().map(|value| value.replace("&lt;i&gt;&amp;", "<i>&"));
        let plain: Vec<String> = plain.collect();
        for parts in [Vec::new(), plain.iter().map(String::as_str).collect()] {
            let html = html(&xml, &parts);
            let page = Page::of(&html);
            let missing: Vec<_> = values.iter().filter(|value| !page.0.contains(*value)).collect();
            assert!(missing.is_empty(), "{} lacks {missing:?}", view.name());
            assert!(!html.contains("<i>"), "{html}");
        }
    }
}

#[test]
fn the_longest_list_that_the_portal_draws_is_within_the_limits() {
    let lines = |line: &str| -> String {
        let line =
            |n: usize| line.replace('#', &(n / 2).to_string()).replace('%', ["a", "b"][n % 2]);
        (0..5_000).map(line).collect::<Vec<_>>().join("\n")
    };
    for (view, line) in [
        (
            "tech-order-4",
            "figure figure_index=1; part_number=P#; units=1; indenture=1; next_higher=A; @%",
        ),
        ("tech-order-4", "figure part_number=P#; units=1; next_higher=A; @%"),
        ("dip7", "line part_number=P#; quantity=1; assembly_part_number=A; @%"),
        ("product-structure", "product_relationship related_product=P#; relating_product=A; @%"),
        ("dip7", "line part_number=P#; assembly_part_number=A; @%,c"),
        ("dip1", "document_part document_number=D; part_number=P#; @%"),
    ] {
        page(view, &["A"], &lines(line)).says(&["P0", "P2499"]);
    }
}

// Parts manuals

#[test]
fn lines_that_name_no_manual_are_not_put_under_another_sites() {
    page(
        "tech-order-4",
        &[],
        "
        figure assembly_index_number=1; part_number=SPAR; next_higher=DOOR; @pdm
        figure assembly_index_number=1; part_number=RIB; next_higher=SPAR; @pdm
        figure assembly_index_number=2; part_number=PIN; next_higher=SPAR; @pdm
        ipb part_number=SPAR; technical_order_number=TO-1; @depot
        figure figure_index=9; part_number=SPAR; technical_order_number=TO-1; @depot",
    )
    .says(&["Parts manual TO-1", "Figure 9", "No manual stated", "Parts of DOOR", "1 SPAR"])
    .says(&["Parts of SPAR", "1 RIB 2 PIN"])
    .times(0, " or ")
    .times(0, "Next higher");
}

#[test]
fn a_published_line_takes_the_manual_and_name_of_its_ipb_record() {
    page(
        "tech-order-4",
        &[],
        "
        ipb part_number=A; nomenclature=LINK; technical_order_number=TO-1
        figure figure_index=9; assembly_index_number=1; part_number=A
        figure figure_index=9; assembly_index_number=1; part_number=B
        major_assembly_breakdown index_number=17; figure_number=9",
    )
    .says(&["Parts manual TO-1", "Major assembly breakdown", "Figure 9", "1 A LINK or 1 B"])
    .times(0, "No manual");
}

#[test]
fn an_engineering_lines_remark_does_not_hide_its_name() {
    let records = "ipb part_number=A; nomenclature=GROMMET
        figure part_number=A; description=One in each hole; next_higher=SPAR";
    page("tech-order-4", &[], records).says(&["A GROMMET One in each hole"]);
}

#[test]
fn lines_that_came_for_their_raw_stock_are_not_taken_for_whole_lists() {
    let lines = "line part_number=SHIM; assembly_part_number=SPAR; make_from=SHEET; @a
        line part_number=CLIP; assembly_part_number=SPAR; make_from=SHEET; @b";
    page("dip7", &["SHEET"], lines).says(&["An extract"]).times(0, "≠");
    let lines = lines.replace("line ", "figure ").replace("assembly_part_number", "next_higher");
    let printed = "figure figure_index=9; part_number=TAB; next_higher=SPAR; make_from=SHEET; @c";
    page("tech-order-4", &["SHEET"], &format!("{lines}\n{printed}")).times(0, "≠");
}

#[test]
fn the_next_higher_part_is_said_once() {
    for indenture in ["indenture=1", "page=3"] {
        let line = |part| {
            format!("figure figure_index=9; part_number={part}; {indenture}; next_higher=X,Y\n")
        };
        page("tech-order-4", &[], &["A", "B", "C"].map(line).concat()).times(1, "Next higher X");
    }
}

#[test]
fn a_figure_is_compared_with_its_assemblys_own_list() {
    page(
        "tech-order-4",
        &["DOOR"],
        "
        figure figure_index=9; part_number=NUT; units=16; next_higher=DOOR; @depot
        figure figure_index=9; part_number=PIN; units=2; next_higher=DOOR; @depot
        figure part_number=NUT; units=32; next_higher=DOOR; @pdm
        figure part_number=PIN; units=2.0; next_higher=DOOR; @pdm
        figure part_number=SEAL; units=1; next_higher=DOOR; @pdm",
    )
    .says(&["An extract", "differs", "NUT 16 ≠ 32 at pdm PIN 2 "])
    .says(&["NUT 32 ≠ 16 at depot PIN 2.0 SEAL ≠ Not in every list"]);
}

#[test]
fn a_line_is_called_missing_only_where_the_other_site_would_have_sent_it() {
    let records = "
        figure figure_index=1; assembly_index_number=1; part_number=ENGINE; @index
        figure figure_index=1; assembly_index_number=1; part_number=ENGINE; units=1; @manual
        figure figure_index=1; assembly_index_number=2; part_number=NUT; next_higher=ENGINE; @manual";
    page("tech-order-4", &["ENGINE"], records).says(&["List 1 of 2 manual"]).times(0, "≠");
    page("tech-order-4", &[], records).says(&["They differ", "NUT ≠ Only in this list"]);
}

#[test]
fn the_numerical_index_gives_a_site_only_its_own_figures() {
    page(
        "tech-order-4",
        &[],
        "
        ipb part_number=A; technical_order_number=TO-1; @index
        figure figure_index=1; part_number=A; technical_order_number=TO-1; @index
        figure figure_index=2; part_number=A; technical_order_number=TO-1; @manual",
    )
    .says(&["Numerical index", "A 1"])
    .times(0, "1, 2");
}

// Engineering lists

/// A page in each view of engineering lists, from lines in DIP7's words.
fn lists(parts: &[&str], lines: &str) -> [Page; 2] {
    let relationships = lines
        .replace("line ", "product_relationship ")
        .replace("assembly_part_number", "relating_product")
        .replace("part_number", "related_product")
        .replace("cage_code", "related_cage_code")
        .replace("sequence", "line");
    [page("dip7", parts, lines), page("product-structure", parts, &relationships)]
}

#[test]
fn rival_lists_are_said_to_differ_only_if_they_do() {
    let line = "line part_number=NUT; assembly_part_number=DOOR";
    for (first, second, mark) in [
        ("quantity=2", "quantity=2.0", None),
        ("quantity=2", "quantity=3", Some("2 ≠ 3 at b")),
        ("cage_code=0E123", "cage_code=0E456", Some("0E123 ≠ 0E456 at b")),
        ("find_number=4", "find_number=5", Some("4 ≠ 5 at b")),
        ("serial_from=10", "serial_from=20", Some("from 10 ≠ 20 at b")),
    ] {
        for page in lists(&[], &format!("{line}; {first}; @a\n{line}; {second}; @b")) {
            page.says(&["2 separate lists"]);
            match mark {
                Some(mark) => page.says(&["They differ", mark]),
                None => page.times(0, "≠"),
            };
        }
    }
    for page in lists(&[], &format!("{line}; @a\n{line}; @a\n{line}; @b")) {
        page.says(&["NUT ≠ 2 times in this list", "List 2 of 2"]);
    }
}

#[test]
fn lines_that_two_sites_share_are_in_both_lists_unless_the_lists_are_equal() {
    let shared = "line part_number=PIN; assembly_part_number=DOOR; @a,b\n";
    let others = "line part_number=NUT; quantity=16; assembly_part_number=DOOR; @a
        line part_number=NUT; quantity=17; assembly_part_number=DOOR; @b";
    let figure = format!("{shared}{others}")
        .replace("line ", "figure ")
        .replace("quantity", "units")
        .replace("assembly_part_number", "figure_index");
    let engineering = lists(&[], &format!("{shared}{others}"));
    for page in engineering.iter().chain([&page("tech-order-4", &[], &figure)]) {
        page.says(&[
            "List 1 of 2 a",
            "PIN",
            "16 ≠ 17 at b",
            "List 2 of 2 b",
            "PIN",
            "17 ≠ 16 at a",
        ])
        .times(0, "this list");
    }
    for page in lists(&[], shared) {
        page.says(&["Stated by a b"]).times(1, "PIN");
    }
}

#[test]
fn a_line_with_no_assembly_is_not_called_a_top_line_or_missing() {
    for page in lists(&[], "
        line part_number=ENGINE; technical_order_number=TO-1; figure_number=1; @index
        line part_number=NUT; technical_order_number=TO-1; figure_number=1; @index
        line part_number=ENGINE; technical_order_number=TO-1; figure_number=1; @manual
        line part_number=NUT; assembly_part_number=ENGINE; technical_order_number=TO-1; figure_number=1; @manual")
    {
        page.says(&["Figure 1, no assembly stated"]).times(0, "≠");
    }
}

#[test]
fn one_line_under_many_assemblies_is_one_use_and_not_their_whole_list() {
    let line = |assembly| {
        format!(
            "line part_number=NUT; quantity=88; assembly_part_number={assembly}; technical_order_number=TO-1; sequence=5\n"
        )
    };
    for page in lists(&["NUT"], &["E1", "E2", "E3", "E4"].map(line).concat()) {
        page.says(&["Where it is", "4 assemblies E1 E2 E3 E4"]).times(1, "88").times(0, "Parts ");
    }
}

#[test]
fn the_items_own_list_comes_first_with_what_each_site_says_of_it() {
    page("dip7", &["SPAR"], "
        line part_number=SPAR; assembly_part_number=DOOR; @pdm
        line part_number=RIB; name=RIB WEB; remarks=RIB WEB, LEFT; assembly_part_number=SPAR; technical_order_number=TO-1; @depot
        parts_list list_number=PL1; list_revision=C; approval_status=approved; @vault
        parts_list list_number=PL1; list_revision=C; assembly_part_number=SPAR; list_type=separate; @pdm
        line part_number=RIB; assembly_part_number=SPAR; list_number=PL1; list_revision=C; @pdm
        note note_id=1; text=Torque it; list_number=PL1; list_revision=C; @pdm")
    .says(&["Parts list for SPAR", "separate pdm", "approved vault", "List 2 of 2 depot", "DOOR"])
    .times(1, "Torque it")
    .times(1, "RIB WEB")
    .times(0, "None of this list");
}

#[test]
fn a_line_is_not_put_in_another_sites_parts_list() {
    page(
        "dip7",
        &[],
        "
        parts_list list_number=PL1; assembly_part_number=SPAR; @vault
        note note_id=1; text=Torque it; @pdm
        line part_number=RIB; assembly_part_number=SPAR; @depot",
    )
    .says(&["RIB", "PL1", "None of this list’s lines are here", "Notes", "Torque it"])
    .times(1, "PL1")
    .times(1, "Torque it");
}

#[test]
fn a_line_takes_no_cage_code_from_another_site_and_no_name_in_silence() {
    page(
        "product-structure",
        &[],
        "
        product product_identifier=4410; product_name=BEARING; cage_code=0DEM4; @supply
        product product_identifier=PIN; product_name=DOWEL; @supply
        product_relationship related_product=4410; relating_product=A; @pdm
        product_relationship related_product=PIN; relating_product=A; @pdm",
    )
    .says(&["4410 PIN DOWEL supply", "Index of parts"])
    .times(1, "0DEM4");
}

// Several statements of one thing

#[test]
fn a_value_names_its_sites_unless_all_of_them_state_it() {
    page(
        "stock-item",
        &[],
        "
        stock_item nsn=N1; item_name=LINK; status=active; @a
        stock_item nsn=N1; item_name=ROD; status=active; source_of_supply=Depot; @b",
    )
    .says(&["Item name LINK a ROD b Status active Source of supply Depot b Stated by a b"]);
    page("product-structure", &["P"], "
        product product_identifier=P; product_name=LINK; design_document=D; design_document_cage_code=C1; @a
        product product_identifier=P; product_name=LINK; design_document=D; design_document_cage_code=C2; @b")
    .says(&["Name LINK Defined by D CAGE C1 a D CAGE C2 b Stated by a b"]);
}

#[test]
fn a_value_keeps_the_marking_of_its_record() {
    page(
        "stock-item",
        &[],
        "
        stock_item nsn=N1; item_name=LINK; distribution=A; @a
        stock_item nsn=N1; item_name=LINK; status=active; distribution=D; @a",
    )
    .says(&["Status active a Distribution D Stated by"]);
}

#[test]
fn a_replacement_is_told_once_and_its_reason_is_not_its_state() {
    let replacement = "replacement nsn=OLD; replaced_by=NEW; reason=cancelled\n";
    page("stock-item", &[], &format!("{replacement} stock_item nsn=NEW"))
        .says(&["NSN NEW Replaces OLD . Reason: cancelled"])
        .times(1, "OLD");
    page("stock-item", &[], replacement).says(&["NSN OLD Replaced by NEW"]);
}

// Drawings and documents

#[test]
fn a_drawings_images_come_by_revision_and_site_with_the_latest_first() {
    page("jedmics", &[], "
        jedmics drawing_number=D; revision=B; revision_date=2009-05-18; sheet=1; frame=1; high_dwg=N; @vault
        jedmics drawing_number=D; revision=C; number_sheets=3; @pdm
        jedmics drawing_number=D; revision=C; revision_date=2019-09-16; sheet=1; frame=1; nuclear=N; @vault
        jedmics drawing_number=D; revision=C; revision_date=2019-09-16; sheet=2; frame=1; nuclear=N; @vault
        drawing_part drawing_number=D; part_number=PART; @fleet,pdm
        drawing_part drawing_number=D; part_number=PART; @pdm")
    .says(&["Defines PART fleet pdm Revision C", "Nuclear No Stated by vault"])
    .says(&["Entries that name no file Sheets 3 Stated by pdm Revision B", "held No"])
    .times(1, "Nuclear");
}

#[test]
fn a_revision_has_one_title_block_and_the_latest_comes_first() {
    page("dip1", &[], "
        document_part document_number=D; part_number=PART; @pdm
        document_part document_number=D; part_number=PART; part_name=SPAR; @pdm
        document document_number=D; revision=B; title=Door; revision_date=2009-05-18; @vault
        document document_number=D; revision=C; title=Door; revision_date=2019-09-16; @vault
        document document_number=D; revision=C; title=Door; revision_date=2019-09-16; author=Team; @pdm")
    .says(&["D Door Revision C", "Author Team pdm", "Revision B", "not stated Describes PART SPAR"])
    .times(1, "2019-09-16")
    .times(1, "PART");
}

#[test]
fn a_reference_with_no_revision_is_not_put_under_one() {
    page("product-description", &[], "
        drawing_document drawing_number=D; drawing_revision=B; @vault
        drawing_document drawing_number=D; drawing_revision=B; designer_name=Team; @pdm
        described_product product_identifier=OLD; design_document_number=D; document_revision=B; @vault
        described_product product_identifier=NEW; design_document_number=D; @fleet")
    .says(&["Describes OLD vault", "Other references D revision not stated Describes NEW fleet"])
    .times(1, "OLD")
    .times(1, "NEW");
}

// Fielded units

#[test]
fn a_removed_unit_is_not_called_installed_and_has_its_own_sites_name() {
    page("dip3", &[], "
        item part_number=P; name=SPAR; @fleet
        asset part_number=P; serial_number=S1; name=BEAM; @property
        installation part_number=P; serial_number=S1; parent_serial_number=T; removed=2023-04-11; @fleet")
    .says(&["Removals", "Removed from", "S1 SPAR", "Property book", "Configuration items"])
    .times(0, "Installed in");
}
