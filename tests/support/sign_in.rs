//! Passwords, and signing in with them.

use fantoccini::Locator;

use super::{Browser, Shared};

impl Shared {
    /// The one that [`Self::give_password`] gives.
    pub const PASSWORD: &str = "brass rivet under canvas";

    /// The key of a new one-time link for an account.
    pub fn link_key(&self, name: &str) -> String {
        let link = self.folder.pdml(&["user", "link", name, "--data", "data"]).exits(0).stdout;
        link.trim().split_once("?key=").unwrap().1.to_owned()
    }

    /// Gives an account that exists a password, and returns the `Cookie` header of a session.
    pub fn give_password(&self, name: &str) -> String {
        let key = self.link_key(name);
        let form = [("key", key.as_str()), ("password", Self::PASSWORD), ("again", Self::PASSWORD)];
        let response = self.anonymous().post("/set-password").form(&form).send().unwrap();
        assert_eq!(response.status(), 303);
        let cookies = response.headers().get_all("set-cookie").iter();
        let mut cookies = cookies.filter_map(|line| line.to_str().ok()?.split(';').next());
        cookies.find(|cookie| cookie.contains("pdml-session=")).unwrap().to_owned()
    }
}

impl Browser {
    /// Gives an account that exists a password, signs in with it, and ends on the home page.
    pub fn sign_in(&self, portal: &Shared, name: &str) {
        portal.give_password(name);
        self.open(&format!("{}/sign-in", portal.server.url));
        self.fill("#name", name);
        self.fill("#password", Shared::PASSWORD);
        self.click(Locator::Id("sign-in"));
        let is_in =
            format!("//a[@href='/account'][contains(., '{name}')][not(//*[@id='sign-in'])]");
        self.find(Locator::XPath(&is_in));
    }
}
