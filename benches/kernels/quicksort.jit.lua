local floor = math.floor

local size = 1000000

local function quicksort(a, low, high)
  if low >= high then return end
  local pivot, i, j = a[floor((low + high) / 2)], low, high
  while i <= j do
    while a[i] < pivot do i = i + 1 end
    while a[j] > pivot do j = j - 1 end
    if i <= j then
      a[i], a[j] = a[j], a[i]
      i, j = i + 1, j - 1
    end
  end
  quicksort(a, low, j)
  quicksort(a, i, high)
end

local numbers, seed, check = {}, 0, 0
for i = 1, size do
  seed = (seed * 1103 + 12345) % 1000003
  numbers[i] = seed
end
quicksort(numbers, 1, size)
for i = 1, size do check = (check * 31 + numbers[i]) % 1000003 end
print(check)
