//! Finds propositions that were probably meant to be the same.

use std::hash::Hasher;

use rustc_hash::FxHasher;
use smallvec::SmallVec;

/// A name without its case and punctuation.
fn essence(name: &str) -> impl Iterator<Item = char> {
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase)
}

/// The names that have letters or digits, sorted by a hash of those.
fn keyed<'a>(names: impl IntoIterator<Item = &'a str>) -> SmallVec<[(u64, &'a str); 8]> {
    let key = |name: &str| {
        let mut hasher = FxHasher::default();
        (essence(name).map(|c| hasher.write_u32(c.into())).count() > 0).then(|| hasher.finish())
    };
    let mut keyed: SmallVec<[_; 8]> =
        names.into_iter().filter_map(|name| Some((key(name)?, name))).collect();
    keyed.sort_unstable();
    keyed
}

/// The pairs of a name that only `left` has and one that only `right` has, where the two differ
/// only by case or punctuation. They come sorted.
///
/// ```
/// let pairs = omega_hoa::similar_names(["HREADY", "x[0]", "a"], ["a", "hready", "x_0"]);
/// assert_eq!(pairs, [("HREADY", "hready"), ("x[0]", "x_0")]);
/// ```
pub fn similar_names<'a, 'b>(
    left: impl IntoIterator<Item = &'a str>,
    right: impl IntoIterator<Item = &'b str>,
) -> Vec<(&'a str, &'b str)> {
    let (left, right) = (keyed(left), keyed(right));
    let mut pairs = Vec::new();
    for &(key, name) in left.iter().filter(|entry| right.binary_search(entry).is_err()) {
        let alike = right[right.partition_point(|other| other.0 < key)..]
            .iter()
            .take_while(|other| other.0 == key);
        let partner = alike
            .filter(|other| left.binary_search(other).is_err())
            .find(|other| essence(other.1).eq(essence(name)));
        pairs.extend(partner.map(|other| (name, other.1)));
    }
    pairs.sort_unstable();
    pairs
}
