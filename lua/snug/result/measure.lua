--- Works out what a layout uses and achieves. No figure of a solver's is taken on trust.

local check = require "snug.util.check"
local container = require "snug.problem.container"
local core = require "snug.core"
local goals = require "snug.problem.goals"
local materials = require "snug.problem.materials"
local tables = require "snug.util.tables"

local measure = {}

--- A layout in C (src/binding/layout.c).
---@class snug.Layout: userdata
---@field size fun(self): integer the number of placements
---@field get fun(self, index: integer): integer, number, number, number, integer item, x, y, angle, bin
---@field bins fun(self): integer[] for "bins", each bin's container
---@field open_size fun(self): number?, number? nil for the least that holds the placements
---@field set_open_size fun(self, width: number, height: number)

--- Whether two bins or containers have the same walls.
---@param one snug.Container
---@param other snug.Container
---@return boolean
function measure.same_outline(one, other)
  local points, other_points = one.points or {}, other.points or {}
  for index, point in ipairs(other_points) do
    if not points[index] or points[index][1] ~= point[1] or points[index][2] ~= point[2] then
      return false
    end
  end
  return one.width == other.width
    and one.height == other.height
    and one.radius == other.radius
    and #points == #other_points
end

--- Which of the problem's containers each bin is, by its `container` or else by its outline. Of several
--- with that outline, the first that stocks the bin's material is taken.
local function containers_of(model, bins, held)
  local numbers = {}
  check.each(bins, "bins", function(bin, index)
    local by_number_alone = bin.container and not (bin.width or bin.height or bin.radius or bin.points)
    for number = bin.container or 1, bin.container or #model.containers do
      local candidate = model.containers[number]
      if candidate and (by_number_alone or measure.same_outline(bin, candidate)) then
        if materials.is_stocked(candidate, held[index] or materials.NONE) then
          numbers[index] = number
          return
        elseif not bin.material then
          numbers[index] = numbers[index] or number -- The verifier will name the copy that is in the wrong bin.
        end
      end
    end
    if not numbers[index] then
      local which = bin.material and " for " .. materials.describe(bin.material) or ""
      check.fail("", "is none of the problem's containers%s", which)
    end
  end)
  return numbers
end

--- `containers` has each bin's container, and `held` its material unless the container has one. An open size
--- that is not given is the least possible.
local function build(model, instance, layout, containers, held, width, height)
  local totals, bins = core.totals(instance, layout), {}
  -- The bins of one container share its lists of obstacles and points, since there may be very many bins.
  local copies = {}
  for index, number in ipairs(containers) do
    copies[number] = copies[number] or tables.copy(model.containers[number])
    bins[index] = tables.merge(copies[number], { container = number })
    bins[index].count = nil
    bins[index].material = bins[index].material or (held[index] ~= materials.NONE and held[index] or nil)
  end
  local enclose = goals[model.goal].enclose
  if model.goal == "circle" then
    width = width or 2 * core.least_radius(instance, layout)
    bins[1].width, bins[1].height, bins[1].radius = width, height or width, math.tointeger(width / 2) or width / 2
  elseif enclose then
    local margin = layout:size() > 0 and model.margin or 0
    local least_width, least_height = enclose(model.containers[1], totals.right + margin, totals.top + margin)
    bins[1].width = model.containers[1].width or width or least_width
    bins[1].height = height or least_height
  end
  return { model = model, instance = instance, layout = layout, bins = bins, totals = totals }
end

--- Measures a solver's layout, which carries its own bins and open size.
---@param model snug.Model
---@param instance userdata
---@param layout snug.Layout
---@return snug.MeasuredLayout
function measure.layout(model, instance, layout)
  local containers = model.goal == "bins" and layout:bins() or { 1 }
  return build(model, instance, layout, containers, materials.of_bins(model, layout), layout:open_size())
end

--- Measures a layout's placements in the bins and the size that a result or a user states.
---@param model snug.Model
---@param instance userdata
---@param layout snug.Layout
---@param claims {bins: snug.Bin[], width: number?, height: number?}
---@return snug.MeasuredLayout
function measure.as_claimed(model, instance, layout, claims)
  local held = materials.of_bins(model, layout)
  for index, bin in ipairs(claims.bins) do
    held[index] = bin.material or held[index]
  end
  local containers = model.goal == "bins" and containers_of(model, claims.bins, held) or { 1 }
  return build(model, instance, layout, containers, held, claims.width, claims.height)
end

--- The result's fields that follow from a measured layout. With several bins, the size is the largest.
---@param measured snug.MeasuredLayout
---@return table
function measure.figures(measured)
  local width, height, area, frames = 0, 0, 0, {}
  for _, bin in ipairs(measured.bins) do
    local frame = frames[bin.container] or container.frame(bin)
    frames[bin.container] = frame
    width, height = math.max(width, frame.width), math.max(height, frame.height)
    area = area + (frame.area + 0.0)
  end
  local covered = measured.totals.area
  if measured.model.nesting then
    -- A circle inside another covers nothing new.
    for index in pairs(core.holders(measured.instance, measured.layout)) do
      local item = measured.layout:get(index)
      covered = covered - math.pi * measured.model.columns.outline[item].radius ^ 2
    end
  end
  return {
    objective = goals[measured.model.goal].objective(measured),
    width = width,
    height = height,
    radius = measured.model.goal == "circle" and measured.bins[1].radius or nil,
    bins = measured.bins,
    density = area > 0 and covered / area or 0,
    model = "exact",
  }
end

--- The items with copies left over.
---@param model snug.Model
---@param instance userdata
---@param layout snug.Layout
---@param reason_for fun(item: integer): string
---@return snug.Unplaced[]
function measure.unplaced(model, instance, layout, reason_for)
  local columns, unplaced = model.columns, {}
  local items, placed = core.miscounts(instance, layout)
  for index, item in ipairs(items) do
    local count = columns.count[item] or 1
    if count == "any" then
      count = columns.min_count[item] or 0
    end
    local left = count - placed[index]
    if left > 0 then
      unplaced[#unplaced + 1] =
        { item = item, id = columns.id[item], count = left, reason = reason_for(item) }
    end
  end
  return unplaced
end

return measure
