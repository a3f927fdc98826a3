local floor = math.floor

local steps = 0
for round = 0, 4 do
  for start = 1, 99999 - round do
    local n = start
    while n ~= 1 do
      if n % 2 == 0 then n = floor(n / 2) else n = 3 * n + 1 end
      steps = steps + 1
    end
  end
end
print(steps)
