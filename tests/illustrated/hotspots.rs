//! Where hotspots come from.

use serde_json::Value;

use super::{depot, figure, serve};
use crate::files::sample;
use crate::support::{Folder, corpus};

/// Each as its callout and its left, top, right and bottom.
fn hotspots(sheet: &Value) -> Vec<String> {
    let words = |spot: &Value| {
        let sides = ["left", "top", "right", "bottom"].map(|it| spot["area"][it].as_f64().unwrap());
        format!(
            "{} {}",
            spot["item"].as_str().unwrap(),
            sides.map(|it| format!("{it:.0}")).join(",")
        )
    };
    let mut all: Vec<String> = sheet["hotspots"].as_array().unwrap().iter().map(words).collect();
    all.sort();
    all
}

#[test]
fn an_svg_gives_its_named_objects_through_their_transforms_and_nothing_else() {
    let svg = "<svg xmlns='http://www.w3.org/2000/svg' width='400' height='200' viewBox='100 0 100 100'>
      <defs><g data-apsname='10'><rect x='110' y='1' width='5' height='5'/></g></defs>
      <g data-apsname='layer' transform='translate(100 10)'>
        <g data-apsname='001' transform='scale(2)'><path d='M0 0H40'/><rect class='aps-region' x='5' y='5' width='5' height='5'/></g>
        <circle data-apsname='2' cx='50' cy='50' r='5'/>
        <circle data-apsname='7' cx='20' cy='50' r='5'/>
        <circle data-apsname='10' cx='900' cy='50' r='5'/>
        <text x='70' y='70'>10</text>
      </g></svg>";
    let deep = format!("<svg viewBox='0 0 9 9'>{}", "<g data-apsname='1'>".repeat(50_000));
    let folder = depot(&[
        ("depot/fig18-2.svg", svg),
        ("depot/fig18-3.svg", &deep),
        ("depot/fig18-4.svg", "<"),
    ]);
    let (_portal, reader) = serve(&folder, &["depot"]);
    let sheets = &figure(&reader, "")["sheets"];
    assert_eq!(hotspots(&sheets[1]), ["1 120,40,140,60", "2 190,110,210,130"]);
    for at in [0, 2, 3] {
        assert_eq!(hotspots(&sheets[at]), [""; 0]);
    }
    // The page opens at the sheet that has the callout.
    let page = reader.text("/illustrated?manual=TM-1&figure=18&item=2");
    assert!(
        page.contains(r#"data-sheet="2"><figure"#) && page.contains(r#"data-sheet="1" hidden"#)
    );
}

#[test]
fn a_data_module_places_callouts_by_pixels_or_by_the_id_of_an_object() {
    let line = |item: u8| {
        format!(
            "<catalogSeqNumber figureNumber='01' item='00{item}' indenture='1'><itemSeqNumber>
             <partRef manufacturerCodeValue='0DEM1' partNumberValue='P-{item}'/></itemSeqNumber></catalogSeqNumber>"
        )
    };
    let module = format!(
        "<dmodule><identAndStatusSection><dmAddress><dmIdent><dmCode modelIdentCode='M' infoCode='941'/>
         </dmIdent></dmAddress></identAndStatusSection><content><illustratedPartsCatalog><figure><title>Pump</title>
         <graphic infoEntityIdent='ICN-1'>
           <hotspot applicationStructureName='1' objectCoordinates='2,3,12,3,12,9'/>
           <hotspot applicationStructureName='2' objectCoordinates='90000,3,90010,9'/>
           <hotspot applicationStructureName='2' objectCoordinates='1,2,3'/></graphic>
         <graphic infoEntityIdent='ICN-2'>
           <hotspot applicationStructureIdent='h7' applicationStructureName='seal'><catalogSeqNumberRef item='002'/></hotspot>
         </graphic></figure>{}{}</illustratedPartsCatalog></content></dmodule>",
        line(1),
        line(2)
    );
    let svg = "<svg xmlns='http://www.w3.org/2000/svg' viewBox='0 0 50 50'><path id='h7' d='m5 6h10v10z'/></svg>";
    let folder = Folder::with(&[("pump/DMC-M.xml", &module), ("pump/ICN-2.SVG", svg)]);
    folder.write("pump/ICN-1.tif", sample("plain.tif"));
    let (_portal, reader) = serve(&folder, &["pump"]);
    let places = reader.json("/api/v1/illustrated?q=P-1");
    let address = places["places"][0]["url"].as_str().unwrap();
    let sheets = reader.json(&format!("/api/v1{address}"))["sheets"].clone();
    let mut found: Vec<_> = sheets.as_array().unwrap().iter().map(hotspots).collect();
    found.sort();
    assert_eq!(found, [["001 2,3,12,9"], ["002 5,6,15,16"]]);
}

#[test]
#[ignore = "needs PDML_CORPUS"]
fn the_bicycles_own_svg_has_its_callouts_where_it_draws_them() {
    let folder = depot(&[]);
    let svg = corpus("s1000d/issue-6/ICN-C0419-S1000D0360-001-01.SVG");
    folder.write("depot/fig18-2.svg", std::fs::read(svg).unwrap());
    let (_portal, reader) = serve(&folder, &["depot"]);
    let found = hotspots(&figure(&reader, "")["sheets"][1]);
    // The file draws a 1 from 137.6 to 139.56 mm across, and from 7.6 to 11.48 mm down.
    assert!(found.contains(&"1 520,29,527,43".to_owned()), "{found:?}");
}
