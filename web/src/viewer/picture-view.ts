// Shows a session's picture, fitted to a canvas element, with its grid, ideal shapes and handles.

import { clamp } from "../clamp";
import { createElement, setChildren } from "../dom";
import type { Point } from "../protocol";
import type { Picture, Session } from "../session";
import { Signal } from "../signal";
import { Handles, MAX_HANDLES } from "./handles";
import { Renderer } from "./renderer";
import { type Area, union } from "./small-drawing";
import { Viewport } from "./viewport";

const MARGIN = 10;
const MARGIN_FOR_LABELS = 36;
/** The most of a canvas element's shorter side that one margin may take. */
const MAX_MARGIN_SHARE = 0.2;

export class PictureView {
  readonly showsGrid = new Signal(false);
  readonly showsIdeal = new Signal(false);
  /** The width of one cell when the picture was last drawn, in device pixels. */
  protected readonly scale = new Signal(1);
  protected viewport: Viewport | undefined;
  /** The cell that is outlined, because the keyboard points at it. */
  protected cursor: Point | null = null;
  private readonly canvasBox: HTMLElement;
  /** The picture at its own size, off the screen. */
  private readonly bitmap = createElement("canvas");
  private readonly handles: Handles;
  /** The small drawing that is fitted to the screen in place of the whole canvas. */
  private fittedArea: Area | null = null;
  /** The text of the script for which that was found. */
  private fittedText: string | undefined;

  /** The `note` says what is left out. The grid's labels take the style of the canvas's parent. */
  constructor(
    protected readonly session: Session,
    readonly canvas: HTMLCanvasElement,
    handles: HTMLElement,
    private readonly note: HTMLElement,
  ) {
    const draw = () => this.draw();
    this.canvasBox = canvas.parentElement ?? canvas;
    this.handles = new Handles(handles, session, (it) => this.screenPointOf(it), !this.canZoom);
    session.picture.subscribe((picture) => this.setPicture(picture));
    session.controls.subscribe(() => this.updateOverlays());
    for (const signal of [session.ideal, this.showsGrid, this.showsIdeal]) signal.subscribe(draw);
    new ResizeObserver(draw).observe(canvas);
  }

  /** A picture that cannot be zoomed fills more of its element, and keeps its handles on it. */
  protected get canZoom(): boolean {
    return false;
  }

  /** The space that a fitted picture wants around it, in CSS pixels. */
  get margin(): number {
    return this.showsGrid.value ? MARGIN_FOR_LABELS : MARGIN;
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

  /** Widens a small drawing to the handles that are on the canvas, unless one is being dragged. */
  fitHandles(): void {
    const { viewport, fittedArea } = this;
    if (!viewport || !fittedArea || this.handles.isDragging) return;
    for (const { at } of this.session.controls.value?.handles ?? []) {
      const cell = viewport.cellOf([Math.round(at[0]), Math.round(at[1])]);
      if (!viewport.contains(cell)) continue;
      this.fittedArea = union(this.fittedArea, { first: cell, last: cell });
    }
    this.draw();
  }

  /** The screen point in the middle of the canvas, rounded as a fitted picture's position is. */
  get middle(): Point {
    return [Math.round(this.canvas.width / 2), Math.round(this.canvas.height / 2)];
  }

  /** Adds the pixel at a screen point to the script's list of points, if it has one. */
  addPointAt(point: Point): void {
    const { viewport } = this;
    const cell = viewport?.cellAt(point);
    if (!cell || !viewport?.contains(cell)) return;
    this.session.change({ kind: "add", at: viewport.pixelOf(cell) });
  }

  draw(): void {
    const { canvas, viewport, session } = this;
    const context = canvas.getContext("2d");
    canvas.width = Math.round(canvas.clientWidth * devicePixelRatio);
    canvas.height = Math.round(canvas.clientHeight * devicePixelRatio);
    const margin = Math.min(
      this.margin * devicePixelRatio,
      Math.round(MAX_MARGIN_SHARE * Math.min(canvas.width, canvas.height)),
    );
    if (viewport?.isFitted) {
      viewport.fit([canvas.width, canvas.height], margin, this.fittedArea, this.canZoom ? 1 : 2);
    }
    this.updateOverlays();
    if (!context || !viewport || !canvas.width) return;
    this.scale.value = viewport.scale;
    const renderer = new Renderer(context, viewport);
    renderer.drawPicture(this.bitmap);
    if (this.showsGrid.value) renderer.drawGrid(getComputedStyle(this.canvasBox));
    if (this.showsIdeal.value && session.ideal.value)
      renderer.drawIdeal(session.ideal.value.segments);
    if (viewport.view.moment) renderer.drawStep(viewport.view.moment);
    if (this.cursor) renderer.drawCursor(this.cursor);
    const [[left, top], [right, bottom]] = viewport.visibleCells(canvas.width, canvas.height);
    const corners: [Point, Point] = [
      viewport.pixelOf([left - 1, top - 1]),
      viewport.pixelOf([right + 1, bottom + 1]),
    ];
    session.setIdealRegion(
      this.showsIdeal.value ? { corners, tolerance: 0.1 / viewport.scale } : null,
    );
  }

  /** Returns a pointer's screen point, clamped so that a handle cannot be dragged out of reach. */
  screenPointOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const toDevice = (position: number, max: number) => clamp(position, 0, max) * devicePixelRatio;
    return [toDevice(clientX - left, width), toDevice(clientY - top, height)];
  }

  /** Returns the script's coordinates of the pixel that is nearest to a pointer. */
  pixelNear(event: MouseEvent): Point | undefined {
    const { viewport } = this;
    if (!viewport) return undefined;
    const [column, row] = viewport.cellAt(this.screenPointOf(event));
    const { width, height } = viewport.view;
    return viewport.pixelOf([clamp(column, 0, width - 1), clamp(row, 0, height - 1)]);
  }

  /** Positions the handles, and says if they or the ideal shapes are not all shown. */
  private updateOverlays(): void {
    const { controls, ideal } = this.session;
    this.handles.update(this.viewport);
    const hasMoreHandles = (controls.value?.handles.length ?? 0) > MAX_HANDLES;
    setChildren(
      this.note,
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
      this.cursor = null;
    }
    if (!picture) this.fittedText = undefined;
    if (picture) {
      this.updateFittedArea(picture);
      this.bitmap.width = picture.width;
      this.bitmap.height = picture.height;
      this.bitmap.getContext("2d")?.putImageData(picture.pixels, 0, 0);
    }
    this.draw();
  }
}
