/** @type {(xs: number[], low: number, high: number) => number} */
function partition(xs, low, high) {
  const pivot = xs[high];
  let split = low;
  for (let i = low; i < high; i++) {
    if (xs[i] < pivot) {
      [xs[i], xs[split]] = [xs[split], xs[i]];
      split++;
    }
  }
  [xs[split], xs[high]] = [xs[high], xs[split]];
  return split;
}

/** @type {(xs: number[], low: number, high: number) => void} */
function quicksort(xs, low, high) {
  if (low >= high) return;
  const split = partition(xs, low, high);
  quicksort(xs, low, split - 1);
  quicksort(xs, split + 1, high);
}

const numbers = [];
let state = 1;
for (let i = 1; i <= 200000; i++) {
  state = (state * 48271) % 2147483647;
  numbers.push(state);
}
quicksort(numbers, 0, numbers.length - 1);
let check = 0;
for (const number of numbers) check = ((check << 1) ^ number) & 0xffffff;
console.log(check);
