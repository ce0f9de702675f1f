import type { Bytes } from "./messages";

/** The bytes that the engine will copy into its memory next. See `engine/src/wasm.rs`. */
export class Inbox {
  private contents: Bytes = new Uint8Array();

  /** Puts bytes in the inbox and returns their length, or returns -1 if there are none. */
  load(bytes: Bytes | undefined): number {
    if (!bytes) return -1;
    this.contents = bytes;
    return bytes.length;
  }

  /** Puts a value in the inbox as JSON, and returns its length. */
  loadJson(value: unknown): number {
    // Rust refuses a lone surrogate, which an editor's text may hold.
    const toWellFormed = (_key: string, it: unknown) =>
      typeof it === "string" ? it.replace(/\p{Surrogate}/gu, "\ufffd") : it;
    return this.load(new TextEncoder().encode(JSON.stringify(value, toWellFormed)));
  }

  /** Fills a buffer. It throws, and writes nothing, unless the buffer has exactly the right size. */
  copyTo(buffer: Uint8Array): void {
    if (buffer.length !== this.contents.length) {
      throw new Error(`the engine asked for ${buffer.length} bytes of ${this.contents.length}`);
    }
    buffer.set(this.contents);
  }
}
