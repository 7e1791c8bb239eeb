// Times `parseSync`, from a string to a JavaScript object, against drafter.js and protagonist.
// Usage: node bench.js FOLDER

import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** @typedef {{bytes: number, seconds: number, hasError: boolean}} Timing */

const CACHE = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
const PEERS = process.env.APIB_PEERS || join(CACHE, 'apib-peers');

/** How often each reads the whole folder. drafter.js takes over a minute for 4 MB. */
const PASSES = { apib: 21, protagonist: 3, 'drafter.js': 1 };

/** Drafter refuses tabs and CRs, so no parser is given any. @param {string} path */
function readClean(path) {
  return readFileSync(path, 'utf8').replace(/^\ufeff/, '').replace(/\r\n?/g, '\n').replaceAll('\t', '    ');
}

/** @type {(folder: string) => string[]} */
function blueprintsIn(folder) {
  return readdirSync(folder, { withFileTypes: true }).flatMap((entry) => {
    const path = join(folder, entry.name);
    if (entry.isDirectory()) return blueprintsIn(path);
    return path.endsWith('.apib') ? [path] : [];
  });
}

/**
 * @param {string} folder
 * @param {keyof PASSES} name
 * @returns {Timing[]} For each file, the mean of all passes, so that warming up and collecting garbage count.
 */
function measure(folder, name) {
  /** @type {typeof import('./lib/index.js')} */
  const { parseSync } = createRequire(name === 'apib' ? import.meta.url : join(PEERS, 'package.json'))(name);
  const texts = blueprintsIn(folder).sort().map(readClean);
  const timings = texts.map((text) => ({ bytes: Buffer.byteLength(text), seconds: 0, hasError: false }));
  parseSync('# Start-up is left out\n');
  for (let pass = 0; pass < PASSES[name]; pass++) {
    for (const [at, text] of texts.entries()) {
      const start = performance.now();
      const { content } = parseSync(text);
      timings[at].seconds += (performance.now() - start) / 1000 / PASSES[name];
      timings[at].hasError = content.some(({ meta }) => meta?.classes.content[0].content === 'error');
    }
  }
  return timings;
}

/** Each parser has a process of its own. @param {string} folder */
function compare(folder) {
  if (!existsSync(join(PEERS, 'node_modules/protagonist'))) {
    throw new Error(`the peers are not in ${PEERS}: \`python3 benches/compare\` installs them`);
  }
  const names = Object.keys(PASSES);
  /** @type {Timing[][]} */
  const all = names.map((name) => {
    const output = execFileSync(process.execPath, [fileURLToPath(import.meta.url), folder, name], { encoding: 'utf8' });
    return JSON.parse(output);
  });
  // Drafter stops at an error, and so does less work on such a file.
  const counted = all.map((timings) => timings.filter((_, at) => all.every((other) => !other[at].hasError)));
  if (counted[0].length === 0) throw new Error(`${folder} has no blueprint without errors`);
  /** @type {(timings: Timing[], field: 'bytes' | 'seconds') => number} */
  const sum = (timings, field) => timings.reduce((total, timing) => total + timing[field], 0);
  const megabytes = sum(counted[0], 'bytes') / 1e6;
  console.log(`${counted[0].length} of ${all[0].length} files, ${megabytes.toFixed(2)} MB, Node ${process.version}\n`);
  console.log("| | MB/s | apib's speed-up |\n|---|--:|--:|");
  for (const [at, name] of names.entries()) {
    const seconds = sum(counted[at], 'seconds');
    const ratio = at === 0 ? '' : (seconds / sum(counted[0], 'seconds')).toFixed(0);
    console.log(`| ${name} | ${(megabytes / seconds).toPrecision(3)} | ${ratio} |`);
  }
}

const [folder, name] = process.argv.slice(2);
if (!folder) throw new Error('usage: node bench.js FOLDER');
if (name) console.log(JSON.stringify(measure(folder, /** @type {keyof PASSES} */ (name))));
else compare(folder);
