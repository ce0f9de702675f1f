local min, floor = math.min, math.floor
local n, grid = 256, {}
for y = 1, n do
  grid[y] = {}
  for x = 1, n do grid[y][x] = (x - 1) ~ (y - 1) end
end
for _ = 1, 30 do
  for y = 2, n - 1 do
    for x = 2, n - 1 do
      local around = grid[y - 1][x] + grid[y + 1][x] + grid[y][x - 1] + grid[y][x + 1]
      grid[y][x] = min(floor(around / 4 + 0.5), 250)
    end
  end
end
local total = 0
for y = 1, n do
  for x = 1, n do total = total + grid[y][x] end
end
print(total)
