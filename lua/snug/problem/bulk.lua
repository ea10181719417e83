--- The limits on a whole problem's points, cells and angles. Only lengths of lists are read, so a
--- problem past them is refused before anything is checked or copied. Faults of form are left to the
--- checks that follow.

local check = require "snug.util.check"
local limits = require "snug.util.limits"

local bulk = {}

local NOUNS = {
  vertices_in_all = "points",
  mask_cells_in_all = "mask cells",
  mask_rows_in_all = "mask rows",
  angles_in_all = "listed angles",
  artwork_in_all = "segments and letters of artwork",
}

local NONE = {}

local function list_in(value)
  return type(value) == "table" and value or NONE
end

local function spend(used, limit, amount, place)
  used[limit] = (used[limit] or 0.0) + amount
  if used[limit] > limits[limit] then
    check.fail(place, "takes the problem past the limit of %d %s in all", limits[limit], NOUNS[limit])
  end
end

local function add_shape(used, shape, place)
  if shape.points then
    spend(used, "vertices_in_all", #list_in(shape.points), place)
    for _, hole in ipairs(list_in(shape.holes)) do
      spend(used, "vertices_in_all", #list_in(hole), place)
    end
  elseif type(list_in(shape.rows)[1]) == "string" then
    spend(used, "mask_rows_in_all", #shape.rows, place)
    spend(used, "mask_cells_in_all", #shape.rows * (#shape.rows[1] + 0.0), place)
  end
end

--- An empty mark or path counts too, so that lists which share their tables cannot make this slow.
local function add_artwork(used, marks)
  for _, mark in ipairs(list_in(marks)) do
    local text, paths = list_in(mark).text, list_in(list_in(mark).paths)
    spend(used, "artwork_in_all", (type(text) == "string" and #text or 0) + (paths[1] and 0 or 1), "items")
    for _, path in ipairs(paths) do
      spend(used, "artwork_in_all", math.max(#list_in(list_in(path).segments), 1), "items")
    end
  end
end

---@param used table<string, number> of each limit so far
---@param items any[]
function bulk.add_items(used, items)
  local type = type
  for index = 1, #items do
    local item = items[index]
    if type(item) == "table" and (item.points or item.rows or item.rotate or item.artwork) then
      add_shape(used, item, "items")
      add_artwork(used, item.artwork)
      spend(used, "angles_in_all", #list_in(item.rotate), "items")
    end
  end
end

--- Counts a container or a list of them, with their obstacles.
---@param used table<string, number>
---@param containers any
function bulk.add_containers(used, containers)
  for _, bin in ipairs(list_in(containers)[1] and containers or { containers }) do
    add_shape(used, list_in(bin), "container")
    for _, obstacle in ipairs(list_in(list_in(bin).obstacles)) do
      add_shape(used, list_in(obstacle), "container")
    end
  end
end

return bulk
