/** @type {(a: number[][], b: number[][]) => number[][]} */
function multiply(a, b) {
  const product = [
    [0, 0, 0],
    [0, 0, 0],
    [0, 0, 0],
  ];
  for (let i = 0; i < 3; i++) {
    for (let j = 0; j < 3; j++) {
      let total = 0;
      for (let k = 0; k < 3; k++) total += a[i][k] * b[k][j];
      product[i][j] = total;
    }
  }
  return product;
}

const turn = [
  [0.6, -0.8, 3],
  [0.8, 0.6, 5],
  [0, 0, 1],
];
let m = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
for (let i = 1; i <= 120000; i++) m = multiply(m, turn);
console.log(Math.floor(m[0][2] * 1000), Math.floor(m[1][2] * 1000));
