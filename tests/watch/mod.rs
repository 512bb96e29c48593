//! Watches, feeds and mail.
