//! A server's log: one JSON object a line, on standard error.

use clap::ValueEnum;
use tracing::level_filters::LevelFilter;
use tracing_appender::non_blocking::{NonBlockingBuilder, WorkerGuard};
use tracing_subscriber::filter::Targets;
use tracing_subscriber::layer::SubscriberExt;
use tracing_subscriber::util::SubscriberInitExt;

/// Past this, lines are dropped, so that a log which nobody reads holds up no request.
const MOST_WAITING_LINES: usize = 16_384;

#[derive(Clone, Copy, ValueEnum)]
pub enum Log {
    /// Each request, and each fault
    Requests,
    /// Only what went wrong
    Faults,
    Off,
}

impl Log {
    /// Dropping the result writes the lines that are left.
    pub fn start(self) -> WorkerGuard {
        let level = match self {
            Self::Requests => LevelFilter::INFO,
            Self::Faults => LevelFilter::WARN,
            Self::Off => LevelFilter::OFF,
        };
        let writer = NonBlockingBuilder::default().buffered_lines_limit(MOST_WAITING_LINES);
        let (writer, guard) = writer.finish(std::io::stderr());
        let lines = tracing_subscriber::fmt::layer().json().flatten_event(true).with_target(false);
        let ours = Targets::new().with_target("pdml", level);
        let levels = ours.with_default(level.min(LevelFilter::WARN));
        tracing_subscriber::registry().with(lines.with_writer(writer)).with(levels).init();
        guard
    }
}
