const n = 256;
const grid = Array.from({ length: n }, (_, y) => Array.from({ length: n }, (_, x) => x ^ y));
for (let pass = 1; pass <= 30; pass++) {
  for (let y = 1; y < n - 1; y++) {
    for (let x = 1; x < n - 1; x++) {
      const around = grid[y - 1][x] + grid[y + 1][x] + grid[y][x - 1] + grid[y][x + 1];
      grid[y][x] = Math.min(Math.round(around / 4), 250);
    }
  }
}
let total = 0;
for (const row of grid) total += row.reduce((a, b) => a + b);
console.log(total);
