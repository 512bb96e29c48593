//! Tables of changes, and other tables that only name a change.

use crate::support::Folder;

#[test]
fn a_table_is_one_of_changes_only_if_its_headers_or_its_statuses_say_so() {
    let tables = [
        (
            "a.csv",
            "Tail Number,Part No,TCTO,Status,Date\n60-1,B-52H,T-1,Complied with,3 Jan 2024\n",
            "incorporation",
        ),
        ("b.csv", "S/N;ECN No.;Date Incorporated\n7;N-1;31.01.2024\n", "incorporation"),
        ("c.csv", "ECO,Description,Status,Class\nO-1,New seal,Approved,II\n", "change register"),
        (
            "d.csv",
            "ECP,ECN,Affected Part Number,New Part Number,Drawing,New Rev\nE-1,N-1,P-1,P-2,D-1,C\n",
            "change register",
        ),
        ("ecp-log.csv", "ECP #,Part Number,Title\nE-2,P-1,Longer pin\n", "change register"),
        ("e.csv", "Serial,Part No,ECO,Status\n7,P-1,O-1,in service\n", "property book"),
        ("f.csv", "Part Number,Description,ECO,Status\nP-1,Pin,O-1,Released\n", "catalogue"),
        ("g.csv", "Parent,Child,Qty,Change Number,From S/N\nA,P-1,2,O-1,5\n", "structure"),
    ];
    let folder = Folder::with(&tables.map(|(name, text, _)| (name, text)));
    let mut check = folder.pdml(&["site", "check", "."]).exits(0);
    for (name, _, kind) in tables {
        check = check.prints(&format!("{name}: {kind}, 1 row"));
    }
    let fleet = folder.pdml(&["fleet", "B-52H", "--from", ".", "--format", "csv"]);
    fleet.exits(0).prints("60-1,B-52H,,T-1,,,done,2024-01-03,record");
    let proposal = folder.pdml(&[
        "lookup",
        "D-1",
        "--from",
        ".",
        "--format",
        "xml",
        "--view",
        "eia836-change-proposal",
    ]);
    proposal.exits(0).prints("<new_part_number>P-2<").prints("<new_revision>C<");
}

#[test]
fn a_row_without_its_serial_is_left_out_and_unknown_words_are_reported() {
    let folder = Folder::with(&[(
        "log.csv",
        "serial,change,incorporation_status\nN/A,E-1,done\n7,E-1,half\n",
    )]);
    let check = folder.pdml(&["site", "check", "log.csv"]).exits(1);
    check.prints("it has no serial").prints("\"half\" is no known state");
}

#[test]
fn a_live_database_answers_by_change_and_by_part() {
    let settings = "[database]\nurl = 'sqlite:cm.db'\n\
        [[database.query]]\nname = 'register'\nsql = 'SELECT * FROM register'\n\
        [[database.query]]\nname = 'log'\nsql = 'SELECT * FROM log'\n";
    let folder = Folder::with(&[
        ("cm/site.toml", settings),
        ("book.csv", "part_number,serial\nPUMP,1\nPUMP,2\n"),
    ]);
    let tables = "CREATE TABLE register (change_number, affected_part, serial_from);
        CREATE TABLE log (change_number, part_number, serial, incorporation_status);
        INSERT INTO register VALUES ('E-1', 'PUMP', '1'), ('E-2', 'PUMP', '2');
        INSERT INTO log VALUES ('E-1', 'PUMP', '2', 'done');";
    rusqlite::Connection::open(folder.path().join("cm/cm.db"))
        .unwrap()
        .execute_batch(tables)
        .unwrap();
    for (query, rows) in [("PUMP", 4), ("E-1", 2)] {
        let table =
            folder.pdml(&["fleet", query, "--from", "cm", "book.csv", "--format", "csv"]).exits(0);
        assert_eq!(table.stdout.lines().count(), rows + 1, "{}", table.stdout);
        table.prints("1,PUMP,,E-1,,,required,,effectivity").prints("2,PUMP,,E-1,,,done,,record");
    }
}
