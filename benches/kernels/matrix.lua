local n = 450
local A, B, C = {}, {}, {}
for i = 1, n do
  A[i], B[i], C[i] = {}, {}, {}
  for j = 1, n do
    local cell = (i - 1) * n + j - 1
    A[i][j], B[i][j] = cell % 17, cell % 23
  end
end
for i = 1, n do
  for j = 1, n do
    local sum = 0
    for k = 1, n do sum = sum + A[i][k] * B[k][j] end
    C[i][j] = sum
  end
end
local check = 0
for i = 1, n do
  for j = 1, n do check = (check * 31 + C[i][j]) % 1000003 end
end
print(check)
