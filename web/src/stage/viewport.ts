// Where the picture lies on the screen. Screen places are in dots, the screen's own pixels.

import { clamp } from "../clamp";
import type { Point, View } from "../protocol";

const MAX_SCALE = 256;

export class Viewport {
  /** Dots for each pixel. */
  scale = 1;
  left = 0;
  top = 0;
  /** Whether it follows the size of the screen, as it does until the user zooms or pans. */
  isFitted = true;

  constructor(public view: View) {}

  /** A small picture grows by a whole factor, so that all its pixels are the same size. */
  fit(width: number, height: number, margin: number): void {
    const room = (dots: number, pixels: number) => Math.max(dots - 2 * margin, 1) / pixels;
    const scale = Math.min(room(width, this.view.width), room(height, this.view.height));
    this.scale = scale < 1 ? scale : Math.min(Math.floor(scale), MAX_SCALE);
    this.left = Math.round((width - this.view.width * this.scale) / 2);
    this.top = Math.round((height - this.view.height * this.scale) / 2);
    this.isFitted = true;
  }

  zoom(factor: number, [x, y]: Point): void {
    const least = Math.min(1, 64 / Math.max(this.view.width, this.view.height));
    const scale = clamp(this.scale * factor, least, MAX_SCALE);
    const ratio = scale / this.scale;
    this.scale = scale;
    this.pan((x - this.left) * (1 - ratio), (y - this.top) * (1 - ratio));
  }

  pan(right: number, down: number): void {
    this.left += right;
    this.top += down;
    this.isFitted = false;
  }

  /** The top left corner of a column and row. */
  corner(column: number, row: number): Point {
    return [Math.round(this.left + column * this.scale), Math.round(this.top + row * this.scale)];
  }

  /** The column and row at a place on the screen, which may be off the picture. */
  cellAt([x, y]: Point): Point {
    return [Math.floor((x - this.left) / this.scale), Math.floor((y - this.top) / this.scale)];
  }

  has([column, row]: Point): boolean {
    return column >= 0 && row >= 0 && column < this.view.width && row < this.view.height;
  }

  /** The script's coordinates of a column and row. */
  pixelOf([column, row]: Point): Point {
    const { origin, yStep } = this.view;
    return [origin[0] + column, origin[1] + row * yStep];
  }

  cellOf([x, y]: Point): Point {
    const { origin, yStep } = this.view;
    return [x - origin[0], (y - origin[1]) * yStep];
  }

  /** A point of the script on the screen. Whole numbers are the centres of pixels. */
  place(point: Point): Point {
    const [column, row] = this.cellOf(point);
    return [this.left + (column + 0.5) * this.scale, this.top + (row + 0.5) * this.scale];
  }

  pointAt([x, y]: Point): Point {
    return this.pixelOf([(x - this.left) / this.scale - 0.5, (y - this.top) / this.scale - 0.5]);
  }

  /** The first and last cells that show on a screen of this size. */
  shown(width: number, height: number): [Point, Point] {
    const [[left, top], [right, bottom]] = [this.cellAt([0, 0]), this.cellAt([width, height])];
    const last: Point = [
      Math.min(right, this.view.width - 1),
      Math.min(bottom, this.view.height - 1),
    ];
    return [[Math.max(left, 0), Math.max(top, 0)], last];
  }
}
