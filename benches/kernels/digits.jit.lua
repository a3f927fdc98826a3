local floor = math.floor

local function digit_sum(n)
  local sum = 0
  while n > 0 do
    sum = sum + n % 10
    n = floor(n / 10)
  end
  return sum
end

local count = 0
for i = 0, 9999999 do
  if digit_sum(i) % 7 == 0 then count = count + i % 3 end
end
print(count)
