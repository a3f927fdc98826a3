local size = 200000
local crossed = {}

local function sieve()
  local count = 0
  for i = 1, size do crossed[i] = false end
  for i = 2, size - 1 do
    if not crossed[i] then
      count = count + 1
      for j = i + i, size - 1, i do crossed[j] = true end
    end
  end
  return count
end

local primes = 0
for _ = 1, 200 do primes = primes + sieve() end
print(primes)
