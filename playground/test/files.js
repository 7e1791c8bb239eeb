import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { createServer } from 'node:http';
import { createInterface } from 'node:readline';
import { test } from 'node:test';

import { apib, corpus, downloaded, open, press, settled, source, visit } from './support.js';

test('every example loads, and only the untidy one has problems', async (t) => {
  const page = await visit(t);
  const titles = await page.locator('#examples option:enabled').allTextContents();
  const names = new Set();
  for (const title of titles) {
    await page.selectOption('#examples', title);
    await settled(page);
    names.add(await page.textContent('#file-name'));
    assert.match(await page.textContent('#summary'), title === 'Mistakes to fix' ? /warnings/ : /No problems/, title);
  }
  assert.equal(names.size, 7);
});

test('a file that is dropped on the editor replaces its text', async (t) => {
  const page = await visit(t);
  const dataTransfer = await page.evaluateHandle(() => {
    const data = new DataTransfer();
    data.items.add(new File(['# Dropped\n'], 'dropped.apib'));
    return data;
  });
  await page.dispatchEvent('#editor .cm-content', 'dragover', { dataTransfer });
  assert.equal(await page.isVisible('#drop'), true);
  await page.dispatchEvent('#editor .cm-content', 'drop', { dataTransfer });
  await page.getByText('Opened dropped.apib.').waitFor();
  assert.equal(await page.isVisible('#drop'), false);
  assert.deepEqual(await downloaded(page, '#save'), { name: 'dropped.apib', text: '# Dropped\n' });
});

test('files that are opened together import each other', async (t) => {
  const page = await visit(t);
  const entry = { 'ferries.apib': corpus('extensions/imports/ferries.apib') };
  await open(page, entry);
  assert.match(await page.textContent('#problem-list'), /open it together with the blueprint/);
  assert.equal(await page.isVisible('#bundle'), false);

  const names = readdirSync(new URL('../../corpus/extensions/imports/parts', import.meta.url));
  const parts = Object.fromEntries(names.map((name) => [name, corpus(`extensions/imports/parts/${name}`)]));
  assert.equal(await open(page, { ...parts, ...entry }), 'Opened ferries.apib, with 3 files for its imports.');
  assert.equal(await page.textContent('#summary'), 'No problems');
  const inFolders = Object.fromEntries(names.map((name) => [`parts/${name}`, parts[name]]));
  const whole = { name: 'ferries.bundle.apib', text: apib.bundle({ ...inFolders, ...entry }) };
  assert.deepEqual(await downloaded(page, '#bundle'), whole);

  assert.match(await open(page, { 'alone.apib': '# Alone\n', ...parts, ...entry }), /^Opened ferries\.apib/);
  assert.match(await open(page, { 'a.apib': '# Import b.apib\n', 'b.apib': '# Import a.apib\n' }), /^Opened a\.apib/);

  await open(page, { 'a.apib': '# A\n# Import b.apib\n', 'b.apib': `${'\n'.repeat(50)}## GET /b\n` });
  assert.match(await page.textContent('#problem-list'), /^b\.apib:51:/);
  assert.equal(await page.locator('.cm-lint-marker').count(), 0);
});

test('encodings are read, and line ends are kept', async (t) => {
  const page = await visit(t);
  const text = '# Café\r\n## GET /a\r\n+ Response 204\r\n';
  const utf16 = Buffer.from(`\ufeff${text}`, 'utf16le');
  for (const bytes of [Buffer.from(`\ufeff${text}`), utf16, Buffer.from(utf16).swap16()]) {
    assert.equal(await open(page, { 'a.apib': bytes }), 'Opened a.apib.');
    assert.equal(await source(page), text);
  }
  assert.match(await open(page, { 'a.apib': Buffer.from(text, 'latin1') }), /Windows-1252: a\.apib/);
  assert.equal(await source(page), text);
});

test('a binary or huge file is refused, and the text stays', async (t) => {
  const page = await visit(t);
  assert.equal(await open(page, { 'a.png': Buffer.from([137, 80, 0, 0]) }), 'Cannot open a.png: it is not text.');
  await page.$eval('#file', (input) => {
    const data = new DataTransfer();
    data.items.add(new File([new Uint8Array(17 << 20)], 'huge.apib'));
    input.files = data.files;
    input.dispatchEvent(new Event('change'));
  });
  await page.getByText('Cannot open huge.apib: the limit here is 16 MiB').waitFor();
  assert.equal(await source(page), corpus('library.apib'));
});

test('npm start serves the page, where a draft outlives a reload and can go nowhere', async (t) => {
  const options = { cwd: new URL('..', import.meta.url), env: { ...process.env, PORT: '0' } };
  const server = spawn(process.execPath, ['scripts/start.js', '--keep-package'], options);
  t.after(() => server.kill());
  let url;
  for await (const line of createInterface(server.stdout)) if ((url = /http:\S+/.exec(line)?.[0])) break;
  const page = await visit(t, { url });

  await open(page, { 'mine.apib': '# Mine\r\n' });
  await page.focus('#editor .cm-content');
  await press(page, 'End', '!');
  await page.reload();
  assert.deepEqual(await downloaded(page, '#save'), { name: 'mine.apib', text: '# Mine!\r\n' });

  let requests = 0;
  const listener = createServer((_, response) => response.end(String(++requests)));
  await new Promise((resolve) => listener.listen(0, '127.0.0.1', resolve));
  t.after(() => listener.close().closeAllConnections());
  await settled(page);
  assert.deepEqual(page.faults, []);
  page.removeAllListeners('console');
  for (const place of [page, page.workers().at(-1)]) {
    const send = (port) => fetch(`http://127.0.0.1:${port}/`, { mode: 'no-cors' });
    await assert.rejects(place.evaluate(send, listener.address().port), /Failed to fetch/);
  }
  assert.equal(requests, 0);
});
