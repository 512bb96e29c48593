//! The demo's federation, with restricted values planted all through it.

use std::fs;
use std::path::Path;

use serde_json::json;

use crate::support::{Caller, Folder, Shared};

const DEMO: [&str; 6] =
    ["depot-manuals", "drawing-vault", "fleet", "parts-maker", "prime-pdm", "supply-catalog"];

/// The values of one marking.
pub struct Plant {
    /// Each value starts with it, or is a number that holds `digits`.
    pub tag: &'static str,
    digits: &'static str,
    marking: &'static str,
}

pub const PLANTS: [Plant; 7] = [
    Plant { tag: "ZQB", digits: "7717", marking: "B" },
    Plant { tag: "ZQD", digits: "7727", marking: "D" },
    Plant { tag: "ZQE", digits: "7737", marking: "A; export controlled" },
    Plant { tag: "ZQL", digits: "7747", marking: "A; limited rights" },
    Plant { tag: "ZQU", digits: "7757", marking: "" },
    Plant { tag: "ZQX", digits: "7767", marking: "Eyes only" },
    // Its master marks it so, and a copy marks it A.
    Plant { tag: "ZQM", digits: "7787", marking: "F" },
];

const SUPPLY: &str = "<stock_catalog>
  <stock_item><nsn>1560-00-777-#</nsn><item_name>@NAME</item_name>!</stock_item>
  <part_reference><nsn>1560-00-777-#</nsn><cage_code>0DEM1</cage_code><part_number>@PART</part_number>!</part_reference>
  <part_reference><nsn>1560-00-000-1018</nsn><cage_code>0DEM1</cage_code><part_number>@SOURCE</part_number>
    <rncc>3</rncc><rnvc>2</rnvc>!</part_reference>
  <price><nsn>1560-00-000-1018</nsn><amount>0.777#</amount>!</price>
  <replacement><nsn>1560-00-000-1018</nsn><replaced_by>1560-00-777-#</replaced_by>!</replacement>
  <characteristic><nsn>1560-00-000-6515</nsn><requirement>FINISH</requirement><reply>@FINISH</reply>!</characteristic>
</stock_catalog>";

const PRODUCT: &str = "<product><product_identifier>@PART</product_identifier><product_name>@NAME, Spar</product_name>
  <product_description/><product_design_version/><design_document/><cage_code>0DEM1</cage_code>!</product>";

const LINES: &str = "
  <product_relationship><related_product>@PART</related_product><relating_product>8-6515-3</relating_product>
    <related_cage_code>0DEM1</related_cage_code><relating_cage_code>0DEM1</relating_cage_code>
    <relating_design_version>C</relating_design_version><quantity>2</quantity>!</product_relationship>
  <product_relationship><related_product>3-61018</related_product><relating_product>@TOP</relating_product>
    <related_cage_code>0DEM1</related_cage_code><relating_cage_code>0DEM1</relating_cage_code>
    <quantity>3</quantity>!</product_relationship>
  <product_relationship><related_product>@CHILD</related_product><relating_product>3-61018</relating_product>
    <related_cage_code>0DEM1</related_cage_code><relating_cage_code>0DEM1</relating_cage_code>
    <quantity>5</quantity>!</product_relationship>";

const DOCUMENTS: &str = "<dip1>
  <document><document_number>@DWG</document_number><cage_code>0DEM1</cage_code><revision>A</revision>
    <title>@TITLE spar</title><kind>drawing</kind><approval_status>approved</approval_status>!</document>
  <document_part><document_number>@DWG</document_number><cage_code>0DEM1</cage_code><kind>drawing</kind>
    <revision>A</revision><part_number>3-61018</part_number><part_cage_code>0DEM1</part_cage_code>!</document_part>
  <document><document_number>8-6515</document_number><cage_code>0DEM1</cage_code><revision>@REV</revision>
    <title>@TITLE</title><kind>drawing</kind><approval_status>approved</approval_status>!</document>
</dip1>";

const MANUAL: &str = "figure,item,indent,part_number,cage,description,qty,smr,distribution
9,,0,@ASSY,0DEM1,@NAME,1,PAFFF,^
9,1,1,3-61018,0DEM1,@NAME,4,PAFZZ,^
";

const UNITS: &str = "nsn,cage,part_number,name,serial,parent_serial,installed,distribution
1560-00-000-6515,0DEM1,8-6515-3,@NAME,@SERIAL,60-0042,2020-01-01,^
";

const LOTS: &str = "cage,part_number,lot,quantity,parent_serial,position,distribution
0DEM1,3-61020,@LOT,2,DJ-2201,,^
0DEM1,3-61020,HT-2209,2,DJ-2202,@PLACE,^
";

const CHANGES: &str =
    "change_number,title,status,part_number,cage,end_item,serial_from,distribution
@ECP,@TITLE,approved,8-6515-3,0DEM1,B-52H,60-0001,^
";

const NOTICE: &str = "<eia836_document_revision_notice><document_revision_notice>
  <header><common_header><document_number>@DRN</document_number><title>@TITLE</title></common_header></header>
  <proposals><reference_to><document_number>ECP-DEMO-114</document_number><cage_code>0DEM1</cage_code></reference_to></proposals>!
</document_revision_notice></eia836_document_revision_notice>";

