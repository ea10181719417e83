--- The option `start`: an earlier result, tied to this problem. Its copies and bins are matched here, and
--- src/offcut/mend.c makes a valid layout of them, which is the search's first. See docs/reference/starting.md.

local check = require "snug.util.check"
local core = require "snug.core"
local goals = require "snug.problem.goals"
local measure = require "snug.result.measure"
local places = require "snug.result.places"
local results = require "snug.result"

local start = {}

---@class snug.Start
---@field matched snug.Layout the earlier places of this problem's copies, which may break any rule
---@field has_all_bins boolean none of those places is in a bin that the stock now lacks
---@field changed table<integer, true> the items whose shapes are not what they were
---@field outcome? snug.Outcome of mending it

--- An earlier result, as far as it concerns this problem.
---@class snug.Earlier
---@field result snug.Result
---@field places snug.Place[] with this problem's items
---@field bins table[] that the places' `bin` refers to
---@field generation integer of the result to be made
---@field seed integer for the solvers

local PLACE = "options.start"

--- Each generation moves the seed by this much. A search that gained nothing would otherwise be repeated.
local SEED_STEP = 0x2545f4914f6cdd1d

--- Mending takes this share of the effort, but no less and no more than so much, and so much a copy.
local EFFORT_SHARE = 0.25
local LEAST_EFFORT, LEAST_EFFORT_A_COPY = 40, 0.01
local MOST_EFFORT, MOST_EFFORT_A_COPY = 300, 0.02

--- It may take this share of the time.
local TIME_SHARE = 0.7

--- A placement in this bin is left out.
local NO_BIN = 0

---@type snug.Rule
start.rule = check.rule("a result of snug.solve, snug.load or snug.import", results.is)

--- Whether `old` has all that `new` has.
local function agrees(new, old)
  if type(new) ~= "table" or type(old) ~= "table" then
    return new == old
  end
  for key, value in pairs(new) do
    if not agrees(value, old[key]) then
      return false
    end
  end
  return #new == #old
end

local function find_changed(matched, earlier_items, columns)
  local changed, seen, rectangle = {}, {}, {}
  for _, place in ipairs(matched) do
    local item = place.item
    if not seen[item] then
      rectangle.width, rectangle.height = columns.width[item], columns.height[item]
      local shape = columns.outline[item] or rectangle
      seen[item], changed[item] = true, not agrees(shape, earlier_items[place.earlier_item]) or nil
    end
  end
  return changed
end

--- The container in stock for an earlier bin: one with its outline, or else any. Its own number comes first.
local function choose_container(bin, containers, used)
  local chosen, best_fit = nil, -1
  for number, container in ipairs(containers) do
    local fit = (measure.same_outline(bin, container) and 2 or 0) + (number == bin.container and 1 or 0)
    if fit > best_fit and (used[number] or 0) < (container.count or math.huge) then
      chosen, best_fit = number, fit
    end
  end
  return chosen
end

--- Returns the container of each bin that is kept, and the new numbers of the earlier bins.
local function match_bins(bins, model)
  if model.goal ~= "bins" then
    return {}, { 1 }
  end
  -- A bin that fixed items open is the container with its number, and no other bin may be.
  local containers, numbers, used, open_count = {}, {}, {}, #(model.open_bins or {})
  for number = 1, open_count do
    used[number] = 1
  end
  for index, bin in ipairs(bins) do
    local container = index <= open_count and index or choose_container(bin, model.containers, used)
    if container then
      table.insert(containers, container)
      numbers[index], used[container] = #containers, (used[container] or 0) + 1
    end
  end
  return containers, numbers
end

--- Gives the layout the result's open size, if this problem allows one like it.
local function keep_open_size(layout, result, model)
  local enclose = goals[model.goal].enclose
  if enclose and check.try(check.positive, result.width, "") and check.try(check.positive, result.height, "") then
    layout:set_open_size(enclose(model.containers[1], result.width, result.height))
  end
end

local function check_usable(result, earlier, matched, model)
  local unit, earlier_unit = model.settings.unit, type(result.problem) == "table" and result.problem.unit
  if unit and earlier_unit and unit ~= earlier_unit then
    local mismatch = "has its lengths in %s, but the problem's unit is %s"
    check.fail(PLACE, mismatch, check.describe(earlier_unit), check.describe(unit))
  elseif #earlier == 0 and result.objective == nil then
    check.fail(PLACE, "has no layout; its status is %s", check.describe(result.status))
  elseif #earlier > 0 and #matched == 0 and model.item_count > 0 then
    local first = earlier[1].id == nil and ("items[%d]"):format(earlier[1].item) or check.describe(earlier[1].id)
    local advice = "places none of this problem's items, which are matched by id, or else by index; its first is %s"
    check.fail(PLACE, advice, first)
  end
end

--- Raises an error if the options' start cannot be used at all.
---@param options snug.Options validated
---@param model snug.Model
---@param instance userdata
---@return snug.Earlier? earlier nil if the options have no start
function start.read(options, model, instance)
  local result = options.start
  if not result then
    return nil
  end
  local earlier = places.read(result, PLACE .. ".placements")
  local matched = places.match(earlier, model, instance)
  check_usable(result, earlier, matched, model)
  local bins = model.goal == "bins" and check.list_of(check.table)(result.bins, PLACE .. ".bins") or {}
  local generation = check.integer(0, math.maxinteger - 1)(result.generation or 0, PLACE .. ".generation") + 1
  local seed = options.seed + generation * SEED_STEP
  return { result = result, places = matched, bins = bins, generation = generation, seed = seed }
end

---@param earlier snug.Earlier whose places this uses up
---@param model snug.Model
---@param remainder? snug.Remainder if the model has fixed items, whose earlier places then count for nothing
---@return snug.Start
function start.new(earlier, model, remainder)
  local result, matched = earlier.result, earlier.places
  if remainder then
    matched, model = remainder:own_places(matched), remainder.model
  end
  local containers, numbers = match_bins(earlier.bins, model)
  local has_all_bins = true
  for _, place in ipairs(matched) do
    place.bin = numbers[place.bin] or NO_BIN
    has_all_bins = has_all_bins and place.bin ~= NO_BIN
  end
  local layout = core.layout(matched, containers)
  keep_open_size(layout, result, model)
  local changed = find_changed(matched, places.items_of(result), model.columns)
  return { matched = layout, has_all_bins = has_all_bins, changed = changed }
end

--- The general solver would add copies where no saw can free them. That for `guillotine` moves all copies, which
--- among defects may lose something, so a start that is still valid also competes as it is.
local function mend_for_saw(search, effort)
  local matched = search.start.matched
  search:run("guillotine", { start = matched, mends = true, effort = effort }, TIME_SHARE, "start")
  if search.start.has_all_bins and matched:size() > 0 then
    local bins = measure.layout(search.model, search.instance, matched).bins
    if not core.verify(search.instance, matched, bins, 0) then
      search:offer(matched, "start")
    end
  end
  search.start.outcome = search.best
end

--- Makes the search's first layout of its start.
---@param search snug.Search
function start.mend(search)
  local copies = search.model.copies
  local effort = math.min(EFFORT_SHARE * (search.effort or math.huge), MOST_EFFORT + MOST_EFFORT_A_COPY * copies)
  effort = math.max(effort, LEAST_EFFORT + LEAST_EFFORT_A_COPY * copies)
  if search.model.guillotine then
    return mend_for_saw(search, effort)
  end
  local settings = { start = search.start.matched, changed = search.start.changed, effort = effort }
  search.start.outcome = search:run("mend", settings, TIME_SHARE, "start")
end

return start
