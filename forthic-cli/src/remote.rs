//! The modules that `--remote` imports.

use forthic_compiler::Hosts;
use forthic_runtime::cli::remotes::RemoteOptions;
use forthic_runtime::{Vm, cli};
use proc_macro2::TokenStream;
use quote::quote;

use crate::failure::{Failure, Result};

fn words_of<'h>(hosts: &'h Hosts, module: &str) -> Vec<(&'h str, &'h str)> {
    hosts
        .words()
        .filter(|(own, ..)| *own == module)
        .map(|(_, name, effect)| (name, effect.notation()))
        .collect()
}

/// Asks the server of each module that `hosts` has no words of.
pub fn declare(options: &RemoteOptions, hosts: &mut Hosts) -> Result<()> {
    for (module, url) in &options.urls {
        if words_of(hosts, module).is_empty() {
            for (name, effect) in options.remote(module, url)?.words()? {
                hosts
                    .add(module, &name, &effect)
                    .map_err(|cause| Failure::new(format!("the effect of `{name}` {cause}")))?;
            }
        }
    }
    Ok(())
}

pub fn add(options: &RemoteOptions, hosts: &Hosts, vm: &mut Vm) -> Result<()> {
    options.urls.iter().try_for_each(|(module, url)| {
        Ok(vm.add_remote(&options.remote(module, url)?.with_words(words_of(hosts, module)))?)
    })
}

/// The Rust for a slice of `Import`s.
pub fn imports(options: &RemoteOptions, hosts: &Hosts) -> TokenStream {
    let timeout = options.timeout.map(|timeout| timeout.as_secs_f64());
    let timeout = timeout
        .map_or(quote!(None), |seconds| quote!(Some(std::time::Duration::from_secs_f64(#seconds))));
    let import = |(module, url): &(String, String)| {
        let (names, effects): (Vec<_>, Vec<_>) = words_of(hosts, module).into_iter().unzip();
        quote!(cli::remotes::Import { module: #module, url: #url, timeout: #timeout, words: &[#((#names, #effects)),*] })
    };
    let imports = options.urls.iter().map(import);
    quote!(&[#(#imports),*])
}

/// Prints the lines of a `--host` file.
pub fn show(options: &RemoteOptions, pattern: Option<&str>) -> Result<()> {
    let (mut hosts, wanted) = (Hosts::default(), pattern.unwrap_or_default().to_uppercase());
    declare(options, &mut hosts)?;
    let words = hosts.words().filter(|(_, name, _)| name.to_uppercase().contains(&wanted));
    Ok(cli::print(
        &words
            .map(|(module, name, effect)| format!("{module}.{name} {effect}\n"))
            .collect::<String>(),
    )?)
}
