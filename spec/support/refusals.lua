-- The pairs of features that snug refuses. Every other pair must work. docs/reference/limits.md has the same table.
local refusals = {}

-- Each rule is two traits and the words of the error. A goal is a trait too.
refusals.RULES = {
  { "score", "guillotine", "a search for a score cannot keep `guillotine`, since it moves items freely" },
  { "score", "materials", "takes one material, so solve each by itself" },
  { "score", "sparse", "which has a score of its own" },
  { "fixed", "guillotine", "cannot cut round fixed items; make them obstacles" },
  { "fixed", "circle", "since the centre moves with the radius" },
  { "fixed", "sparse", "since it moves every cluster; make the item an obstacle" },
  { "align", "stages", "since the room that it leaves needs further cuts" },
  { "align", "circle", "since its search moves items by any amount" },
  { "align", "sparse", "since its search moves items by any amount" },
  { "guillotine", "circle", "since straight cuts need a rectangle that is packed tightly" },
  { "guillotine", "sparse", "since straight cuts need a rectangle that is packed tightly" },
  { "guillotine", "shapes", "`guillotine` cuts only rectangles" },
  { "decoder", "circle", 'not "circle"; use snug.solve' },
  { "decoder", "sparse", 'not "sparse"; use snug.solve' },
  { "decoder", "guillotine", "since its placers do not plan cuts; snug.solve can" },
  { "decoder", "fixed", "a decoder places every item; make this one an obstacle, or use snug.solve" },
  { "decoder", "materials", "a decoder takes one material, and snug.solve several" },
  { "packer", "shapes", "a packer takes only rectangles" },
}

for _, trait in ipairs { "fixed", "guillotine", "material", "grain", "artwork" } do
  table.insert(refusals.RULES, { "packer", trait, "since it only finds room for plain rectangles in a box" })
end
for _, goal in ipairs { "strip", "square", "area", "bins", "circle", "sparse" } do
  table.insert(refusals.RULES, { "packer", goal, "since a packer fills one container" })
end
for _, goal in ipairs { "strip", "square", "area", "fill", "circle", "sparse" } do
  table.insert(refusals.RULES, { "materials", goal, 'several materials need the goal "bins"' })
end

-- The words of every refusal that a set of traits earns. The error has one of them.
function refusals.of(traits)
  local found = {}
  for _, rule in ipairs(refusals.RULES) do
    found[#found + 1] = traits[rule[1]] and traits[rule[2]] and rule[3] or nil
  end
  return found
end

return refusals
