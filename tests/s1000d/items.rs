use super::{Folder, Listing, callout, catalog, item, module};

fn repository(status: &str) -> String {
    let content = "<commonRepository><partRepository>
        <partSpec><partIdent manufacturerCodeValue='0DEM2' partNumberValue='B'/>
          <itemIdentData><descrForPart>Another issuer's</descrForPart></itemIdentData></partSpec>
        <partSpec><partIdent manufacturerCodeValue='0DEM1' partNumberValue='B'/>
          <itemIdentData><descrForPart>Washer</descrForPart><natoStockNumber natoSupplyClass='5310'
            natoCodificationBureau='0' natoItemIdentNumberCore='1018'/></itemIdentData></partSpec>
        </partRepository></commonRepository>";
    module("00G", "001", status, content)
}

#[test]
fn indented_lines_belong_to_every_alternative_and_not_to_attaching_parts() {
    let attaching = "<attachStoreShipPart attachStoreShipPartCode='1'/>";
    let callouts = [
        callout("000", 1, &item("TOP", "")),
        callout("001", 2, &(item("LEFT", "") + &item("RIGHT", ""))),
        callout("002", 2, &item("SCREW", attaching)),
        callout("003", 2, &item("NUT", attaching)),
        callout("004", 3, &item("SEAL", "")),
        callout("005", 2, &item("CAP", "")),
        callout("006", 3, &item("RING", "")),
    ];
    let listing = Listing::with(&[("a.xml", &catalog("", &callouts.concat()))]);
    let rows =
        listing.rows("figure", "line part_number next_higher").join(" ").replace("+0DEM1", "");
    assert_eq!(
        rows,
        "1|TOP| 2|LEFT|TOP 3|RIGHT|TOP 4|SCREW|TOP 5|NUT|TOP 6|SEAL|LEFT+RIGHT 7|CAP|TOP 8|RING|CAP"
    );
}

#[test]
fn the_inline_part_data_of_issue_4_0_is_read() {
    let content = "<catalogSeqNumber catalogSeqNumberValue='29100007 012A' indenture='1'>
        <itemSequenceNumber><quantityPerNextHigherAssy>0004</quantityPerNextHigherAssy>
          <manufacturerCode>96906</manufacturerCode><partNumber>MS35338-46</partNumber>
          <partIdentSegment><descrForPart>Washer,
            lock</descrForPart><unitOfIssue>EA</unitOfIssue></partIdentSegment>
          <natoStockNumber><fullNatoStockNumber>5310006379541</fullNatoStockNumber></natoStockNumber>
          <partLocationSegment><descrForLocation>LH</descrForLocation></partLocationSegment>
          <applicabilitySegment><usableOnCodeAssy>A, B</usableOnCodeAssy></applicabilitySegment>
          <locationRcmd><sourceMaintRecoverability>PAOZZ</sourceMaintRecoverability></locationRcmd>
        </itemSequenceNumber></catalogSeqNumber>";
    let fields = "figure_index assembly_index_number CAGE part_number nsn units unit_of_measure \
                  figure.use_on_code smr_code description";
    assert_eq!(
        Listing::with(&[("a.xml", &catalog("", content))]).rows("figure", fields),
        ["07|012A|96906|MS35338-46|5310-00-637-9541|4||A,B|PAOZZ|Washer, lock, LH"]
    );
}

#[test]
fn a_repository_completes_its_own_issuers_parts_and_its_absence_is_named() {
    let folder = Folder::with(&[("a.xml", &catalog("", &callout("001", 1, &item("B", ""))))]);
    folder
        .pdml(&["site", "check", "."])
        .exits(0)
        .prints("no name was found for parts such as \"B\"");
    folder.write("z.xml", repository(""));
    assert_eq!(
        Listing::of(folder.path()).rows("ipb", "nomenclature nsn"),
        ["Washer|5310-00-000-1018"]
    );
    folder.pdml(&["site", "check", "z.xml"]).exits(2).says("a part repository only describes");
}

#[test]
fn an_applicability_annotation_is_a_usable_on_code() {
    let own = item("B", "").replace("<itemSeqNumber>", "<itemSeqNumber applicRefId='app-1'>");
    let group = "<content><referencedApplicGroup><applic id='app-1'><displayText>\
        <simplePara>Mk1</simplePara><simplePara>only</simplePara></displayText></applic></referencedApplicGroup>";
    let listing = Listing::with(&[(
        "a.xml",
        &catalog("", &callout("001", 1, &own)).replace("<content>", group),
    )]);
    assert_eq!(listing.rows("figure", "figure.use_on_code"), ["app-1"]);
    assert_eq!(listing.rows("use_on_code", "code definition"), ["app-1|Mk1 only"]);
}

#[test]
fn items_that_give_no_line_are_named() {
    let deleted = item("OLD", "").replace("<itemSeqNumber>", "<itemSeqNumber changeType='delete'>");
    let callouts =
        [callout("001", 1, &(deleted + &item("NEW", ""))), callout("002", 1, &item("", ""))];
    let folder = Folder::with(&[("a.xml", &catalog("", &callouts.concat()))]);
    assert_eq!(Listing::of(folder.path()).rows("figure", "part_number"), ["NEW"]);
    (folder.pdml(&["site", "check", "."]).exits(1))
        .prints("item \"001\" is marked as deleted")
        .prints("a.xml, row 6: left out: item \"002\" has no part number");
}

#[test]
fn a_restriction_marks_whatever_draws_on_it_at_a_public_site() {
    let (secret, class) = ("<security securityClassification='04'/>", "security class 04");
    let limited = "<dataDistribution>DISTRIBUTION STATEMENT D. Distribution authorized to DoD</dataDistribution>";
    let inner = "<descrForPart securityClassification='04'>Top</descrForPart>";
    // The module's status, the top item and the repository's status; then the two lines' markings.
    let cases = [
        ("<security securityClassification='01'/>", "", "", ["A", "A"]),
        (secret, "", "", [class; 2]),
        (limited, "", "", ["D"; 2]),
        ("<exportControl>Subject to ITAR.</exportControl>", "", "", ["export controlled"; 2]),
        ("<exportControl>Not export controlled.</exportControl>", "", "", ["A"; 2]),
        ("", inner, "", [class; 2]),
        ("", "", secret, ["A", class]),
    ];
    for (status, top, shared, markings) in cases {
        let callouts = callout("0", 1, &item("A", top)) + &callout("1", 2, &item("B", ""));
        let listing = Listing::with(&[
            ("a.xml", &catalog(status, &callouts)),
            ("b.xml", &repository(shared)),
            ("site.toml", "distribution = 'A'"),
        ]);
        assert_eq!(listing.rows("figure", "distribution"), markings, "{status} {top} {shared}");
    }
    let text = catalog("<security caveat='cv51'/>", &callout("0", 1, &item("A", "")));
    let folder = Folder::with(&[("a.xml", &text), ("site.toml", "distribution = 'A'")]);
    folder.pdml(&["site", "check", "."]).prints("served as Distribution A, but has a caveat");
}
