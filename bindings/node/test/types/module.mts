// These files are only compiled. Each `@ts-expect-error` fails if its line is accepted.

import apib, { check, parse, parseSync, toOpenApi, tokens, validateSync, type Diagnostic } from 'apib';
import { init } from 'apib/browser';

await init(new URL('apib.wasm', import.meta.url));
export const found: Diagnostic[] = check('', { dialect: 'crafter', loader: (path) => path.trim() });
export const kind: 'parseResult' = (await apib.parse('', { generateSourceMap: true })).element;
export const yaml: string = toOpenApi('', { format: 'yaml' });
export const first: string = tokens('', { layout: 'objects' })[0].token;
parse('', { type: 'ast' }, (error, result) => error ?? result.ast.resourceGroups);
export const all: Diagnostic[] = apib.checkProject({ 'a.apib': '' }, { paths: ['a.apib'], deny: [] });
export const fixed: Record<string, string> = apib.fixProject(new Map([['a.apib', '']]));
export const whole: string = apib.bundle({}, { paths: apib.findEntries({}), ignoreFolders: true });

// @ts-expect-error A project has no loader.
apib.bundle({}, { loader: () => '' });
// @ts-expect-error It may be null.
validateSync('').content;
// @ts-expect-error There is no such dialect.
parseSync('', { dialect: 'other' });
