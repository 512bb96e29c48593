//! The pages of look-ups and views. Askama draws the overview, and each view's stylesheet the view.

pub(super) mod answer;
mod drawing;
pub(super) mod home;
pub(super) mod reference;
pub(super) mod workbench;
