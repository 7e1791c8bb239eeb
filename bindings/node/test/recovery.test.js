import assert from 'node:assert/strict';
import { test } from 'node:test';

import * as apib from 'apib';

import { run } from './support.js';

const PING = '# GET /ping\n+ Response 204\n';
const IMPORTS = '# Probe\n# Import ping.apib\n';

test('the call after one that ran out of memory works', () => {
  const script = `
    const { parseSync, tree } = require('apib');
    const ping = ${JSON.stringify(PING)};
    const before = JSON.stringify(parseSync(ping));
    for (let round = 0; round < 3; round++) {
      try { tree(ping.repeat(100000)); } catch (error) { console.log(error.message); }
      console.log(JSON.stringify(parseSync(ping)) === before);
    }`;
  const { stdout } = run(process.execPath, ['--wasm-max-mem-pages=512', '-e', script]);
  assert.equal(stdout, 'apib: cannot finish this blueprint: WebAssembly is out of memory\ntrue\n'.repeat(3));
});

const nested = (depth) =>
  `# Data Structures\n## T\n${Array.from({ length: depth }, (_, level) => `${'    '.repeat(level)}+ a\n`).join('')}`;

test('the call after one that ran out of stack works', () => {
  const text = nested(100);
  const expected = apib.parseSync(text, { format: 'json' });
  let traps = 0;
  // On the way back from the end of the stack, a call has a little more room each time.
  function descend(depth) {
    try {
      return descend(depth + 1);
    } catch (error) {
      if (/cannot finish/.test(error.message)) traps++;
      if (depth % 20 !== 0) throw new RangeError('further back');
      return apib.parseSync(text, { format: 'json' });
    }
  }
  assert.equal(descend(0), expected);
  assert.ok(traps > 0);
});

test('the deepest nesting fits the stack', () => {
  for (const dialect of ['standard', 'crafter']) {
    const text = `# GET /\n+ Response 200 (application/json)\n    + Attributes (T)\n\n${nested(1000)}`;
    assert.ok(apib.check(text, { dialect }).some(({ rule }) => rule === 'limit-exceeded'));
    for (const name of ['parseSync', 'toOpenApi', 'index', 'tokens', 'tree']) {
      assert.equal(typeof apib[name](text, { dialect }), 'object');
    }
  }
});

test('a loader gives text or bytes, and may call the package', () => {
  const paths = (loader) => Object.keys(apib.toOpenApi(IMPORTS, { loader }).paths);
  assert.deepEqual(paths((path) => (path === 'ping.apib' ? PING : null)), ['/ping']);
  assert.deepEqual(paths(() => Buffer.from(`\ufeff${PING}`, 'utf16le')), ['/ping']);
  assert.deepEqual(paths(() => apib.fix(PING)), ['/ping']);
});

test('a loader that fails harms no later call', () => {
  const refuse = () => assert.fail('not today');
  assert.match(apib.check(IMPORTS, { loader: refuse })[0].message, /ping\.apib.*not today/);
  assert.match(apib.check(IMPORTS, { loader: () => undefined })[0].message, /no such file/);
  assert.throws(() => apib.check(IMPORTS, { loader: async () => PING }), TypeError);
  assert.equal(apib.check(IMPORTS)[0].severity, 'error');
  assert.deepEqual(apib.check(IMPORTS, { loader: () => PING }), []);
});
