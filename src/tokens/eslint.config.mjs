import shared from '../../benches/compare/eslint.config.mjs';

const globals = { document: 'readonly', Element: 'readonly' };

export default [...shared, { files: ['page.js'], languageOptions: { sourceType: 'script', globals } }];
