//! Grants, masters and copies.

mod browser;
mod copies;
mod drift;
mod grants;
mod lists;

use serde_json::Value;

use crate::support::{Folder, Shared};

fn administer(portal: &Shared, account: &str, site: &str) {
    let appoint = format!(
        "INSERT INTO site_administrator SELECT '{site}', id FROM account
         WHERE name = '{account}' RETURNING site"
    );
    assert_eq!(portal.sql(&appoint), site);
}

/// A view document from one record a line: its name, then `field=value` with `;` between.
fn view(root: &str, records: &[&str]) -> String {
    let record = |record: &&str| {
        let (name, fields) = record.split_once(' ').unwrap();
        let field = |field: &str| {
            let (name, value) = field.split_once('=').unwrap();
            format!("<{name}>{value}</{name}>")
        };
        format!("<{name}>{}</{name}>", fields.split(';').map(field).collect::<String>())
    };
    format!("<{root}>{}</{root}>", records.iter().map(record).collect::<String>())
}

/// Each top folder is a site whose records are public unless they say otherwise.
fn federation(files: &[(&str, &str)]) -> Shared {
    let mut sites: Vec<&str> = files.iter().map(|it| it.0.split('/').next().unwrap()).collect();
    sites.dedup();
    let folder = Folder::with(files);
    for site in &sites {
        folder.write(&format!("{site}/site.toml"), "distribution = \"A\"\n");
    }
    Shared::among(folder, &sites)
}

/// For each object in a list, its `members` joined by `|`.
fn each(list: &Value, members: &[&str]) -> Vec<String> {
    let row = |it: &Value| {
        members
            .iter()
            .map(|name| it[name].as_str().unwrap_or_default())
            .collect::<Vec<_>>()
            .join("|")
    };
    list.as_array().into_iter().flatten().map(row).collect()
}

/// The prime's design of a door, and the depot's copy of it in other views and spellings.
fn door() -> Shared {
    let design = view(
        "product_structure",
        &[
            "product product_identifier=8-6500;product_name=DOOR ASSEMBLY;cage_code=0DEM1",
            "product product_identifier=3-61026;product_name=SPACER;cage_code=0DEM1",
            "product product_identifier=DF300-4;product_name=WASHER,LOCK;cage_code=0DEM1",
            "product product_identifier=3-700;product_name=PIN;cage_code=0DEM1",
            "product_relationship related_product=3-61026;relating_product=8-6500;quantity=2",
            "product_relationship related_product=DF300-4;relating_product=8-6500;quantity=32",
            "product_relationship related_product=3-700;relating_product=8-6500;quantity=1",
        ],
    );
    let drawing = |revision: &str, title: &str, more: &str| {
        format!(
            "drawing_document drawing_number=8-6500;drawing_title={title};\
             drawing_revision={revision};cage_code=0DEM1;{more}"
        )
    };
    let drawings = view(
        "product_description_document",
        &[
            &drawing("B", "DOOR", "revision_date=2001-05-04;approval_status=superseded"),
            &drawing("C", "DOOR", "revision_date=2019-03-01;approval_status=released"),
            &drawing("D", "DOOR", "approval_status=in work"),
        ],
    );
    let scans = view(
        "dip1",
        &["document document_number=8-6500;cage_code=0DEM1;kind=drawing;revision=B;title=HATCH;\
           revision_date=2001-05-04;master_site=depot"],
    );
    let list = "parent,child,name,quantity\n8-6500,3-61026,SHIM,2.0\n\
                8-6500,df 300-4,Lock washer,16\n8-6500,3-999,CLIP,4\n";
    federation(&[
        ("depot/list.csv", list),
        ("depot/scans.xml", &scans),
        ("depot/typo.csv", "cage,part_number,name\n0DEM1,3-16026,=SHIM\n"),
        ("prime/design.xml", &design),
        ("prime/drawings.xml", &drawings),
        ("shop/parts.csv", "cage,part_number,name\n0DEM1,3-61026,SHIM\n"),
    ])
}
