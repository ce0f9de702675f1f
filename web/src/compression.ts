// Converts between bytes and raw DEFLATE in base64, for the embedded engine and for share links.

import type { Bytes } from "./messages";

/** The language's limit on the size of a script. Nothing larger is decompressed or opened. */
export const MAX_SCRIPT_BYTES = 64 << 20;
const CHUNK_BYTES = 16384;

function fromBase64(text: string): Bytes {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let index = 0; index < bytes.length; index++) bytes[index] = binary.charCodeAt(index);
  return bytes;
}

/** Decompresses base64 or base64url. Throws a `RangeError` as soon as the result is too large. */
export async function decompress(text: string): Promise<Bytes> {
  const compressed = fromBase64(text);
  let offset = 0;
  // A browser decompresses a whole chunk at once, and one byte may expand to a thousand.
  const input = new ReadableStream<BufferSource>({
    pull(controller) {
      const chunk = compressed.subarray(offset, offset + CHUNK_BYTES);
      if (chunk.length > 0) controller.enqueue(chunk);
      else controller.close();
      offset += CHUNK_BYTES;
    },
  });
  const reader = input.pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const chunks: Bytes[] = [];
  let size = 0;
  for (let next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    size += next.value.length;
    if (size > MAX_SCRIPT_BYTES) throw new RangeError("its text is over the limit of 64 MiB");
  }
  return new Uint8Array(await new Blob(chunks).arrayBuffer());
}

/** Compresses text or bytes to base64url without padding. */
export async function compress(contents: string | Bytes): Promise<string> {
  const stream = new Blob([contents]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}
