local side = 5000

local function distance(a, b)
  if a > b then return a - b end
  return b - a
end

local function clamp(n, low, high)
  if n < low then return low end
  if n > high then return high end
  return n
end

local total = 0
for y = 0, side - 1 do
  for x = 0, side - 1 do total = total + clamp(distance(3 * x, 2 * y) - 2000, 5, 60) end
end
print(total)
