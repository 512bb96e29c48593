//! Grants, masters and copies.

mod grants;

use crate::support::Shared;

fn administer(portal: &Shared, account: &str, site: &str) {
    let appoint = "INSERT INTO site_administrator SELECT ?, id FROM account WHERE name = ?";
    assert_eq!(portal.store().execute(appoint, [site, account]).unwrap(), 1);
}
