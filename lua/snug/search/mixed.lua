--- The search of a problem with several materials. Each lot (lot.lua) has an ordinary search of its own, and
--- they run one after another on shares of the one budget. A quick pass over all lots comes first, so that there
--- is soon a whole layout to report or to stop with. Methods never see this search; `solve`, `snug.start`
--- and conclude.lua take it for an ordinary one, whose best outcome is the lots' best side by side.

local Lot = require "snug.search.lot"
local Search = require "snug.search"
local check = require "snug.util.check"
local core = require "snug.core"
local materials = require "snug.problem.materials"
local reasons = require "snug.search.reasons"
local start = require "snug.search.start"
local tables = require "snug.util.tables"

---@class snug.MixedSearch: snug.Search
---@field lots snug.Lot[]
---@field searches table<snug.Lot, snug.Search> of the lots that have a container
---@field leaders table<snug.Lot, snug.Search> the search, quick or full, that has each lot's best outcome
---@field bounds table<snug.Lot, number> the tightest from either
---@field current? {lot: snug.Lot, search: snug.Search} the one that is running
local Mixed = setmetatable({}, Search)
Mixed.__index = Mixed

--- The quick pass takes this share of the budget, and at most so much effort a lot.
local QUICK_SHARE, MOST_QUICK_EFFORT = 0.05, 20

--- With more copies there is no quick pass, since first layouts alone would take much of the budget.
local MOST_COPIES_FOR_QUICK_PASS = 10000

--- The effort for a lot that has no layout yet when the budget is spent or the caller wants an end.
local LEAST_EFFORT = 1

local function search_of_lot(self, lot, earlier)
  local options = tables.merge(self.options)
  options.start = nil
  local search = Search.of_model(lot.model, options, self.given_items)
  local own = earlier and lot:own_part(earlier)
  search.start = own and start.new(own, lot.model, search.remainder)
  return search
end

local function search_of_model(model, options, given_items)
  if model.goal ~= "bins" or not materials.find_second(model) then
    return Search.of_model(model, options, given_items)
  elseif options.minimize or options.maximize then
    local place = options.minimize and "options.minimize" or "options.maximize"
    check.fail(place, "takes one material, so solve each by itself: %s %s", materials.find_second(model))
  end
  local self = setmetatable(Search.bare(model, options, given_items), Mixed)
  self.lots, self.searches, self.leaders, self.bounds = Lot.list(model), {}, {}, {}
  local earlier = self:read_start()
  for _, lot in ipairs(self.lots) do
    self.searches[lot] = lot.containers[1] and search_of_lot(self, lot, earlier)
  end
  return self
end

--- As `Search.new`, but a problem with several materials gets a search of this kind.
---@param problem any
---@param given any options
---@return snug.Search search which the caller should close
function Mixed.search_for(problem, given)
  return Search.new(problem, given, search_of_model)
end

function Mixed:__close()
  local _ <close> = self.instance
  for _, search in pairs(self.searches) do
    search:__close()
  end
end

local function has_whole_layout(search)
  return search ~= nil and search:best_layout() ~= nil and search.best.missing == 0
end

local function is_better(one, other)
  if not (one.layout and other.layout) then
    return one.layout ~= nil
  end
  return one.missing < other.missing or (one.missing == other.missing and one.objective < other.objective)
end

--- Takes in what a lot's search has found. Among equals the later search wins, as it had more for its last bin.
local function take_in(self, lot, search)
  local leader = self.leaders[lot]
  if search.best and not (leader and is_better(leader.best, search.best)) then
    self.leaders[lot] = search
  end
  self.bounds[lot] = self:tighter(self.bounds[lot], search:meets_bound() and search.best.objective or search.bound)
end

--- The sum of a figure over the lots that have a container, or nil if one of them lacks it.
local function total(self, figure_of)
  local sum = 0
  for _, lot in ipairs(self.lots) do
    local figure = not self.searches[lot] and 0 or figure_of(lot)
    if not figure then
      return nil
    end
    sum = sum + figure
  end
  return sum
end

--- The sum of the lots' bounds, in which a lot without one counts as 0.
local function total_bound(self, bounds)
  return next(bounds) and total(self, function(lot)
    return bounds[lot] or 0
  end)
end

--- Makes one lot's progress speak of all of them.
local function progress_for(self, running)
  local bounds = tables.merge(self.bounds)
  return function(progress)
    local objective = total(self, function(lot)
      local before = has_whole_layout(self.leaders[lot]) and self.leaders[lot].best.objective or nil
      return self:better(before, lot == running and progress.objective or nil)
    end)
    bounds[running] = self:tighter(bounds[running], progress.bound)
    progress.objective, progress.bound = objective, total_bound(self, bounds)
    return self.options.on_progress(progress)
  end
end

--- Runs a search of a lot on a share of what is left of the budget, and on at most `most_effort`.
local function run_lot(self, lot, search, share, most_effort)
  local now, is_over = core.clock(), self:is_told_to_stop()
  local effort = self.effort and math.max(LEAST_EFFORT, share * self.effort)
  most_effort = is_over and LEAST_EFFORT or most_effort
  if most_effort then
    effort = math.min(effort or most_effort, most_effort)
    search.options.effort = effort -- Even a method that ends by itself must keep to it.
  end
  search.effort, search.deadline = effort, self.deadline and now + share * (self.deadline - now)
  search.options.on_progress = self.options.on_progress and not is_over and progress_for(self, lot) or nil
  search.job, search.started, search.reported = self.job, self.started, self.reported
  self.current = { lot = lot, search = search }
  search:solve()
  if self.job then
    self.job.draft = nil -- It would be taken for a layout of the next lot.
  end
  take_in(self, lot, search)
  self.current, self.reported = nil, search.reported
  self:charge(effort and effort - (search.effort or effort) or 0)
  if search.stopped == "callback" or search.stopped == "interrupt" then
    self.stopped = search.stopped
  end
