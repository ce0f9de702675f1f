// Draws the enlarged picture, and the grid and marks that lie over it.

import { clamp } from "../clamp";
import type { Moment, Point } from "../protocol";
import type { Viewport } from "./viewport";

const [OUTLINE, CONTROL, CHOSEN, REJECTED] = ["#eb1e5a", "#0082dc", "#00b450", "#ff8c00"];
/** With fewer dots to a pixel, a mark inside it could not be made out. */
const FINEST_MARKS = 6;
/** What shows through transparent pixels. */
let backdrop: CanvasPattern | string | undefined;

function checkerboard(): CanvasPattern | null {
  const squares = new OffscreenCanvas(16, 16).getContext("2d");
  if (!squares) return null;
  squares.fillStyle = "#fff";
  squares.fillRect(0, 0, 16, 16);
  squares.fillStyle = "#ddd";
  for (const at of [0, 8]) squares.fillRect(at, at, 8, 8);
  return squares.createPattern(squares.canvas, "repeat");
}

export class Drawing {
  private readonly first: Point;
  private readonly last: Point;
  /** Dots for a CSS pixel. */
  private readonly unit = devicePixelRatio;

  constructor(
    private readonly pen: CanvasRenderingContext2D,
    private readonly viewport: Viewport,
  ) {
    [this.first, this.last] = viewport.shown(pen.canvas.width, pen.canvas.height);
  }

  /** Only the part in sight, as browsers go wrong on a picture a million dots wide. */
  picture(picture: CanvasImageSource): void {
    const { pen, first, last } = this;
    const size = [last[0] - first[0] + 1, last[1] - first[1] + 1] as const;
    if (size[0] <= 0 || size[1] <= 0) return;
    const box = this.box(first, ...size);
    pen.fillStyle = backdrop ??= checkerboard() ?? "#fff";
    pen.fillRect(...box);
    pen.imageSmoothingEnabled = this.viewport.scale < 1;
    pen.imageSmoothingQuality = "high";
    pen.drawImage(picture, ...first, ...size, ...box);
    this.frame(box, 1, "#8886", 1);
  }

