/**
 * Gives a file that the blueprint imports or includes, or nothing if there is none. `path` is relative to the
 * blueprint's folder, and may start with `..` or `/`. What the loader throws becomes a diagnostic.
 */
export type Loader = (path: string, maxSize: number) => string | Uint8Array | null | undefined;

export interface ReadOptions {
  /** The default is `standard`. */
  dialect?: 'standard' | 'crafter';
  /** What diagnostics call the blueprint. The default is `<input>`. */
  name?: string;
  /** Without one, an import or an include is an error. */
  loader?: Loader;
}

export interface WriteOptions {
  /** `json` and `yaml` give a string, and make no objects. The default is `object`. */
  format?: 'object' | 'json' | 'yaml';
  /** Indents JSON. */
  pretty?: boolean;
}

/** `T`, or a string if the options ask for one. */
export type Written<Options, T> = Options extends { format: 'json' | 'yaml' }
  ? string
  : 'format' extends keyof Options
    ? Options['format'] extends 'object' | undefined
      ? T
      : T | string
    : T;

export interface ValidateOptions extends ReadOptions {
  requireBlueprintName?: boolean;
  /** On by default. */
  generateMessageBody?: boolean;
  /** On by default. */
  generateMessageBodySchema?: boolean;
  /** For editors: accepts unknown names and unfinished lines, and generates nothing. */
  tolerant?: boolean;
  /** The unit of all source maps. By default, elements count bytes and annotations characters. */
  offsets?: 'bytes' | 'chars' | 'utf16';
}

export interface ParseOptions extends ValidateOptions, WriteOptions {
  generateSourceMap?: boolean;
  /** An older name of `generateSourceMap`. */
  exportSourcemap?: boolean;
  /** Gives the older AST, as Aglio and Drakov want it. A blueprint with an error then throws. */
  type?: 'ast';
}

/** What `parse` gives for these options. */
export type Parsed<Options> = Options extends { type: 'ast' } ? AstResult : Written<Options, ParseResult>;

export interface CheckOptions extends ReadOptions {
  /** The rules whose warnings are left out, and not fixed. */
  allow?: readonly string[];
  /** The rules whose warnings are errors. */
  deny?: readonly string[];
  requireBlueprintName?: boolean;
}

/** The text of each file, by its path with `/`. An `apib.toml`, a baseline and a `.gitignore` count as on a disk. */
export type Files = Readonly<Record<string, string>> | ReadonlyMap<string, string>;

export interface ProjectOptions {
  /** The default is `standard`. */
  dialect?: 'standard' | 'crafter';
  /** The files to work on, or folders to search for `*.apib`. The default is `['.']`. */
  paths?: readonly string[];
  /** For files whose folders are not known: an import or an include is found by its last name alone. */
  ignoreFolders?: boolean;
}

/** `allow` and `deny` win over an `apib.toml`. */
export interface ProjectCheckOptions
  extends ProjectOptions,
    Pick<CheckOptions, 'allow' | 'deny' | 'requireBlueprintName'> {}

export interface OpenApiOptions extends ReadOptions, WriteOptions {
  /** The default is `3.1`. */
  version?: '3.1' | '3.0' | '3.2';
  /** Whether a body with no Attributes or Schema gets a schema. On by default. */
  inferredSchemas?: boolean;
  /** Whether to write a document for people to maintain, with named components and no credentials. Off by default. */
  editable?: boolean;
  /** Is told the parser's diagnostics, and then what OpenAPI cannot hold. */
  onDiagnostic?: (diagnostic: Diagnostic) => void;
}

export interface TokenOptions extends ReadOptions, WriteOptions {
  /** The default is `arrays`. `html` gives a whole page, as a string. */
  layout?: 'arrays' | 'objects' | 'html';
}

/** An API Element. */
export interface Element {
  element: string;
  meta?: Record<string, any>;
  attributes?: Record<string, any>;
  content?: any;
}

export interface ParseResult extends Element {
  element: 'parseResult';
  content: Element[];
}

export interface AstAnnotation {
  code: number;
  message: string;
  /** In UTF-16 units. It is empty for a place in an imported file. */
  location: { index: number; length: number }[];
}

export interface AstResult {
  _version: string;
  /** API Blueprint AST 4.0. */
  ast: { name: string; description: string; resourceGroups: any[]; content: any[]; [field: string]: any };
  /** Its code is 0. */
  error: AstAnnotation;
  warnings: AstAnnotation[];
}

/** Lines and columns count from 1, and offsets from 0. Columns and offsets count UTF-16 units, as strings do. */
export interface Position {
  line: number;
  column: number;
  offset: number;
}

export interface Range {
  file: string;
  start: Position;
  /** Just after the last character. */
  end: Position;
}

