const balls = [];
for (let i = 1; i <= 1000; i++) {
  const at = { x: (i * 7) % 640, y: (i * 11) % 480 };
  balls.push({ at, speed: { x: (i % 7) - 3, y: (i % 5) - 2 }, bounces: 0 });
}
for (let move = 1; move <= 1500; move++) {
  for (const ball of balls) {
    const { at, speed } = ball;
    at.x += speed.x;
    at.y += speed.y;
    if (at.x < 0 || at.x > 639) {
      speed.x *= -1;
      ball.bounces++;
    }
    if (at.y < 0 || at.y > 479) {
      speed.y *= -1;
      ball.bounces++;
    }
  }
}
let [x, y, bounces] = [0, 0, 0];
for (const ball of balls) {
  x += ball.at.x;
  y += ball.at.y;
  bounces += ball.bounces;
}
console.log(x, y, bounces);