  /** With axes in the script's own coordinates. */
  grid(style: CSSStyleDeclaration): void {
    const { pen, viewport, first, last } = this;
    const size = parseFloat(style.fontSize) * 0.8 * this.unit;
    const digits = Math.max(...[first, last].flatMap((it) => viewport.pixelOf(it).map(width)));
    const steps = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000];
    const step = steps.find((it) => it * viewport.scale >= size * (0.6 * digits + 1)) ?? 5000;
    const [left, top, across, down] = this.box(
      first,
      last[0] - first[0] + 1,
      last[1] - first[1] + 1,
    );
    pen.font = `${size}px ${style.fontFamily}`;
    pen.textBaseline = "middle";
    pen.lineWidth = size / 3;
    pen.lineJoin = "round";
    pen.strokeStyle = style.backgroundColor;
    const isFine = viewport.scale >= 4 * this.unit;
    for (const axis of [0, 1] as const) {
      for (let index = first[axis]; index <= last[axis]; index++) {
        const number = viewport.pixelOf([index, index])[axis];
        const edge = viewport.corner(index, index)[axis];
        const isLabelled = number % step === 0;
        pen.fillStyle = "#80808066";
        if (isFine || isLabelled) {
          if (axis) pen.fillRect(left, edge, across, 1);
          else pen.fillRect(edge, top, 1, down);
        }
        if (!isLabelled) continue;
        const middle = edge + viewport.scale / 2;
        const beside = viewport.view.yStep < 0 ? top + down + size : top - size;
        const at: Point = axis
          ? [Math.max(left - size / 2, size * (0.6 * digits + 0.3)), middle]
          : [middle, clamp(beside, size, pen.canvas.height - size)];
        pen.textAlign = axis ? "right" : "center";
        pen.fillStyle = style.color;
        pen.strokeText(String(number), ...at);
        pen.fillText(String(number), ...at);
      }
    }
  }

  ideal(marks: Float64Array): void {
    const { pen, viewport, unit } = this;
    const paths = [0, 1].map(() => ({ lines: new Path2D(), dots: new Path2D() }));
    const radius = clamp(viewport.scale / 8, unit, 4 * unit);
    for (let at = 0; at < marks.length; at += 5) {
      const [kind = 0, x0 = 0, y0 = 0, x1 = 0, y1 = 0] = marks.subarray(at, at + 5);
      const [from, to, path] = [viewport.place([x0, y0]), viewport.place([x1, y1]), paths[kind]];
      if (x0 === x1 && y0 === y1) {
        path?.dots.moveTo(...from);
        path?.dots.arc(...from, radius + 2 * unit * kind, 0, 2 * Math.PI);
      } else {
        path?.lines.moveTo(...from);
        path?.lines.lineTo(...to);
      }
    }
    pen.save();
    pen.beginPath();
    pen.rect(...this.box([0, 0], viewport.view.width, viewport.view.height));
    pen.clip();
    pen.lineCap = "round";
    paths.forEach(({ lines, dots }, kind) => {
      const thickness = (kind || viewport.scale < 6 * unit ? 1 : 2) * unit;
      // A pale edge keeps a line visible on pixels of its own colour.
      [pen.strokeStyle, pen.lineWidth] = ["#fff7", thickness + 1.5 * unit];
      pen.stroke(lines);
      pen.strokeStyle = pen.fillStyle = kind ? CONTROL : OUTLINE;
      pen.lineWidth = thickness;
      pen.stroke(lines);
      pen.fill(dots);
    });
    pen.restore();
  }

  /** What the latest step did. */
  step({ painted, chosen, rejected }: Moment): void {
    const { pen, viewport, unit } = this;
    const cell = (pixel: Point) => this.box(viewport.cellOf(pixel), 1, 1);
    if (viewport.scale < FINEST_MARKS) {
      if (chosen) this.frame(cell(chosen), 2 * unit, CHOSEN, 7 * unit);
      return;
    }
    const thickness = clamp(Math.floor(viewport.scale / 10), 1, 3 * unit);
    for (const [row, column, length] of painted) {
      this.frame(this.box([column, row], length, 1), thickness, CHOSEN, 0);
    }
    if (rejected) {
      const [x, y] = viewport.place(rejected);
      const arm = viewport.scale * 0.28;
      [pen.strokeStyle, pen.lineWidth] = [REJECTED, thickness];
      pen.beginPath();
      for (const side of [arm, -arm]) {
        pen.moveTo(x - arm, y - side);
        pen.lineTo(x + arm, y + side);
      }
      pen.stroke();
    }
    if (chosen) this.frame(cell(chosen), 2 * thickness, CHOSEN, thickness);
  }

  /** The pixel that the keyboard points at. */
  cursor(cell: Point): void {
    this.frame(this.box(cell, 1, 1), 2 * this.unit, CONTROL, 4 * this.unit);
  }

  private box([column, row]: Point, columns: number, rows: number): Box {
    const [left, top] = this.viewport.corner(column, row);
    const [right, bottom] = this.viewport.corner(column + columns, row + rows);
    return [left, top, right - left, bottom - top];
  }

  /** Its outer edge stands `outset` dots outside the box. */
  private frame([x, y, across, down]: Box, thickness: number, color: string, outset: number): void {
    const grown = outset - thickness / 2;
    [this.pen.strokeStyle, this.pen.lineWidth, this.pen.lineJoin] = [color, thickness, "miter"];
    this.pen.strokeRect(x - grown, y - grown, across + 2 * grown, down + 2 * grown);
  }
}

type Box = [left: number, top: number, width: number, height: number];

const width = (number: number) => String(number).length;
