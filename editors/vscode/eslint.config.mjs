import js from '@eslint/js';
import typescript from 'typescript-eslint';

const NODE = { console: 'readonly', process: 'readonly', URL: 'readonly' };

export default [
  { ignores: ['dist'] },
  js.configs.recommended,
  { files: ['**/*.mjs'], languageOptions: { globals: NODE } },
  ...typescript.configs.recommendedTypeChecked.map((config) => ({ ...config, files: ['src/**/*.ts'] })),
  { files: ['src/**/*.ts'], languageOptions: { parserOptions: { projectService: true } } },
];
