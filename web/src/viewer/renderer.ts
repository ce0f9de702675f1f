// Draws the zoomed picture and its overlays: the grid, ideal shapes and current step.

import { clamp } from "../clamp";
import type { Moment, Point } from "../protocol";
import type { Viewport } from "./viewport";

const COLORS = { ideal: "#eb1e5a", control: "#0082dc", chosen: "#00b450", rejected: "#ff8c00" };
const LABEL_OVER_PICTURE = { color: "#555", backgroundColor: "#fff" };
/** The smallest scale at which a marker inside a cell can be made out. */
const MIN_SCALE_FOR_MARKERS = 6;
/** The pattern that shows through transparent pixels. */
let backdrop: CanvasPattern | string | undefined;

function checkerboard(): CanvasPattern | null {
  const squares = new OffscreenCanvas(16, 16).getContext("2d");
  if (!squares) return null;
  squares.fillStyle = "#fff";
  squares.fillRect(0, 0, 16, 16);
  squares.fillStyle = "#ddd";
  for (const offset of [0, 8]) squares.fillRect(offset, offset, 8, 8);
  return squares.createPattern(squares.canvas, "repeat");
}

/** The drawing operations for one redraw of the canvas. */
export class Renderer {
  /** The top left and bottom right cells that are visible. */
  private readonly first: Point;
  private readonly last: Point;
  /** The size of a CSS pixel, in device pixels. */
  private readonly cssPixel = devicePixelRatio;

  constructor(
    private readonly context: CanvasRenderingContext2D,
    private readonly viewport: Viewport,
  ) {
    [this.first, this.last] = viewport.visibleCells(context.canvas.width, context.canvas.height);
  }

  /** Draws only the visible part of the picture, as browsers fail on one a million pixels wide. */
  drawPicture(picture: CanvasImageSource): void {
    const { context, first, last } = this;
    const size = [last[0] - first[0] + 1, last[1] - first[1] + 1] as const;
    if (size[0] <= 0 || size[1] <= 0) return;
    const box = this.box(first, ...size);
    context.fillStyle = backdrop ??= checkerboard() ?? "#fff";
    context.fillRect(...box);
    context.imageSmoothingEnabled = this.viewport.scale < 1;
    context.imageSmoothingQuality = "high";
    context.drawImage(picture, ...first, ...size, ...box);
    this.strokeBox(box, 1, "#8886", 1);
  }

  /** Draws the grid, with axes that are labelled in the script's coordinates. */
  drawGrid(style: CSSStyleDeclaration): void {
    const { context, viewport, first, last } = this;
    const fontSize = parseFloat(style.fontSize) * 0.8 * this.cssPixel;
    const digits = Math.max(
      ...[first, last].flatMap((it) => viewport.pixelOf(it).map(labelLength)),
    );
    const intervals = [1, 2, 5, 10, 20, 50, 100, 200, 500, 1000, 2000];
    const interval =
      intervals.find((it) => it * viewport.scale >= fontSize * (0.6 * digits + 1)) ?? 5000;
    const [left, top, width, height] = this.box(
      first,
      last[0] - first[0] + 1,
      last[1] - first[1] + 1,
    );
    context.font = `${fontSize}px ${style.fontFamily}`;
    context.textBaseline = "middle";
    context.lineWidth = fontSize / 3;
    context.lineJoin = "round";
    const labelX = Math.max(left - fontSize / 2, fontSize * (0.6 * digits + 0.3));
    const besideEdge = viewport.view.yStep < 0 ? top + height + fontSize : top - fontSize;
    const labelY = clamp(besideEdge, fontSize, context.canvas.height - fontSize);
    const showsEveryLine = viewport.scale >= 4 * this.cssPixel;
    for (const axis of [0, 1] as const) {
      // Most pictures are light, also in the dark theme.
      const isOverPicture = axis ? labelX > left : labelY > top && labelY < top + height;
      const { color, backgroundColor } = isOverPicture ? LABEL_OVER_PICTURE : style;
      context.strokeStyle = backgroundColor;
      for (let index = first[axis]; index <= last[axis]; index++) {
        const number = viewport.pixelOf([index, index])[axis];
        const edge = viewport.corner(index, index)[axis];
        const isLabelled = number % interval === 0;
        context.fillStyle = "#80808066";
        if (showsEveryLine || isLabelled) {
          if (axis) context.fillRect(left, edge, width, 1);
          else context.fillRect(edge, top, 1, height);
        }
        if (!isLabelled) continue;
        const middle = edge + viewport.scale / 2;
        const position: Point = axis ? [labelX, middle] : [middle, labelY];
        // The two rows of labels cross when the picture's edges are out of sight.
        if (axis && isOverPicture && Math.abs(middle - labelY) < fontSize) continue;
        context.textAlign = axis ? "right" : "center";
        context.fillStyle = color;
        context.strokeText(String(number), ...position);
        context.fillText(String(number), ...position);
      }
    }
  }

