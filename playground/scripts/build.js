// Builds the npm package and then `dist/index.html`, installing what they need.
// With `--keep-package`, the package is used as it was last built.

import { execFileSync, execSync } from 'node:child_process';
import { existsSync, mkdirSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const folder = fileURLToPath(new URL('..', import.meta.url));
const binding = join(folder, '../bindings/node');

export const PAGE = join(folder, 'dist/index.html');

/** @param {string} path */
const changedAt = (path) => statSync(join(folder, path), { throwIfNoEntry: false })?.mtimeMs ?? 0;

if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json')) {
  execSync('npm ci --include=dev --ignore-scripts --no-audit --no-fund', { cwd: folder, stdio: 'inherit' });
}
if (!process.argv.includes('--keep-package') || !existsSync(join(binding, 'dist/browser.js'))) {
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: binding, stdio: 'inherit' });
}

// Only now is esbuild sure to be there.
const { makePage } = await import('./page.js');
const page = await makePage(folder, join(binding, 'dist'));
mkdirSync(join(folder, 'dist'), { recursive: true });
writeFileSync(`${PAGE}.tmp`, page);
renameSync(`${PAGE}.tmp`, PAGE);
console.log(`Built ${PAGE}, ${(Buffer.byteLength(page) / 1e6).toFixed(1)} MB`);
