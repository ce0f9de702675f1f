// Copies text and HTML to the clipboard.

type MediaType = "text/plain" | "text/html";

/**
 * Copies the same content in one or more formats, and returns whether that worked. Call it during a
 * click, as Safari allows copying at no other time. The content may arrive later.
 */
export async function copyToClipboard(
  content: Partial<Record<MediaType, string | Promise<string>>>,
): Promise<boolean> {
  const entries = Object.entries(content);
  try {
    // Older versions of Chrome take no strings.
    const blobs = entries.map(([type, text]) => {
      return [type, Promise.resolve(text).then((it) => new Blob([it], { type }))] as const;
    });
    await navigator.clipboard.write([new ClipboardItem(Object.fromEntries(blobs))]);
    return true;
  } catch {
    // That API needs HTTPS, an iframe's permission, and Firefox 127.
    const texts = await Promise.all(entries.map(async ([, text]) => text));
    let isCopied = false;
    const write = (event: ClipboardEvent) => {
      entries.forEach(([type], index) => event.clipboardData?.setData(type, texts[index] ?? ""));
      event.preventDefault();
      isCopied = true;
    };
    document.addEventListener("copy", write);
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- It has no replacement here.
    document.execCommand("copy");
    document.removeEventListener("copy", write);
    return isCopied;
  }
}
