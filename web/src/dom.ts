// Helpers for the DOM. Strings always become text, never markup.

/** A child of an element. `null` and `false` are skipped, for conditional children. */
export type Child = Node | string | null | false;

export function createElement<K extends keyof HTMLElementTagNameMap>(
  tag: K,
  properties: Partial<Omit<HTMLElementTagNameMap[K], "style" | "innerHTML" | "outerHTML">> = {},
  ...children: Child[]
): HTMLElementTagNameMap[K] {
  const element = Object.assign(document.createElement(tag), properties);
  setChildren(element, ...children);
  return element;
}

export function setChildren(element: Element, ...children: Child[]): void {
  element.replaceChildren(...children.filter((child) => child !== null && child !== false));
}

export const createButton = (label: string, onclick: () => unknown, className = "") =>
  createElement("button", { className, onclick }, label);

/** Returns the element with an id, and throws unless it is of the given class. */
export function byIdAs<T extends HTMLElement>(id: string, kind: new () => T): T {
  const element = document.getElementById(id);
  if (!(element instanceof kind)) throw new Error(`the page has no ${kind.name} #${id}`);
  return element;
}

export const byId = (id: string): HTMLElement => byIdAs(id, HTMLElement);

/** Tells the listener when a pointer is pressed in an element, and when it is released anywhere. */
export function watchPresses(element: HTMLElement, listener: (isPressed: boolean) => void): void {
  element.addEventListener("pointerdown", () => {
    const press = new AbortController();
    const release = () => {
      press.abort();
      listener(false);
    };
    for (const type of ["pointerup", "pointercancel"]) {
      addEventListener(type, release, { signal: press.signal });
    }
    listener(true);
  });
}

let toastTimer: number | undefined;

/** Shows a message at the bottom of the page for a few seconds. */
export function showToast(text: string): void {
  byId("toast").textContent = text;
  clearTimeout(toastTimer);
  toastTimer = window.setTimeout(() => (byId("toast").textContent = ""), 3000 + 50 * text.length);
}

/** Whether the page is embedded in another. */
export const isInFrame = window.self !== window.top;
