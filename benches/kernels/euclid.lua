local limit = 2000

local function euclid(a, b)
  if b == 0 then return a end
  return euclid(b, a % b)
end

local total = 0
for a = 1, limit do
  for b = 1, limit do total = total + euclid(a, b) end
end
print(total)
