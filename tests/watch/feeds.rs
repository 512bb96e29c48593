//! The Atom feed and the change feed.

use roxmltree::{Document, Node};
use serde_json::json;

use super::{Follower, each, portal, revise};

const ATOM: &str = "http://www.w3.org/2005/Atom";

fn children<'a, 'x>(node: Node<'a, 'x>, name: &str) -> Vec<Node<'a, 'x>> {
    node.children().filter(|it| it.has_tag_name((ATOM, name))).collect()
}

/// Each entry's id and title, once the feed has what RFC 4287 demands.
fn entries(xml: &str) -> Vec<(String, String)> {
    let document = Document::parse(xml).unwrap();
    let feed = document.root_element();
    assert!(feed.has_tag_name((ATOM, "feed")));
    assert_eq!(children(children(feed, "author")[0], "name").len(), 1);
    let described = |node: Node| {
        let [id, title, updated] = ["id", "title", "updated"].map(|name| {
            let [only] = children(node, name)[..] else { panic!("not one {name} in {xml}") };
            only.text().unwrap().to_owned()
        });
        assert!(id.starts_with("urn:uuid:") && id.len() == 45, "{id}");
        assert_eq!(updated.replace(|c: char| c.is_ascii_digit(), "0"), "0000-00-00T00:00:00Z");
        let link = children(node, "link")[0];
        assert_eq!(link.attribute("rel"), Some("alternate"));
        url::Url::parse(link.attribute("href").unwrap()).unwrap();
        (id, title)
    };
    described(feed);
    children(feed, "entry").into_iter().map(described).collect()
}

#[test]
fn the_feeds_give_each_piece_under_one_id_and_a_secret_address_opens_nothing_else() {
    let mut portal = portal(&[]);
    let (reader, nobody) = (portal.reader("reader", "A,D"), portal.anonymous());
    let door = Follower::of_the_door(&reader);
    assert!(entries(&reader.text("/api/v1/changes.atom")).is_empty());
    assert_eq!(nobody.status("/api/v1/changes.atom"), 401);
    revise(&mut portal, "vault", &["PIN-1 C&lt;B&gt;&amp; approved D"]);
    door.check();
    let first = entries(&reader.text("/api/v1/changes.atom"));
    assert_eq!(first[0].1, "Revision C<B>& of drawing PIN-1 is approved.");
    assert!(!reader.text("/watches").contains("<B>"));

    let issue = || {
        let (status, issued) = reader.sends("/api/v1/watches/feed", &json!({}));
        assert_eq!(status, 201);
        issued["url"].as_str().unwrap().strip_prefix(&portal.server.url).unwrap().to_owned()
    };
    let (old, path) = (issue(), issue());
    assert_eq!(nobody.status(&old), 404);
    let answer = nobody.get(&path).send().unwrap();
    assert_eq!(answer.headers()["pdml-marking"], "Distribution D");
    assert!(answer.headers()["content-type"].to_str().unwrap().starts_with("application/atom+xml"));
    let tag = answer.headers()["etag"].clone();
    assert_eq!(entries(&answer.text().unwrap()), first);
    let again = || nobody.get(&path).header("If-None-Match", &tag).send().unwrap().status();
    assert_eq!(again(), 304);

    revise(&mut portal, "vault", &["DOOR-1 B approved A", "DOOR-1 C approved A"]);
    door.check();
    assert_eq!(again(), 200);
    let feed = nobody.text(&path);
    assert_eq!((entries(&feed).len(), &entries(&feed)[2]), (3, &first[0]));

    let key = path.rsplit('/').next().unwrap();
    assert_eq!(nobody.get("/api/v1/watches").bearer_auth(key).send().unwrap().status(), 401);
    let stored = portal.folder.stored();
    assert!(stored.contains("GET /api/v1/feeds/{key}"));
    assert!([stored, feed, portal.server.stderr()].iter().all(|it| !it.contains(key)));

    portal.sql("UPDATE account SET is_disabled = TRUE");
    assert_eq!(nobody.status(&path), 404);
    portal.sql("UPDATE account SET is_disabled = FALSE");
    assert_eq!(reader.delete("/api/v1/watches/feed").send().unwrap().status(), 204);
    assert_eq!(again(), 404);

    let (mut cursor, mut pages) = ("start".to_owned(), Vec::new());
    for _ in 0..3 {
        let page = reader.json(&format!("/api/v1/changes?limit=2&since={cursor}"));
        page["cursor"].as_str().unwrap().clone_into(&mut cursor);
        pages.push(format!("{} {}", each(&page["changes"], "revision").join(" "), page["more"]));
    }
    assert_eq!(pages, ["C<B>& B true", "C false", " false"]);
}