/** New text for a range. */
export interface Edit extends Range {
  text: string;
}

export interface Diagnostic extends Range {
  severity: 'error' | 'warning';
  rule: string;
  code: number;
  message: string;
  /** For an unknown name, the nearest that is defined. */
  suggestion: string | null;
  help: string;
  /** The edits that make the problem go away, in order. All their ranges are in the text as it was checked. */
  fix: Edit[] | null;
}

export interface OpenApiDocument {
  openapi: string;
  info: { title: string; version: string; [field: string]: any };
  paths: Record<string, any>;
  [field: string]: any;
}

export interface IndexSymbol {
  id: string;
  spelling: string;
  kind: string;
  parent_kind: string;
  /** `file:line:column`, where the column counts code points. */
  location: string;
  comment: string;
  usage: string;
  hierarchy: { kind: string; location: string; spelling: string; transparent: boolean }[];
  /** Each kind has more fields. */
  [field: string]: any;
}

export interface SymbolIndex {
  errors: string[];
  time_parsing: number;
  /** Always 0 in this package. */
  time_traversing: number;
  includes: { file: string; depth: number; included_at: string }[];
  symbols: IndexSymbol[];
}

export interface Token {
  begin: number;
  ender: number;
  lexer: 'markdown' | 'apib' | 'mson' | 'uri' | 'json';
  lines: number;
  stack: string;
  token: string;
  types: string;
}

export type TokenTable = { [Column in keyof Token]: Token[Column][] };

export interface TreeNode {
  id: number;
  parent: number | null;
  kind: string;
  /** `chars` and the columns count code points. */
  range: {
    bytes: [number, number];
    chars: [number, number];
    start: { line: number; column: number };
    end: { line: number; column: number };
  };
  text: string;
  value?: string;
  value_bytes?: [number, number];
  comments?: number[];
  diagnostics?: Pick<Diagnostic, 'severity' | 'rule' | 'message'>[];
  children: TreeNode[];
}

/** The URL of `apib.wasm`, its bytes, or a `WebAssembly.Module`. */
export type ModuleSource = string | ArrayBuffer | Uint8Array | object;

export type Callback<T> = (error: Error | null, result: T) => void;

/** Fetches the WebAssembly module. A browser must await it before any function but `parse` and `validate`. */
export function init(source?: ModuleSource): Promise<void>;

/** The API Elements of a blueprint. Its errors and warnings are annotations in the result. */
export function parseSync<const O extends ParseOptions = {}>(source: string, options?: O): Parsed<O>;

export function parse(source: string, callback: Callback<ParseResult>): void;
export function parse<const O extends ParseOptions = {}>(source: string, options?: O): Promise<Parsed<O>>;
export function parse<const O extends ParseOptions = {}>(
  source: string,
  options: O | undefined,
  callback: Callback<Parsed<O>>,
): void;

/** A parse result with only the annotations, or `null` if there are none. */
export function validateSync(source: string, options?: ValidateOptions): ParseResult | null;

export function validate(source: string, callback: Callback<ParseResult | null>): void;
export function validate(source: string, options?: ValidateOptions): Promise<ParseResult | null>;
export function validate(
  source: string,
  options: ValidateOptions | undefined,
  callback: Callback<ParseResult | null>,
): void;

/** What `apib check` finds, by file and then by place. */
export function check(source: string, options?: CheckOptions): Diagnostic[];

/** The blueprint with every safe fix applied. */
export function fix(source: string, options?: CheckOptions): string;

/** The blueprints that no other imports or includes. */
export function findEntries(files: Files, options?: ProjectOptions): string[];

/** Checks each part through its entries. Each diagnostic comes once, and its `file` is a key of `files`. */
export function checkProject(files: Files, options?: ProjectCheckOptions): Diagnostic[];

/** The new text of each file that has a safe fix. No entry's API changes. */
export function fixProject(files: Files, options?: ProjectCheckOptions): Record<string, string>;

/** The entries as one blueprint, with every import and include in place. */
export function bundle(files: Files, options?: ProjectOptions): string;

export function toOpenApi<const O extends OpenApiOptions = {}>(source: string, options?: O): Written<O, OpenApiDocument>;

/** What the blueprint defines, where, and where it is used. */
export function index<const O extends ReadOptions & WriteOptions = {}>(
  source: string,
  options?: O,
): Written<O, SymbolIndex>;

/** The token table. All text but white space is in exactly one token. */
export function tokens<const O extends TokenOptions = {}>(
  source: string,
  options?: O,
): O extends { layout: 'html' } ? string : Written<O, O extends { layout: 'objects' } ? Token[] : TokenTable>;

/** The lossless syntax tree. */
export function tree<const O extends ReadOptions & WriteOptions = {}>(source: string, options?: O): Written<O, TreeNode>;
