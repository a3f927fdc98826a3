for i = 0, 999999 do io.write(i * 7, "\n") end
