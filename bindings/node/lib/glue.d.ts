/** What `scripts/build.js` makes of wasm-bindgen's output. `engine/src` has the other side. */
declare module 'apib-glue' {
  export interface Host {
    load(path: string, maxSize: number): Uint8Array | undefined;
    loadError(): string;
    now(): number;
    panicked(message: string): void;
  }

  /** Paths are in the module's form. Those functions that work on files throw Node's errors. */
  export interface System {
    realPath(path: string): string;
    /** `file`, `folder`, `link` or `other`. */
    kind(path: string): string;
    /** Each name, followed by its kind. */
    list(folder: string): string[];
    open(path: string): number;
    /** Only a regular file has one. */
    size(descriptor: number): number | undefined;
    read(descriptor: number, room: Uint8Array): number;
    /** Writes all of the bytes. */
    write(descriptor: number, bytes: Uint8Array): void;
    close(descriptor: number): void;
    createFolders(path: string): void;

    /** Starts a `Draft`, and gives the number by which the next five reach it. */
    create(path: string): number;
    replaced(draft: number): string | undefined;
    append(draft: number, bytes: Uint8Array): void;
    sync(draft: number): void;
    commit(draft: number): void;
    release(draft: number): void;

    isTerminal(descriptor: number): boolean;
    hasColour(descriptor: number): boolean;
    /** Such as `ENOENT`. */
    codeOf(error: unknown): string;
    /** As Rust would show the error. */
    wordsOf(error: unknown): string;
  }

  export interface Engine {
    reserve(length: number): number;
    run(request: string, length: number): string;
    command(words: string[]): number;
    output_address(): number;
    output_length(): number;
  }

  export function createGlue(host: Host, system: System | undefined, globals: { crypto: unknown }): {
    initSync(options: { module: WebAssembly.Module }): { memory: WebAssembly.Memory };
    Engine: new () => Engine;
  };
}
