//! Fork and join: a command that has threads can lend one to the compiler, which has none.

/// Runs each of two jobs once, perhaps at the same time.
pub type Join = fn(&mut (dyn FnMut() + Send), &mut dyn FnMut());

/// The results of both jobs. Without a `join`, one runs after the other.
pub(crate) fn both<A: Send, B>(
    join: Option<Join>,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B,
) -> (A, B) {
    let Some(join) = join else { return (first(), second()) };
    let (mut a, mut b) = (None, None);
    join(&mut storing(first, &mut a), &mut storing(second, &mut b));
    a.zip(b).expect("a `Join` runs each job once")
}

/// `job`, in the form that a [`Join`] takes.
fn storing<T>(job: impl FnOnce() -> T, result: &mut Option<T>) -> impl FnMut() {
    let mut job = Some(job);
    move || *result = job.take().map(|job| job())
}
