--- Makes a simple ring of flattened points. Edges that stand off their curves overlap in a sharp
--- notch, and a drawing's rounded numbers leave specks of loops where an outline closes.

local core = require "snug.core"
local plane = require "snug.formats.plane"

local MOST_CUTS = 500
local ON_EDGE = 100 * plane.GRAIN

--- True of a repeated point, a point on a straight run, and the tip of a spike without width.
local function adds_nothing(before, point, after)
  local longest = math.max(plane.distance(before, point), plane.distance(point, after))
  return math.abs(plane.turn(before, point, after)) <= 2 * plane.GRAIN * longest
end

local function tidy(points)
  local ring, first = {}, 1
  for _, point in ipairs(points) do
    point = { plane.round(point[1]), plane.round(point[2]) }
    while #ring >= 2 and adds_nothing(ring[#ring - 1], ring[#ring], point) do
      ring[#ring] = nil
    end
    ring[#ring + 1] = point
  end
  while #ring - first >= 2 do
    if adds_nothing(ring[#ring - 1], ring[#ring], ring[first]) then
      ring[#ring] = nil
    elseif adds_nothing(ring[#ring], ring[first], ring[first + 1]) then
      first = first + 1
    else
      break
    end
  end
  return table.move(ring, first, #ring, 1, {})
end

--- The two loops that meet at a point, or nothing if it is not on two edges that lie apart.
local function split(ring, point)
  local earlier
  for index, from in ipairs(ring) do
    local to = ring[index % #ring + 1]
    local share = math.max(0, math.min(1, plane.share_along(from, to, point)))
    if plane.distance(plane.between(from, to, share), point) <= ON_EDGE then
      earlier = earlier or index
      if index - earlier > 1 and index - earlier < #ring - 1 then
        local around = table.move(ring, index + 1, #ring, 2, { point })
        return table.move(ring, earlier + 1, index, 2, { point }),
          table.move(ring, 1, earlier, #around + 1, around)
      end
    end
  end
end

--- A loop may go if it is a speck, or a sliver that the rest of the ring counts as material anyway.
local function is_spare(loop, kept, side, tolerance, spend)
  local area, perimeter = plane.measure(loop)
  if 2 * math.abs(area) > tolerance * perimeter then
    return false
  end
  spend(#loop * #kept)
  local inwards = plane.measure(kept) > 0 and side or -side
  for _, point in ipairs(perimeter > 2 * tolerance and loop or {}) do
    if inwards * plane.depth_at({ kept }, point[1], point[2]) < -ON_EDGE then
      return false
    end
  end
  return true
end

---@param points snug.Point[]
---@param side 1|-1 as for `flatten`
---@param tolerance number
---@param spend fun(steps: integer)
---@return snug.Point[]? ring
---@return string? fault
return function(points, side, tolerance, spend)
  for _ = 1, MOST_CUTS do
    spend(10 * #points)
    local ring = tidy(points)
    if #ring < 3 then
      return nil, "an outline encloses no area"
    end
    local fault, _, _, x, y = core.polygon_fault { points = ring }
    if not fault then
      return ring
    end
    local kept, loop = split(ring, { x, y })
    if kept and math.abs((plane.measure(kept))) < math.abs((plane.measure(loop))) then
      kept, loop = loop, kept
    end
    if not (kept and is_spare(loop, kept, side, tolerance, spend)) then
      break
    end
    points = kept
  end
  return nil, "an outline crosses or touches itself"
end
