//! The starters. `.ci/course` builds and checks them, since that needs their toolchains.

use std::collections::BTreeSet;
use std::fs;
use std::path::Path;

use enkel_course::starters::STARTERS;

#[test]
fn every_file_of_a_starter_is_handed_out() {
    for starter in &STARTERS {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("starters").join(starter.language);
        let files = fs::read_dir(folder).unwrap().flatten().filter(|it| it.path().is_file());
        let there: BTreeSet<_> = files.map(|it| it.file_name().into_string().unwrap()).collect();
        let names = starter.files().map(|(path, _)| path.trim_start_matches('.').to_owned());
        assert_eq!(there, names.filter(|name| !name.starts_with("chapters/")).collect());
    }
}
