// Passes the keyboard, the pointer and the keys on the screen to a script that takes input.

import type { Point } from "../protocol";
import type { Session } from "../session";
import { Signal } from "../signal";

/** A key of the keyboard, by its `code`, or a pointer, by its id. */
type Source = string | number;

/** Returns the name by which a script knows a key, if it has one. */
function keyName({ key, code }: KeyboardEvent): string | undefined {
  if (key === " ") return "space";
  const name = /^(?:Arrow)?([a-z\d]|Left|Right|Up|Down|Enter)$/i.exec(key)?.[1];
  // A layout such as the Russian has no Latin letters, and the French has its digits under Shift.
  const place = /^(?:Key|Digit)(.)$/.exec(code)?.[1];
  return (name ?? place)?.toLowerCase();
}

export class Devices {
  /** The name of each key that is down for the script, by what holds it down. */
  readonly held = new Signal<ReadonlyMap<Source, string>>(new Map());

  /** `pixelNear` returns the script's coordinates of the pixel that is nearest to a pointer. */
  constructor(
    private readonly session: Session,
    private readonly canvas: HTMLCanvasElement,
    pixelNear: (event: MouseEvent) => Point | undefined,
  ) {
    this.listenToKeyboard();
    this.listenToPointer(pixelNear);
    canvas.addEventListener("blur", () => {
      for (const source of this.held.value.keys()) this.release(source);
    });
  }

  /** Makes a button hold a key down for as long as a pointer presses it. */
  connectButton(button: HTMLElement, name: string): void {
    button.onpointerdown = (event) => {
      if (!this.session.takesInput.value || event.button !== 0) return;
      this.canvas.focus({ preventScroll: true });
      button.setPointerCapture(event.pointerId);
      this.press(event.pointerId, name);
    };
    button.onlostpointercapture = ({ pointerId }) => this.release(pointerId);
    // The picture keeps the focus, and a long touch opens no menu.
    button.onmousedown = button.oncontextmenu = (event: Event) => event.preventDefault();
  }

  private press(source: Source, name: string): void {
    this.session.sendInput({ down: name });
    this.held.value = new Map(this.held.value).set(source, name);
  }

  private release(source: Source): void {
    const held = new Map(this.held.value);
    const name = held.get(source);
    if (name === undefined) return;
    held.delete(source);
    if (![...held.values()].includes(name)) this.session.sendInput({ up: name });
    this.held.value = held;
  }

  private listenToKeyboard(): void {
    this.canvas.addEventListener("keydown", (event) => {
      const { key, code } = event;
      if (event.ctrlKey || event.metaKey || event.altKey || key === "F2" || key === "?") return;
      // A key that is still down when an error stops the game must not step away from that error.
      const isHeld = event.repeat && this.held.value.has(code);
      if (!this.session.takesInput.value && !isHeld) return;
      event.stopPropagation();
      // Shift changes the letter of a key that is repeating.
      const name = this.held.value.get(code) ?? keyName(event);
      if (name === undefined) return;
      event.preventDefault();
      if (this.session.takesInput.value) this.press(code, name);
    });
    this.canvas.addEventListener("keyup", ({ code }) => this.release(code));
  }

  private listenToPointer(pixelNear: (event: MouseEvent) => Point | undefined): void {
    const { canvas, session } = this;
    /** The pointer that is pressed. A second finger is ignored. */
    let pressedId: number | undefined;
    let isClickForScript = false;
    const move = (event: PointerEvent) => {
      const isTheMouse = (pressedId ?? event.pointerId) === event.pointerId;
      const pixel = session.takesInput.value && isTheMouse && pixelNear(event);
      if (pixel) session.sendInput({ move: pixel });
    };
    const press = (event: PointerEvent) => {
      isClickForScript = session.takesInput.value && event.button === 0;
      if (!isClickForScript) return;
      event.stopImmediatePropagation();
      if (pressedId !== undefined) return;
      pressedId = event.pointerId;
      canvas.focus({ preventScroll: true });
      canvas.setPointerCapture(pressedId);
      move(event);
      this.press(pressedId, "mouse");
    };
    const click = (event: MouseEvent) => isClickForScript && event.stopImmediatePropagation();
    // In the capturing phase these come before the viewer's listeners, which pan and debug.
    canvas.addEventListener("pointerdown", press, true);
    canvas.addEventListener("click", click, true);
    canvas.addEventListener("dblclick", click, true);
    canvas.addEventListener("pointermove", move);
    canvas.addEventListener("lostpointercapture", ({ pointerId }) => {
      this.release(pointerId);
      if (pointerId === pressedId) pressedId = undefined;
    });
  }
}
