local balls = {}
for i = 1, 1000 do
  balls[i] = {
    at = { x = i * 7 % 640, y = i * 11 % 480 },
    speed = { x = i % 7 - 3, y = i % 5 - 2 },
    bounces = 0,
  }
end
for _ = 1, 1500 do
  for i = 1, #balls do
    local ball = balls[i]
    local p, speed = ball.at, ball.speed
    p.x, p.y = p.x + speed.x, p.y + speed.y
    if p.x < 0 or p.x > 639 then
      speed.x = -speed.x
      ball.bounces = ball.bounces + 1
    end
    if p.y < 0 or p.y > 479 then
      speed.y = -speed.y
      ball.bounces = ball.bounces + 1
    end
  end
end
local x, y, bounces = 0, 0, 0
for _, ball in ipairs(balls) do
  x, y, bounces = x + ball.at.x, y + ball.at.y, bounces + ball.bounces
end
print(x, y, bounces)
