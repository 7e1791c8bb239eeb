// Checks what callers pass. Every fault is a TypeError.

/**
 * @typedef {{expected: string, accepts(value: unknown): boolean}} Kind
 * @typedef {Record<string, Kind>} Kinds
 */

/** @type {(type: string) => Kind} */
const ofType = (type) => ({ expected: `a ${type}`, accepts: (value) => typeof value === type });

/** @type {(...choices: string[]) => Kind} */
export const oneOf = (...choices) => ({
  expected: `one of ${choices.map((choice) => `'${choice}'`).join(', ')}`,
  accepts: (value) => typeof value === 'string' && choices.includes(value),
});

export const BOOLEAN = ofType('boolean');
export const FUNCTION = ofType('function');

/** drafter.js takes any value for true or false, and `null` for false. @type {Kind} */
export const TRUTHY = { expected: 'anything', accepts: () => true };

/** @type {Kind} */
export const NAMES = {
  expected: 'an array of strings',
  accepts: (value) => Array.isArray(value) && value.every((item) => typeof item === 'string'),
};

/** The options of every function for one blueprint. */
export const READING = { dialect: oneOf('standard', 'crafter'), name: ofType('string'), loader: FUNCTION };

/** The options of every function that checks or fixes. */
export const RULES = { allow: NAMES, deny: NAMES, requireBlueprintName: BOOLEAN };

/** The options of every function with a large result. */
export const WRITING = { format: oneOf('object', 'json', 'yaml'), pretty: BOOLEAN };

/**
 * @template {object} T
 * @param {string} caller
 * @param {unknown} source
 * @param {T | undefined | null} options
 * @param {Kinds} kinds
 * @returns {Partial<T>} A copy of the options that are set.
 */
export function checkArguments(caller, source, options, kinds) {
  if (typeof source !== 'string') {
    throw new TypeError(`apib: ${caller} needs the blueprint as a string, and got ${describe(source)}`);
  }
  return checkOptions(caller, options, kinds);
}

/**
 * @template {object} T
 * @param {string} caller
 * @param {T | undefined | null} options
 * @param {Kinds} kinds
 * @returns {Partial<T>} A copy of the options that are set.
 */
export function checkOptions(caller, options, kinds) {
  if (options === undefined || options === null) return {};
  if (typeof options !== 'object' || Array.isArray(options)) {
    throw new TypeError(`apib: ${caller} needs its options as an object, and got ${describe(options)}`);
  }
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(kinds, name));
  if (unknown !== undefined) {
    throw new TypeError(`apib: ${caller} has no option '${unknown}'; it has ${Object.keys(kinds).join(', ')}`);
  }
  /** @type {Record<string, unknown>} */
  const given = {};
  for (const name of Object.keys(kinds)) {
    const value = /** @type {Record<string, unknown>} */ (options)[name];
    if (value === undefined || (value === null && kinds[name] !== TRUTHY)) continue;
    if (!kinds[name].accepts(value)) {
      throw new TypeError(`apib: the option '${name}' must be ${kinds[name].expected}, and is ${describe(value)}`);
    }
    given[name] = value;
  }
  return /** @type {Partial<T>} */ (given);
}

/** @param {unknown} value */
export function describe(value) {
  if (typeof value === 'string') return `'${value.slice(0, 40)}'`;
  if (value === undefined || value === null) return String(value);
  if (ArrayBuffer.isView(value)) return 'bytes';
  if (Array.isArray(value)) return 'an array';
  return typeof value === 'object' ? 'an object' : `a ${typeof value}`;
}
