// Builds `dist`. With `--dev`, the module is slower and larger, and far quicker to build.
// All that it prints goes to standard error, since `npm pack` prints the tarball's name on standard output.

import { execSync } from 'node:child_process';
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import { TARGET, findCargo } from './toolchain.js';

/** @param {string} profile */
function buildModule(profile) {
  const cargo = findCargo();
  cargo('build', '--locked', '--package', 'apib-engine', '--profile', profile, '--target', TARGET);
  cargo('run', '--locked', '--package', 'apib-bindgen', `target/${TARGET}/${profile}/apib_engine.wasm`, 'build');
  copyFileSync('build/engine_bg.wasm', 'dist/apib.wasm');

  // The generated glue serves one instance. Inside a function, it serves a new one after a trap.
  const glue = readFileSync('build/engine.js', 'utf8');
  const opening = 'export function createGlue(host, system, globalThis, document) {';
  writeFileSync('build/glue.js', `${opening}\n${glue}\nreturn wasm_bindgen;\n}\n`);
}

async function bundle() {
  if (!existsSync('node_modules/esbuild')) {
    // `npm pack --dry-run` and `--global` reach this command through the environment.
    const flags = '--include=dev --ignore-scripts --no-audit --no-fund --no-dry-run --no-global';
    execSync(`npm ci ${flags}`, { stdio: ['ignore', 2, 2] });
  }
  const { buildSync } = await import('esbuild');
  const common = { bundle: true, target: 'es2022', alias: { 'apib-glue': './build/glue.js' } };
  // `require` gives a plain object, as with drafter.js, so that a caller's tests can replace its functions.
  const footer = { js: 'module.exports = module.exports.default;' };
  buildSync({ ...common, entryPoints: ['lib/node.js'], outfile: 'dist/node.cjs', platform: 'node', footer });
  const banner = { js: '#!/usr/bin/env node' };
  buildSync({ ...common, entryPoints: ['lib/cli/main.js'], outfile: 'dist/cli.cjs', platform: 'node', banner });
  buildSync({ ...common, entryPoints: ['lib/browser.js'], outfile: 'dist/browser.js', format: 'esm' });
  buildSync({ ...common, entryPoints: ['lib/script.js'], outfile: 'dist/apib.js', format: 'iife' });

  // Node's two kinds of module share one engine.
  const names = Object.keys((await import(String(new URL('../dist/node.cjs', import.meta.url)))).default);
  const exported = `export const { ${names.join(', ')} } = apib;\nexport default apib;\n`;
  writeFileSync('dist/node.js', `import apib from './node.cjs';\n\n${exported}`);
  const types = readFileSync('lib/index.d.ts', 'utf8');
  writeFileSync('dist/index.d.cts', types);
  writeFileSync('dist/index.d.ts', `${types}\nexport * as default from './index.js';\n`);
}

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
buildModule(process.argv.includes('--dev') ? 'quick' : 'release');
await bundle();
for (const licence of ['LICENSE-APACHE', 'LICENSE-MIT']) copyFileSync(`../../${licence}`, `dist/${licence}`);
