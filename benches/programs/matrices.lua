local function multiply(a, b)
  local product = { { 0, 0, 0 }, { 0, 0, 0 }, { 0, 0, 0 } }
  for i = 1, 3 do
    for j = 1, 3 do
      local total = 0
      for k = 1, 3 do total = total + a[i][k] * b[k][j] end
      product[i][j] = total
    end
  end
  return product
end

local turn = { { 0.6, -0.8, 3 }, { 0.8, 0.6, 5 }, { 0, 0, 1 } }
local m = { { 1, 0, 0 }, { 0, 1, 0 }, { 0, 0, 1 } }
for _ = 1, 120000 do m = multiply(m, turn) end
print(math.floor(m[1][3] * 1000), math.floor(m[2][3] * 1000))
