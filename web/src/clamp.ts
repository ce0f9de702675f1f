/** Limits a value to a range. If `min` is above `max`, the result is `max`. */
export const clamp = (value: number, min: number, max: number): number =>
  Math.min(Math.max(value, min), max);
