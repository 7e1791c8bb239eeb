// Compares what the tools get from apib with what they get from their own parsers.
// `node agreement.js transactions|ast FOLDER...` prints the first difference in each blueprint, and the counts.

import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';

import { blueprintsIn } from '../support.js';
import { original, require } from './support.js';

/** The transactions that Dredd would run. A schema is JSON, whatever its layout. */
async function transactions(load, text) {
  const { parse, compile } = load('dredd-transactions');
  const { mediaType, apiElements } = await promisify(parse)(text);
  const compiled = compile(mediaType, apiElements, 'api.apib');
  if (apiElements.errors.length > 0) throw new Error(apiElements.errors.first.toValue());
  for (const { response } of compiled.transactions) response.schema &&= asJson(response.schema);
  return compiled.transactions;
}

function asJson(text) {
  try {
    return JSON.parse(text);
  } catch {
    return text;
  }
}

/** Without the generated schemas, which were of draft 4. */
async function ast(load, text) {
  const isGenerated = (payload) => !payload.content.some(({ attributes }) => attributes?.role === 'bodySchema');
  function keep(key, value) {
    return key === 'schema' && isGenerated(this) ? undefined : value;
  }
  return JSON.parse(JSON.stringify(load('drafter').parseSync(text, { type: 'ast' }).ast, keep));
}

function firstDifference(ours, theirs, path = '') {
  if (!ours || !theirs || typeof ours !== 'object' || typeof theirs !== 'object') {
    const show = (value) => JSON.stringify(value)?.slice(0, 200);
    return ours === theirs ? undefined : `${path}: ${show(ours)}, not ${show(theirs)}`;
  }
  for (const key of Object.keys({ ...ours, ...theirs })) {
    const found = firstDifference(ours[key], theirs[key], `${path}/${key}`);
    if (found) return found;
  }
  return undefined;
}

export const READERS = { transactions, ast };

/** Blueprints on which the tool's own parser fails are left out. */
export async function compare(read, paths) {
  const differences = [];
  let compared = 0;
  for (const path of paths) {
    const text = readFileSync(path, 'utf8').replace(/\r\n?/g, '\n').replaceAll('\t', '    ');
    const theirs = await read(original, text).catch(() => undefined);
    if (theirs === undefined) continue;
    compared++;
    const found = firstDifference(await read(require, text).catch(String), theirs);
    if (found) differences.push(`${path} ${found}`);
  }
  return { compared, differences };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [name, ...folders] = process.argv.slice(2);
  const { compared, differences } = await compare(READERS[name], folders.flatMap(blueprintsIn));
  console.log([...differences, `The same in ${compared - differences.length} of ${compared}`].join('\n'));
}
