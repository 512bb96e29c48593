//! Parts that are not ordered as they are, and parts that may stand in for others.

use fantoccini::Locator;
use serde_json::json;

use super::{Desk, each, verdict};
use crate::support::Browser;
use crate::support::answers::assert_has;

const MANUAL: &str = "figure,item,indent,part_number,cage,nsn,description,qty,smr,usable_on_code
1,1,0,PUMP-A,11111,2910-00-000-0001,PUMP,1,PAFFF,A
1,1,0,PUMP-B,11111,2910-00-000-0002,PUMP,1,PAFFF,B
1,2,1,HOUSING,11111,,HOUSING,1,XAFFF,
1,3,2,INSERT,11111,,INSERT,1,XAFZZ,
1,4,1,VANE-B,11111,,VANE,1,XAFZZ,B
1,5,1,SEAL-1,11111,,SEAL PART OF KIT P/N KIT-1,1,KFFZZ,
1,6,1,HOSE-1,11111,,HOSE MAKE FROM P/N BULK-1,1,MOOZZ,
1,7,1,CLIP-1,11111,,CLIP,1,XDOZZ,
1,8,1,SEAL-2,11111,,SEAL,1,KFFZZ,
1,9,1,PLUG-1,11111,5365-00-000-0009,PLUG,1,PZFZZ,
2,1,0,COVER-1,11111,,COVER ASSEMBLY,1,AFFFF,
2,2,1,LID-1,11111,5340-00-000-0003,LID,1,PAFZZ,
2,3,1,KNOB-1,11111,5355-00-000-0004,KNOB,2,PAFZZ,
3,1,0,KIT-1,11111,5330-00-000-0005,SEAL KIT,1,PAFZZ,
3,2,0,BULK-1,11111,4720-00-000-0006,HOSE,1,PAFZZ,
";
const SUPPLY: &str =
    "nsn,name,status,replaced_by\n5330-00-000-0005,SEAL KIT,cancelled,5330-00-000-0050\n";

#[test]
fn the_smr_code_leads_to_something_that_can_be_ordered() {
    let desk = Desk::of(&[("TO-1-1-4.csv", MANUAL), ("supply.csv", SUPPLY)]);
    for (part, expected) in [
        ("HOUSING", "instead 2910-00-000-0001 2910-00-000-0002"),
        ("INSERT", "instead 2910-00-000-0001 2910-00-000-0002"),
        ("VANE-B", "instead 2910-00-000-0002"),
        ("SEAL-1", "instead 5330-00-000-0050"),
        ("HOSE-1", "instead 4720-00-000-0006"),
        ("CLIP-1", "itself CLIP-1"),
        ("SEAL-2", "unknown"),
        ("PLUG-1", "nothing"),
        ("COVER-1", "instead 5355-00-000-0004 5340-00-000-0003"),
    ] {
        assert_eq!(verdict(&desk.advice(part)), expected, "{part}");
    }
    assert_eq!(each(&desk.advice("SEAL-1")["order"][0]["route"], "via"), ["kit", "replacement"]);
    assert_has(&desk.page("SEAL-2"), &["Its kit is not named", "figure 1 item 8"]);
    assert_has(
        &desk.page("COVER-1"),
        &["It is assembled from parts. Order those below.", "quantity 2"],
    );
    assert_has(&desk.page("CLIP-1"), &["Order part CLIP-1 (CAGE 11111)."]);
}

#[test]
fn the_parts_of_an_assembled_item_say_for_which_units_they_are() {
    let desk = Desk::of(&[
        ("manual.csv", "figure,item,cage,part_number,smr,quantity\n1,1,11111,HOSE-1,AFFZZ,1\n"),
        (
            "design.csv",
            "parent_cage,parent,child,quantity,lot_from,lot_to\n11111,HOSE-1,END-1,2,,9\n11111,HOSE-1,END-2,2,10,\n",
        ),
    ]);
    assert_has(&desk.page("HOSE-1"), &["only: lots up to 9", "only: lots from 10"]);
}

#[test]
fn an_alternate_is_the_last_resort_and_only_in_its_own_direction() {
    let desk = Desk::of(&[
        ("design.csv", "parent,child,quantity,alternate\nDOOR,A-1,1,A-2\nDOOR,B-1,1,B-2\n"),
        (
            "supply.csv",
            "nsn,name,cage,part_number,status
5310-00-000-0001,NUT,11111,A-1,cancelled
5310-00-000-0002,NUT,11111,A-2,active
5310-00-000-0003,NUT,11111,B-1,active
5310-00-000-0004,NUT,11111,B-2,cancelled
",
        ),
    ]);
    assert_eq!(desk.advice("A-1")["answer"], "Order the alternate 5310-00-000-0002.");
    let reverse = desk.advice("B-2");
    assert_eq!(verdict(&reverse), "nothing");
    assert_eq!(reverse["related"][0]["is_reverse"], true);
    assert_eq!(desk.advice("B-1")["related"][0]["items"][0]["orderable"], json!(false));
}

#[test]
fn a_new_user_goes_from_a_part_number_to_its_kit_in_a_browser() {
    let (desk, browser) = (Desk::demo(), Browser::start());
    browser.open(&format!("{}/lookup?q=3-61020", desk.server.url));
    browser.click(Locator::LinkText("What to order"));
    assert_eq!(browser.text("#answer"), "Order the kit 1560-00-000-1090.");
    browser.assert_usable("order-kit");

    browser.open(&format!("{}/order?q=DF100-4-12", desk.server.url));
    assert_has(&browser.text("#related"), &["Its substitute is", "Add one washer under the nut"]);
    browser.assert_usable("order-substitute");
    assert_has(&desk.page("DF100-4-13"), &["It is a substitute for DF100-4-12"]);
    assert_has(&desk.page("4410"), &["2 items bear this number"]);
    assert_eq!(verdict(&desk.advice("1560-00-000-0918")), "instead 1560-00-000-1018");
    assert_eq!(verdict(&desk.advice("8-6517-1")), "instead 1560-00-000-6516");
    assert_eq!(verdict(&desk.advice("3-61026")), "instead 9535-00-000-2024");
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_real_engine_manual_says_what_to_order() {
    let desk = Desk::real(&["engine-manual", "engine-index", "kit-manual"]);
    assert_eq!(desk.advice("10154642")["answer"], "Order the kit 5330-01-164-7593.");
    assert_eq!(desk.advice("12555733")["answer"], "Order one of 4 kits.");
    assert_has(&desk.page("5740702"), &["Order the raw material", "is made from 9438373"]);
    let engine = desk.advice("12338770");
    assert!(each(&engine["order"], "number").contains(&"2815-01-314-7940"), "{engine:#}");
    assert_eq!(verdict(&desk.advice("14022665")), "itself 14022665");
    assert_has(&desk.page("5305-01-302-2933"), &["also has the stock number 5305-01-502-2933"]);
}
