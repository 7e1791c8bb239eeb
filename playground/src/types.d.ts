import type { Diagnostic } from 'apib';

export type Dialect = 'standard' | 'crafter';

export interface Blueprint {
  name: string;
  text: string;
  dialect: Dialect;
  /** The files that it may import, by their names without folders. */
  parts: Map<string, string>;
}

/** The token table in typed arrays, which cross from the worker at no cost. */
export interface Tokens {
  from: Uint32Array;
  to: Uint32Array;
  begin: Int32Array;
  ender: Int32Array;
  lines: Uint32Array;
  /** These three index `names`. */
  lexer: Uint8Array;
  stack: Uint8Array;
  types: Uint8Array;
  names: string[];
}

export interface Analysis {
  /** The blueprint's name, as its own diagnostics have it. */
  file: string;
  /** In reading order. Only the first, if there are very many. */
  problems: Diagnostic[];
  errors: number;
  warnings: number;
  /** Whether any problem in the blueprint itself has a fix. */
  fixable: boolean;
  tokens: Tokens;
  /** The time that the check took. */
  milliseconds: number;
}

export interface OutlineEntry {
  kind: string;
  /** The method of an action, or else the kind. */
  badge: string;
  name: string;
  detail: string;
  description: string;
  depth: number;
  /** `null` in an imported file. */
  offset: number | null;
}

export interface Span {
  from: number;
  to: number;
}

/** Selects a span in the editor. With `focus`, the keyboard goes there too. */
export type Reveal = (span: Span, focus: boolean) => void;

/** One tab of the results. */
export interface Panel {
  /** Shows the result for the blueprint that the worker has read last. */
  update(analysis: Analysis): Promise<void> | void;
  /** Marks what is at the editor's cursor. */
  follow?(offset: number): void;
}
