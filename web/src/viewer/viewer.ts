// The playground's picture viewer: handles zooming, panning, and hovering over or clicking on pixels.

import { clamp } from "../clamp";
import { byId, byIdAs, createElement, setChildren } from "../dom";
import type { Point } from "../protocol";
import type { Session } from "../session";
import { PictureView } from "./picture-view";

/** How far a pointer must move for a press to become a drag, in CSS pixels. */
const DRAG_THRESHOLD = 4;
const DOUBLE_CLICK_TIME = 300;

export class Viewer extends PictureView {
  /** The cell under the pointer, or at which the keyboard points. */
  private hovered: Point | null = null;

  constructor(session: Session) {
    super(session, byIdAs("canvas", HTMLCanvasElement), byId("handles"), byId("viewer-note"));
    let viewport = this.viewport;
    session.picture.subscribe(() => {
      if (viewport !== this.viewport) this.hover(null);
      viewport = this.viewport;
      this.updatePixelInfo();
    });
    session.painter.subscribe(() => this.updatePixelInfo());
    this.scale.subscribe((scale) => (byId("fit").textContent = `${Math.round(scale * 100)}%`));
    this.listenToPointers();
  }

  protected override get canZoom(): boolean {
    return true;
  }

  zoom(factor: number, about?: Point): void {
    const cursor = this.cursor && this.viewport?.corner(...this.cursor);
    this.viewport?.zoom(factor, about ?? (cursor || this.middle));
    this.draw();
  }

  /** Moves the keyboard cursor, and pans to keep it visible. */
  moveCursor([right, down]: Point): void {
    const { viewport, canvas } = this;
    if (!viewport) return;
    const [column, row] = this.hovered ?? viewport.cellAt(this.middle);
    const { width, height } = viewport.view;
    const cell: Point = [clamp(column + right, 0, width - 1), clamp(row + down, 0, height - 1)];
    const [x, y] = viewport.corner(...cell);
    const panNeeded = (position: number, size: number) =>
      clamp(position, 0, size - viewport.scale) - position;
    if (!viewport.isFitted) viewport.pan(panNeeded(x, canvas.width), panNeeded(y, canvas.height));
    this.hover(cell, true);
    this.draw();
  }

  /** Moves the debugger to the step that painted the hovered pixel. */
  goToPixel(): void {
    if (this.hovered) this.session.move({ pixel: this.hovered });
  }

  addPoint(): void {
    const at = this.hovered && this.viewport?.pixelOf(this.hovered);
    if (at) this.session.change({ kind: "add", at });
  }

  private hover(cell: Point | null, showsCursor = false): void {
    const hovered = cell && this.viewport?.contains(cell) ? cell : null;
    this.cursor = showsCursor ? hovered : null;
    if (String(hovered) === String(this.hovered)) return;
    this.hovered = hovered;
    this.session.hover(hovered);
    this.updatePixelInfo();
  }

  private updatePixelInfo(): void {
    const picture = this.session.picture.value;
    const status = byId("pixel-info");
    if (!picture || !this.hovered || !this.viewport) {
      status.textContent = picture && `${picture.width} × ${picture.height}`;
      return;
    }
    const start = 4 * (this.hovered[1] * picture.width + this.hovered[0]);
    const channels = [...picture.pixels.data.subarray(start, start + 4)];
    const digits = channels.map((channel) => channel.toString(16).padStart(2, "0")).join("");
    const color = `#${digits.replace(/ff$/, "")}`;
    const swatch = createElement("span", { className: "swatch" }, color);
    swatch.style.setProperty("--swatch", color);
    const coordinates = `(${this.viewport.pixelOf(this.hovered).join(", ")})  `;
    setChildren(status, coordinates, swatch, `  ${this.session.painter.value ?? ""}`);
  }

  private listenToPointers(): void {
    const { canvas } = this;
    const pressedPointers = new Map<number, Point>();
    let hasDragged = false;
    let clickTimer: number | undefined;
    const hoverAt = (event: MouseEvent) => {
      this.hover(this.viewport?.cellAt(this.screenPointOf(event)) ?? null);
    };
    canvas.onpointerdown = (event) => {
      if (event.button !== 0) return;
      canvas.setPointerCapture(event.pointerId);
      hasDragged = pressedPointers.set(event.pointerId, this.screenPointOf(event)).size > 1;
      hoverAt(event);
    };
    canvas.onlostpointercapture = (event) => pressedPointers.delete(event.pointerId);
    canvas.onpointerleave = (event) => {
      if (event.pointerType === "mouse") this.hover(null);
    };
    canvas.onpointermove = (event) => {
      const from = pressedPointers.get(event.pointerId);
      const to = this.screenPointOf(event);
      hasDragged ||= from !== undefined && distance(from, to) > DRAG_THRESHOLD * devicePixelRatio;
      if (!from || !hasDragged) {
        hoverAt(event);
        return;
      }
      const other = [...pressedPointers].find(([id]) => id !== event.pointerId)?.[1];
      pressedPointers.set(event.pointerId, to);
      if (other) this.viewport?.zoom(distance(other, to) / (distance(other, from) || 1), other);
      else this.viewport?.pan(to[0] - from[0], to[1] - from[1]);
      this.draw();
    };
    canvas.onclick = (event) => {
      const pixel = this.hovered;
      clearTimeout(clickTimer);
      if (hasDragged || !pixel) return;
      if (event.detail > 1 && this.session.controls.value?.hasList) {
        this.addPoint();
        return;
      }
      const wait = this.session.controls.value?.hasList ? DOUBLE_CLICK_TIME : 0;
      clickTimer = window.setTimeout(() => {
        this.session.move({ pixel });
      }, wait);
    };
    const zoom = (event: WheelEvent) => {
      event.preventDefault();
      const notches = event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 100 : 3);
      this.zoom(1.3 ** -(notches * (event.ctrlKey ? 4 : 1)), this.screenPointOf(event));
    };
    byId("viewer").addEventListener("wheel", zoom, { passive: false });
  }
}

const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
