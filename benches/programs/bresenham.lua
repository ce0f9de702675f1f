local pixels, count = {}, 0
for i = 1, 512 * 512 do pixels[i] = 0 end

local function plot(x, y)
  pixels[y * 512 + x + 1] = 1
  count = count + 1
end

local function segment(x, y, x1, y1)
  local dx, dy = math.abs(x1 - x), -math.abs(y1 - y)
  local sx, sy = x < x1 and 1 or -1, y < y1 and 1 or -1
  local err = dx + dy
  while true do
    plot(x, y)
    if x == x1 and y == y1 then break end
    local twice = 2 * err
    if twice >= dy then err = err + dy; x = x + sx end
    if twice <= dx then err = err + dx; y = y + sy end
  end
end

for i = 0, 3999 do segment(0, i * 7 % 200, 499, i * 13 % 500) end
local painted = 0
for y = 0, 511 do painted = painted + pixels[y * 512 + 401] end
print(count, painted)
