//! What makes a password, and how it is kept.

use argon2::{Argon2, PasswordHash, PasswordHasher, PasswordVerifier};
use tokio::sync::Semaphore;
use unicode_normalization::UnicodeNormalization;

use super::{links, sessions, throttle};
use crate::Problem;
use crate::store::{Connection, values};

pub(super) const SHORTEST: usize = 12;
const LONGEST: usize = 256;
/// How many characters must be left once all that is easily guessed is taken out.
const FEWEST_UNFORESEEN: usize = 7;
const FIRST_GUESSES: [&str; 12] = [
    "password",
    "passw0rd",
    "p@ssw0rd",
    "p@ssword",
    "administrator",
    "admin",
    "operator",
    "changeme",
    "letmein",
    "welcome",
    "iloveyou",
    "pdml",
];
const RUNS: [&str; 4] = [
    "abcdefghijklmnopqrstuvwxyz",
    "01234567890",
    "qwertyuiopasdfghjklzxcvbnm",
    "1qaz2wsx3edc4rfv5tgb6yhn",
];

/// Each hash takes a core and 19 MiB, so a flood of guesses must leave room for look-ups.
static HASHING: Semaphore = Semaphore::const_new(2);
static WAITING: Semaphore = Semaphore::const_new(64);

/// There is no rule on kinds of character, which would only make passwords more alike.
pub(super) fn check_new(name: &str, password: &str, again: &str) -> Result<(), Problem> {
    let fault = if password != again {
        "the two passwords differ. Type the same one twice".to_owned()
    } else if !(SHORTEST..=LONGEST).contains(&password.chars().count()) {
        format!("a password has {SHORTEST} to {LONGEST} characters")
    } else if unforeseen(name, password) < FEWEST_UNFORESEEN {
        "that password is easy to guess: it is mostly your name, a common word, a run of keys or a \
         repetition. Try a few unrelated words"
            .to_owned()
    } else {
        return Ok(());
    };
    Err(Problem::InvalidRequest(fault))
}

/// The characters that belong to no common word, and neither go on with a run nor repeat a pair.
fn unforeseen(name: &str, password: &str) -> usize {
    let name = name.to_lowercase();
    let words = FIRST_GUESSES.into_iter().chain((name.len() > 2).then_some(name.as_str()));
    let rest = words.fold(password.to_lowercase(), |rest, word| rest.replace(word, ""));
    let rest: Vec<char> = rest.chars().collect();
    let is_foreseen = |at: usize, pair: &[char]| {
        let (forth, back): (String, String) = (pair.iter().collect(), pair.iter().rev().collect());
        pair[0] == pair[1]
            || RUNS.iter().any(|run| run.contains(&forth) || run.contains(&back))
            || rest[..at].windows(2).any(|earlier| earlier == pair)
    };
    1 + rest.windows(2).enumerate().filter(|(at, pair)| !is_foreseen(*at, pair)).count()
}

pub(super) async fn hash(password: &str) -> Result<String, Problem> {
    in_turn(password, |password| {
        let hash: PasswordHash =
            Argon2::default().hash_password(password).map_err(Problem::internal)?;
        Ok(hash.to_string())
    })
    .await
}

/// With no hash it takes just as long, so that the time tells nobody whether a name exists.
pub(super) async fn matches(password: &str, kept: Option<String>) -> Result<bool, Problem> {
    let Some(kept) = kept else { return hash(password).await.map(|_| false) };
    in_turn(password, move |password| {
        Ok(Argon2::default().verify_password(password, kept.as_str()).is_ok())
    })
    .await
}

async fn in_turn<T: Send + 'static>(
    password: &str,
    work: impl FnOnce(&[u8]) -> Result<T, Problem> + Send + 'static,
) -> Result<T, Problem> {
    // Keyboards differ in how they spell an accent.
    let password: String = password.nfkc().collect();
    let _place = WAITING.try_acquire().map_err(|_| Problem::Busy)?;
    let turn = HASHING.acquire().await.map_err(Problem::internal)?;
    let done = tokio::task::spawn_blocking(move || {
        let _turn = turn;
        work(password.as_bytes())
    });
    done.await.map_err(Problem::internal)?
}

/// Whoever came in by the old password, or holds a link to set one, is shut out.
pub(super) fn replace(store: &Connection, account: i64, hash: &str) -> Result<(), Problem> {
    store.execute("UPDATE account SET password = ? WHERE id = ?", values![hash, account])?;
    sessions::end_all(store, account)?;
    links::withdraw(store, account)?;
    throttle::forget_browsers(store, account)
}
