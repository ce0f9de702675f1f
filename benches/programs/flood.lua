local pixels = {}
for i = 1, 1024 * 768 do pixels[i] = 0 end
local xs, ys, top, count = { 500 }, { 400 }, 1, 0
while top > 0 do
  local x, y = xs[top], ys[top]
  top = top - 1
  if x >= 0 and x < 1024 and y >= 0 and y < 768 and pixels[y * 1024 + x + 1] == 0 then
    pixels[y * 1024 + x + 1] = 1
    count = count + 1
    xs[top + 1], ys[top + 1] = x + 1, y
    xs[top + 2], ys[top + 2] = x - 1, y
    xs[top + 3], ys[top + 3] = x, y + 1
    xs[top + 4], ys[top + 4] = x, y - 1
    top = top + 4
  end
end
print(count)
