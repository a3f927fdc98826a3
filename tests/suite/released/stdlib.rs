//! What `enkel-stdlib` has released.

use enkel_stdlib::FILES;

fn _top_level() {
    let _: &[(&str, &str)] = FILES;
}
