//! Nothing above the bidders' level is in a package, and nothing above the reader's on its page.

use pdml_toolkit::marking::Marking;

use super::{Unpacked, Vault, bytes, each, json, list, portal, refusal};
use crate::support::answers::assert_has;
use crate::support::{Folder, Shared, eventually};

/// The same public data, and perhaps all manner of restricted data among it.
fn federation(has_secrets: bool) -> Folder {
    let mut lines = list(&["TOP,PIN,1"]);
    let mut vault = (Vault::default().revision("TOP", "A", "approved", "2"))
        .sheet("TOP", "A", "1")
        .shows("D-CAM", "CAM")
        .whole("PIN", "A")
        .whole("BELOW", "A")
        .whole("SPEC-SIDE", "A");
    if has_secrets {
        lines += "0DEM1,0DEM1,D,TOP,SECRET,1,\n0DEM1,0DEM1,D,TOP,CAM,7,\n";
        vault = (vault.marked("D").sheet("TOP", "A", "2").whole("D-CAM", "A").whole("PIN", "B"))
            .relates("TOP", "A", "calls out", "SPEC-SIDE")
            .marked("A; limited rights")
            .whole("NUT", "A");
    }
    lines += "0DEM1,0DEM1,A,TOP,CAM,2,\n0DEM1,0DEM1,A,TOP,NUT,1,\n0DEM1,0DEM1,A,SECRET,BELOW,1,\n";
    let folder = Folder::with(&[("plant/list.csv", &lines)]);
    vault.write(&folder, "vault");
    folder
}

#[test]
fn what_is_hidden_is_exactly_like_what_does_not_exist() {
    let [with, without] =
        [true, false].map(|it| Shared::among(federation(it), &["plant", "vault"]));
    let buyer = with.reader("buyer", "A,D,limited");
    for path in ["/package?q=TOP", "/api/v1/package?q=TOP", "/api/v1/package.zip?q=TOP"] {
        let [one, other] = [&with, &without].map(|it| bytes(it.anonymous().get(path)));
        assert!(one == other, "{path}:\n{}", String::from_utf8_lossy(&one));
    }
    let zip = bytes(buyer.get("/api/v1/package.zip?q=TOP"));
    assert!(zip == bytes(without.anonymous().get("/api/v1/package.zip?q=TOP")));
    let public = Unpacked::of(&zip);
    assert_eq!(public.within("documents/"), ["PIN_rev-A_sheet-1.pdf", "TOP_rev-A_sheet-1.pdf"]);
    assert_eq!(each(&public.manifest["parts"], &["number"]), ["TOP", "PIN", "CAM", "NUT"]);

    let described = buyer.json("/api/v1/package?q=TOP");
    let (marked, behind) = (
        "Distribution D. It takes the right D.",
        "It is reached only through something that is withheld.",
    );
    let mut withheld = each(&described["withheld"], &["subject", "what", "reason"]);
    withheld.sort();
    assert_eq!(
        withheld,
        [
            format!("0DEM1 BELOW|The drawing|{behind}"),
            format!("0DEM1 BELOW|The part|{behind}"),
            format!("0DEM1 CAM|A line in the list of 0DEM1 TOP|{marked}"),
            format!("0DEM1 D-CAM|The drawing|{marked}"),
            "0DEM1 NUT|The drawing|Distribution A; limited rights. It takes the right limited."
                .to_owned(),
            format!("0DEM1 PIN|Revision B. They would take revision A for current|{marked}"),
            format!("0DEM1 SECRET|The part|{marked}"),
            format!("0DEM1 SPEC-SIDE|The specification|{marked}"),
            format!("0DEM1 TOP|Sheet 2|{marked}"),
        ]
    );
    assert_has(
        &buyer.reads("/package?q=TOP"),
        &["Barred by their rights 9", "0DEM1 TOP Sheet 2. Distribution D."],
    );
    let lesser = with.reader("lesser", "A,D");
    assert!(!lesser.text("/api/v1/package?q=TOP").contains("limited"));

    let wider = Unpacked::from(buyer.get("/api/v1/package.zip?q=TOP&level=A&level=D"));
    assert_eq!(
        (wider.manifest["access_level"].as_str(), wider.manifest["marking"].as_str()),
        (Some("A,D"), Some("Distribution D"))
    );
    assert_has(&wider.all(), &["TOP A 2", "PIN B 1", "BELOW A 1"]);
    assert!(!wider.all().contains("NUT A 1") && !wider.all().contains("PIN A 1"));
    for file in ["index.html", "bom.csv", "totals.csv", "views/dip7.xml"] {
        assert_has(&wider.folder.read(file), &["Distribution D", "A,D"]);
    }
    for caller in [with.anonymous(), lesser] {
        assert_eq!(refusal(caller.get("/api/v1/package.zip?q=TOP&level=D,limited")).0, 403);
    }

    let recorded = "SELECT count(*) FROM audit JOIN audit_site ON entry = id
        WHERE account = 'buyer' AND request LIKE '%.zip%' AND site = 'vault' AND marking = ?";
    for marking in ["A", "D"] {
        eventually("the download is in the audit trail", || {
            with.store()
                .query_row(recorded, [Marking::read(marking).bits()], |row| row.get::<_, u32>(0))
                .unwrap()
                == 1
        });
    }
}

#[test]
fn a_personal_portal_leaves_out_what_is_restricted_until_it_is_told_otherwise() {
    let folder = federation(true);
    folder.write("plant/more.csv", "parent,child,quantity,distribution\nHUSH,MUM,1,E\n");
    let server = portal(&folder, &["plant", "vault"]);
    let parts = |path: &str| json(server.get(path))["parts"].as_array().unwrap().len();

    assert!(!Unpacked::from(server.get("/api/v1/package.zip?q=TOP")).all().contains("SECRET"));
    assert_eq!(parts("/api/v1/package?q=TOP&level=D"), 6);
    let own = Unpacked::from(server.get("/api/v1/package.zip?q=TOP&level=own"));
    assert_eq!(own.manifest["marking"], "Distribution D; limited rights");

    let (status, problem) = refusal(server.get("/api/v1/package.zip?q=HUSH"));
    assert_eq!(status, 404);
    assert_has(problem["detail"].as_str().unwrap(), &["access level A,unmarked"]);
    let page = String::from_utf8(bytes(server.get("/package?q=HUSH"))).unwrap();
    assert_has(&page, &["may see nothing of this item", "It takes the right E."]);
}
