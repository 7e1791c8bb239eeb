// Prints how the built page keeps up with typing in a blueprint: node scripts/bench.js FILE

import { statSync } from 'node:fs';

import { PAGE_URL, launch, settled } from './browser.js';

const ROUNDS = 5;
const WORDS = 'a few more words';
/** A pause for the page to start a check, so that the keys after it meet a busy worker. */
const PAUSE_MILLISECONDS = 200;
const KEY_MILLISECONDS = 80;

const file = process.argv[2];
if (!file) throw new Error('Name a blueprint.');

/** @param {number[]} times */
const median = (times) => times.toSorted((one, other) => one - other)[times.length >> 1].toFixed(0);

const browser = await launch();
try {
  const page = await browser.newPage({ viewport: { width: 1280, height: 800 } });
  await page.goto(PAGE_URL);
  await settled(page);
  await page.setInputFiles('#file', file);
  await page.waitForSelector('#notice[data-kind=news]');
  await settled(page);
  await page.focus('#editor .cm-content');
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText('\n# Group Typing\n');
  await settled(page);

  // From the key's own time, which includes any wait for the page, to the next frame.
  const keys = await page.evaluateHandle(() => {
    /** @type {number[]} */
    const times = [];
    window.addEventListener('keydown', (key) => requestAnimationFrame(() => times.push(performance.now() - key.timeStamp)));
    return times;
  });
  const refreshes = [];
  for (let round = 0; round < ROUNDS; round++) {
    const started = performance.now();
    await page.keyboard.type('x');
    await settled(page);
    refreshes.push(performance.now() - started);
    await page.keyboard.type('x');
    await page.waitForTimeout(PAUSE_MILLISECONDS);
    await page.keyboard.type(WORDS, { delay: KEY_MILLISECONDS });
    await settled(page);
  }
  const times = await keys.jsonValue();
  console.log(`${(statSync(file).size / 1e6).toFixed(1)} MB, ${times.length} keys, Chromium ${browser.version()}\n`);
  console.log('| From a key to | Median, ms | Worst, ms |\n|---|--:|--:|');
  console.log(`| The next frame | ${median(times)} | ${Math.max(...times).toFixed(0)} |`);
  console.log(`| New problems, colours and OpenAPI | ${median(refreshes)} | ${Math.max(...refreshes).toFixed(0)} |`);
} finally {
  await browser.close();
}
