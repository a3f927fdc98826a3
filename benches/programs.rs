//! Times the programs of `kernels/`, `tuning/` and `held_out/` against their twins.
//!
//! The last two folders are model-written by one who knew only the language. The engines are tuned
//! on the first of them, and never on the second.
//!
//! With `ENKEL_TWINS=FOLDER`, nothing is timed: the generated twins are written there, for reading.

use std::fs;
use std::path::{Path, PathBuf};

use crate::Result;
use crate::measure::{heading, medians_of_rounds, row};
use crate::runners::{INTERPRETER, JIT, PEERS, Runner, keep_twins};

const FOLDERS: [&str; 3] = ["kernels", "tuning", "held_out"];

/// The enkel0 programs in `folder`, which is given from `benches/`.
pub fn in_folder(folder: &str) -> Result<Vec<PathBuf>> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("benches").join(folder);
    let mut paths: Vec<PathBuf> = fs::read_dir(folder)?.flatten().map(|it| it.path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "e0"));
    paths.sort();
    Ok(paths)
}

pub fn name(program: &Path) -> String {
    program.file_stem().unwrap_or_default().to_string_lossy().into_owned()
}

pub fn named(wanted: &str) -> Result<PathBuf> {
    let all = FOLDERS.map(in_folder).into_iter().collect::<Result<Vec<_>>>()?;
    let found = all.concat().into_iter().find(|program| name(program) == wanted);
    Ok(found.ok_or(format!("no section or program is called `{wanted}`"))?)
}

pub fn run(scratch: &Path, programs: &[PathBuf]) -> Result<()> {
    if let Some(folder) = std::env::var_os("ENKEL_TWINS") {
        return keep_twins(Path::new(&folder), programs);
    }
    let peers: Vec<&Runner> = PEERS.iter().filter(|peer| peer.is_wanted()).collect();
    let mut runners = vec![&JIT];
    if peers.iter().any(|peer| peer.is_interpreter()) {
        runners.push(&INTERPRETER);
    }
    let engines = runners.len();
    runners.extend(&peers);
    let rounds: Vec<usize> = runners.iter().map(|runner| runner.rounds).collect();

    println!("enkelvm's time as a ratio to each peer's; for Lua 5.4, that of our interpreter.\n");
    let titles = peers.iter().map(|peer| peer.title);
    heading(&["program", "enkelvm, ms"].into_iter().chain(titles).collect::<Vec<_>>());
    let mut columns = vec![Vec::new(); peers.len()];
    for program in programs {
        let commands = runners.iter().map(|runner| runner.prepare(scratch, program));
        let mut commands = commands.collect::<Result<Vec<_>>>()?;
        let times = medians_of_rounds(scratch, &mut commands, &rounds)?;
        let mut cells = vec![name(program), format!("{:.0}", times[0] * 1e3)];
        for ((peer, theirs), column) in peers.iter().zip(&times[engines..]).zip(&mut columns) {
            let ratio = times[usize::from(peer.is_interpreter())] / theirs;
            cells.push(format!("{ratio:.2}"));
            column.push(ratio);
        }
        row(&cells);
    }

    let summary = |title: &str, cell: fn(&[f64]) -> String| {
        let cells = columns.iter().map(|column| cell(column));
        row(&[title.to_owned(), String::new()].into_iter().chain(cells).collect::<Vec<_>>());
    };
    summary("geometric mean", |ratios| {
        format!("{:.2}", ratios.iter().product::<f64>().powf(1.0 / ratios.len() as f64))
    });
    summary("worst", |ratios| format!("{:.2}", ratios.iter().copied().fold(0.0, f64::max)));
    summary("behind on", |ratios| ratios.iter().filter(|&&ratio| ratio > 1.0).count().to_string());
    Ok(())
}
