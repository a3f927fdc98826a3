local size = 200000
local data, seed = {}, 0
for i = 1, size do
  seed = (seed * 1103 + 12345) % 1000003
  data[i] = seed % 256
end
local high, low, rises, last = 0, 0, 0, 0
for round = 0, 149 do
  for i = 1, size do
    local value = data[i]
    if value >= 50 + round then high = high + 1 else low = low + value end
    if value > last then rises = rises + 1 end
    last = value
  end
end
print(high)
print(low)
print(rises)
