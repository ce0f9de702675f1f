local sub = string.sub
local letters, state, parts = "the quick brown fox jumps over a lazy dog", 1, {}
for i = 1, 2000000 do
  state = state * 75 % 65537
  local at = state % #letters + 1
  parts[i] = sub(letters, at, at)
end
local page = table.concat(parts)
local vowels, words, before = 0, 0, " "
for i = 1, #page do
  local letter = sub(page, i, i)
  if letter == "a" or letter == "e" or letter == "i" or letter == "o" or letter == "u" then
    vowels = vowels + 1
  end
  if before == " " and letter ~= " " then words = words + 1 end
  before = letter
end
print(#page, vowels, words)
