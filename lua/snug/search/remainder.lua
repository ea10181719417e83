--- What is left to solve of a problem with fixed items. Methods and solvers see only this remainder: a
--- model without those items, in which their copies are obstacles. For "bins", each bin that they open is a
--- container of its own, which comes first, has a count of 1 and costs nothing more. The search joins the
--- fixed placements to each layout before it measures, scores or shows it. The C half is src/search/fixed.h.

local core = require "snug.core"
local goals = require "snug.problem.goals"
local measure = require "snug.result.measure"
local tables = require "snug.util.tables"
local verify = require "snug.result.verify"

---@class snug.Remainder
---@field model snug.Model what the solvers see
---@field whole snug.Model the user's problem
---@field instance userdata of the whole
---@field layout snug.Layout of the fixed copies alone
---@field items integer[] each item's index in the whole
---@field containers integer[] each container's index in the whole
---@field own_index table<integer, integer> the reverse of `items`
---@field least number the objective of the fixed copies alone
---@field area_bound number for the whole. Most solvers' own bounds leave the area of obstacles out
---@field loses_layouts? boolean some layouts of the whole are none of the remainder's
local Remainder = {}
Remainder.__index = Remainder

--- A fixed pipe becomes a polygon with a hole. Each ring is a square whose corners are doubled so often.
local PIPE_DOUBLINGS = 4