const PICTURE: &str =
    "<svg xmlns='http://www.w3.org/2000/svg' width='9' height='9'><text>@FILE</text></svg>";

/// `~` stands for `#`.
const MODEL: &str = "<PART xmlns='http://www.pitt.edu' name='@NAME' part='@PART' cage='0DEM1' distribution='^'>
  <POINT id='@POINT' x='777#' y='0' z='0'/>
  <VERTEX id='v'><refPOINT xmlns:xlink='http://www.w3.org/1999/xlink' xlink:href='~@POINT'/></VERTEX></PART>";

const FAMILY: &str = r#"supplier = "0DEM3"
[[family]]
code = "@FAMILY"
name = "@NAME bearing"
parent = "ball"
distribution = "^"
table = [{ rows = [["designation", "d", "D", "B"], ["@BEARING", 12, 32, 10]] }]
"#;

const DRAWINGS: &str = "
[[drawings]]
pattern = '@/{number}_{revision}_{sheet}.svg'
cage = '0DEM1'
";

impl Plant {
    /// Those that a text holds, in upper case and without dashes.
    pub fn values_in(&self, text: &str) -> Vec<String> {
        let text = text.to_uppercase().replace('-', "");
        let starts = [self.tag.to_owned(), format!("777{}", self.digits)];
        let found = starts.iter().flat_map(|start| text.match_indices(start.as_str()));
        let word = |at: usize| text[at..].chars().take_while(char::is_ascii_alphanumeric).collect();
        found.map(|(at, _)| word(at)).collect()
    }

    fn fill(&self, template: &str, marking: &str) -> String {
        let element = format!("<distribution>{marking}</distribution>");
        let text = template.replace('@', self.tag).replace('#', self.digits).replace('^', marking);
        text.replace('!', if marking.is_empty() { "" } else { &element })
    }

    fn sow(&self, folder: &Folder) {
        let Self { tag, marking, .. } = self;
        // The demo's sites mark what is unmarked.
        let site = |name| if marking.is_empty() { "annex" } else { name };
        let structure = format!("<product_structure>{PRODUCT}{LINES}</product_structure>");
        for (path, template) in [
            (format!("{}/{tag}-supply.xml", site("supply-catalog")), SUPPLY),
            (format!("{}/{tag}-parts.xml", site("prime-pdm")), &structure),
            (format!("{}/{tag}-documents.xml", site("drawing-vault")), DOCUMENTS),
            (format!("{}/{tag}/{tag}DWG_A_1.svg", site("drawing-vault")), PICTURE),
            (format!("{}/{tag}-units.csv", site("fleet")), UNITS),
            (format!("{}/{tag}-lots.csv", site("fleet")), LOTS),
            (format!("{}/{tag}-changes.csv", site("fleet")), CHANGES),
            (format!("{}/{tag}-notice.xml", site("prime-pdm")), NOTICE),
            (format!("annex/{tag}-TM-4.csv"), MANUAL),
        ] {
            folder.write(&path, self.fill(template, marking));
        }
        if !marking.is_empty() {
            folder.write(&format!("parts-maker/{tag}.toml"), self.fill(FAMILY, marking));
        }
        let model = self.fill(MODEL, if *tag == "ZQM" { "A" } else { marking }).replace('~', "#");
        folder.write(&format!("annex/{}.pml", &self.digits[2..3]), model);
        let settings = format!("{}/site.toml", site("drawing-vault"));
        let marked = if marking.is_empty() { "" } else { "distribution = '^'\n" };
        let drawings = self.fill(&format!("{DRAWINGS}{marked}"), marking);
        folder.write(&settings, folder.read(&settings) + &drawings);
        if *tag == "ZQM" {
            let copy = format!("<product_structure>{PRODUCT}</product_structure>");
            folder.write("annex/copy.xml", self.fill(&copy, "A"));
        }
    }
}

/// With the plants or without them, and its operator.
pub fn federation(plants: &[Plant]) -> (Shared, Caller) {
    let folder = Folder::with(&[
        ("annex/site.toml", "description = 'An annex'\n"),
        ("annex/parts.csv", "cage,part_number,name,distribution\n0DEM1,100-1,BRACKET,A\n"),
    ]);
    let link = |at| format!("<VERTEX id='v{at}'><refVERTEX xlink:href='{at}.pml#v'/></VERTEX>");
    let root = "xmlns='http://www.pitt.edu' xmlns:xlink='http://www.w3.org/1999/xlink'";
    let links = (1..=8).map(link).collect::<Vec<_>>().concat();
    folder.write("annex/open.pml", format!("<PART {root} distribution='A'>{links}</PART>"));
    copy(&Path::new(env!("CARGO_MANIFEST_DIR")).join("demo"), folder.path());
    for plant in plants {
        plant.sow(&folder);
    }
    let portal = Shared::among(folder, &[&DEMO[..], &["annex"]].concat());
    let operator = portal.operator();
    operator.grants("prime-pdm", &json!({ "cages": ["0DEM1"], "kinds": ["parts", "structure"] }));
    operator.grants("drawing-vault", &json!({ "cages": ["0DEM1"], "kinds": ["documents"] }));
    (portal, operator)
}

fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        if entry.path().is_dir() {
            copy(&entry.path(), &to.join(entry.file_name()));
        } else {
            fs::copy(entry.path(), to.join(entry.file_name())).unwrap();
        }
    }
}
