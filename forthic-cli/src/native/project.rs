//! `forthic build --project`: a plain Cargo project in place of a binary.

use std::fs;
use std::path::Path;

use forthic_compiler::{Hosts, pretty, rust_name};
use quote::{format_ident, quote};

use super::runtime;
use crate::failure::{Failure, Result, cannot};

/// The folder of the runtime's copy. It also marks a project as one that may be written again.
const RUNTIME: &str = "forthic-runtime";

/// Cargo keeps these names for the folders beside a binary.
const RESERVED: [&str; 4] = ["build", "deps", "examples", "incremental"];

/// Writes the program and the runtime, and the files that belong to the user if they are missing.
pub fn write(folder: &Path, source: &Path, program: &str, hosts: &Hosts) -> Result<()> {
    let is_ours = folder.join(RUNTIME).is_dir() && folder.join("src/program.rs").is_file();
    if !is_ours && fs::read_dir(folder).is_ok_and(|mut entries| entries.next().is_some()) {
        let advice = "it holds other files; name a new or empty folder";
        return Err(Failure::Usage(format!(
            "cannot write a project to `{}`: {advice}",
            folder.display()
        )));
    }
    let stem = rust_name(&source.file_stem().unwrap_or_default().to_string_lossy());
    let name =
        if RESERVED.contains(&stem.as_str()) { format!("{stem}_program") } else { stem.clone() };
    let write_all = || {
        fs::create_dir_all(folder.join("src"))?;
        runtime::unpack(&folder.join(RUNTIME), false)?;
        fs::write(
            folder.join("src/program.rs"),
            format!("//! Written by `forthic build --project`, which replaces it.\n\n{program}"),
        )?;
        // A manifest with a reserved name cannot have been of use.
        let path = folder.join("Cargo.toml");
        if name != stem && fs::read_to_string(&path).is_ok_and(|text| text == manifest(&stem)) {
            fs::remove_file(path)?;
        }
        let own = [
            ("Cargo.toml", manifest(&name)),
            ("Cargo.lock", runtime::LOCK_FILE.to_owned()),
            (".gitignore", "/target\n".to_owned()),
            ("src/main.rs", main(hosts)),
        ];
        own.iter()
            .filter(|(path, _)| !folder.join(path).exists())
            .try_for_each(|(path, text)| fs::write(folder.join(path), text))
    };
    write_all().map_err(cannot("write in", folder))
}

fn manifest(name: &str) -> String {
    format!(
        "[package]\nname = \"{name}\"\nedition = \"2024\"\n\n\
         [dependencies]\nforthic-runtime = {{ path = \"{RUNTIME}\", features = [\"cli\"] }}\n\n\
         [workspace]\n\n[profile.release]\npanic = \"abort\"\nstrip = true\n"
    )
}

/// Each declared word starts as a function that fails, for the user to fill in.
fn main(hosts: &Hosts) -> String {
    let mut modules: Vec<&str> = hosts.words().map(|(module, ..)| module).collect();
    modules.sort_unstable();
    modules.dedup();
    let module = |module: &str| {
        let words = hosts.words().filter(|(own, ..)| *own == module).map(|(_, name, effect)| {
            let inputs = effect
                .inputs
                .iter()
                .filter(|input| input.types != forthic_runtime::value::Types::OPTIONS);
            let inputs = inputs
                .enumerate()
                .map(|(index, input)| format_ident!("_{}_{index}", rust_name(&input.name)));
            quote!(HostWord::new(#name, |mut call| {
                let [#(#inputs),*] = call.arguments()?;
                Err(Call::failure("it has not been written yet: see src/main.rs"))
            }))
        });
        quote!(HostModule::new(#module, &[#(#words),*]))
    };
    let imports =
        if modules.is_empty() { quote!(HostModule) } else { quote!({Call, HostModule, HostWord}) };
    let modules = modules.into_iter().map(module);
    pretty(quote! {
        mod program;

        use forthic_runtime::cli;
        use forthic_runtime::host::#imports;

        #[global_allocator]
        static ALLOCATOR: cli::Allocator = cli::Allocator;

        /// A word takes its arguments with `call.arguments()` and `call.convert(..)`, and gives
        /// each result with `call.push(..)`.
        const HOST_MODULES: &[HostModule] = &[#(#modules),*];

        fn main() -> std::process::ExitCode {
            cli::main_with(&program::PLAN, |vm| {
                HOST_MODULES.iter().for_each(|module| vm.add_module(*module));
                program::run(vm)
            })
        }
    })
}
