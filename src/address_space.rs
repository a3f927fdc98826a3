//! Making do with the little address space that `ulimit -v` leaves, as on a marking server.

/// The bytes that `ulimit` allows this process, if it says.
pub(crate) fn cap() -> Option<usize> {
    #[cfg(unix)]
    {
        use rustix::process::{Resource, getrlimit};
        let caps = [Resource::As, Resource::Data].map(|resource| getrlimit(resource).current);
        caps.into_iter().flatten().min()?.try_into().ok()
    }
    #[cfg(not(unix))]
    None
}

/// Where address space is limited, starts this command afresh with one arena for all its threads.
///
/// glibc reserves 64 MiB for the allocations of each thread, however few it makes. Only a variable
/// in the environment stops that, and glibc reads it when the process starts.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub(crate) fn share_one_arena() {
    use std::env;
    use std::os::unix::process::CommandExt;
    use std::process::Command;

    use rustix::process::{Resource, getrlimit};

    const MOST_ARENAS: &str = "MALLOC_ARENA_MAX";

    let mut arguments = env::args_os();
    if getrlimit(Resource::As).current.is_some()
        && env::var_os(MOST_ARENAS).is_none()
        && let (Ok(program), Some(name)) = (env::current_exe(), arguments.next())
    {
        // If this fails, the command goes on as it is.
        let _ = Command::new(program).arg0(name).args(arguments).env(MOST_ARENAS, "1").exec();
    }
}
