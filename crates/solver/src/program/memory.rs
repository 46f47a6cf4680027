//! The cap on a child's memory.

/// The default cap, on a machine with room for it. A solver that runs away fills this in about a
/// second, and so crashes before it times out.
const USUAL: u64 = 1 << 30;

/// The least default. Python with numpy needs about half of it to start.
const LEAST: u64 = 512 << 20;

/// The signature of a crash for lack of memory. Where the last allocation happens to be says
/// nothing of the fault.
pub const SIGNATURE: &str = "out of memory";

/// A cap under which `children` together take at most half of the machine's memory.
pub fn default_cap(children: usize) -> u64 {
    let share = physical_memory().map(|total| total / 2 / children.max(1) as u64);
    share.map_or(USUAL, |share| share.clamp(LEAST, USUAL))
}

fn physical_memory() -> Option<u64> {
    let text = std::fs::read_to_string("/proc/meminfo").ok()?;
    let kilobytes = text.strip_prefix("MemTotal:")?.split_whitespace().next()?;
    Some(kilobytes.parse::<u64>().ok()? << 10)
}

/// Caps `process`, or else this one, and all that it starts from now on.
///
/// The limit is on private writable memory. One on address space would stop Node.js and Java, which
/// reserve far more than they use.
#[cfg(target_os = "linux")]
pub fn cap(process: Option<rustix::process::Pid>, bytes: u64) -> std::io::Result<()> {
    use rustix::process::{Resource, Rlimit, getrlimit, prlimit};
    let bytes = getrlimit(Resource::Data).current.map_or(bytes, |already| already.min(bytes));
    prlimit(process, Resource::Data, Rlimit { current: Some(bytes), maximum: Some(bytes) })?;
    Ok(())
}

/// Whether `stderr` says that an allocation failed.
pub fn is_blamed_in(stderr: &str) -> bool {
    const SIGNS: [&str; 6] = [
        "memoryerror",
        "bad_alloc",
        "out of memory",
        "memory allocation",
        "cannot allocate memory",
        "allocation failed",
    ];
    let stderr = stderr.to_lowercase();
    SIGNS.iter().any(|sign| stderr.contains(sign))
}
