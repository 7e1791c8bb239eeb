import assert from 'node:assert/strict';
import { execFile } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:http';
import { test } from 'node:test';

import { scratch } from '../support.js';
import { NOTES, UNTIDY, commandOf } from './support.js';

/** Runs Dredd against a server that has this note. */
async function dredd(t, blueprint, note) {
  const server = createServer((request, response) => {
    if (request.url !== '/notes/7') response.writeHead(404).end();
    else if (request.method === 'PUT') response.writeHead(204).end();
    else response.writeHead(200, { 'content-type': 'application/json' }).end(JSON.stringify(note));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  t.after(() => server.close());
  const args = [commandOf('dredd'), 'api.apib', `http://127.0.0.1:${server.address().port}`, '--no-color'];
  const options = { cwd: scratch(t, { 'api.apib': blueprint }), timeout: 60_000 };
  return new Promise((resolve) => {
    execFile(process.execPath, args, options, (error, stdout, stderr) => {
      resolve({ status: error ? error.code : 0, output: stdout + stderr });
    });
  });
}

test('Dredd passes a server that keeps the contract', async (t) => {
  const { status, output } = await dredd(t, NOTES, { id: 7, title: 'Other' });
  assert.match(output, /2 passing, 0 failing, 0 errors/);
  assert.equal(status, 0);
});

test('Dredd fails a server that breaks it', async (t) => {
  const { status, output } = await dredd(t, NOTES, { id: 'seven', title: 'Other' });
  assert.match(output, /1 passing, 1 failing, 0 errors/);
  assert.match(output, /At '\/id' Invalid type/);
  assert.equal(status, 1);
});

test('Dredd reads tabs and CRLF, which drafter.js refuses', async (t) => {
  const { status, output } = await dredd(t, UNTIDY, { id: 7, title: 'Other' });
  assert.match(output, /2 passing, 0 failing, 0 errors/);
  assert.equal(status, 0);
});

test('Dredd names the line of an error', async (t) => {
  const { status, output } = await dredd(t, NOTES.replace('(Note)', '(Nota)'), {});
  assert.match(output, /api\.apib:15 .*'Nota' is not defined/);
  assert.equal(status, 1);
});
