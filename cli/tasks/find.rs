//! The filters and the cursor of `pdml lookup`.

use std::sync::Arc;

use clap::Args;
use pdml_portal::{Lookup, Problem, Question, Visit};

#[derive(Args)]
pub struct Finding {
    /// List inexact matches even if there is an exact one
    #[arg(long)]
    inexact: bool,
    /// Only items with a part of this issuer, and its documents
    #[arg(long, value_name = "CODE")]
    cage: Option<String>,
    /// Only items of this supply class, such as 5310
    #[arg(long, value_name = "FSC")]
    class: Option<String>,
    /// Go on from where the page before ended
    #[arg(long)]
    cursor: Option<String>,
}

impl Finding {
    pub async fn ask(&self, visit: Visit, query: &str) -> Result<Arc<Lookup>, Problem> {
        let Self { inexact, cage, class, cursor } = self;
        if !inexact && [cage, class, cursor].iter().all(|given| given.is_none()) {
            return Ok(visit.look_up(&Question::typed(query)?).await);
        }
        let parameter = |name: &str| match name {
            "q" => Some(query),
            "cage" => cage.as_deref(),
            "class" => class.as_deref(),
            "cursor" => cursor.as_deref(),
            _ => None,
        };
        visit.search(parameter).await
    }
}
