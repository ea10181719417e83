--- The inside of a simple ring, and how much of a line lies in it.

local BoxTree = require "snug.formats.drawing.box_tree"
local plane = require "snug.formats.plane"

local between, distance, turn = plane.between, plane.distance, plane.turn

---@class snug.Region
---@field ring snug.Point[]
---@field box snug.Box
---@field edges snug.BoxTree
local Region = {}
Region.__index = Region

---@param ring snug.Point[]
---@param spend fun(steps: integer)
---@return snug.Region
function Region.new(ring, spend)
  local edges = {}
  for index, from in ipairs(ring) do
    edges[index] = BoxTree.edge(from, ring[index % #ring + 1])
  end
  return setmetatable({ ring = ring, box = plane.box(ring), edges = BoxTree.new(edges, spend) }, Region)
end

--- Counts the edges that a ray crosses. It runs the short way across the ring, where there are fewer.
---@param point snug.Point
---@return boolean
function Region:holds(point)
  local box, ray = self.box, BoxTree.edge(point, point)
  local is_wide = box.right - box.left > box.top - box.bottom
  local along, across, inside = is_wide and 2 or 1, is_wide and 1 or 2, false
  ray[is_wide and "top" or "right"] = math.huge
  for _, edge in ipairs(self.edges:near(ray, 0)) do
    local from, to = edge.from, edge.to
    if (from[across] > point[across]) ~= (to[across] > point[across]) then
      local share = (point[across] - from[across]) / (to[across] - from[across])
      inside = inside ~= (from[along] + share * (to[along] - from[along]) > point[along])
    end
  end
  return inside
end

---@param point snug.Point
---@param slack number
---@return "inside"|"outside"|"along"
function Region:side_of(point, slack)
  for _, edge in ipairs(self.edges:near(BoxTree.edge(point, point), slack)) do
    local share = math.max(0, math.min(1, plane.share_along(edge.from, edge.to, point)))
    if distance(between(edge.from, edge.to, share), point) <= slack then
      return "along"
    end
  end
  return self:holds(point) and "inside" or "outside"
end

--- The shares of the way from `from` to `to` at which edges meet it, in order and ending with 1.
local function crossings(from, to, edges)
  local shares = { 1 }
  for _, edge in ipairs(edges) do
    local before, after = turn(edge.from, edge.to, from), turn(edge.from, edge.to, to)
    if before * after < 0 and turn(from, to, edge.from) * turn(from, to, edge.to) <= 0 then
      shares[#shares + 1] = before / (before - after)
    end
  end
  table.sort(shares)
  return shares
end

--- How much of a line's length lies inside, outside, and along the ring, which is within `slack` of it.
---@param points snug.Point[]
---@param slack number
---@return {inside: number, outside: number, along: number}
function Region:measure(points, slack)
  local lengths = { inside = 0, outside = 0, along = 0 }
  local is_clear = #self.edges:near(plane.box(points), slack) == 0
  local side -- known for as long as the line keeps clear of the ring
  for index = 2, #points do
    local from, to = points[index - 1], points[index]
    local edges = not is_clear and self.edges:near(BoxTree.edge(from, to), slack)
    if edges and edges[1] then
      local start = 0
      for _, share in ipairs(crossings(from, to, edges)) do
        side = self:side_of(between(from, to, (start + share) / 2), slack)
        lengths[side], start = lengths[side] + (share - start) * distance(from, to), share
      end
      side = nil
    else
      side = side or self:holds(from) and "inside" or "outside"
      lengths[side] = lengths[side] + distance(from, to)
    end
  end
  return lengths
end

return Region
