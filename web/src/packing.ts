// Compressed bytes as text, for the engine inside the page and for scripts inside links.

/** The language's own limit on a script. */
export const SCRIPT_BYTES = 64 << 20;
const PREFIX = "#script=";

function fromBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  const bytes = new Uint8Array(binary.length);
  for (let at = 0; at < bytes.length; at++) bytes[at] = binary.charCodeAt(at);
  return bytes;
}

/** Raw DEFLATE in base64 or base64url. Gives up as soon as it has passed the limit. */
export async function unpack(text: string): Promise<Blob> {
  const packed = fromBase64(text);
  let at = 0;
  // A browser unpacks a whole chunk at once, and a byte may stand for a thousand.
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (at < packed.length) controller.enqueue(packed.subarray(at, (at += 16384)));
      else controller.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate-raw")).getReader();
  const chunks: Uint8Array<ArrayBuffer>[] = [];
  for (let size = 0, next = await reader.read(); !next.done; next = await reader.read()) {
    chunks.push(next.value);
    size += next.value.length;
    if (size > SCRIPT_BYTES) throw new RangeError("its script is over the limit of 64 MiB");
  }
  return new Blob(chunks);
}

export async function linkTo(script: string): Promise<string> {
  const stream = new Blob([script]).stream().pipeThrough(new CompressionStream("deflate-raw"));
  const bytes = new Uint8Array(await new Response(stream).arrayBuffer());
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  const packed = base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
  return location.href.replace(/#.*/, "") + PREFIX + packed;
}

/** The script in the page's address, if there is one. It is taken out, so a reload keeps edits. */
export async function takeLinkedScript(): Promise<Blob | undefined> {
  const { hash } = location;
  if (!hash.startsWith(PREFIX)) return undefined;
  history.replaceState(null, "", location.href.replace(/#.*/, ""));
  try {
    return await unpack(decodeURIComponent(hash.slice(PREFIX.length)));
  } catch (error) {
    throw error instanceof RangeError ? error : new Error("it is damaged or cut short");
  }
}
