// Runs the module on standard input, and gives it a clock and somewhere to write.

import { buffer } from "node:stream/consumers";

const host = {
  milliseconds: () => performance.now(),
  log: (/** @type {number} */ start, /** @type {number} */ length) => {
    const memory = /** @type {WebAssembly.Memory} */ (instance.exports.memory);
    console.log(new TextDecoder().decode(new Uint8Array(memory.buffer, start >>> 0, length)));
  },
};
const module = new WebAssembly.Module(new Uint8Array(await buffer(process.stdin)));
const instance = new WebAssembly.Instance(module, { host });
/** @type {() => void} */ (instance.exports.check)();
