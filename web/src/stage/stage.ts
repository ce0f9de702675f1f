// The picture on the screen: zooming, panning, pointing at pixels and clicking them.

import { clamp } from "../clamp";
import { byId, find, make, refill } from "../dom";
import type { Point } from "../protocol";
import type { Picture, Session } from "../session";
import { Signal } from "../signal";
import { Drawing } from "./draw";
import { Handles } from "./handles";
import { Viewport } from "./viewport";

/** In CSS pixels: the space around a fitted picture, and how far a click may slip. */
const [MARGIN, MARGIN_FOR_LABELS, SLIP] = [10, 36, 4];
const DOUBLE_CLICK_TIME = 300;

export class Stage {
  readonly showsGrid = new Signal(false);
  readonly showsIdeal = new Signal(false);
  private readonly screen = find("screen", HTMLCanvasElement);
  private readonly picture = make("canvas");
  private readonly handles: Handles;
  private viewport: Viewport | undefined;
  /** The column and row under the pointer, or at which the keyboard points. */
  private pointed: Point | null = null;
  private showsCursor = false;

  constructor(private readonly session: Session) {
    const draw = () => {
      this.draw();
    };
    this.handles = new Handles(byId("handles"), session, (event) => this.dotOf(event));
    session.picture.follow((picture) => {
      this.take(picture);
    });
    session.outcome.follow((it) => this.screen.classList.toggle("stale", it?.view === null));
    session.controls.follow(() => {
      this.handles.place(this.viewport);
    });
    session.painter.follow(() => {
      this.describe();
    });
    for (const signal of [session.ideal, this.showsGrid, this.showsIdeal]) signal.follow(draw);
    new ResizeObserver(draw).observe(this.screen);
    this.listenToPointers();
  }

  fit(): void {
    if (this.viewport) this.viewport.isFitted = true;
    this.draw();
  }

  zoom(factor: number, about?: Point): void {
    const cursor = this.showsCursor && this.pointed && this.viewport?.corner(...this.pointed);
    const middle: Point = [this.screen.width / 2, this.screen.height / 2];
    this.viewport?.zoom(factor, about ?? (cursor || middle));
    this.draw();
  }

  /** Points with the keyboard, and pans to keep that pixel in sight. */
  moveCursor([right, down]: Point): void {
    const { viewport, screen } = this;
    if (!viewport) return;
    const [column, row] = this.pointed ?? viewport.cellAt([screen.width / 2, screen.height / 2]);
    const { width, height } = viewport.view;
    const cell: Point = [clamp(column + right, 0, width - 1), clamp(row + down, 0, height - 1)];
    const [x, y] = viewport.corner(...cell);
    const back = (at: number, room: number) => clamp(at, 0, room - viewport.scale) - at;
    if (!viewport.isFitted) viewport.pan(back(x, screen.width), back(y, screen.height));
    this.point(cell, true);
    this.draw();
  }

  /** Goes to the moment when the pixel that is pointed at was painted. */
  visit(): void {
    if (this.pointed) this.session.move({ pixel: this.pointed });
  }

  addPoint(): void {
    const at = this.pointed && this.viewport?.pixelOf(this.pointed);
    if (at) this.session.change({ kind: "add", at });
  }

  draw(): void {
    const { screen, viewport, session } = this;
    const pen = screen.getContext("2d");
    screen.width = Math.round(screen.clientWidth * devicePixelRatio);
    screen.height = Math.round(screen.clientHeight * devicePixelRatio);
    const margin = (this.showsGrid.value ? MARGIN_FOR_LABELS : MARGIN) * devicePixelRatio;
    if (viewport?.isFitted) viewport.fit(screen.width, screen.height, margin);
    this.handles.place(viewport);
    if (!pen || !viewport) return;
    screen.classList.toggle("fitted", viewport.isFitted);
    byId("fit").textContent = `${Math.round(viewport.scale * 100)}%`;
    const drawing = new Drawing(pen, viewport);
    drawing.picture(this.picture);
    if (this.showsGrid.value) drawing.grid(getComputedStyle(byId("stage")));
    if (this.showsIdeal.value && session.ideal.value) drawing.ideal(session.ideal.value);
    if (viewport.view.moment) drawing.step(viewport.view.moment);
    if (this.showsCursor && this.pointed) drawing.cursor(this.pointed);
    const [[left, top], [right, bottom]] = viewport.shown(screen.width, screen.height);
    const corners: [Point, Point] = [
      viewport.pixelOf([left - 1, top - 1]),
      viewport.pixelOf([right + 1, bottom + 1]),
    ];
    session.see(this.showsIdeal.value ? { corners, tolerance: 0.1 / viewport.scale } : null);
  }

