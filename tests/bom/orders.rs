//! Configurable products, expanded for one order.

use serde_json::{Value, json};

use super::{bom, columns, lines, on_table, totals};
use crate::support::Folder;

const ITEM: &str = "parent,position,child,quantity,condition,assignments\n\
    111,1,222,1,B=X,\n111,2,333,1,,\"C=1, D=A+2\"\n";

const CAR: [(&str, &str); 3] = [
    (
        "shop/car.csv",
        "Assembly;Position;Part Number;Qty;Selection Condition;Parameter Values\n\
         CAR;engine;E-SMALL;1;ENGINE = small;\nCAR;engine;E-LARGE;1;ENGINE = large;\n\
         CAR;front;SEAT;2;;\"COVER=SEATS; WIDTH=0.5\"\nCAR;rear;SEAT;1;;\"COVER=SEATS; WIDTH=SPAN-0.3\"\n\
         CAR;roof;SUNROOF;1;ROOF = open;\nCAR;roof;;;ROOF = none;\n\
         SEAT;1;HIDE;1;COVER = leather;\nSEAT;1;CLOTH;1;COVER <> leather;\n\
         SEAT;2;SPRING;4;WIDTH < 1;\nSEAT;2;SPRING;10;WIDTH >= 1;\n",
    ),
    (
        "shop/options.csv",
        "Product;Option;Allowed Values;Min;Max;Default Value\nCAR;ENGINE;small, large;;;\n\
         CAR;SEATS;cloth, leather;;;cloth\nCAR;ROOF;open, none;;;none\nCAR;SPAN;;1,2;2;1,6\n\
         SEAT;COVER;;n/a;-;\nSEAT;WIDTH;;0,4;1,5;\n",
    ),
    (
        "shop/rules.csv",
        "Product;Rule;Message\nCAR;not (SEATS = leather and ENGINE = small);Leather needs the large engine\n",
    ),
];

#[test]
fn item_111_gives_just_333_with_its_values() {
    let run = on_table(ITEM, "111 --set A=3 --set B=Y").exits(0);
    assert_eq!(columns(&run.stdout, &["child", "variant"]), ["333 C=1; D=5"]);
    assert_eq!(run.stderr, "");
    let run = on_table(ITEM, "111 --set a=0.10 --set b=x --totals").exits(0);
    assert_eq!(columns(&run.stdout, &["part", "variant"]), ["222", "333 C=1; D=2.1"]);
    on_table(ITEM, "111 --set Q=1").exits(1).says("111 has no parameter Q. It has B, A");
    on_table(ITEM, "111 --set A").exits(2).says("NAME=VALUE");
    on_table(ITEM, "111 --set A=1 --set a=2").exits(2).says("sets a twice");
    on_table(ITEM, "--set A=1").exits(2).says("Name it");
}

#[test]
fn leather_with_a_small_engine_is_invalid_and_with_none_chosen_it_is_incomplete() {
    let folder = Folder::with(&CAR);
    let order = |more: &str| bom(&folder, &format!("CAR --from shop --format json {more}"));
    let run = order("--set SEATS=leather --set ENGINE=small --partial").exits(1);
    assert_eq!(run.says("CAR breaks its rule: Leather needs the large engine.").stdout, "");

    let run = order("--set SEATS=Leather --totals").exits(0).says("valid so far, but incomplete");
    let answer: Value = serde_json::from_str(&run.stdout).unwrap();
    assert_eq!(answer["order"]["status"], "incomplete");
    assert_eq!(answer["order"]["undecided"], json!(["ENGINE"]));
    assert_eq!(answer["order"]["values"][0], json!({ "name": "SEATS", "value": "leather" }));
    assert_eq!(answer["totals"][0]["note"], "at most: depends on the order");
    assert_eq!(answer["totals"][2], json!({ "part": "HIDE", "quantity": "3" }));

    let run = order("--set SEATS=leather --set ENGINE=large").exits(0);
    assert_eq!(serde_json::from_str::<Value>(&run.stdout).unwrap()["order"]["status"], "valid");
    order("--set ENGINE=huge").exits(1).says("cannot have ENGINE=huge. ENGINE takes small, large");
    order("--set SPAN=2.01").exits(1).says("SPAN takes numbers from 1.2 to 2");
    order("--set SPAN=1.9").exits(1).says("SEAT cannot have WIDTH=1.6");
}

