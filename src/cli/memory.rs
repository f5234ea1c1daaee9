//! The default bound on memory: low enough that the system never has to stop the process.

use std::fs::read_to_string;

const MOST: u64 = 8 << 30;

/// The number after `key` on the line that starts with it.
fn field(text: &str, key: &str) -> Option<u64> {
    text.lines().find_map(|line| line.strip_prefix(key))?.split_whitespace().next()?.parse().ok()
}

/// The limits of this process's control group and of those above it.
fn control_group_limits() -> impl Iterator<Item = u64> {
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let own = groups.lines().find_map(|line| line.strip_prefix("0::/")).unwrap_or_default();
    let unified = std::path::Path::new(own)
        .ancestors()
        .map(|group| format!("/sys/fs/cgroup/{}/memory.max", group.display()));
    let files: Vec<String> =
        unified.chain(["/sys/fs/cgroup/memory/memory.limit_in_bytes".to_owned()]).collect();
    files.into_iter().filter_map(|file| field(&read_to_string(file).ok()?, ""))
}

/// Half of the available memory and of a container's, a quarter of `ulimit -v` and `-d`, and at
/// most 8 GiB. Tables double as they grow, and those two limits count what is reserved but not
/// yet used. Outside Linux only the 8 GiB apply.
pub(super) fn default_bound() -> u64 {
    let available = read_to_string("/proc/meminfo")
        .ok()
        .and_then(|text| field(&text, "MemAvailable:"))
        .map(|kibibytes| kibibytes << 10);
    let limits = read_to_string("/proc/self/limits").unwrap_or_default();
    let reserved =
        ["Max address space", "Max data size"].into_iter().filter_map(|key| field(&limits, key));
    available
        .into_iter()
        .chain(control_group_limits())
        .map(|bytes| bytes / 2)
        .chain(reserved.map(|bytes| bytes / 4))
        .fold(MOST, u64::min)
}