  private take(picture: Picture | null): void {
    const old = this.viewport?.view;
    if (picture && this.viewport && old?.width === picture.width && old.height === picture.height) {
      this.viewport.view = picture;
    } else {
      this.viewport = picture ? new Viewport(picture) : undefined;
      this.point(null);
    }
    if (picture) {
      [this.picture.width, this.picture.height] = [picture.width, picture.height];
      this.picture.getContext("2d")?.putImageData(picture.pixels, 0, 0);
    }
    this.draw();
    this.describe();
  }

  private point(cell: Point | null, showsCursor = false): void {
    const pointed = cell && this.viewport?.has(cell) ? cell : null;
    this.showsCursor = showsCursor;
    if (String(pointed) === String(this.pointed)) return;
    this.session.point((this.pointed = pointed));
    this.describe();
  }

  private describe(): void {
    const [picture, status] = [this.session.picture.value, byId("pixel")];
    if (!picture || !this.pointed || !this.viewport) {
      status.textContent = picture && `${picture.width} × ${picture.height}`;
      return;
    }
    const start = 4 * (this.pointed[1] * picture.width + this.pointed[0]);
    const channels = [...picture.pixels.data.subarray(start, start + 4)];
    const digits = channels.map((channel) => channel.toString(16).padStart(2, "0")).join("");
    const color = `#${digits.replace(/ff$/, "")}`;
    const swatch = make("span", { className: "swatch" }, color);
    swatch.style.setProperty("--swatch", color);
    const at = `(${this.viewport.pixelOf(this.pointed).join(", ")})  `;
    refill(status, at, swatch, `  ${this.session.painter.value ?? ""}`);
  }

  /** Never beyond the stage, so that a handle cannot be dragged out of reach. */
  private dotOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top, width, height } = this.screen.getBoundingClientRect();
    const dots = (at: number, most: number) => clamp(at, 0, most) * devicePixelRatio;
    return [dots(clientX - left, width), dots(clientY - top, height)];
  }

  private listenToPointers(): void {
    const { screen } = this;
    const held = new Map<number, Point>();
    let hasDragged = false;
    let click: number | undefined;
    const pointAt = (event: MouseEvent) => {
      this.point(this.viewport?.cellAt(this.dotOf(event)) ?? null);
    };
    screen.onpointerdown = (event) => {
      if (event.button !== 0) return;
      screen.setPointerCapture(event.pointerId);
      hasDragged = held.set(event.pointerId, this.dotOf(event)).size > 1;
      pointAt(event);
    };
    screen.onlostpointercapture = (event) => held.delete(event.pointerId);
    screen.onpointerleave = (event) => {
      if (event.pointerType === "mouse") this.point(null);
    };
    screen.onpointermove = (event) => {
      const [from, to] = [held.get(event.pointerId), this.dotOf(event)];
      hasDragged ||= from !== undefined && distance(from, to) > SLIP * devicePixelRatio;
      if (!from || !hasDragged) {
        pointAt(event);
        return;
      }
      const other = [...held].find(([id]) => id !== event.pointerId)?.[1];
      held.set(event.pointerId, to);
      if (other) this.viewport?.zoom(distance(other, to) / (distance(other, from) || 1), other);
      else this.viewport?.pan(to[0] - from[0], to[1] - from[1]);
      this.draw();
    };
    screen.onclick = (event) => {
      const pixel = this.pointed;
      clearTimeout(click);
      if (hasDragged || !pixel) return;
      if (event.detail > 1 && this.session.controls.value?.hasList) {
        this.addPoint();
        return;
      }
      const wait = this.session.controls.value?.hasList ? DOUBLE_CLICK_TIME : 0;
      click = window.setTimeout(() => {
        this.session.move({ pixel });
      }, wait);
    };
    const zoom = (event: WheelEvent) => {
      event.preventDefault();
      const notches = event.deltaY / (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 100 : 3);
      this.zoom(1.3 ** -(notches * (event.ctrlKey ? 4 : 1)), this.dotOf(event));
    };
    byId("stage").addEventListener("wheel", zoom, { passive: false });
  }
}

const distance = (a: Point, b: Point) => Math.hypot(a[0] - b[0], a[1] - b[1]);
