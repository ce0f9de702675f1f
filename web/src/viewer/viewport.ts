// Converts between the three coordinate systems of the viewer:
// - a screen point is in device pixels from the top left of the canvas element;
// - a cell is a column and row of the picture, from its top left;
// - a pixel or point of the script is in the coordinates that the script draws with.

import { clamp } from "../clamp";
import type { Point, View } from "../protocol";
import { type Area, sizeOf } from "./small-drawing";

const MAX_SCALE = 256;
/** The cells that show on each side of a small drawing, and the fewest that show across it. */
const DRAWING_MARGIN = 3;
const MIN_CELLS = 20;

/** The picture's zoom and position on the screen. */
export class Viewport {
  /** The width of one cell, in device pixels. */
  scale = 1;
  left = 0;
  top = 0;
  /** True until the user zooms or pans: the picture is then fitted to the screen at each draw. */
  isFitted = true;

  constructor(public view: View) {}

  /**
   * Centres and fits a small drawing, or else the whole picture. It is enlarged by a whole factor,
   * to keep its cells equal. Only a factor below `minWholeScale` may be a fraction.
   */
  fit(screen: Point, margin: number, drawing: Area | null, minWholeScale: number): void {
    const [columns, rows] = [this.view.width, this.view.height];
    const cells: Point = drawing ? sizeOf(drawing) : [columns, rows];
    const scaleToFit = (axis: 0 | 1) =>
      drawing
        ? (screen[axis] - margin) / Math.max(cells[axis] + 2 * DRAWING_MARGIN, MIN_CELLS)
        : (screen[axis] - 2 * margin) / cells[axis];
    const scale = Math.max(Math.min(scaleToFit(0), scaleToFit(1)), 1 / Math.max(columns, rows));
    this.scale = scale < minWholeScale ? scale : Math.min(Math.floor(scale), MAX_SCALE);
    const offset = (axis: 0 | 1, canvasCells: number) => {
      const middle = (drawing?.first[axis] ?? 0) + cells[axis] / 2;
      const centred = Math.round(screen[axis] / 2 - middle * this.scale);
      // A drawing near an edge leaves no more than the margin empty there.
      const min = screen[axis] - margin - canvasCells * this.scale;
      return drawing ? clamp(centred, min, margin) : centred;
    };
    this.left = offset(0, columns);
    this.top = offset(1, rows);
  }

  zoom(factor: number, [x, y]: Point): void {
    const minScale = Math.min(1, 64 / Math.max(this.view.width, this.view.height));
    const scale = clamp(this.scale * factor, minScale, MAX_SCALE);
    const ratio = scale / this.scale;
    this.scale = scale;
    this.pan((x - this.left) * (1 - ratio), (y - this.top) * (1 - ratio));
  }

  pan(right: number, down: number): void {
    this.left += right;
    this.top += down;
    this.isFitted = false;
  }

  /** Returns the screen point of a cell's top left corner. */
  corner(column: number, row: number): Point {
    return [Math.round(this.left + column * this.scale), Math.round(this.top + row * this.scale)];
  }

  /** Returns the cell at a screen point. It may be outside the picture. */
  cellAt([x, y]: Point): Point {
    return [Math.floor((x - this.left) / this.scale), Math.floor((y - this.top) / this.scale)];
  }

  contains([column, row]: Point): boolean {
    return column >= 0 && row >= 0 && column < this.view.width && row < this.view.height;
  }

  /** Returns where a point stops on its way to another, if it may not move off the picture. */
  stopAtEdge(from: Point, to: Point): Point {
    const [start, end] = [this.cellOf(from), this.cellOf(to)];
    const stop = (axis: 0 | 1, cells: number) =>
      clamp(end[axis], Math.min(start[axis], 0), Math.max(start[axis], cells - 1));
    return this.pixelOf([stop(0, this.view.width), stop(1, this.view.height)]);
  }

  /** Converts a cell to the script's coordinates. */
  pixelOf([column, row]: Point): Point {
    const { origin, yStep } = this.view;
    return [origin[0] + column, origin[1] + row * yStep];
  }

  /** Converts the script's coordinates to a cell. */
  cellOf([x, y]: Point): Point {
    const { origin, yStep } = this.view;
    return [x - origin[0], (y - origin[1]) * yStep];
  }

  /** Converts a point of the script to a screen point. Whole numbers are the centres of pixels. */
  toScreen(point: Point): Point {
    const [column, row] = this.cellOf(point);
    return [this.left + (column + 0.5) * this.scale, this.top + (row + 0.5) * this.scale];
  }

  /** Converts a screen point to a point of the script. */
  toScript([x, y]: Point): Point {
    return this.pixelOf([(x - this.left) / this.scale - 0.5, (y - this.top) / this.scale - 0.5]);
  }

  /** Returns the first and last cells that are visible on a screen of this size. */
  visibleCells(width: number, height: number): [Point, Point] {
    const [left, top] = this.cellAt([0, 0]);
    const [right, bottom] = this.cellAt([width, height]);
    const last: Point = [
      Math.min(right, this.view.width - 1),
      Math.min(bottom, this.view.height - 1),
    ];
    return [[Math.max(left, 0), Math.max(top, 0)], last];
  }
}
