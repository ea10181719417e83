--- Makes items of a drawing's parts, each in the plainest shape that is exact.

local core = require "snug.core"
local flatten = require "snug.formats.drawing.flatten"
local limits = require "snug.util.limits"
local plane = require "snug.formats.plane"

local round = plane.round

--- Nil for a tilted ellipse, since an item's axes are level.
local function round_shape(arc)
  local u, v = arc.u, arc.v
  local longer, shorter = flatten.semi_axes(arc)
  local a, b = math.sqrt(u[1] ^ 2 + v[1] ^ 2), math.sqrt(u[2] ^ 2 + v[2] ^ 2)
  if longer - shorter <= plane.GRAIN then
    return { shape = "circle", radius = round(longer) }
  elseif math.abs(u[1] * u[2] + v[1] * v[2]) <= plane.GRAIN * shorter then
    return { shape = "ellipse", a = round(a), b = round(b) }
  end
end

local function from_corner(ring, box)
  local moved = {}
  for index, point in ipairs(ring) do
    moved[index] = { round(point[1] - box.left), round(point[2] - box.bottom) }
  end
  return moved
end

--- A hole that cannot be kept is filled, which errs on the safe side.
local function polygon(part)
  local made = { shape = "polygon", points = from_corner(part.grown, part.box), holes = {} }
  local holes, size = {}, 0
  for _, hole in ipairs(part.holes) do
    local ring = hole:shrunk()
    if not ring then
      hole:drop("a hole is too narrow to keep")
    elseif size + #ring > limits.vertices then
      hole:drop("a hole takes its part past %d points; try a larger curve_tolerance", limits.vertices)
    else
      holes[#holes + 1], made.holes[#holes + 1], size = hole, from_corner(ring, part.box), size + #ring
    end
  end
  while true do
    part:spend(#made.points + size)
    local fault, ring, other = core.polygon_fault(made)
    if not fault then
      made.holes = made.holes[1] and made.holes
      return made
    elseif ring == 0 then
      return part:drop("an outline crosses or touches itself")
    end
    local line = (holes[other] or part).drawn.element.line
    table.remove(holes, ring):drop("a hole crosses or touches the outline of line %d", line)
    table.remove(made.holes, ring)
  end
end

local function shape_of(part)
  local box, is_solid = part.box, #part.holes == 0
  if is_solid and plane.is_box(part.grown) then
    return { shape = "rect", width = round(box.right - box.left), height = round(box.top - box.bottom) }
  end
  return is_solid and part.subpath.is_ellipse and round_shape(part.subpath[1].arc) or polygon(part)
end

local function sizes_of(item)
  return item.width or item.radius or item.a or #item.points, item.height or item.b or #(item.holes or {})
end

--- Copies in different places are rounded differently.
local function same_points(one, other)
  local other_rings = plane.rings_of(other)
  for index, ring in ipairs(plane.rings_of(one)) do
    for position, point in ipairs(ring) do
      local twin = #ring == #other_rings[index] and other_rings[index][position]
      if not twin or plane.distance(point, twin) > 4 * plane.GRAIN then
        return false
      end
    end
  end
  return true
end

--- Parts of the same shape and the same id become one item with a count.
---@param parts snug.Outline[]
---@return snug.Item[] items
---@return integer[] lines
return function(parts)
  local items, lines, alike = {}, {}, {}
  for _, part in ipairs(parts) do
    local item = shape_of(part)
    if item then
      item.id = part.drawn.name
      -- Rounded as a logarithm, since round areas would fall on the borders between decimals.
      local area_class = (1e4 * math.log(part.area) + 0.5) // 1
      local key = ("%s %q %s %.17g %.17g"):format(item.shape, item.id, area_class, sizes_of(item))
      local twin
      alike[key] = alike[key] or {}
      for _, earlier in ipairs(alike[key]) do
        part:spend(#part.grown)
        twin = twin or same_points(item, earlier) and earlier
      end
      if twin then
        twin.count = (twin.count or 1) + 1
      else
        table.insert(alike[key], item)
        items[#items + 1], lines[#items + 1] = item, part.drawn.element.line
      end
    end
  end
  return items, lines
end
