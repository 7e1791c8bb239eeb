// Times one peer on one file, start-up left out, and prints {seconds, peakBytes, result} as JSON.
// Usage: node run-peer.mjs CACHE PACKAGE FILE TIMEOUT_SECONDS
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { performance } from 'node:perf_hooks';
import process from 'node:process';

// Short parses are repeated, so that the figure is not that of a cold JIT compiler.
const REPEAT_SECONDS = 0.5;

/** @typedef {{parseSync(text: string, options: object): unknown}} Drafter */
/** @typedef {{parse(text: string, options: object): Promise<[{toRefract(maps: boolean): unknown}]>}} Crafter */
/** @typedef {(text: string) => Promise<unknown>} Parse */

/**
 * @param {string} cache
 * @param {string} packageName
 * @param {string} file
 * @returns {Parse}
 */
function loadParser(cache, packageName, file) {
  const library = createRequire(join(cache, 'package.json'))(packageName);
  if (packageName === '@funboxteam/crafter') {
    const crafter = /** @type {Crafter} */ (library);
    return async (text) => {
      const [result] = await crafter.parse(text, { entryDir: dirname(file), currentFile: file });
      return result.toRefract(false);
    };
  }
  const drafter = /** @type {Drafter} */ (library);
  return async (text) => drafter.parseSync(text, {});
}

/**
 * @param {Parse} parse
 * @param {string} text
 * @returns {Promise<{json: string, seconds: number}>}
 */
async function timeOnce(parse, text) {
  const start = performance.now();
  const json = JSON.stringify(await parse(text));
  return { json, seconds: (performance.now() - start) / 1000 };
}

/**
 * On Linux, maxRSS starts at the parent's peak, and VmHWM does not.
 * @returns {number}
 */
function peakBytes() {
  const status = process.platform === 'linux' ? readFileSync('/proc/self/status', 'utf8') : '';
  return 1024 * Number(/VmHWM:\s*(\d+)/.exec(status)?.[1] ?? process.resourceUsage().maxRSS);
}

async function main() {
  const [cache, packageName, file, timeout] = process.argv.slice(2);
  const parse = loadParser(cache, packageName, file);
  const text = readFileSync(file, 'utf8');

  const first = await timeOnce(parse, text);
  // Read now, before the repeats pile up garbage.
  const peak = peakBytes();
  // Repeating must not be what makes a file time out.
  const budget = Math.min(REPEAT_SECONDS, Number(timeout) / 4);
  const times = [first.seconds];
  for (let spent = first.seconds; spent < budget; ) {
    const { seconds } = await timeOnce(parse, text);
    times.push(seconds);
    spent += seconds;
  }
  // Of two in the middle, the shorter.
  const median = times.sort((one, other) => one - other)[(times.length - 1) >> 1];
  process.stdout.write(`\n{"seconds":${median},"peakBytes":${peak},"result":${first.json}}\n`);
}

main().catch((/** @type {unknown} */ error) => {
  process.stderr.write(`${String(error)}\n`);
  process.exitCode = 1;
});
