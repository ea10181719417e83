--- A tree of boxes that finds those which meet a given one. Each node is the box around a few entries that
--- follow each other in a list, so it is quick when neighbours in the list lie near each other.

---@class snug.BoxTree
---@field root snug.Box
---@field spend fun(steps: integer)
local BoxTree = {}
BoxTree.__index = BoxTree

local CHILDREN = 6

local function parents_of(nodes)
  local parents = {}
  for first = 1, #nodes, CHILDREN do
    local children = table.move(nodes, first, math.min(first + CHILDREN - 1, #nodes), 1, {})
    local left, bottom, right, top = math.huge, math.huge, -math.huge, -math.huge
    for _, child in ipairs(children) do
      left, bottom = math.min(left, child.left), math.min(bottom, child.bottom)
      right, top = math.max(right, child.right), math.max(top, child.top)
    end
    parents[#parents + 1] = { left = left, bottom = bottom, right = right, top = top, children = children }
  end
  return parents
end

--- For entries that are already in a good order, as the edges of an outline are.
---@param entries snug.Box[] which may have fields of their own
---@param spend fun(steps: integer)
---@return snug.BoxTree
function BoxTree.new(entries, spend)
  local nodes = parents_of(entries)
  while #nodes > 1 do
    nodes = parents_of(nodes)
  end
  return setmetatable({ root = nodes[1] or { children = {} }, spend = spend }, BoxTree)
end

--- For entries in any order. They are sorted into columns, and upwards within each.
---@param entries snug.Box[]
---@param spend fun(steps: integer)
---@return snug.BoxTree
function BoxTree.of_scattered(entries, spend)
  local sorted = table.move(entries, 1, #entries, 1, {})
  table.sort(sorted, function(one, other)
    return one.left < other.left
  end)
  local height = CHILDREN * math.ceil(math.sqrt(#sorted / CHILDREN) + 1)
  for first = 1, #sorted, height do
    local column = table.move(sorted, first, math.min(first + height - 1, #sorted), 1, {})
    table.sort(column, function(one, other)
      return one.bottom < other.bottom
    end)
    table.move(column, 1, #column, first, sorted)
  end
  return BoxTree.new(sorted, spend)
end

--- An edge, as an entry for a tree.
---@class snug.Edge: snug.Box
---@field from snug.Point
---@field to snug.Point

---@param from snug.Point
---@param to snug.Point
---@return snug.Edge
function BoxTree.edge(from, to)
  local left, bottom, right, top = from[1], from[2], to[1], to[2]
  if left > right then
    left, right = right, left
  end
  if bottom > top then
    bottom, top = top, bottom
  end
  return { from = from, to = to, left = left, bottom = bottom, right = right, top = top }
end

--- Returns how many boxes it has looked at.
local function gather(children, left, bottom, right, top, found)
  local steps = #children
  for index = 1, #children do
    local child = children[index]
    if child.left <= right and child.right >= left and child.bottom <= top and child.top >= bottom then
      if child.children then
        steps = steps + gather(child.children, left, bottom, right, top, found)
      else
        found[#found + 1] = child
      end
    end
  end
  return steps
end

--- What the caller does with an entry takes about as long as looking at this many boxes.
local STEPS_PER_FIND = 10

--- The entries that come within `slack` of a box.
---@param box snug.Box
---@param slack number
---@return table[]
function BoxTree:near(box, slack)
  local found = {}
  local left, bottom, right, top = box.left - slack, box.bottom - slack, box.right + slack, box.top + slack
  local steps = gather(self.root.children, left, bottom, right, top, found)
  self.spend(steps + STEPS_PER_FIND * #found)
  return found
end

return BoxTree
