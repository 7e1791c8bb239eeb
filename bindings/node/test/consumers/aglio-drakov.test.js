import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { createServer } from 'node:net';
import { createInterface } from 'node:readline';
import { test } from 'node:test';

import { run, scratch } from '../support.js';
import { NOTES, UNTIDY, commandOf } from './support.js';

function aglio(t, blueprint) {
  const cwd = scratch(t, { 'api.apib': blueprint });
  return run(process.execPath, [commandOf('aglio'), '-i', 'api.apib', '-o', '-'], { cwd });
}

test('Aglio renders a page', (t) => {
  const { status, stdout } = aglio(t, NOTES);
  for (const text of ['<title>Notes API</title>', 'Replace a note', 'Which note', 'Buy milk', 'draft-07']) {
    assert.ok(stdout.includes(text), text);
  }
  assert.equal(status, 0);
});

test('Aglio names the line of an error', (t) => {
  const { status, stderr } = aglio(t, NOTES.replace('(Note)', '(Nota)'));
  assert.match(stderr, /Line 15:.*'Nota' is not defined.*error code 4/);
  assert.equal(status, 1);
});

async function freePort() {
  const server = createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

test('Drakov serves a mock, and holds requests against their schemas', { timeout: 60_000 }, async (t) => {
  const [port, cwd] = [await freePort(), scratch(t, { 'api.apib': UNTIDY })];
  const args = [commandOf('drakov'), '-f', 'api.apib', '-p', String(port)];
  const drakov = spawn(process.execPath, args, { cwd, stdio: ['ignore', 'pipe', 'inherit'] });
  t.after(() => drakov.kill());
  for await (const line of createInterface(drakov.stdout)) if (line.includes('Listening on port')) break;

  const url = `http://localhost:${port}/notes/7`;
  assert.deepEqual(await (await fetch(url)).json(), { id: 7, title: 'Buy milk' });
  const headers = { 'content-type': 'application/json' };
  const put = async (note) => (await fetch(url, { method: 'PUT', headers, body: JSON.stringify(note) })).status;
  assert.equal(await put({ id: 8, title: 'Other' }), 204);
  assert.equal(await put({ id: 'eight' }), 404);
});
