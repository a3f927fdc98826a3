local n = 12
local column, rising, falling, solutions = {}, {}, {}, 0
for i = 1, 2 * n do column[i], rising[i], falling[i] = 0, 0, 0 end

local function place(row)
  if row == n then
    solutions = solutions + 1
    return
  end
  for c = 1, n do
    if column[c] + rising[row + c] + falling[row - c + n + 1] == 0 then
      column[c], rising[row + c], falling[row - c + n + 1] = 1, 1, 1
      place(row + 1)
      column[c], rising[row + c], falling[row - c + n + 1] = 0, 0, 0
    end
  end
end

place(0)
print(solutions)
