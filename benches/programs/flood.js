const pixels = new Uint8Array(1024 * 768);
const stack = [{ x: 500, y: 400 }];
let count = 0;
for (let top = stack.pop(); top; top = stack.pop()) {
  const { x, y } = top;
  if (x >= 0 && x < 1024 && y >= 0 && y < 768 && pixels[y * 1024 + x] === 0) {
    pixels[y * 1024 + x] = 1;
    count++;
    stack.push({ x: x + 1, y }, { x: x - 1, y }, { x, y: y + 1 }, { x, y: y - 1 });
  }
}
console.log(count);
