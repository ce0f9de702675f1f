// A draggable handle for each point of a parameter. Handles are buttons, so they can take focus.

import { createElement } from "../dom";
import type { ParameterChange, Point } from "../protocol";
import type { Session } from "../session";
import type { Viewport } from "./viewport";

/** The most handles that are shown. More would hide the picture, and slow the page. */
export const MAX_HANDLES = 500;

export const ARROW_DIRECTIONS: Record<string, Point> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class Handles {
  isDragging = false;
  private readonly buttons: HTMLButtonElement[] = [];
  private viewport: Viewport | undefined;

  /** `screenPointOf` converts a pointer's position to a screen point of the viewport. */
  constructor(
    private readonly parent: HTMLElement,
    private readonly session: Session,
    private readonly screenPointOf: (event: MouseEvent) => Point,
    private readonly staysOnPicture: boolean,
  ) {}

  /** Positions the handles. Their elements are reused, so that a drag or the focus survives. */
  update(viewport: Viewport | undefined): void {
    this.viewport = viewport;
    const controls = viewport && this.session.controls.value;
    const handles = controls?.handles.slice(0, MAX_HANDLES) ?? [];
    for (const button of this.buttons.splice(handles.length)) button.remove();
    handles.forEach(({ parameter, index, at }, handle) => {
      const button = (this.buttons[handle] ??= this.parent.appendChild(this.createButton(handle)));
      const [x, y] = viewport?.toScreen(at) ?? [0, 0];
      const name = controls?.parameters[parameter]?.name ?? "";
      button.ariaLabel = `${name}${index === null ? "" : `[${index}]`} = (${at.join(", ")})`;
      button.style.translate = `${x / devicePixelRatio}px ${y / devicePixelRatio}px`;
    });
  }

  /** Returns a function that drags a handle from where it is now, as a pointer moves from `from`. */
  private startDrag(handle: number, from: Point): (to: Point) => ParameterChange {
    const at = this.session.controls.value?.handles[handle]?.at;
    return (to) => {
      if (!at || !this.viewport || !this.staysOnPicture) return { kind: "drag", handle, from, to };
      const [right, down] = [from[0] - at[0], from[1] - at[1]];
      const [x, y] = this.viewport.stopAtEdge(at, [to[0] - right, to[1] - down]);
      return { kind: "drag", handle, from, to: [x + right, y + down] };
    };
  }

  private createButton(handle: number): HTMLButtonElement {
    const { session } = this;
    const button = createElement("button", { className: "handle" });
    const pointOf = (event: MouseEvent): Point =>
      this.viewport?.toScript(this.screenPointOf(event)) ?? [0, 0];
    button.onpointerdown = (down) => {
      if (down.button !== 0) return;
      const dragTo = this.startDrag(handle, pointOf(down));
      const { overrides } = session.input;
      this.isDragging = true;
      button.setPointerCapture(down.pointerId);
      button.onpointermove = (event) => session.change(dragTo(pointOf(event)), overrides);
    };
    button.onlostpointercapture = () => {
      this.isDragging = false;
      button.onpointermove = null;
    };
    button.oncontextmenu = (event) => {
      event.preventDefault();
      session.change({ kind: "remove", handle });
    };
    button.onkeydown = (event) => {
      const arrow = ARROW_DIRECTIONS[event.key];
      const distance = event.shiftKey ? 10 : 1;
      if (arrow) {
        const to: Point = [
          arrow[0] * distance,
          arrow[1] * distance * (this.viewport?.view.yStep ?? 1),
        ];
        session.change(this.startDrag(handle, [0, 0])(to));
      } else if (event.key === "Delete" || event.key === "Backspace") {
        session.change({ kind: "remove", handle });
      } else {
        return;
      }
      event.preventDefault();
    };
    return button;
  }
}
