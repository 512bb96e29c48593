//! Runs html5ever a tag at a time, to learn where each tag is written and to stop at a limit.

use std::cell::Cell;

use encoding_rs::Encoding;
use html5ever::TokenizerResult;
use html5ever::interface::TreeSink;
use html5ever::tendril::StrTendril;
use html5ever::tokenizer::{
    BufferQueue, TagKind, Token, TokenSink, TokenSinkResult, Tokenizer, TokenizerOpts,
};
use html5ever::tree_builder::{TreeBuilder, TreeBuilderOpts};

use super::tree::{Node, Tag, Tree};

const MOST_NODES: usize = 500_000;
const DEEPEST_NESTING: usize = 512;
/// Of one tag. The parser compares each with all before it.
const MOST_ATTRIBUTES: usize = 2_000;

pub struct Parsed {
    pub nodes: Vec<Node>,
    /// Where something can be added to the head: after the doctype, and after the tag that names
    /// the encoding, which browsers look for only near the start.
    pub room_in_head: usize,
    pub declared: Option<&'static Encoding>,
}

struct Locator {
    builder: TreeBuilder<usize, Tree>,
    /// The end of the text that the parser has been given.
    fed: Cell<usize>,
    room_in_head: Cell<usize>,
    is_in_body: Cell<bool>,
}

impl TokenSink for Locator {
    type Handle = usize;

    fn process_token(&self, token: Token, line: u64) -> TokenSinkResult<usize> {
        let (opened, is_of_head) = match &token {
            Token::TagToken(tag) if tag.kind == TagKind::StartTag => {
                (Some(tag.name.clone()), matches!(&*tag.name, "html" | "head" | "meta"))
            }
            Token::TagToken(tag) => (None, &*tag.name == "title"),
            other => (None, matches!(other, Token::DoctypeToken(_))),
        };
        let known = self.builder.sink.nodes.borrow().len();
        let result = self.builder.process_token(token, line);
        let new = &mut self.builder.sink.nodes.borrow_mut()[known..];
        if new.iter().any(|node| matches!(node.name(), "body" | "template")) {
            self.is_in_body.set(true);
        }
        if is_of_head && !self.is_in_body.get() {
            self.room_in_head.set(self.fed.get());
        }
        if let Some(node) = new.last_mut().filter(|node| opened.as_deref() == Some(node.name())) {
            let line = usize::try_from(line).unwrap_or_default();
            node.tag = Some(Tag { close: self.fed.get().saturating_sub(1), line });
        }
        result
    }

    fn end(&self) {
        self.builder.end();
    }

    fn adjusted_current_node_present_but_not_in_html_namespace(&self) -> bool {
        self.builder.adjusted_current_node_present_but_not_in_html_namespace()
    }
}

pub fn parse(text: &str) -> Result<Parsed, String> {
    if most_attributes(text) > MOST_ATTRIBUTES {
        return Err(format!(
            "a tag has more than {MOST_ATTRIBUTES} attributes. Look for a missing > or quotation mark"
        ));
    }
    let locator = Locator {
        builder: TreeBuilder::new(Tree::new(), TreeBuilderOpts::default()),
        fed: Cell::new(0),
        room_in_head: Cell::new(0),
        is_in_body: Cell::new(false),
    };
    let tokenizer = Tokenizer::new(locator, TokenizerOpts::default());
    let (input, locator, mut declared) = (BufferQueue::default(), &tokenizer.sink, None);
    for piece in text.split_inclusive('>') {
        locator.fed.set(locator.fed.get() + piece.len());
        input.push_back(StrTendril::from_slice(piece));
        loop {
            match tokenizer.feed(&input) {
                TokenizerResult::Done => break,
                TokenizerResult::EncodingIndicator(label) if declared.is_none() => {
                    declared = Encoding::for_label(label.as_bytes());
                    locator.room_in_head.set(locator.fed.get());
                }
                _ => {}
            }
        }
        let tree = &locator.builder.sink;
        if tree.nodes.borrow().len() > MOST_NODES {
            return Err(format!(
                "the page has more than {MOST_NODES} elements and pieces of text. Split it"
            ));
        }
        check_depth(tree.depth.get())?;
    }
    tokenizer.end();
    let room_in_head = locator.room_in_head.get();
    let nodes = tokenizer.sink.builder.sink.finish();
    // Mending misnested tags moves whole branches, so the depths on the way were estimates.
    let mut waiting = vec![(0, 0)];
    while let Some((node, depth)) = waiting.pop() {
        check_depth(depth)?;
        waiting.extend(nodes[node].children.iter().map(|&child| (child, depth + 1)));
    }
    Ok(Parsed { nodes, room_in_head, declared })
}

fn check_depth(depth: usize) -> Result<(), String> {
    if depth > DEEPEST_NESTING {
        return Err(format!(
            "the page's elements nest more than {DEEPEST_NESTING} deep. Look for tags that are never closed"
        ));
    }
    Ok(())
}

/// No tag has more. Only the parser knows which `<` opens a tag, so this follows them all at once,
/// and keeps the highest count for each state that a tag can be in.
fn most_attributes(text: &str) -> usize {
    const NAME: usize = 0;
    const GAP: usize = 1;
    const EQUALS: usize = 2;
    const BARE: usize = 3;
    const DOUBLE: usize = 4;
    const SINGLE: usize = 5;
    // `=` after a gap may begin a value or a name.
    let step = |state, byte: u8| -> &'static [usize] {
        match (state, byte) {
            (DOUBLE, b'"') | (SINGLE, b'\'') | (NAME | GAP, b'/') => &[GAP],
            (DOUBLE, _) | (EQUALS, b'"') => &[DOUBLE],
            (SINGLE, _) | (EQUALS, b'\'') => &[SINGLE],
            (_, b'>') => &[],
            (EQUALS, _) if byte.is_ascii_whitespace() => &[EQUALS],
            _ if byte.is_ascii_whitespace() => &[GAP],
            (EQUALS | BARE, _) => &[BARE],
            (GAP, b'=') => &[EQUALS, NAME],
            (_, b'=') => &[EQUALS],
            _ => &[NAME],
        }
    };
    let (mut counts, mut most, mut last) = ([0; 6], 0, 0);
    for byte in text.bytes() {
        if counts != [0; 6] {
            let mut next = [0; 6];
            for (from, count) in counts.into_iter().enumerate().filter(|(_, count)| *count > 0) {
                for &to in step(from, byte) {
                    next[to] = next[to].max(count + usize::from(from == GAP && to == NAME));
                    most = most.max(next[to]);
                }
            }
            counts = next;
        }
        // A tag's name ends as a bare value does, or at a slash.
        if last == b'<' && (byte.is_ascii_alphabetic() || byte == b'/') {
            (counts[NAME], counts[BARE]) = (counts[NAME].max(1), counts[BARE].max(1));
        }
        last = byte;
    }
    most
}
