// A ring for each point that a parameter holds. They are buttons, so the keyboard reaches them.

import { make } from "../dom";
import type { Point } from "../protocol";
import type { Session } from "../session";
import type { Viewport } from "./viewport";

/** More would bury the picture, and slow the page. */
const MAX_HANDLES = 500;

export const ARROWS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class Handles {
  private readonly rings: HTMLButtonElement[] = [];
  private viewport: Viewport | undefined;

  /** `dotOf` gives the place of a pointer on the stage. */
  constructor(
    private readonly parent: HTMLElement,
    private readonly session: Session,
    private readonly dotOf: (event: MouseEvent) => Point,
  ) {}

  /** The rings stay the same elements, so that a drag or the focus outlasts each change. */
  place(viewport: Viewport | undefined): void {
    this.viewport = viewport;
    const controls = viewport && this.session.controls.value;
    const handles = controls?.handles.slice(0, MAX_HANDLES) ?? [];
    for (const ring of this.rings.splice(handles.length)) ring.remove();
    handles.forEach(({ parameter, index, at }, handle) => {
      const ring = (this.rings[handle] ??= this.parent.appendChild(this.ring(handle)));
      const [x, y] = viewport?.place(at) ?? [0, 0];
      const name = controls?.parameters[parameter]?.name ?? "";
      ring.ariaLabel = `${name}${index === null ? "" : `[${index}]`} = (${at.join(", ")})`;
      ring.style.translate = `${x / devicePixelRatio}px ${y / devicePixelRatio}px`;
    });
  }

  private ring(handle: number): HTMLButtonElement {
    const { session } = this;
    const ring = make("button", { className: "handle" });
    const pointOf = (event: MouseEvent): Point =>
      this.viewport?.pointAt(this.dotOf(event)) ?? [0, 0];
    ring.onpointerdown = (down) => {
      if (down.button !== 0) return;
      const [from, { settings }] = [pointOf(down), session.scene];
      ring.setPointerCapture(down.pointerId);
      ring.onpointermove = (event) => {
        session.change({ kind: "drag", handle, from, to: pointOf(event) }, settings);
      };
    };
    ring.onlostpointercapture = () => (ring.onpointermove = null);
    ring.oncontextmenu = (event) => {
      event.preventDefault();
      session.change({ kind: "remove", handle });
    };
    ring.onkeydown = (event) => {
      const [arrow, by] = [ARROWS[event.key], event.shiftKey ? 10 : 1];
      if (arrow) {
        const to: Point = [arrow[0] * by, arrow[1] * by * (this.viewport?.view.yStep ?? 1)];
        session.change({ kind: "drag", handle, from: [0, 0], to });
      } else if (event.key === "Delete" || event.key === "Backspace") {
        session.change({ kind: "remove", handle });
      } else {
        return;
      }
      event.preventDefault();
    };
    return ring;
  }
}
