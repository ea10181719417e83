--- Packs sprites into the smallest atlas by their opaque pixels, so that one may reach into another's
--- empty corners.
--- Writes atlas.svg in the current folder.

local snug = require "snug"

local function sprite(id, frames, picture)
  local rows = {}
  for row in picture:gmatch("%S+") do
    rows[#rows + 1] = row
  end
  return snug.mask(rows, { id = id, count = frames })
end

local result = snug.solve({
  name = "atlas",
  goal = "area",
  items = {
    sprite("arch", 3, [[
      ..######..
      .########.
      ###....###
      ##......##
      ##......##
      ##......##]]),
    sprite("ship", 4, [[
      ...#...
      ..###..
      ..###..
      #######
      ##...##]]),
    sprite("boot", 4, [[
      ##...
      ##...
      ##...
      #####]]),
    sprite("key", 3, [[
      ###.....
      #.######
      ###..#.#]]),
    sprite("spark", 6, [[
      .#.
      ###
      .#.]]),
  },
}, { effort = 500 })

print(result)
for _, placement in ipairs(result.placements) do
  print(("%-5s at %g, %g"):format(placement.id, placement.x, placement.y))
end
assert(result:save("atlas.svg"))
print("Wrote atlas.svg in the current folder.")
