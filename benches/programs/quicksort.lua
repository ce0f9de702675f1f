local function partition(xs, low, high)
  local pivot, split = xs[high], low
  for i = low, high - 1 do
    if xs[i] < pivot then
      xs[i], xs[split] = xs[split], xs[i]
      split = split + 1
    end
  end
  xs[split], xs[high] = xs[high], xs[split]
  return split
end

local function quicksort(xs, low, high)
  if low >= high then return end
  local split = partition(xs, low, high)
  quicksort(xs, low, split - 1)
  return quicksort(xs, split + 1, high)
end

local numbers, state = {}, 1
for i = 1, 200000 do
  state = state * 48271 % 2147483647
  numbers[i] = state
end
quicksort(numbers, 1, #numbers)
local check = 0
for _, number in ipairs(numbers) do check = (check << 1 ~ number) & 0xFFFFFF end
print(check)
