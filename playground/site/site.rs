//! `cargo site [FOLDER]` builds the playground as static files, by default in `target/site`.
//!
//! | In the folder | What |
//! | --- | --- |
//! | `index.html` | the page, which names the files of one version |
//! | `service-worker.js` | keeps that version for use offline |
//! | `enkel-VERSION/` | the files of `page/` with those of `site/page/` over them, and the WebAssembly |
//!
//! A version's files never change, so no cache can mix two versions.

use std::collections::BTreeMap;
use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::{env, fs};

use wasm_bindgen_cli_support::Bindgen;

const TARGET: &str = "wasm32-unknown-unknown";
/// As much as a session has on the server, since the compiler recurses.
const STACK_BYTES: usize = 8 << 20;
const USAGE: &str = "usage: cargo site [FOLDER]";

type Result<T = ()> = std::result::Result<T, Box<dyn Error>>;
/// The contents, by name.
type Files = BTreeMap<String, Vec<u8>>;

fn main() -> ExitCode {
    match build() {
        Ok(folder) => {
            println!("{}", folder.display());
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

fn build() -> Result<PathBuf> {
    let here = Path::new(env!("CARGO_MANIFEST_DIR"));
    let root = here.ancestors().nth(2).ok_or("this is no checkout of enkel")?;
    let built = env::var_os("CARGO_TARGET_DIR").map_or(root.join("target"), PathBuf::from);
    let folder = match &env::args_os().skip(1).collect::<Vec<_>>()[..] {
        [] => built.join("site"),
        [folder] if !folder.to_string_lossy().starts_with('-') => PathBuf::from(folder),
        _ => return Err(USAGE.into()),
    };
    refuse_anothers_files(&folder)?;

    let mut files = read_folder(&here.join("../page"))?;
    files.extend(read_folder(&here.join("page"))?);
    files.extend(bindings(&compile(root, &built.join("wasm"))?)?);
    files.retain(|name, _| name != "protocol.js" && !name.ends_with(".d.ts"));
    write_site(files, &folder).map_err(|error| format!("{}: {error}", folder.display()))?;
    Ok(folder)
}

/// A teacher may well name the root of a web space.
fn refuse_anothers_files(folder: &Path) -> Result {
    for (name, mark) in [("index.html", "<title>enkel playground"), ("service-worker.js", "enkel-")]
    {
        let path = folder.join(name);
        if fs::read(&path).is_ok_and(|old| !String::from_utf8_lossy(&old).contains(mark)) {
            let path = path.display();
            return Err(format!("{path} is not the playground's; name another folder").into());
        }
    }
    Ok(())
}

fn read_folder(folder: &Path) -> Result<Files> {
    let mut files = Files::new();
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        if entry.file_type()?.is_file() {
            files.insert(entry.file_name().to_string_lossy().into(), fs::read(entry.path())?);
        }
    }
    Ok(files)
}

/// Builds `enkel-wasm` in `built`, and gives the path of the module.
fn compile(root: &Path, built: &Path) -> Result<PathBuf> {
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or("cargo".into()));
    cargo.args(["rustc", "--locked", "--package=enkel-wasm", "--profile=site", "--target", TARGET]);
    cargo.arg("--manifest-path").arg(root.join("Cargo.toml")).arg("--target-dir").arg(built);
    cargo.args(["--", &format!("-Clink-arg=-zstack-size={STACK_BYTES}")]);
    // Another compiler may have the target that the usual one lacks.
    cargo.envs(env::var_os("ENKEL_WASM_RUSTC").map(|rustc| ("RUSTC", rustc)));
    if !cargo.status()?.success() {
        return Err(format!("the build failed; it needs `rustup target add {TARGET}`").into());
    }
    Ok(built.join(TARGET).join("site/enkel_wasm.wasm"))
}

/// The module, and the JavaScript that loads it.
fn bindings(module: &Path) -> Result<Files> {
    let folder = tempfile::tempdir()?;
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).out_name("enkel").web(true)?.omit_default_module_path(false);
    bindgen.remove_name_section(true).remove_producers_section(true).generate(folder.path())?;
    read_folder(folder.path())
}

/// The page is replaced last, so that a folder that is being served always holds a whole version.
fn write_site(mut files: Files, folder: &Path) -> Result {
    let mut hasher = crc32fast::Hasher::new();
    files.values().for_each(|content| hasher.update(content));
    let version = format!("enkel-{:08x}", hasher.finalize());
    let mut take = |name| String::from_utf8(files.remove(name).unwrap_or_default());
    let (mut page, keeper) = (take("index.html")?, take("service-worker.js")?);

    fs::create_dir_all(folder.join(&version))?;
    let mut paths = Vec::new();
    for (name, content) in &files {
        let path = format!("{version}/{name}");
        replace(&folder.join(&path), content)?;
        page = page.replace(&format!("=\"{name}\""), &format!("=\"{path}\""));
        paths.push(path);
    }
    let keeper = keeper.replace("[/* the files */]", &format!("{paths:?}"));
    replace(&folder.join("service-worker.js"), keeper.as_bytes())?;
    replace(&folder.join("index.html"), page.as_bytes())?;
    remove_other_versions(folder, &version)
}

fn replace(path: &Path, content: &[u8]) -> Result {
    let new = path.with_added_extension("new");
    fs::write(&new, content)?;
    Ok(fs::rename(new, path)?)
}

fn remove_other_versions(folder: &Path, version: &str) -> Result {
    for entry in fs::read_dir(folder)? {
        let entry = entry?;
        let name = entry.file_name().to_string_lossy().into_owned();
        let is_version = name.starts_with("enkel-") && name.len() == version.len();
        if is_version && name != version && entry.path().join("enkel_bg.wasm").is_file() {
            fs::remove_dir_all(entry.path())?;
        }
    }
    Ok(())
}
