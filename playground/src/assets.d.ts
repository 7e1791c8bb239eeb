// What `scripts/page.js` gives to the bundles.

declare module '*.apib' {
  const text: string;
  export default text;
}

declare module 'built:worker' {
  const source: string;
  export default source;
}

declare module 'built:module' {
  /** `apib.wasm`, gzipped, in base64. */
  const packed: string;
  export default packed;
}