end

--- A lot's claim on the budget. It grows more slowly than the copies, so that a small lot is not starved.
local function weight_of(lot)
  return math.sqrt(lot.model.copies)
end

--- The lots that have a container, with those first that are likely to leave some of their share to the others.
local function in_order_of_ease(self)
  local lots, is_solved, weight = {}, {}, 0
  for _, lot in ipairs(self.lots) do
    if self.searches[lot] then
      table.insert(lots, lot)
      is_solved[lot], weight = self.leaders[lot] ~= nil and self.leaders[lot]:meets_bound(), weight + weight_of(lot)
    end
  end
  table.sort(lots, function(one, other)
    if is_solved[one] ~= is_solved[other] then
      return is_solved[one]
    elseif one.model.copies ~= other.model.copies then
      return one.model.copies < other.model.copies
    end
    return one.items[1] < other.items[1]
  end)
  return lots, weight
end

local function quick_pass(self)
  local lots, weight = in_order_of_ease(self)
  if #lots > 1 and self.model.copies <= MOST_COPIES_FOR_QUICK_PASS then
    for _, lot in ipairs(lots) do
      local quick = self.searches[lot]:preview()
      quick.options, quick.start = tables.merge(quick.options), quick.start and tables.merge(quick.start)
      run_lot(self, lot, quick, QUICK_SHARE * weight_of(lot) / weight, MOST_QUICK_EFFORT)
    end
  end
end

local function full_pass(self)
  local lots, weight = in_order_of_ease(self)
  for index, lot in ipairs(lots) do
    local leader = self.leaders[lot]
    if not (self:must_stop() and leader and (has_whole_layout(leader) or self:is_told_to_stop())) then
      run_lot(self, lot, self.searches[lot], index == #lots and 1 or weight_of(lot) / weight)
    end
    weight = weight - weight_of(lot)
  end
end

local function is_lot_optimal(self, lot)
  local leader = self.leaders[lot]
  return has_whole_layout(leader) and leader.best.objective <= (self.bounds[lot] or -math.huge)
end

--- Gives the misfits of all lots the mixed problem's indices, and says why each item may be left over.
local function gather_unplaced(self)
  local reason_of_material, lot_of_material, model = {}, {}, self.model
  self.misfits, self.infeasible = {}, false
  for _, lot in ipairs(self.lots) do
    local search = self.leaders[lot] or self.searches[lot]
    for item in pairs(search and search.misfits or lot.items) do
      self.misfits[lot.items[search and search.remainder and search.remainder.items[item] or item]] = true
    end
    self.infeasible = self.infeasible or not search or search.infeasible
    lot_of_material[lot.material] = lot
    reason_of_material[lot.material] = search and reasons.of_search(search, self) or reasons.no_container(lot.material)
  end
  self.reason_for = function(item)
    local material = materials.of_item(model, item)
    return reason_of_material[material](lot_of_material[material].own_index[item])
  end
end

--- The bound of the method "grid" holds for its grid alone, and then so does the sum.
local function state_grid_bound(self, result)
  local has_any = false
  local bound = total(self, function(lot)
    local grid_bound = self.leaders[lot] and not is_lot_optimal(self, lot) and self.leaders[lot].best.grid_bound
    has_any = has_any or grid_bound
    return grid_bound or self.bounds[lot] or 0
  end)
  if has_any and self.options.method == "grid" then
    result.bound, result.bound_scope = bound, "grid"
  end
end

--- Makes the best outcome of the lots' best, and returns why a lot that is not solved ended. The largest lot
--- names the method.
local function gather(self)
  local layouts, best, most_copies, stopped = {}, { method = self.options.method, optimal = true }, 0, nil
  for _, lot in ipairs(self.lots) do
    local leader = self.leaders[lot]
    if leader and leader:best_layout() then
      layouts[lot] = leader:whole_layout(leader:best_layout())
    elseif lot.model.fixed then
      layouts[lot] = self.searches[lot].remainder.layout
    end
    if leader and lot.model.copies > most_copies then
      best.method, best.fields, most_copies = leader.best.method, leader.best.fields, lot.model.copies
    end
    if self.searches[lot] and not is_lot_optimal(self, lot) then
      best.optimal, stopped = false, self.searches[lot].stopped or stopped
    end
  end
  gather_unplaced(self)
  best.layout = (next(layouts) or not next(self.searches)) and Lot.join(self.model, self.lots, layouts) or nil
  function best.revise(result)
    state_grid_bound(self, result)
  end
  if best.layout then
    self:measure(best)
  end
  self.best, self.bound = best, total_bound(self, self.bounds)
  return stopped
end

function Mixed:solve()
  quick_pass(self)
  full_pass(self)
  self:must_stop()
  local stopped = gather(self)
  if not self:is_told_to_stop() then
    self.stopped = stopped or self.stopped or "finished"
  end
end

function Mixed:end_by_interrupt()
  if self.current then
    take_in(self, self.current.lot, self.current.search)
  end
  self.stopped = "interrupt"
  gather(self)
end

function Mixed:newest_outcome()
  return self.current and (self.current.search.best or self.current)
end

function Mixed:preview(draft)
  local own = { leaders = tables.merge(self.leaders), bounds = tables.merge(self.bounds) }
  local preview = setmetatable(tables.merge(self, own), Mixed)
  preview.stopped = nil
  if self.current then
    take_in(preview, self.current.lot, self.current.search:preview(draft))
  end
  gather(preview)
  return preview
end

return Mixed
