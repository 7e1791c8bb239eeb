import apib = require('apib');

export const fixed: string = apib.fix('');
// @ts-expect-error A blueprint is a string.
apib.parseSync(1);
