// Node has this global, but only the browser's library declares it.
declare namespace WebAssembly {
  const Module: new (bytes: Uint8Array) => object;
}
