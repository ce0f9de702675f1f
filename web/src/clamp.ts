/** Where the two ends cross, `most` wins. */
export const clamp = (value: number, least: number, most: number): number =>
  Math.min(Math.max(value, least), most);