--- A regular polygon with its corners on a circle. Square roots, unlike sines, are the same on every machine.
local function regular_polygon(radius)
  local points = { { radius, 0 }, { 0, radius }, { -radius, 0 }, { 0, -radius } }
  for _ = 1, PIPE_DOUBLINGS do
    local doubled = {}
    for index, point in ipairs(points) do
      local following = points[index % #points + 1]
      local x, y = point[1] + following[1], point[2] + following[2]
      local scale = radius / math.sqrt(x * x + y * y)
      doubled[2 * index - 1], doubled[2 * index] = point, { x * scale, y * scale }
    end
    points = doubled
  end
  return points
end

--- A polygon that holds the pipe's wall.
local function pipe_wall(pipe)
  local a, b = table.unpack(regular_polygon(1.0), 1, 2)
  local x, y = (a[1] + b[1]) / 2, (a[2] + b[2]) / 2
  local outer_radius = pipe.radius / math.sqrt(x * x + y * y)
  local hole = regular_polygon(pipe.inner_radius + 0.0)
  return { shape = "polygon", points = regular_polygon(outer_radius), holes = { hole } }
end

local function take_free_items(self)
  local whole, columns = self.whole, {}
  for index = 1, whole.item_count do
    if not whole.columns.fixed[index] then
      self.items[#self.items + 1] = index
      self.own_index[index] = #self.items
    end
  end
  for key, column in pairs(whole.columns) do
    columns[key] = {}
    for index, value in pairs(column) do
      if self.own_index[index] then
        columns[key][self.own_index[index]] = value
      end
    end
  end
  self.model.columns, self.model.item_count = columns, #self.items
end

local function take_containers(self)
  local whole, containers, costs, used = self.whole, {}, {}, {}
  local function add(number, changes, cost)
    local index = #containers + 1
    containers[index], costs[index] = tables.merge(whole.containers[number], changes), cost
    self.containers[index] = number
  end
  for _, number in ipairs(whole.open_bins or { 1 }) do
    local obstacles = tables.merge(whole.containers[number].obstacles)
    add(number, { obstacles = obstacles, count = whole.open_bins and 1 }, whole.open_bins and 0)
    used[number] = (used[number] or 0) + 1
  end
  for number, container in ipairs(whole.open_bins and whole.containers or {}) do
    local left = container.count and container.count - (used[number] or 0)
    if left ~= 0 then
      add(number, { count = left }, whole.costs[number])
    end
  end
  self.model.containers, self.model.costs = containers, costs
end

local function has_only_circles(model)
  for index = 1, model.item_count do
    if not (model.columns.outline[index] and model.columns.outline[index].radius) then
      return false
    end
  end
  return true
end

local function add_obstacles(self)
  -- Only circles may lie in a pipe, but any shape may lie in an obstacle's hole.
  local columns, opens_pipes = self.whole.columns, self.whole.nesting and has_only_circles(self.model)
  for _, placement in ipairs(self.whole.fixed) do
    local item = placement.item
    local shape = columns.outline[item]
      or { shape = "rect", width = columns.width[item], height = columns.height[item] }
    -- An obstacle can never lie inside a pipe, and a pipe's hole shrinks a little as a polygon.
    self.loses_layouts = self.loses_layouts or (self.whole.nesting and shape.shape == "circle")
    if opens_pipes and (shape.inner_radius or 0) > 0 then
      shape = pipe_wall(shape)
    end
    local obstacle = tables.merge(shape, { x = placement.x, y = placement.y, angle = placement.angle })
    table.insert(self.model.containers[placement.bin].obstacles, obstacle)
  end
end

--- Raises an error unless the fixed copies are a valid layout by themselves.
---@param whole snug.Model with fixed items
---@return snug.Remainder remainder whose instance the caller should close
function Remainder.new(whole)
  local instance, layout = core.instance(whole), core.layout(whole.fixed, whole.open_bins)
  local measured = measure.layout(whole, instance, layout)
  verify.fixed_alone(measured)
  local self = setmetatable({
    model = tables.merge(whole, {
      whole = whole,
      copies = whole.copies - #whole.fixed,
      least_width = measured.totals.right + whole.margin,
      least_height = measured.totals.top + whole.margin,
    }),
    whole = whole,
    instance = instance,
    layout = layout,
    items = {},
    containers = {},
    own_index = {},
    area_bound = core.area_bound(instance),
    least = goals[whole.goal].objective(measured),
  }, Remainder)
  self.model.fixed, self.model.whole_index = nil, self.items
  take_free_items(self)
  take_containers(self)
  add_obstacles(self)
  return self
end

--- Those of some places in the whole that belong to no fixed item, with the remainder's indices.
---@param places snug.Place[]
---@return snug.Place[]
function Remainder:own_places(places)
  local own = {}
  for _, place in ipairs(places) do
    if self.own_index[place.item] then
      own[#own + 1] = tables.merge(place, { item = self.own_index[place.item] })
    end
  end
  return own
end

--- The layout of the whole that a layout of the remainder stands for.
---@param layout snug.Layout
---@return snug.Layout
function Remainder:join(layout)
  local joined, model = core.join_fixed(self, layout), self.model
  local width, height = layout:open_size()
  local enclose = goals[model.goal].enclose
  if enclose and width and height then
    width, height = math.max(width, model.least_width), math.max(height, model.least_height)
    joined:set_open_size(enclose(model.containers[1], width, height))
  end
  return joined
end

--- What a bound for the remainder says of the whole. The same goes for an objective, except under "area".
---@param figure? number
---@return number?
function Remainder:whole_figure(figure)
  if figure and goals[self.model.goal].enclose then
    return math.max(figure, self.least)
  end
  return figure and figure + self.least
end

--- The solvers that count the fixed copies in the area of a layout.
local COUNT_FIXED_AREA = { beam = true, nest = true, anneal = true }

--- The objective of the whole, if it follows from one that a solver reports.
---@param objective? number
---@param solver string its name in `snug.core`
---@return number?
function Remainder:whole_objective(objective, solver)
  return (self.model.goal ~= "area" or COUNT_FIXED_AREA[solver]) and self:whole_figure(objective) or nil
end

--- Makes an outcome's bounds and proofs speak of the whole.
---@param outcome snug.Outcome
function Remainder:translate(outcome)
  outcome.bound, outcome.grid_bound = self:whole_figure(outcome.bound), self:whole_figure(outcome.grid_bound)
  -- That bound may count an item that a solver has proved to be a misfit.
  if outcome.bound and not next(outcome.misfits) then
    local tighter = goals[self.model.goal].maximises and math.min or math.max
    outcome.bound = tighter(outcome.bound, self.area_bound)
  end
  if self.model.goal == "area" and outcome.optimal and outcome.layout then
    -- The least box for the other copies need not be the least once it has grown round the fixed ones.
    local width, height = outcome.layout:open_size()
    outcome.optimal = (width or 0) >= self.model.least_width and (height or 0) >= self.model.least_height
  end
  if self.loses_layouts then
    outcome.grid_bound = nil
  end
end

return Remainder
