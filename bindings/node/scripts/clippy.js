// Lints the Rust code as it is built for WebAssembly, the library's vector steps included.

import { TARGET, findCargo } from './toolchain.js';

const cargo = findCargo();
const strict = ['--locked', '--', '-D', 'warnings'];
cargo('clippy', '--package', 'apib-engine', '--target', TARGET, ...strict);
cargo('clippy', '--manifest-path', '../../Cargo.toml', '--no-default-features', '--target', TARGET, ...strict);
