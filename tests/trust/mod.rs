//! The shared portal: its sites, what it hides and what it records.
