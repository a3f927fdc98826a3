local n = 1001
local X, Y, T, seed = {}, {}, {}, 0
for i = 1, n do
  T[i] = {}
  for j = 1, n do T[i][j] = 0 end
end

local function shuffle(text)
  for i = 1, n do
    seed = (seed * 1103 + 12345) % 1000003
    text[i] = seed % 4
  end
end

local function longest()
  for i = 2, n do
    local row, above = T[i], T[i - 1]
    for j = 2, n do
      if X[i] == Y[j] then row[j] = above[j - 1] + 1
      elseif above[j] > row[j - 1] then row[j] = above[j]
      else row[j] = row[j - 1] end
    end
  end
  return T[n][n]
end

local total = 0
for _ = 1, 40 do
  shuffle(X)
  shuffle(Y)
  total = total + longest()
end
print(total)
