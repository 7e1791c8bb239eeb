import assert from 'node:assert/strict';
import { test } from 'node:test';

import { apib, corpus, open, press, settled, source, visit } from './support.js';

const SLIP = '# GET /ping\n+ Response 200 (application/json)\n    {"up": true}\n';

test('the editor has the colours of the tokens', async (t) => {
  const page = await visit(t);
  const text = '# 🚲\n## GET /a/{id}\n+ Response 200 (application/json)\n\n        {"é": 1}\n\n# Data Structures\n## B\n+ c: 1\n';
  await open(page, { 'a.apib': text });
  const expected = apib.tokens(text, { layout: 'objects' }).filter(({ token }) => token !== '');
  const marks = await page.$$eval('#editor [class^=lexer-]', (all) => all.map((one) => [one.className, one.textContent]));
  assert.deepEqual(marks, expected.map(({ lexer, types, token }) => [`lexer-${lexer} type-${types}`, token]));
  assert.equal(new Set(expected.map(({ lexer }) => lexer)).size, 5);
});

test('a problem comes and goes with typing', async (t) => {
  const page = await visit(t);
  assert.equal(await page.textContent('#summary'), 'No problems');
  await page.click('#editor .cm-content');
  await press(page, 'Control+End');
  await page.keyboard.type('+ on (Lon)');
  await settled(page);
  assert.equal(await page.textContent('#summary'), '1 error');
  assert.match(await page.textContent('#problem-list'), /89:\d+.*'Lon'.*did you mean 'Loan'\? undefined-type/);
  assert.match((await page.locator('.cm-lintRange-error').allTextContents()).join(''), /Lon/);
  assert.equal(await page.isVisible('#incomplete'), true);
  await press(page, 'ArrowLeft', 'ArrowLeft', 'a');
  assert.equal(await page.textContent('#summary'), 'No problems');
  assert.equal(await page.isVisible('#incomplete'), false);
});

const WAYS_TO_FIX = {
  'the list': (page) => page.getByRole('button', { name: 'Fix line 2' }).click(),
  async 'the keyboard'(page) {
    await page.focus('#editor .cm-content');
    await press(page, 'F8', 'Control+.');
  },
  async 'the tooltip'(page) {
    await page.hover('.cm-lint-marker-warning');
    await page.click('.cm-diagnosticAction');
  },
};

for (const [way, fix] of Object.entries(WAYS_TO_FIX)) {
  test(`a fix is applied from ${way}`, async (t) => {
    const page = await visit(t);
    await open(page, { 'a.apib': SLIP });
    await fix(page);
    await settled(page);
    assert.equal(await page.textContent('#summary'), 'No problems');
    assert.equal(await source(page), apib.fix(SLIP));
  });
}

test('all fixes are applied at once, and undone at once', async (t) => {
  const page = await visit(t);
  await page.selectOption('#examples', 'Mistakes to fix');
  await page.click('#fix-all');
  await page.waitForSelector('#fix-all', { state: 'hidden' });
  assert.equal(await source(page), apib.fix(corpus('untidy.apib')));
  await page.focus('#editor .cm-content');
  await press(page, 'Control+z');
  assert.equal(await source(page), corpus('untidy.apib'));
});

/** The worker hears nothing while `held` is a list. */
function holdable() {
  delete window.WebAssembly;
  const { postMessage } = Worker.prototype;
  Worker.prototype.postMessage = function (message) {
    if (window.held) window.held.push(() => postMessage.call(this, message));
    else postMessage.call(this, message);
  };
}

const hold = (page) => page.evaluate(() => (window.held = []));

async function release(page) {
  await page.evaluate(() => {
    window.held.forEach((send) => send());
    window.held = null;
  });
  await settled(page);
}

test('while the worker is busy, a fix follows the text or is refused', async (t) => {
  const page = await visit(t, { prepare: holdable });
  await open(page, { 'a.apib': SLIP });
  await hold(page);
  await page.focus('#editor .cm-content');
  await page.keyboard.insertText('# Probe\n');
  for (let clicks = 0; clicks < 2; clicks++) await page.getByRole('button', { name: 'Fix line 2' }).click();
  assert.match(await page.textContent('#notice'), /The text has changed there/);
  await release(page);
  assert.equal(await source(page), `# Probe\n${apib.fix(SLIP)}`);
});

test('typing in 1.7 MB waits for no parse, and the page itself needs no WebAssembly', async (t) => {
  const page = await visit(t, { prepare: holdable });
  const body = `        {"note": "${'words '.repeat(130)}"}`;
  const action = (_, number) => `## GET /${number}\n+ Response 200 (application/json)\n\n${body}\n\n`;
  const text = `# Large\n${Array.from({ length: 2100 }, action).join('')}`;
  assert.ok(text.length > 1_700_000);
  await open(page, { 'large.apib': text });
  await hold(page);
  await page.focus('#editor .cm-content');
  await page.keyboard.press('Control+End');
  await page.keyboard.type('## GET');
  await page.waitForFunction(() => window.held.length === 1);
  await page.keyboard.type(' /last');
  assert.equal(await page.textContent('#editor .cm-activeLine'), '## GET /last');
  assert.ok(await page.locator('#editor .type-status').count());
  await release(page);
  assert.match(await page.textContent('#problem-list'), /^10502:.*missing-response$/);

  await page.getByRole('tab', { name: 'Tokens' }).click();
  await page.waitForSelector('#token-rows [aria-selected=true]:has-text("/last")');
  assert.ok((await page.locator('#token-rows [role=row]').count()) < 50);
});

test('a long list of problems keeps its error, and says what it leaves out', async (t) => {
  const page = await visit(t);
  const actions = Array.from({ length: 1100 }, (_, number) => `## GET /${number}\n`).join('');
  await open(page, { 'a.apib': `# A\n${actions}# Data Structures\n## B (C)\n` });
  assert.equal(await page.textContent('#summary'), '1 error, 1,100 warnings');
  for (let clicks = 0; clicks < 19; clicks++) await page.$eval('#problem-list .more button', (more) => more.click());
  const rows = await page.locator('#problem-list li').allTextContents();
  assert.equal(rows.length, 1001);
  assert.match(rows.at(-2), /undefined-type/);
  assert.match(rows.at(-1), /The other 101 /);
});
