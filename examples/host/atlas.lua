--- Runs in the host, where `snug` is a global: packs a texture atlas.

local textures = {}
for index = 1, 40 do
  textures[index] = snug.rect(16 + index * 37 % 90, 16 + index * 53 % 70)
end

local result = snug.solve({ goal = "area", items = textures, gap = 1 }, { effort = 200, threads = 2 })
assert(result:verify())
return ("an atlas of %d by %d"):format(result.width, result.height)
