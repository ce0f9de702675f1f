const pixels = new Uint8Array(512 * 512);
let count = 0;

/** @type {(x: number, y: number) => void} */
function plot(x, y) {
  pixels[y * 512 + x] = 1;
  count++;
}

/** @type {(x: number, y: number, x1: number, y1: number) => void} */
function segment(x, y, x1, y1) {
  const [dx, dy] = [Math.abs(x1 - x), -Math.abs(y1 - y)];
  const [sx, sy] = [x < x1 ? 1 : -1, y < y1 ? 1 : -1];
  let error = dx + dy;
  while (true) {
    plot(x, y);
    if (x === x1 && y === y1) break;
    const twice = 2 * error;
    if (twice >= dy) {
      error += dy;
      x += sx;
    }
    if (twice <= dx) {
      error += dx;
      y += sy;
    }
  }
}

for (let i = 0; i < 4000; i++) segment(0, (i * 7) % 200, 499, (i * 13) % 500);
let painted = 0;
for (let y = 0; y < 512; y++) painted += pixels[y * 512 + 400];
console.log(count, painted);