  /** Draws the ideal shapes, from the doubles of an "ideal" reply. */
  drawIdeal(segments: Float64Array): void {
    const { context, viewport, cssPixel } = this;
    const paths = [0, 1].map(() => ({ lines: new Path2D(), dots: new Path2D() }));
    const radius = clamp(viewport.scale / 8, cssPixel, 4 * cssPixel);
    for (let offset = 0; offset < segments.length; offset += 5) {
      const [isControl = 0, x0 = 0, y0 = 0, x1 = 0, y1 = 0] = segments.subarray(offset, offset + 5);
      const from = viewport.toScreen([x0, y0]);
      const to = viewport.toScreen([x1, y1]);
      const path = paths[isControl];
      if (x0 === x1 && y0 === y1) {
        path?.dots.moveTo(...from);
        path?.dots.arc(...from, radius + 2 * cssPixel * isControl, 0, 2 * Math.PI);
      } else {
        path?.lines.moveTo(...from);
        path?.lines.lineTo(...to);
      }
    }
    context.save();
    context.beginPath();
    context.rect(...this.box([0, 0], viewport.view.width, viewport.view.height));
    context.clip();
    context.lineCap = "round";
    paths.forEach(({ lines, dots }, isControl) => {
      const thickness = (isControl || viewport.scale < 6 * cssPixel ? 1 : 2) * cssPixel;
      // A pale edge keeps a line visible on pixels of its own colour.
      context.strokeStyle = "#fff7";
      context.lineWidth = thickness + 1.5 * cssPixel;
      context.stroke(lines);
      context.strokeStyle = context.fillStyle = isControl ? COLORS.control : COLORS.ideal;
      context.lineWidth = thickness;
      context.stroke(lines);
      context.fill(dots);
    });
    context.restore();
  }

  /** Outlines the pixels that the latest step painted, and crosses out a rejected one. */
  drawStep({ painted, chosen, rejected }: Moment): void {
    const { context, viewport, cssPixel } = this;
    const cell = (pixel: Point) => this.box(viewport.cellOf(pixel), 1, 1);
    if (viewport.scale < MIN_SCALE_FOR_MARKERS) {
      if (chosen) this.strokeBox(cell(chosen), 2 * cssPixel, COLORS.chosen, 7 * cssPixel);
      return;
    }
    const thickness = clamp(Math.floor(viewport.scale / 10), 1, 3 * cssPixel);
    for (const [row, column, length] of painted) {
      this.strokeBox(this.box([column, row], length, 1), thickness, COLORS.chosen, 0);
    }
    if (rejected) {
      const [x, y] = viewport.toScreen(rejected);
      const arm = viewport.scale * 0.28;
      context.strokeStyle = COLORS.rejected;
      context.lineWidth = thickness;
      context.beginPath();
      for (const side of [arm, -arm]) {
        context.moveTo(x - arm, y - side);
        context.lineTo(x + arm, y + side);
      }
      context.stroke();
    }
    if (chosen) this.strokeBox(cell(chosen), 2 * thickness, COLORS.chosen, thickness);
  }

  /** Outlines the cell that the keyboard points at. */
  drawCursor(cell: Point): void {
    this.strokeBox(this.box(cell, 1, 1), 2 * this.cssPixel, COLORS.control, 4 * this.cssPixel);
  }

  private box([column, row]: Point, columns: number, rows: number): Box {
    const [left, top] = this.viewport.corner(column, row);
    const [right, bottom] = this.viewport.corner(column + columns, row + rows);
    return [left, top, right - left, bottom - top];
  }

  /** Strokes a border whose outer edge is `outset` device pixels outside the box. */
  private strokeBox(
    [x, y, width, height]: Box,
    thickness: number,
    color: string,
    outset: number,
  ): void {
    const expansion = outset - thickness / 2;
    this.context.strokeStyle = color;
    this.context.lineWidth = thickness;
    this.context.lineJoin = "miter";
    this.context.strokeRect(
      x - expansion,
      y - expansion,
      width + 2 * expansion,
      height + 2 * expansion,
    );
  }
}

type Box = [left: number, top: number, width: number, height: number];

const labelLength = (number: number) => String(number).length;
