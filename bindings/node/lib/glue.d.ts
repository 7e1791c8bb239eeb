/** What `scripts/build.js` makes of wasm-bindgen's output. `engine/src` has the other side. */
declare module 'apib-glue' {
  export interface Host {
    load(path: string, maxSize: number): Uint8Array | undefined;
    loadError(): string;
    findElsewhere(path: string, target: string): string | undefined;
    now(): number;
    panicked(message: string): void;
  }

  export interface Engine {
    reserve(length: number): number;
    run(request: string, length: number): string;
    output_address(): number;
    output_length(): number;
  }

  export function createGlue(host: Host, globals: { crypto: unknown }): {
    initSync(options: { module: WebAssembly.Module }): { memory: WebAssembly.Memory };
    Engine: new () => Engine;
  };
}
