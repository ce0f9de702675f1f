// The picture viewer: handles zooming, panning, and hovering over or clicking on pixels.

import { clamp } from "../clamp";
import { byId, byIdAs, createElement, setChildren } from "../dom";
import type { Point } from "../protocol";
import type { Picture, Session } from "../session";
import { Signal } from "../signal";
import { Handles, MAX_HANDLES } from "./handles";
import { Renderer } from "./renderer";
import { type Area, union } from "./small-drawing";
import { Viewport } from "./viewport";

/** The space around a fitted picture, in CSS pixels. */
const MARGIN = 10;
const MARGIN_FOR_LABELS = 36;
/** How far a pointer must move for a press to become a drag, in CSS pixels. */
const DRAG_THRESHOLD = 4;
const DOUBLE_CLICK_TIME = 300;

export class Viewer {
  readonly showsGrid = new Signal(false);
  readonly showsIdeal = new Signal(false);
  private readonly canvas = byIdAs("canvas", HTMLCanvasElement);
  /** The picture at its own size, off the screen. */
  private readonly bitmap = createElement("canvas");
  private readonly handles: Handles;
  private viewport: Viewport | undefined;
  /** The small drawing that is fitted to the screen in place of the whole canvas. */
  private fittedArea: Area | null = null;
  /** The text of the script for which that was found. */
  private fittedText: string | undefined;
  /** The cell under the pointer, or at which the keyboard points. */
  private hovered: Point | null = null;
  private showsCursor = false;

  constructor(private readonly session: Session) {
    const draw = () => this.draw();
    this.handles = new Handles(byId("handles"), session, (event) => this.screenPointOf(event));
    session.picture.subscribe((picture) => this.setPicture(picture));
    session.controls.subscribe(() => this.updateOverlays());
    session.painter.subscribe(() => this.updatePixelInfo());
    for (const signal of [session.ideal, this.showsGrid, this.showsIdeal]) signal.subscribe(draw);
    new ResizeObserver(draw).observe(this.canvas);
    this.listenToPointers();
  }

  /** Fits the picture to the screen. If it is fitted, switches between a small drawing and all. */
  fit(): void {
    if (!this.viewport) return;
    if (this.viewport.isFitted) {
      this.setFittedArea(
        this.fittedArea ? null : (this.session.picture.value?.smallDrawing ?? null),
      );
    }
    this.viewport.isFitted = true;
    this.draw();
  }

  zoom(factor: number, about?: Point): void {
    const cursor = this.showsCursor && this.hovered && this.viewport?.corner(...this.hovered);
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

  draw(): void {
    const { canvas, viewport, session } = this;
    const context = canvas.getContext("2d");
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    const margin = (this.showsGrid.value ? MARGIN_FOR_LABELS : MARGIN) * devicePixelRatio;
    if (viewport?.isFitted) viewport.fit([canvas.width, canvas.height], margin, this.fittedArea);
    this.updateOverlays();
    if (!context || !viewport || !canvas.width) return;
    byId("fit").textContent = `${Math.round(viewport.scale * 100)}%`;
    const renderer = new Renderer(context, viewport);
    renderer.drawPicture(this.bitmap);
    if (this.showsGrid.value) renderer.drawGrid(getComputedStyle(byId("viewer")));
    if (this.showsIdeal.value && session.ideal.value)
      renderer.drawIdeal(session.ideal.value.segments);
    if (viewport.view.moment) renderer.drawStep(viewport.view.moment);
    if (this.showsCursor && this.hovered) renderer.drawCursor(this.hovered);
    const [[left, top], [right, bottom]] = viewport.visibleCells(canvas.width, canvas.height);
    const corners: [Point, Point] = [
      viewport.pixelOf([left - 1, top - 1]),
      viewport.pixelOf([right + 1, bottom + 1]),
    ];
    session.setIdealRegion(
      this.showsIdeal.value ? { corners, tolerance: 0.1 / viewport.scale } : null,
    );
  }

  /** The screen point in the middle of the canvas, rounded as a fitted picture's position is. */
  private get middle(): Point {
    return [Math.round(this.canvas.width / 2), Math.round(this.canvas.height / 2)];
  }

  /** Positions the handles, and says if they or the ideal shapes are not all shown. */
  private updateOverlays(): void {
    const { controls, ideal } = this.session;
    this.handles.update(this.viewport);
    const hasMoreHandles = (controls.value?.handles.length ?? 0) > MAX_HANDLES;
    setChildren(
      byId("viewer-note"),
      hasMoreHandles && `Only the first ${MAX_HANDLES} points have handles. `,
      ideal.value?.isCutShort === true && "Some ideal shapes are left out.",
    );
  }

  /** Chooses what to fit. New values only widen it, and a step or a drag leaves it alone. */
  private updateFittedArea({ input, moment, smallDrawing }: Picture): void {
    const isNewText = input.text !== this.fittedText;
    if (!isNewText && (moment || this.handles.isDragging || !this.fittedArea)) return;
    this.fittedText = input.text;
    this.setFittedArea(smallDrawing && union(isNewText ? null : this.fittedArea, smallDrawing));
  }

  private setFittedArea(area: Area | null): void {
    const hadArea = this.fittedArea !== null;
    this.fittedArea = area;
    // With the canvas's edges out of sight, only the grid tells where the drawing is.
    if (hadArea !== (area !== null)) this.showsGrid.value = area !== null;
  }

  private setPicture(picture: Picture | null): void {
    const old = this.viewport?.view;
    if (picture && this.viewport && old?.width === picture.width && old.height === picture.height) {
      this.viewport.view = picture;
    } else {
      this.viewport = picture ? new Viewport(picture) : undefined;
      this.hover(null);
    }
    if (!picture) this.fittedText = undefined;
    if (picture) {
      this.updateFittedArea(picture);
      this.bitmap.width = picture.width;
      this.bitmap.height = picture.height;
      this.bitmap.getContext("2d")?.putImageData(picture.pixels, 0, 0);
    }
    this.draw();
    this.updatePixelInfo();
  }

  private hover(cell: Point | null, showsCursor = false): void {
    const hovered = cell && this.viewport?.contains(cell) ? cell : null;
    this.showsCursor = showsCursor;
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

  /** Returns a pointer's screen point, clamped so that a handle cannot be dragged out of reach. */
  private screenPointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const toDevice = (position: number, max: number) => clamp(position, 0, max) * devicePixelRatio;
    return [toDevice(clientX - left, width), toDevice(clientY - top, height)];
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
