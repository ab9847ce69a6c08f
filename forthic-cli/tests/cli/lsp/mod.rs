//! `forthic lsp`, as editors speak to it.

mod client;
mod insight;
mod messages;
mod navigation;
mod robustness;
