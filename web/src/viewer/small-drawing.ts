// Finds a drawing that would be a mere speck on the default canvas.

import type { Point } from "../protocol";

const DEFAULT_CANVAS = { width: 640, height: 480 };
/** The longest side of a drawing that counts as small, in pixels. */
const MAX_SIDE = 100;

/** A rectangle of cells, with both its corners. */
export interface Area {
  first: Point;
  last: Point;
}

/** Returns the cells that differ from the background, if they are few and the canvas the default. */
export function findSmallDrawing({ width, height, data }: ImageData): Area | null {
  if (width !== DEFAULT_CANVAS.width || height !== DEFAULT_CANVAS.height) return null;
  const colors = new Uint32Array(data.buffer);
  // Of all the corners, the top right is never the origin, and so is the least likely to be painted.
  const background = colors[width - 1];
  let area: Area | null = null;
  for (let index = 0; index < colors.length; index++) {
    if (colors[index] === background) continue;
    const cell: Point = [index % width, Math.floor(index / width)];
    area = union(area, { first: cell, last: cell });
    if (Math.max(...sizeOf(area)) > MAX_SIDE) return null;
  }
  return area;
}

/** Returns whether a picture is the default canvas with nothing drawn on it. */
export function isBlank({ width, height, data }: ImageData): boolean {
  const isDefault = width === DEFAULT_CANVAS.width && height === DEFAULT_CANVAS.height;
  return isDefault && data.every((channel) => channel === 255);
}

export const sizeOf = ({ first, last }: Area): Point => [
  last[0] - first[0] + 1,
  last[1] - first[1] + 1,
];

export function union(a: Area | null, b: Area): Area {
  if (!a) return b;
  return {
    first: [Math.min(a.first[0], b.first[0]), Math.min(a.first[1], b.first[1])],
    last: [Math.max(a.last[0], b.last[0]), Math.max(a.last[1], b.last[1])],
  };
}
