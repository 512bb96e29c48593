//! What a check found.

use std::fmt;

use pdml_toolkit::wording::counted;
use serde::Serialize;

use crate::{Evaluation, Verdict};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Severity {
    Error,
    Warning,
}

#[derive(Debug, Clone, PartialEq, Eq, Serialize)]
pub struct Finding {
    pub severity: Severity,
    pub file: String,
    /// 0 where there is none.
    pub line: usize,
    /// Such as `EDGE edge2`.
    pub entity: Option<String>,
    pub cause: String,
}

#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Report {
    /// The errors first.
    pub findings: Vec<Finding>,
    pub constraints: Vec<Evaluation>,
    /// Whether every link was answered.
    pub complete: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Outcome {
    /// No error and no broken constraint. Some may be of kinds that are not checked.
    Sound,
    Invalid,
    /// Nothing is wrong with what came, but not everything came.
    Incomplete,
}

impl Report {
    pub fn outcome(&self) -> Outcome {
        if self.errors() > 0 || self.count(Verdict::Broken) > 0 {
            Outcome::Invalid
        } else if self.complete {
            Outcome::Sound
        } else {
            Outcome::Incomplete
        }
    }

    pub fn count(&self, verdict: Verdict) -> usize {
        self.constraints.iter().filter(|it| it.verdict == verdict).count()
    }

    pub fn errors(&self) -> usize {
        self.findings.iter().filter(|it| it.severity == Severity::Error).count()
    }

    /// Such as `3 constraints: 2 hold, 1 not checked`.
    pub fn summary(&self) -> String {
        let verdicts = [Verdict::Holds, Verdict::Broken, Verdict::NotChecked];
        let counts = verdicts.into_iter().filter_map(|verdict| match self.count(verdict) {
            0 => None,
            count @ 2.. if verdict == Verdict::Holds => Some(format!("{count} hold")),
            count => Some(format!("{count} {verdict}")),
        });
        match self.constraints.len() {
            0 => "No constraints".to_owned(),
            all => {
                format!("{}: {}", counted(all, "constraint"), counts.collect::<Vec<_>>().join(", "))
            }
        }
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let line = (self.line > 0).then(|| format!("line {}", self.line));
        let place: Vec<String> =
            (!self.file.is_empty()).then(|| self.file.clone()).into_iter().chain(line).collect();
        for part in [Some(place.join(", ")), self.entity.clone()].into_iter().flatten() {
            if !part.is_empty() {
                write!(f, "{part}: ")?;
            }
        }
        f.write_str(&self.cause)
    }
}

impl fmt::Display for Report {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        // A file's text must not steer the terminal.
        let mut line = |text: String| writeln!(f, "{}", text.replace(char::is_control, " "));
        for finding in &self.findings {
            let severity = if finding.severity == Severity::Error { "error" } else { "warning" };
            line(format!("{severity:<12} {finding}"))?;
        }
        for it in &self.constraints {
            line(format!(
                "{:<12} {}: {}; {}",
                it.verdict.to_string(),
                it.name,
                it.requirement,
                it.detail
            ))?;
        }
        let mut sentences = vec![self.summary()];
        let (errors, warnings) = (self.errors(), self.findings.len() - self.errors());
        sentences.extend((errors > 0).then(|| counted(errors, "error")));
        sentences.extend((warnings > 0).then(|| counted(warnings, "warning")));
        sentences.extend(
            (!self.complete).then(|| "Incomplete: not every link could be followed".to_owned()),
        );
        line(format!("{}.", sentences.join(". ")))
    }
}
