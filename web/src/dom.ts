// Making and finding elements. Strings always become text, never markup.

export type Child = Node | string | null | false;

export function make<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<Omit<HTMLElementTagNameMap[K], "style" | "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  fill(element, ...children);
  return element;
}

export function fill(element: Element, ...children: Child[]): void {
  element.append(...children.filter((child) => child !== null && child !== false));
}

export function refill(element: Element, ...children: Child[]): void {
  element.replaceChildren();
  fill(element, ...children);
}

export function find<T extends HTMLElement>(id: string, kind: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
}

export const byId = (id: string): HTMLElement => find(id, HTMLElement);

let noticeTimer: number | undefined;

/** Says something for a few seconds. */
export function tell(text: string): void {
  byId("notice").textContent = text;
  clearTimeout(noticeTimer);
  noticeTimer = window.setTimeout(() => (byId("notice").textContent = ""), 3000 + 50 * text.length);
}

/** Copies an element as both HTML and text, which also works where the page is not secure. */
export function copy(html: string | null, text: string): boolean {
  let isCopied = false;
  const write = (event: ClipboardEvent) => {
    if (html !== null) event.clipboardData?.setData("text/html", html);
    event.clipboardData?.setData("text/plain", text);
    event.preventDefault();
    isCopied = true;
  };
  document.addEventListener("copy", write);
  // eslint-disable-next-line @typescript-eslint/no-deprecated -- The new API needs HTTPS.
  document.execCommand("copy");
  document.removeEventListener("copy", write);
  return isCopied;
}

export function download(name: string, contents: BlobPart): void {
  const href = URL.createObjectURL(new Blob([contents], { type: "application/octet-stream" }));
  make("a", { href, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(href);
  }, 60_000);
}
