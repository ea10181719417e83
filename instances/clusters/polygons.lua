-- Three families of convex polygons, to be kept as far apart as they can be.

local function regular(sides, radius)
  local points = {}
  for index = 1, sides do
    local angle = 2 * math.pi * index / sides
    points[index] = { radius * math.cos(angle), radius * math.sin(angle) }
  end
  return points
end

local items = {}
for _, family in ipairs { { "triangles", 3 }, { "pentagons", 5 }, { "hexagons", 6 } } do
  for _, radius in ipairs { 1.6, 1.2, 0.8 } do
    items[#items + 1] =
      { shape = "polygon", points = regular(family[2], radius), count = 2, cluster = family[1] }
  end
end

return {
  name = "polygons",
  goal = "sparse",
  container = { width = 12, height = 12 },
  rotate = "free",
  items = items,
}
