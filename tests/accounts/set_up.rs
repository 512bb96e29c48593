//! The first operator.

use super::{Agent, PASSWORD, Process};
use crate::support::{Caller, Folder};

/// A portal on the folder's store, and its address.
pub fn start(folder: &Folder) -> (Process, String) {
    let mut portal =
        Process::start(&mut folder.command(&["portal", "--data", "data", "--listen", "0"]));
    let url = portal.line().unwrap().strip_prefix("Listening on ").unwrap().to_owned();
    (portal, url)
}

pub fn printed_link(portal: &mut Process) -> String {
    portal.line().unwrap().rsplit(' ').next().unwrap().to_owned()
}

fn visitor(url: &str) -> Agent {
    #[expect(deprecated, reason = "the provider that the program uses")]
    let _ = rustls::crypto::ring::default_provider().install_default();
    Agent::with(Caller::new(url, None))
}

#[test]
fn a_start_prints_a_link_for_as_long_as_no_operator_can_sign_in() {
    let folder = Folder::with(&[]);
    let pdml = |arguments: &[&str]| folder.pdml(&[arguments, &["--data", "data"]].concat());
    let set_up = |url: &str, link: &str, name: &str| {
        let key = link.split_once("?key=").unwrap().1;
        let form = [("key", key), ("name", name), ("password", PASSWORD), ("again", PASSWORD)];
        visitor(url).post("/set-password", &form)
    };
    pdml(&["user", "add", "chief", "--operator"]).exits(0);
    pdml(&["user", "add", "reader", "--may-see", "D"]).exits(0);
    pdml(&["user", "link", "reader"]).exits(2).says("--url");
    pdml(&["user", "link", "reader", "--url", "https://pdml.example.org"])
        .prints("https://pdml.example.org/set-password?key=");
    let earlier = printed_link(&mut start(&folder).0);

    let (mut portal, url) = start(&folder);
    let link = printed_link(&mut portal);
    assert!(link.starts_with(&format!("{url}/set-password?key=")));
    if folder.postgres().is_some() {
        // It may be that of another replica.
        set_up(&url, &earlier, "reader").says(409, "already");
    } else {
        set_up(&url, &earlier, "chief").says(403, "This link does not work");
    }
    set_up(&url, &link, "reader").says(409, "already");
    set_up(&url, &link, "no good").says(400, "name starts with");
    let shift = |by: i64| folder.sql(&format!("UPDATE password_link SET expires = expires + {by}"));
    shift(-3_600);
    assert_eq!(set_up(&url, &link, "chief").status, 403);
    shift(3_600);
    assert_eq!(set_up(&url, &link, "chief").status, 303);
    assert_eq!(set_up(&url, &link, "second").status, 403);
    assert_eq!(folder.sql("SELECT count(*) FROM password_link WHERE account IS NULL"), "0");
    drop(portal);

    let (mut portal, url) = start(&folder);
    let mut chief = visitor(&url);
    chief.sign_in("chief", PASSWORD);
    chief.get("/admin/accounts").says(200, "reader");
    portal.stop();
    assert_eq!(portal.line(), None);
}

#[test]
fn the_link_is_void_once_an_operator_has_come_by_another_way() {
    let folder = Folder::with(&[]);
    let (mut portal, url) = start(&folder);
    let (link, mut chief) = (printed_link(&mut portal), visitor(&url));
    let path = link.strip_prefix(&url).unwrap();
    chief.get(path).says(200, "Set up the portal");
    folder.pdml(&["user", "add", "chief", "--operator", "--data", "data"]).exits(0);
    let own = folder.pdml(&["user", "link", "chief", "--data", "data"]).prints(&url).stdout;
    assert_eq!(chief.set_password(own.trim().split_once("?key=").unwrap().1, PASSWORD).status, 303);
    assert_eq!(visitor(&url).get(path).status, 403);
}
