local min, max, floor, abs, sqrt = math.min, math.max, math.floor, math.abs, math.sqrt
local depths, pixels = {}, {}
for i = 1, 320 * 240 do depths[i], pixels[i] = 1e9, 0 end
local state, painted, light = 1, 0, 0

local function next(limit)
  state = state * 75 % 65537
  return state % limit
end

local function edge(a, b, x, y)
  return (b.x - a.x) * (y - a.y) - (b.y - a.y) * (x - a.x)
end

local function face(a, b, c)
  local area = edge(a, b, c.x, c.y)
  if area == 0 then return end
  local px, py, pz, qx, qy, qz = b.x - a.x, b.y - a.y, b.z - a.z, c.x - a.x, c.y - a.y, c.z - a.z
  local nx, ny, nz = py * qz - pz * qy, pz * qx - px * qz, px * qy - py * qx
  local shade = floor(255 * abs(nz) / sqrt(nx * nx + ny * ny + nz * nz))
  for y = min(a.y, b.y, c.y), max(a.y, b.y, c.y) do
    for x = min(a.x, b.x, c.x), max(a.x, b.x, c.x) do
      local u, v, w = edge(b, c, x, y) / area, edge(c, a, x, y) / area, edge(a, b, x, y) / area
      if u >= 0 and v >= 0 and w >= 0 then
        local z, at = u * a.z + v * b.z + w * c.z, y * 320 + x + 1
        if z < depths[at] then
          depths[at] = z
          pixels[at] = shade << 16 | shade << 8
          painted = painted + 1
          light = light + shade
        end
      end
    end
  end
end

local function near(p)
  return { x = p.x + next(60), y = p.y + next(60), z = p.z + next(60) }
end

for i = 1, 1500 do
  local corner = { x = next(260), y = next(180), z = 1500 - i }
  face(near(corner), near(corner), near(corner))
end
print(painted, light)