#[test]
fn values_are_handed_down_and_totals_and_exports_follow_the_order() {
    let folder = Folder::with(&CAR);
    let total = |more: &str| {
        let run = bom(&folder, &format!("CAR --totals --format csv {more}"));
        columns(&run.exits(0).stdout, &["part", "quantity", "variant"])
    };
    let wanted = [
        "CLOTH 3",
        "E-SMALL 1",
        "SEAT 2 COVER=cloth; WIDTH=0.5",
        "SEAT 1 COVER=cloth; WIDTH=1.3",
        "SPRING 18",
    ];
    assert_eq!(total("--from shop --set ENGINE=small"), wanted);
    assert!(
        total("--from shop --set ENGINE=small --set ROOF=open").contains(&"SUNROOF 1".to_owned())
    );
    for file in ["out.csv", "out.xml"] {
        bom(&folder, &format!("CAR --from shop --set ENGINE=small -o {file}")).exits(0);
        assert_eq!(total(&format!("--from {file}")), wanted, "{file}");
    }
    for number in ["CAR", "SEAT"] {
        let run = folder.pdml(&["lookup", number, "--from", "shop", "--view", "product-structure"]);
        folder.write(&format!("{number}.xml"), run.exits(0).stdout);
    }
    assert_eq!(total("--from CAR.xml SEAT.xml --prefer CAR --set ENGINE=small"), wanted);
    bom(&folder, "CAR --from CAR.xml --set ENGINE=small --set SEATS=leather")
        .exits(1)
        .says("Leather needs");
}

#[test]
fn with_no_order_conditional_rows_are_shown_as_such_and_not_added_up() {
    let folder = Folder::with(&CAR);
    let run = bom(&folder, "CAR --from shop --format csv").exits(0).says("--set NAME=VALUE");
    assert_eq!(columns(&run.stdout, &["child", "condition"])[0], "E-SMALL ENGINE = small");
    let run = bom(&folder, "CAR --from shop --totals --format csv").exits(0).says("upper bounds");
    let rows = columns(&run.stdout, &["part", "quantity", "note"]);
    // The front seats have 4 springs each, and the rear seat 4 or 10.
    assert!(rows.contains(&"SPRING 18 at most: depends on the order".to_owned()), "{rows:?}");
    bom(&folder, "CAR --from shop --format step").exits(0).prints("if ENGINE = small");
    let uses = folder.pdml(&["where-used", "SUNROOF", "--from", "shop"]);
    uses.exits(0).prints("1 in CAR  [item roof; if ROOF = open; alternative; end item]");
}

#[test]
fn a_faulty_row_is_named_and_nothing_is_given() {
    for (rows, cause) in [
        (
            "P,1,X,1,A<5,\nP,1,Y,1,A>2,",
            "P (A=3) has at position 1 2 rows that hold, and only one may: X if A<5, Y if A>2",
        ),
        ("P,1,X,1,A<3,\nP,1,Y,1,A>3,", "has at position 1 no row that holds"),
        ("P,1,X,1,A=4,\nP,1,Y,1,,", "some lack a condition"),
        (
            "P,1,X,1,A=3,\nP,2,Y,1,A>,",
            "for Y at position 2 a condition that cannot be worked out, `A>`",
        ),
        ("P,1,X,1,A=3,\nP,2,Y,1,#REF!,", "`#REF!`"),
        ("P,1,X,1,,N=1/A", "1/3, which is no exact decimal"),
        ("P,1,X,1,,N=A+1;n=2", "n is set twice"),
        (
            "P,1,KID,1,,C=A+0;Z=1",
            "calls at position 1 for KID, which has no parameter Z. It has C, D",
        ),
        ("P,1,KID,1,,D=A+0", "is given no value for C, which has no default"),
        // It sees its own parameters, and not its parent's.
        ("P,1,KID,1,,C=A+0\nKID,1,X,1,A=3,", "A is no parameter"),
    ] {
        let folder = Folder::with(&[
            (
                "s/list.csv",
                &format!("parent,position,child,quantity,condition,assignments\n{rows}\n"),
            ),
            ("s/parameters.csv", "part_number,parameter,default\nKID,C,\nKID,D,7\n"),
        ]);
        assert_eq!(
            bom(&folder, "P --from s --set A=3 --format csv").exits(1).says(cause).stdout,
            ""
        );
    }
}

#[test]
fn an_item_may_hold_itself_until_a_condition_ends_that_but_not_for_ever() {
    let table =
        "parent,child,quantity,condition,assignments\nMAST,TUBE,1,,\nMAST,MAST,1,N>1,N=N-1\n";
    assert_eq!(totals(on_table(table, "MAST --set N=3 --totals")), ["MAST 1", "MAST 1", "TUBE 3"]);
    on_table(table, "MAST --set N=999999999 --totals").exits(1).says("too many configurations");
}

#[test]
fn rows_of_one_position_for_different_serials_do_not_clash_and_wear_is_no_condition() {
    let table = "parent,position,child,quantity,condition,serial_from,serial_to\n\
        P,1,OLD,1,A=1,,9\nP,1,NEW,1,A=1,10,\nP,1,OTHER,1,A=2,,\n";
    assert_eq!(lines(on_table(table, "P --set A=1")), ["P OLD 1", "P NEW 1"]);
    assert_eq!(lines(on_table(table, "P --set A=1 --serial 10")), ["P NEW 1"]);
    let run = on_table("parent,child,quantity,condition\nP,X,1,new\nP,Y,2,used\n", "P --totals");
    assert_eq!(run.exits(0).stdout, "part,quantity\nX,1\nY,2\n");
}
