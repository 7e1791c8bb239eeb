import { createRequire } from 'node:module';

// Unlike `import`, `require` honours NODE_PATH, so node_modules can stay outside the checkout.
const js = createRequire(import.meta.url)('@eslint/js');

export default [js.configs.recommended, { rules: { eqeqeq: 'error', 'no-var': 'error', 'prefer-const': 'error' } }];
