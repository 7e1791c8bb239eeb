// Makes the page: one HTML file that holds its styles, its script, the worker and the WebAssembly module.

import { createHash } from 'node:crypto';
import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';

import { build } from 'esbuild';

/**
 * @param {string} folder That of the playground.
 * @param {string} built The `dist` folder of the npm package.
 */
export async function makePage(folder, built) {
  /** @type {Set<string>} */
  const packages = new Set();

  /**
   * @param {string} entry
   * @param {Record<string, string>} texts What each `built:` module exports.
   */
  async function bundle(entry, texts = {}) {
    const { outputFiles, metafile } = await build({
      absWorkingDir: folder,
      entryPoints: [entry],
      bundle: true,
      minify: true,
      write: false,
      metafile: true,
      alias: { apib: join(built, 'browser.js') },
      // The package would find its module from there, but is given the bytes.
      define: { 'import.meta.url': '""' },
      loader: { '.apib': 'text' },
      plugins: [textModules(texts)],
    });
    for (const input of Object.keys(metafile.inputs)) {
      const name = /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0];
      if (name) packages.add(name);
    }
    return outputFiles[0].text;
  }

  const module = gzipSync(readFileSync(join(built, 'apib.wasm')), { level: 9 }).toString('base64');
  const worker = await bundle('src/worker/main.js', { 'built:module': module });
  // esbuild escapes `</script`, but `<!--` also changes where a script ends.
  const script = (await bundle('src/main.js', { 'built:worker': worker })).replaceAll('<!--', '\\x3c!--');
  /** @type {Record<string, string>} */
  const parts = { script, style: await bundle('src/styles/main.css'), policy: policyFor(script) };
  const page = readFileSync(join(folder, 'src/index.html'), 'utf8').replace(/\{\{(\w+)\}\}/g, (_, name) => parts[name]);
  return `${page}<!--\n${[...packages].sort().map((name) => licenceOf(folder, name)).join('\n')}-->\n`;
}

/**
 * The browser then refuses every request, and every script but ours. The worker inherits this.
 * @param {string} script
 */
function policyFor(script) {
  return [
    "default-src 'none'",
    `script-src 'sha256-${createHash('sha256').update(script).digest('base64')}' 'wasm-unsafe-eval'`,
    'worker-src blob:',
    // CodeMirror adds its own styles and icons.
    "style-src 'unsafe-inline'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
  ].join('; ');
}

/**
 * @param {Record<string, string>} texts
 * @returns {import('esbuild').Plugin}
 */
function textModules(texts) {
  return {
    name: 'built',
    setup(plugin) {
      plugin.onResolve({ filter: /^built:/ }, ({ path }) => ({ path, namespace: 'built' }));
      plugin.onLoad({ filter: /^/, namespace: 'built' }, ({ path }) => ({ contents: texts[path], loader: 'text' }));
    },
  };
}

/**
 * @param {string} folder
 * @param {string} name The path of a package whose code is in the page.
 */
function licenceOf(folder, name) {
  const file = readdirSync(join(folder, name)).find((entry) => /^licen[cs]e/i.test(entry));
  if (!file) throw new Error(`${name} has no licence file`);
  return `This page has code of ${name.replace(/.*node_modules\//, '')}:\n\n${readFileSync(join(folder, name, file), 'utf8')}`;
}
