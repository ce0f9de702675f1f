local lines = {}
for i = 1, 25000 do
  lines[#lines + 1] = "v " .. i .. ".25 -0.531250 1.5e-1\nvt 0.125000 0." .. i .. "\n"
  local corner = " " .. i .. "/" .. i .. "/1"
  lines[#lines + 1] = "f" .. corner .. corner .. corner .. "\nf -1/-1 1/1" .. corner .. "\n"
end
local page = table.concat(lines)

local function split(text, pattern)
  local pieces = {}
  for piece in text:gmatch(pattern) do pieces[#pieces + 1] = piece end
  return pieces
end

local function push(list, item) list[#list + 1] = item end

local function index(word, count)
  local n = tonumber(word)
  return n < 0 and count + n + 1 or n
end

local mesh = { positions = {}, uvs = {}, faces = {} }
for _, row in ipairs(split(page, "[^\n]+")) do
  local words = split(row, "%S+")
  if words[1] == "v" then
    push(mesh.positions, { tonumber(words[2]), tonumber(words[3]), tonumber(words[4]) })
  elseif words[1] == "vt" then
    push(mesh.uvs, { tonumber(words[2]), tonumber(words[3]) })
  elseif words[1] == "f" then
    local face = {}
    for i = 2, #words do
      local parts = split(words[i], "[^/]+")
      push(face, { index(parts[1], #mesh.positions), index(parts[2], #mesh.uvs) })
    end
    push(mesh.faces, face)
  end
end
local total = 0
for _, face in ipairs(mesh.faces) do total = total + mesh.positions[face[1][1]][1] end
print(#mesh.positions, #mesh.uvs, #mesh.faces, math.floor(total))
