const n = 128;
let state = 1;
let cells = new Uint8Array(n * n);
for (let i = 0; i < n * n; i++) {
  state = (state * 75) % 65537;
  cells[i] = state % 3 === 0 ? 1 : 0;
}
for (let generation = 1; generation <= 40; generation++) {
  const next = new Uint8Array(n * n);
  for (let y = 0; y < n; y++) {
    for (let x = 0; x < n; x++) {
      let around = 0;
      for (let dy = -1; dy <= 1; dy++) {
        for (let dx = -1; dx <= 1; dx++) {
          if (dx !== 0 || dy !== 0) around += cells[((y + dy + n) % n) * n + ((x + dx + n) % n)];
        }
      }
      if (around === 3 || (around === 2 && cells[y * n + x] === 1)) next[y * n + x] = 1;
    }
  }
  cells = next;
}
console.log(cells.reduce((a, b) => a + b));
