// The bar under the picture of a script that reads input. It shows and switches where the keys go,
// and has a button for each key that the script reads.

import { createElement, setChildren } from "../dom";
import type { Session } from "../session";
import type { PictureView } from "../viewer/picture-view";
import { Devices } from "./devices";

type Destination = "script" | "debugger" | "editor" | "page";

const KEY_LABELS: Record<string, string> = {
  left: "←",
  right: "→",
  up: "↑",
  down: "↓",
  space: "Space",
  enter: "Enter",
};

/** Returns the buttons of the keys, which also show which keys are down. */
function keysElement(session: Session, devices: Devices): HTMLElement {
  const group = createElement("div", { className: "keys", role: "group", ariaLabel: "Keys" });
  let buttons = new Map<string, HTMLElement>();
  const createButton = (name: string) => {
    const label = KEY_LABELS[name] ?? name.toUpperCase();
    const button = createElement("button", { ariaLabel: `Key ${name}`, tabIndex: -1 }, label);
    devices.connectButton(button, name);
    return button;
  };
  session.keysRead.subscribe((keys) => {
    const names = keys?.filter((name) => name !== "mouse") ?? [];
    if (String(names) === String([...buttons.keys()])) return;
    buttons = new Map(names.map((name) => [name, createButton(name)]));
    setChildren(group, ...buttons.values());
  });
  devices.held.subscribe((held) => {
    const names = [...held.values()];
    for (const [name, button] of buttons) button.ariaPressed = String(names.includes(name));
  });
  session.takesInput.subscribe((isOn) => (group.ariaDisabled = String(!isOn)));
  return group;
}

export class InputBar {
  readonly element: HTMLElement;
  private readonly canvas: HTMLCanvasElement;
  private readonly label = createElement("strong", { role: "status" });
  private readonly switchButton = createElement("button", { onclick: () => this.switchKeys() });
  private isPointedAt = false;

  /** F2 works within the `scope`, which is a figure or else the playground's body. */
  constructor(
    private readonly session: Session,
    view: PictureView,
    private readonly scope: HTMLElement,
  ) {
    const canvas = (this.canvas = view.canvas);
    const button = (label: string, title: string, run: () => void) => {
      const onclick = () => {
        run();
        this.focusPicture();
      };
      return createElement("button", { title, onclick }, label);
    };
    const buttons = [
      this.switchButton,
      button("Replay", "Watch the recording", () => session.replay()),
      button("Restart", "Discard the recording, and play", () => session.restart()),
    ];
    // What a button does depends on where the keys go, so a click must not move the focus first.
    for (const it of buttons) it.onmousedown = (event) => event.preventDefault();
    const keys = keysElement(session, new Devices(session, canvas, (it) => view.pixelNear(it)));
    const className = "toolbar input-bar";
    this.element = createElement("div", { className }, this.label, ...buttons, keys);

    scope.addEventListener("keydown", (event) => {
      if (event.target !== canvas) this.setPointedAt(false);
      if (event.key !== "F2" || event.defaultPrevented || !session.keysRead.value) return;
      if (event.repeat || document.querySelector("dialog[open]")) return;
      event.preventDefault();
      this.switchKeys();
    });
    canvas.addEventListener("pointermove", () => this.setPointedAt(true));
    canvas.addEventListener("pointerleave", () => this.setPointedAt(false));
    for (const type of ["focusin", "focusout"]) scope.addEventListener(type, () => this.update());
    session.keysRead.subscribe(() => this.update());
    session.takesInput.subscribe((isOn) => {
      if (isOn && this.hasIdleFocus) this.focusPicture();
      this.update();
    });
  }

  private get destination(): Destination {
    const focused = document.hasFocus() ? document.activeElement : null;
    if (focused === this.canvas && this.session.takesInput.value) return "script";
    // A figure has no keys for its debugger.
    if (!focused || this.scope !== document.body) return "page";
    if (focused.closest(".cm-editor")) return "editor";
    return focused.closest("#lesson, dialog, select, input[type=text]") ? "page" : "debugger";
  }

  /** Whether the focus is nowhere, or on the play button, whose work is done once play begins. */
  private get hasIdleFocus(): boolean {
    const focused = document.activeElement;
    if (!document.hasFocus() || focused?.closest("figure, body") !== this.scope) return false;
    return focused.matches("body, .play");
  }

  private focusPicture(): void {
    this.canvas.focus({ preventScroll: true });
  }

  private switchKeys(): void {
    const isWaitingForFocus = this.session.takesInput.value && this.destination !== "script";
    this.focusPicture();
    if (!isWaitingForFocus) this.session.toggleInput();
  }

  private setPointedAt(isPointedAt: boolean): void {
    this.isPointedAt = isPointedAt;
    this.update();
  }

  private update(): void {
    const { session, canvas, destination } = this;
    const isPlaying = destination === "script";
    const readsInput = session.keysRead.value !== null;
    session.hasPlayer = isPlaying || this.isPointedAt;
    this.element.hidden = !readsInput;
    canvas.classList.toggle("takes-input", session.takesInput.value);
    canvas.classList.toggle("has-keys", isPlaying);
    if (this.scope !== document.body) {
      if (readsInput) canvas.tabIndex = 0;
      canvas.role = readsInput ? "application" : "img";
    }
    if (this.element.dataset.keys === destination) return;
    this.element.dataset.keys = destination;
    this.label.textContent = `Keys: ${destination}`;
    const action = isPlaying ? "Pause" : "Play";
    this.switchButton.ariaLabel = `${action} with input`;
    setChildren(this.switchButton, action, createElement("kbd", {}, " F2"));
  }
}
