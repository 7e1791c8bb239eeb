import assert from 'node:assert/strict';
import { test } from 'node:test';

import axe from 'axe-core';

import { focused, press, settled, showTab, source, visit } from './support.js';

const TABS = ['OpenAPI', 'API Elements', 'Outline', 'Tokens'];

test('the keyboard reaches every control, and gets out of the editor', async (t) => {
  const page = await visit(t);
  const reached = [];
  for (let stop = 0; stop < 14; stop++) {
    if (reached.at(-1) === 'Blueprint') await page.keyboard.press('Escape');
    await page.keyboard.press('Tab');
    reached.push(await focused(page));
  }
  assert.deepEqual(reached, [
    ...['examples', 'theme', 'dialect', 'open', 'save', 'Blueprint', 'divider', 'openapi-tab'],
    ...['openapi-format', 'openapi-version', 'openapi-editable', 'openapi-copy', 'openapi-download', 'OpenAPI document'],
  ]);

  await page.focus('#divider');
  await press(page, 'ArrowLeft', 'ArrowLeft');
  assert.equal((await page.locator('#source').boundingBox()).width, 512);
  await press(page, 'Tab', 'ArrowRight', 'ArrowRight');
  await press(page, 'Tab', 'Home', 'ArrowDown');
  assert.deepEqual([await focused(page), await page.textContent('#cursor')], ['outline-rows', '10:4']);
  // Any other key ends the two seconds after Esc in which Tab leaves.
  await press(page, 'Enter', 'Home', 'Tab');
  assert.match(await source(page), /\n {4}## Books/);
});

test('the theme is the system’s until it is switched', async (t) => {
  const page = await visit(t, { colorScheme: 'dark' });
  const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
  assert.equal(await paper(), 'rgb(16, 21, 29)');
  await page.click('#theme');
  assert.equal(await paper(), 'rgb(255, 255, 255)');
});

for (const colorScheme of ['light', 'dark']) {
  test(`axe finds no fault in the ${colorScheme} theme`, async (t) => {
    const page = await visit(t, { colorScheme, viewport: { width: 1100, height: 560 } });
    await page.selectOption('#examples', 'Mistakes to fix');
    await page.evaluate(axe.source);
    for (const tab of TABS) {
      await showTab(page, tab);
      const scope = tab === TABS[0] ? 'html' : '#results';
      const { violations } = await page.evaluate((within) => window.axe.run(within, { resultTypes: ['violations'] }), scope);
      assert.deepEqual(violations.flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`)), [], tab);
    }
  });
}

test('a narrow screen shows one pane at a time, and nothing sticks out', async (t) => {
  const page = await visit(t, { viewport: { width: 320, height: 640 }, hasTouch: true });
  const panes = async () => [await page.isVisible('#source'), await page.isVisible('#results')];
  const width = () => page.evaluate(() => document.documentElement.scrollWidth);
  await page.selectOption('#examples', 'Mistakes to fix');
  await settled(page);
  assert.deepEqual([await panes(), await width()], [[true, false], 320]);
  await page.tap('#show-results');
  for (const tab of TABS) {
    await showTab(page, tab);
    assert.deepEqual([await panes(), await width()], [[false, true], 320], tab);
  }
  await showTab(page, 'Outline');
  await page.tap('#outline-rows .name:text-is("Start a ride")');
  assert.deepEqual(await panes(), [true, false]);
  await page.waitForSelector('#editor .cm-activeLine:has-text("Start a ride")');
});
