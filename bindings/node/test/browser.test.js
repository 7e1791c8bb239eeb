import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { test } from 'node:test';

import * as browser from '../dist/browser.js';
import node from '../dist/node.js';

const TEXT = '# Notes\n## GET /notes\n+ Response 200\n    {}\n';

test('the browser entry fetches its module, and tries again after a failure', async (t) => {
  const wasm = readFileSync(new URL('../dist/apib.wasm', import.meta.url));
  const server = createServer((request, response) => {
    if (request.url === '/apib.wasm') response.writeHead(200, { 'content-type': 'application/wasm' }).end(wasm);
    else response.writeHead(404).end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => server.close().closeAllConnections());
  const origin = `http://127.0.0.1:${server.address().port}`;

  assert.throws(() => browser.check(TEXT), /await init\(\)/);
  await assert.rejects(browser.init(1), TypeError);
  await assert.rejects(browser.init(`${origin}/other`), /the status is 404/);
  await browser.init(`${origin}/apib.wasm`);

  assert.deepEqual(Object.keys(browser).sort(), [...Object.keys(node), 'default'].sort());
  for (const name of ['parse', 'validate', 'check', 'fix', 'toOpenApi', 'tokens', 'tree']) {
    assert.deepEqual(await browser[name](TEXT), await node[name](TEXT), name);
  }
});
