// Finds a Rust that can build for WebAssembly, and installs what is missing.

import { execFileSync, spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const TARGET = 'wasm32-unknown-unknown';
const CONDA_RUST = '1.94.0';

/** As much as the native command has. It lies at the start of memory, so an overflow traps. */
const STACK_BYTES = 8 << 20;

/** Optimising for size would leave even the smallest helpers as calls. */
const INLINING = '-C llvm-args=-inline-threshold=25';

/** @returns {(...args: string[]) => void} Runs `cargo` in the package's folder, with the module's flags. */
export function findCargo() {
  const flags = `-C target-feature=+simd128 -C link-arg=-zstack-size=${STACK_BYTES} ${INLINING}`;
  /** @type {NodeJS.ProcessEnv} */
  const env = { ...findToolchain(), CARGO_TARGET_DIR: 'target', CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS: flags };
  // Either would replace the flags above.
  delete env.RUSTFLAGS;
  delete env.CARGO_ENCODED_RUSTFLAGS;
  const cwd = fileURLToPath(new URL('..', import.meta.url));
  return (...args) => void execFileSync('cargo', args, { cwd, env, stdio: ['ignore', 2, 2] });
}

/** @returns {NodeJS.ProcessEnv} The environment in which `cargo` has the target. */
function findToolchain() {
  if (hasTarget(process.env)) return process.env;

  const cache = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const prefix = join(cache, 'apib-ci', `wasm-${CONDA_RUST}`);
  const conda = {
    ...process.env,
    PATH: [join(prefix, 'bin'), join(prefix, 'Library', 'bin'), process.env.PATH].join(delimiter),
    // conda-forge's Rust would otherwise ask for conda-forge's C compiler.
    CARGO_TARGET_X86_64_UNKNOWN_LINUX_GNU_LINKER: 'cc',
    CARGO_TARGET_AARCH64_UNKNOWN_LINUX_GNU_LINKER: 'cc',
  };
  if (hasTarget(conda)) return conda;

  console.error(`Adding the Rust target ${TARGET} with rustup`);
  spawnSync('rustup', ['target', 'add', TARGET], { stdio: ['ignore', 2, 2] });
  if (hasTarget(process.env)) return process.env;

  console.error(`That did not work. Installing Rust ${CONDA_RUST} from conda-forge into ${prefix}`);
  const packages = [`rust=${CONDA_RUST}`, `rust-std-${TARGET}=${CONDA_RUST}`];
  spawnSync('micromamba', ['create', '--quiet', '--yes', '-p', prefix, '-c', 'conda-forge', ...packages], {
    stdio: ['ignore', 2, 2],
  });
  if (hasTarget(conda)) return conda;
  throw new Error(`the build needs Rust with the target ${TARGET}: install rustup or micromamba, and try again`);
}

/** @param {NodeJS.ProcessEnv} env */
function hasTarget(env) {
  const { status, stdout } = spawnSync('rustc', ['--print', 'target-libdir', '--target', TARGET], { env });
  return status === 0 && existsSync(stdout.toString().trim());
}
