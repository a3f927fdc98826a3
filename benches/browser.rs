//! Times the static site in Chromium against the native interpreter. `browser.js` does the work.

use std::path::Path;
use std::process::Command;

use crate::Result;
use crate::measure::{ENKEL, is_installed};

pub fn run(_scratch: &Path) -> Result<()> {
    let repository = Path::new(env!("CARGO_MANIFEST_DIR"));
    let site = Path::new(ENKEL).parent().map(|release| release.with_file_name("site"));
    if !repository.join("node_modules").is_dir() || !site.is_some_and(|site| site.is_dir()) {
        println!("Skipped: this needs `npm ci` and `cargo site` first.");
    } else if is_installed("node") && is_installed("chromium") {
        let mut node = Command::new("node");
        if !node.arg(repository.join("benches/browser.js")).arg(ENKEL).status()?.success() {
            return Err("the browser's benchmark has failed".into());
        }
    }
    Ok(())
}
