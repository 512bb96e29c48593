//! Tokens and ids that nobody can guess, and digests.

use sha2::{Digest, Sha256};

use crate::Problem;

/// 256 bits, in hexadecimal.
pub(crate) fn random() -> Result<String, Problem> {
    let mut bytes = [[0; 16]; 2];
    getrandom::fill(bytes.as_flattened_mut()).map_err(Problem::internal)?;
    let [high, low] = bytes.map(u128::from_le_bytes);
    Ok(format!("{high:032x}{low:032x}"))
}

/// What is stored in a secret's place. One of [`random`] needs no salt and no slow hash.
pub(crate) fn digest(secret: &str) -> [u8; 32] {
    Sha256::digest(secret).into()
}

/// Half of a digest, to name a thing by its content.
pub(crate) fn fingerprint(content: impl AsRef<[u8]>) -> u128 {
    Sha256::digest(content).first_chunk().copied().map_or(0, u128::from_be_bytes)
}
