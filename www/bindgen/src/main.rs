//! `bindgen FEATURE MODULE.wasm FOLDER` writes a module's JavaScript bindings and TypeScript types.
//!
//! It is `wasm-bindgen --target web`, without that tool's test runner, web server and TLS, which
//! take minutes to compile.

use std::error::Error;

use wasm_bindgen_cli_support::Bindgen;

fn main() -> Result<(), Box<dyn Error>> {
    let arguments: Vec<_> = std::env::args_os().skip(1).collect();
    let [feature, module, folder] = arguments.as_slice() else {
        return Err("usage: bindgen FEATURE MODULE.wasm FOLDER".into());
    };
    let mut bindgen = Bindgen::new();
    bindgen.input_path(module).web(true)?.typescript(true);
    // The page fetches its modules itself.
    bindgen.omit_default_module_path(feature != "javascript");
    Ok(bindgen.generate(folder)?)
}
