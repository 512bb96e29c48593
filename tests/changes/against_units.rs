//! A change's records, held against the calendar and against what is in the unit.

use crate::support::Folder;
use crate::support::answers::assert_has;

const REGISTER: &str = "ECP,Status,Part Number,New Part Number,End Item,From S/N,To S/N,Date\n\
    ECP-1,approved,PUMP,PUMP-2,JET,A1,A9,2019-03-01\n";
const UNITS: &str = "Part Number,Serial,Parent Serial,Installed,Removed\nJET,A1,,,\n\
    PUMP-2,P2,A1,2022-06-01,2024-01-01\nPUMP,P1,A1,2024-01-01,\n";

fn site(record: &str) -> Folder {
    let log = format!("Serial,Part Number,ECP,Incorporation Status,Date Incorporated\n{record}\n");
    Folder::with(&[("changes.csv", REGISTER), ("units.csv", UNITS), ("log.csv", &log)])
}

fn ask(folder: &Folder, arguments: &str) -> String {
    let arguments: Vec<_> = arguments.split(' ').chain(["--from", "."]).collect();
    folder.pdml(&arguments).exits(0).stdout
}

#[test]
fn what_is_done_on_a_day_to_come_is_unclear() {
    let table = ask(&site("A1,JET,ECP-1,done,2999-01-01"), "fleet JET --lacking");
    assert_has(&table, &["A1", "(unclear)", "\"done\" 2999-01-01"]);
}

#[test]
fn a_change_may_be_lacking_once_the_old_part_is_back() {
    let folder = site("A1,JET,ECP-1,done,2022-06-01");
    let today = ask(&folder, "unit A1 --changes --format csv");
    assert_has(&today, &["A1,perhaps,done", "PUMP serial P1, which it replaces, is installed"]);
    assert_has(&ask(&folder, "unit A1 --changes --format csv --as-of 2023-01-01"), &["A1,no,done"]);
}

#[test]
fn a_record_of_a_part_in_it_or_of_another_spelling_is_told() {
    let unit = ask(&site("P1,PUMP,ECP-1,done,2020-01-01"), "unit A1");
    assert_has(&unit, &["P1 is in it, and is recorded as done"]);
    let table = ask(&site("A1,JET,ecp 1,done,2020-01-01"), "fleet JET");
    assert_has(&table, &["ecp 1 may be this change, and is recorded as done"]);
}

#[test]
fn an_earlier_day_says_that_the_change_came_after_it() {
    let folder = site("A2,JET,ECP-1,done,2020-01-01");
    assert_has(&ask(&folder, "unit A1 --as-of 2015-01-01"), &["first dated 2019-03-01, after"]);
    assert!(!ask(&folder, "unit A1").contains("first dated"));
}

#[test]
fn a_spreadsheet_says_that_nobody_has_approved_and_a_report_that_it_has_only_records() {
    let folder = site("A1,JET,ECP-2,done,2020-01-01");
    folder.write("changes.csv", REGISTER.replace("approved", "open"));
    assert_has(&ask(&folder, "fleet JET --format csv"), &["no decision on the change is recorded"]);
    let report = ask(&folder, "unit A1 --format eia836-change-incorporation");
    assert_has(&report, &["what only an effectivity requires has no line"]);
}
