local n, state, cells = 128, 1, {}
for i = 1, n * n do
  state = state * 75 % 65537
  cells[i] = state % 3 == 0 and 1 or 0
end
for _ = 1, 40 do
  local next = {}
  for y = 0, n - 1 do
    for x = 0, n - 1 do
      local around = 0
      for dy = -1, 1 do
        for dx = -1, 1 do
          if dx ~= 0 or dy ~= 0 then
            around = around + cells[(y + dy) % n * n + (x + dx) % n + 1]
          end
        end
      end
      local at = y * n + x + 1
      next[at] = (around == 3 or around == 2 and cells[at] == 1) and 1 or 0
    end
  end
  cells = next
end
local alive = 0
for i = 1, n * n do alive = alive + cells[i] end
print(alive)
