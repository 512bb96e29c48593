//! An item's technical description, as a stock catalogue words it.

use super::instance::Instance;
use super::{Claim, claims};
use crate::Text;
use crate::integration::{Focus, Integration};

#[derive(Debug, Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Characteristic {
    /// Such as `BORE DIAMETER`.
    pub name: Text,
    /// Such as `0.5000 INCHES NOMINAL`.
    pub text: Text,
}

#[doc(hidden)]
impl Integration {
    pub fn characteristics(&self, focus: &Focus) -> Vec<Claim<Characteristic>> {
        let is_own = |instance: &Instance| {
            let subject = || instance.link("of_subject").and_then(Instance::thing);
            instance.kind() == "characteristic"
                && subject().is_some_and(|it| focus.subjects.contains(&it))
        };
        let all = self.statements_about(focus).into_iter().flat_map(|it| self.instances(it));
        claims(all.filter(is_own).filter_map(|it| {
            Some((Characteristic { name: it.text("name")?, text: it.text("text")? }, it.source()))
        }))
    }
}
