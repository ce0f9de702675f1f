// Messages that stay at the bottom of the page until they are closed or another script is opened.

import { type Child, byId, createElement } from "../dom";
import { renderInline } from "../markdown";

export interface Action {
  label: string;
  run(): unknown;
}

export function noticeElement(text: string, ...buttons: Child[]): HTMLElement {
  const message = createElement("span", {}, ...renderInline(text));
  return createElement("p", { className: "notice" }, message, ...buttons);
}

/** Shows a notice in place of any with the same text, and returns its element. */
export function showNotice(text: string, action?: Action): HTMLElement {
  const close = () => notice.remove();
  const act = () => {
    close();
    action?.run();
  };
  const notice = noticeElement(
    text,
    action ? createElement("button", { className: "link", onclick: act }, action.label) : null,
    createElement("button", { className: "icon", ariaLabel: "Dismiss", onclick: close }, "×"),
  );
  const list = byId("notice-list");
  [...list.children].find((it) => it.textContent === notice.textContent)?.remove();
  list.prepend(notice);
  return notice;
}

export function clearNotices(): void {
  byId("notice-list").replaceChildren();
}
