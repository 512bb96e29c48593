//! EIA-836's reports, as partners download them and as sites hold them.

use super::differences::{DESIGN, book, truck};
use super::{Hangar, rows};
use crate::support::answers::{self, assert_has, links};
use crate::support::assert_valid_by_dtd;

#[test]
fn each_report_is_valid_and_a_site_that_holds_them_answers_alike() {
    let log = "part_number,serial,parent_serial,installed,removed,former_part_number,retrofitted,distribution\n\
        HORN,H1,T1,2011-01-01,2012-01-01,,,D\nHORN-2,H2,T1,2012-01-01,,HORN,2013-01-01,D\n";
    let tracked =
        "<dip3><item><part_number>SEAL</part_number><tracking_type>lot</tracking_type></item>
        <item><part_number>PUMP</part_number><tracking_type>serial</tracking_type></item></dip3>";
    let book = book(&[truck("T1", "PUMP", ""), truck("T2", "", "")]);
    let files = [
        ("site/design.csv", DESIGN),
        ("site/book.csv", &book),
        ("site/log.csv", log),
        ("site/items.xml", tracked),
    ];
    let hangar = Hangar::with(&files, &["site"]);
    let pages = ["/unit?serial=T1", "/unit/differences?serial=T1", "/trace?lot=L2"];
    let offered: Vec<String> =
        pages.iter().flat_map(|page| links(&hangar.caller.text(page))).collect();
    let [designed, built, maintained, reconciled, used] =
        ["as-designed", "as-built", "as-maintained", "reconciliation", "product-usage"].map(
            |name| {
                let link =
                    offered.iter().find(|link| link.ends_with(&format!("format=eia836-{name}")));
                let xml = hangar.caller.text(link.expect(name));
                assert_valid_by_dtd(
                    &xml,
                    &hangar.caller.text(&format!("/api/v1/views/eia836-{name}.dtd")),
                );
                assert_has(&xml, &["<common_header>"]);
                xml
            },
        );
    let has = |xml: &str, record: &str, fields: &str, row: &str| {
        let all = answers::rows(xml, record, &fields.split(' ').collect::<Vec<_>>());
        all.iter().any(|own| own == row)
    };
    assert!(
        has(&designed, "component", "assembly_part_number part_number quantity", "FRAME|BOLT|30"),
        "{designed}"
    );
    assert!(
        has(&designed, "product", "part_number tracking_type", "SEAL|lot")
            && !designed.contains("WINCH"),
        "{designed}"
    );
    assert!(
        has(&built, "installation", "lot_number quantity higher_serial_number", "L1|3|T1E"),
        "{built}"
    );
    assert!(!built.contains(">H1<") && !built.contains(">T2"), "{built}");
    assert!(
        has(&maintained, "installation", "serial_number removed distribution", "H1|2012-01-01|D"),
        "{maintained}"
    );
    assert!(
        has(&maintained, "swap", "old_part_number new_part_number date", "HORN|HORN-2|2013-01-01"),
        "{maintained}"
    );
    let finding = "higher_serial_number finding designed_part_number covered distribution";
    assert!(has(&reconciled, "reconciliation", finding, "T1E|missing|PUMP|no|D"), "{reconciled}");
    assert!(
        has(&used, "usage", "lot_number higher_serial_number level end_item", "L2|T2|2|yes"),
        "{used}"
    );

    let files = [
        ("site/1.xml", &*designed),
        ("site/2.xml", &maintained),
        ("site/3.xml", &reconciled),
        ("site/4.xml", &used),
    ];
    let partner = Hangar::with(&files, &["site"]);
    let findings = |hangar: &Hangar| {
        let found = hangar.caller.json("/api/v1/unit/differences?serial=T1");
        rows(
            &found["findings"],
            "finding in_serial designed_part built_part built_quantity serials lots",
        )
    };
    assert_eq!(findings(&partner), findings(&hangar));
    let events =
        |hangar: &Hangar| rows(&hangar.unit("serial=T1")["history"], "date event part serial");
    assert_eq!(events(&partner), events(&hangar));
    assert_has(
        &partner.caller.text("/api/v1/views/eia836-product-usage.xml?q=T2"),
        &["<lot_number>L2<"],
    );
    let delivered = Hangar::of(&[("built.xml", &built)]);
    let tree =
        |hangar: &Hangar| rows(&hangar.unit("serial=T1")["installed"], "level serial lot quantity");
    assert_eq!(tree(&delivered), tree(&hangar));
}
