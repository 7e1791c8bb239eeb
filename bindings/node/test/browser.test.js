import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { test } from 'node:test';
import { runInNewContext } from 'node:vm';

import node from 'apib';
import * as browser from 'apib/browser';

const WASM = createRequire(import.meta.url).resolve('apib/apib.wasm');
const TEXT = '# Notes\n## GET /notes\n+ Response 200\n    {}\n';

test('the browser entry fetches its module, and tries again after a failure', async (t) => {
  const wasm = readFileSync(WASM);
  const server = createServer((request, response) => {
    if (request.url === '/apib.wasm') response.writeHead(200, { 'content-type': 'application/wasm' }).end(wasm);
    else response.writeHead(404).end();
  });
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  t.after(() => {
    server.close();
    server.closeAllConnections();
  });
  const origin = `http://127.0.0.1:${server.address().port}`;

  assert.throws(() => browser.check(TEXT), /await init\(\)/);
  await assert.rejects(browser.init(1), TypeError);
  await assert.rejects(browser.init(`${origin}/other`), /the status is 404/);
  await browser.init(`${origin}/apib.wasm`);

  assert.deepEqual(Object.keys(browser).sort(), [...Object.keys(node), 'default'].sort());
  for (const name of ['parse', 'validate', 'check', 'fix', 'toOpenApi', 'tokens', 'tree']) {
    assert.deepEqual(await browser[name](TEXT), await node[name](TEXT), name);
  }
  for (const name of ['findEntries', 'checkProject', 'fixProject', 'bundle']) {
    assert.deepEqual(browser[name]({ 'a.apib': TEXT }), node[name]({ 'a.apib': TEXT }), name);
  }
});

test('the plain script defines a global, and needs nothing of Node', async () => {
  const page = { TextEncoder, TextDecoder, URL, performance };
  runInNewContext(readFileSync(WASM.replace(/wasm$/, 'js'), 'utf8'), page);
  await page.apib.init(readFileSync(WASM));
  assert.equal(JSON.stringify(page.apib.check(TEXT)), JSON.stringify(node.check(TEXT)));
});
