import { createRequire } from 'node:module';

import common from '../../benches/compare/eslint.config.mjs';

const { browser, node } = createRequire(import.meta.url)('globals');

export default [
  { ignores: ['build', 'dist', 'target'] },
  ...common,
  { languageOptions: { globals: { ...browser, ...node } } },
];
