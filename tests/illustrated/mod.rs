//! A figure beside its list, and pick lists.

mod browser;
mod hotspots;
mod lists;
mod picks;

use serde_json::Value;

use crate::files::sample;
use crate::support::{Caller, Folder, Server};

const MANUAL: &str = "figure,item,indent,part_number,cage,nsn,description,qty,smr,usable_on_code
1,,0,TRUCK-1,0DEM1,,TRUCK,1,,
1,1,1,PUMP-1,0DEM1,4320-00-000-0001,PUMP,2,PAFFF,
18,,0,PUMP-1,0DEM1,4320-00-000-0001,PUMP,REF,PAFFF,
18,1,1,BODY-1,0DEM1,,BODY,1,XA,A11
18,1,1,BODY-2,0DEM1,,BODY <b>,1,XA,B22
18,2,2,020,0DEM1,5330-00-000-0020,=SEAL,4,PAFZZ,
18,10,1,A&B+C/#2,0DEM1,,SHIM,AR,PAFZZ,A11X
";
const CODES: &str = "usable_on_code,definition\nA11,M966\nB22,M998\n";
const FIGURE: &str = "/illustrated?manual=TM-1&figure=18";

/// The site `depot`, with the manual TM-1 and a picture of its figure 18.
fn depot(more: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[("depot/TM-1.csv", MANUAL), ("depot/TM-1-codes.csv", CODES)]);
    folder.write("depot/fig18-1.tif", sample("plain.tif"));
    for (name, text) in more {
        folder.write(name, text);
    }
    folder
}

fn serve(folder: &Folder, sites: &[&str]) -> (Server, Caller) {
    let server = Server::start(folder.command(&["serve", "--site-timeout", "120"]).args(sites));
    let caller = Caller::new(&server.url, None);
    (server, caller)
}

fn figure(reader: &Caller, more: &str) -> Value {
    reader.json(&format!("/api/v1{FIGURE}{more}"))
}

/// One member of each object, as text.
fn each(objects: &Value, member: &str) -> Vec<String> {
    let text = |it: &Value| it.as_str().map_or_else(|| it.to_string(), str::to_owned);
    objects.as_array().unwrap().iter().map(|object| text(&object[member])).collect()
}
