/** @typedef {{ x: number, y: number, z: number }} Point */

const depths = new Float64Array(320 * 240).fill(1e9);
const pixels = new Uint32Array(320 * 240);
let [state, painted, light] = [1, 0, 0];

/** @type {(limit: number) => number} */
function next(limit) {
  state = (state * 75) % 65537;
  return state % limit;
}

/** @type {(a: Point, b: Point, x: number, y: number) => number} */
function edge(a, b, x, y) {
  return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x);
}

/** @type {(a: Point, b: Point, c: Point) => void} */
function face(a, b, c) {
  const area = edge(a, b, c.x, c.y);
  if (area === 0) return;
  const nx = (b.y - a.y) * (c.z - a.z) - (b.z - a.z) * (c.y - a.y);
  const ny = (b.z - a.z) * (c.x - a.x) - (b.x - a.x) * (c.z - a.z);
  const shade = Math.floor((255 * Math.abs(area)) / Math.sqrt(nx * nx + ny * ny + area * area));
  const [left, right] = [Math.min(a.x, b.x, c.x), Math.max(a.x, b.x, c.x)];
  const [top, bottom] = [Math.min(a.y, b.y, c.y), Math.max(a.y, b.y, c.y)];
  for (let y = top; y <= bottom; y++) {
    for (let x = left; x <= right; x++) {
      const u = edge(b, c, x, y) / area;
      const v = edge(c, a, x, y) / area;
      const w = edge(a, b, x, y) / area;
      if (u >= 0 && v >= 0 && w >= 0) {
        const z = u * a.z + v * b.z + w * c.z;
        if (z < depths[y * 320 + x]) {
          depths[y * 320 + x] = z;
          pixels[y * 320 + x] = (shade << 16) | (shade << 8);
          painted++;
          light += shade;
        }
      }
    }
  }
}

/** @type {(p: Point) => Point} */
function near(p) {
  return { x: p.x + next(60), y: p.y + next(60), z: p.z + next(60) };
}

for (let i = 1; i <= 1500; i++) {
  const corner = { x: next(260), y: next(180), z: 1500 - i };
  face(near(corner), near(corner), near(corner));
}
console.log(painted, light);
