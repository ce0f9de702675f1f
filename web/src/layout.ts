// Resizes the panes of a wide screen, and switches between the tabs and the menu of a phone.

import { clamp } from "./clamp";
import { byId } from "./dom";

/** The least and the most of its container that a pane can be given, in percent. */
const MIN_SIZE = 8;
const MAX_SIZE = 85;
/** How far an arrow key moves a splitter, in CSS pixels. */
const KEY_DISTANCE = 24;

const TABS = ["lesson", "code", "picture", "output"] as const;
type Tab = (typeof TABS)[number];

/** Shows one tab on a phone. A wide screen shows the panes of all tabs. */
export function showTab(tab: Tab): void {
  document.body.dataset.tab = tab;
  for (const button of byId("tabs").children) {
    button.ariaPressed = String(button.id === `${tab}-tab`);
  }
}

/** Gives a pane the size that it has in the style sheet. */
export function resetSize(pane: HTMLElement): void {
  pane.style.removeProperty("--size");
}

/** Lets a splitter set the `--size` of the neighbour that its `aria-controls` names. */
function setUpSplitter(splitter: HTMLElement): void {
  const pane = byId(splitter.getAttribute("aria-controls") ?? "");
  const isVertical = splitter.ariaOrientation === "vertical";
  const direction = splitter.previousElementSibling === pane ? 1 : -1;
  const sizeOf = (it: Element | null) => (isVertical ? it?.clientWidth : it?.clientHeight) ?? 1;
  const positionOf = (event: PointerEvent) => (isVertical ? event.clientX : event.clientY);
  const percentOf = (size: number) => (100 * size) / sizeOf(pane.parentElement);
  const resize = (size: number) =>
    pane.style.setProperty("--size", `${clamp(percentOf(size), MIN_SIZE, MAX_SIZE)}%`);
  new ResizeObserver(() => {
    splitter.ariaValueNow = percentOf(sizeOf(pane)).toFixed();
  }).observe(pane);
  splitter.onpointerdown = (down) => {
    const size = sizeOf(pane);
    // A drag would otherwise select text.
    down.preventDefault();
    splitter.setPointerCapture(down.pointerId);
    splitter.onpointermove = (event) =>
      resize(size + direction * (positionOf(event) - positionOf(down)));
  };
  splitter.onlostpointercapture = () => (splitter.onpointermove = null);
  splitter.ondblclick = () => resetSize(pane);
  splitter.onkeydown = (event) => {
    if (!event.key.startsWith("Arrow")) return;
    const distance = /Right|Down/.test(event.key) ? KEY_DISTANCE : -KEY_DISTANCE;
    resize(sizeOf(pane) + direction * distance);
  };
}

export function setUpLayout(): void {
  document.querySelectorAll<HTMLElement>(".splitter").forEach(setUpSplitter);
  for (const tab of TABS) {
    byId(`${tab}-tab`).onclick = () => showTab(tab);
  }
  const menu = byId("menu");
  addEventListener("keydown", ({ key }) => key === "Escape" && (menu.ariaExpanded = "false"));
  addEventListener("click", ({ target }) => {
    menu.ariaExpanded = String(target === menu && menu.ariaExpanded !== "true");
    // Only the small picture above a phone's code lets a click through to its container.
    if (target === byId("viewer")) showTab("picture");
  });
}
