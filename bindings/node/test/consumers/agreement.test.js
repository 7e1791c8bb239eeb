import assert from 'node:assert/strict';
import { join } from 'node:path';
import { test } from 'node:test';

import { NEEDS_SUITES, SUITES, blueprintsIn } from '../support.js';
import { READERS, compare } from './agreement.js';

for (const [name, read] of Object.entries(READERS)) {
  test(`the specification's examples give the same ${name} as with drafter.js`, NEEDS_SUITES, async () => {
    const paths = blueprintsIn(join(SUITES, 'examples'));
    assert.deepEqual(await compare(read, paths), { compared: paths.length, differences: [] });
  });
}
