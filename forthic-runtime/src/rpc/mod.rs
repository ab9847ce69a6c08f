//! The JSON-RPC protocol in which Forthic's runtimes call each other's words.

#[cfg(feature = "remote")]
mod client;
#[cfg(feature = "server")]
mod server;
#[cfg(feature = "server")]
mod service;
mod wire;

#[cfg(feature = "remote")]
pub use client::Remote;
#[cfg(feature = "server")]
pub use server::{Limits, Server};
#[cfg(feature = "server")]
pub use service::{Export, Service};

/// The environment variable from which the command takes the token, as other runtimes do.
pub const TOKEN_VARIABLE: &str = "FORTHIC_JSONRPC_TOKEN";
