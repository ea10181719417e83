--- The stages of `auto` for large orders, which find good sheets and repeat them. The solver is src/orders.
--- See docs/methods/orders.md.

local tables = require "snug.util.tables"
local traits = require "snug.methods.auto.traits"

local orders = {}

--- With one container, there must be so many copies of an item on average for sheets to repeat.
local FEWEST_COPIES_AN_ITEM = 4

--- With fewer bins than this in the first layout, the searches that move single copies do better.
local FEWEST_BINS, FEWEST_BINS_WITH_CHOICE = 6, 3

--- With more copies than this, those searches take long to start and gain nothing.
local MOST_COPIES_TO_MOVE = 50000

--- From so many rectangles up, repeated sheets at quarter turns are worth a try though other angles are allowed.
local FEWEST_COPIES_TO_KEEP_UPRIGHT = 200

--- The effort of the first constructions of `beam`, which also prove its bound.
local CONSTRUCTION_EFFORT = 3

--- With guillotine cuts and up to so many copies, a construction first tells whether there are enough bins to repeat.
local MOST_COPIES_TO_COUNT_BINS = 300

--- The share of the budget, when other searches follow.
local SHARE = 0.7

--- A sheet of any shapes gets this share of the stage's effort over the number of items and containers, but
--- no more than the most. A plan repeats only a few sheets, so those few should be good.
local SHEET_SHARE, MOST_SHEET_EFFORT = 0.8, 300

--- With less effort than this for such a sheet, the plan is no better than the first layout.
local LEAST_SHEET_EFFORT = 32

local WORK_AN_EFFORT = 1e6

local function has_choice(model)
  return #model.containers > 1
end

--- The bins that fixed items open are each a container of their own, and cannot repeat.
local function may_repeat(search)
  local model = search.model
  return model.goal == "bins" and not search.remainder and not model.nesting
end

local function is_large(search)
  return search.model.copies > MOST_COPIES_TO_MOVE
end

local function has_enough_bins(search)
  local fewest = has_choice(search.model) and FEWEST_BINS_WITH_CHOICE or FEWEST_BINS
  return not traits.has_complete_layout(search) or #search:best_layout():bins() >= fewest
end

local function has_many_copies(model)
  return model.copies >= FEWEST_COPIES_AN_ITEM * model.item_count
end

---@param search snug.Search
---@return boolean
function orders.suits_rectangles(search)
  local model = search.model
  -- With one item and one container, `beam` repeats its best pallet by itself.
  local may_gain = has_choice(model) or (model.item_count > 1 and has_many_copies(model))
  return may_repeat(search) and may_gain
end

---@param search snug.Search
---@return boolean
function orders.suits_upright(search)
  return orders.suits_rectangles(search) and traits.all_upright(search)
end

--- Repeats sheets of rectangles at quarter turns, before other stages try their oblique angles.
---@param search snug.Search
---@param share number of the remaining budget
function orders.pack_quarter_turns(search, share)
  if search.model.copies >= FEWEST_COPIES_TO_KEEP_UPRIGHT then
    search:try_run("orders", {}, share)
  end
end

--- Lets `beam` go on from the best layout. It heeds no patterns, so its layout is taken only if it costs less.
local function move_copies(search)
  local before = search.best
  search:run("beam", search:going_on())
  local after = search.best
  local was_repeated = before and before.method == "orders"
  if was_repeated and after.missing == before.missing and after.objective == before.objective then
    search.best = tables.merge(before, { optimal = after.optimal })
  end
end

---@param search snug.Search
function orders.pack_rectangles(search)
  -- For a single item, the block patterns of `beam` are the best sheets that there are.
  if not is_large(search) or search.model.item_count == 1 then
    search:run("beam", search:going_on { effort = math.min(CONSTRUCTION_EFFORT, search.effort or math.huge) })
  end
  if not search.best or (search:continues() and has_enough_bins(search)) then
    search:try_run("orders", {}, is_large(search) and 1 or SHARE)
  end
  local is_done = is_large(search) and traits.has_complete_layout(search) and search.best.method == "orders"
  if not search:best_layout() or (search:continues() and not is_done) then
    move_copies(search)
  end
end

--- Repeats sheets that keep the rule `guillotine`, if the order is large enough to gain by it.
---@param search snug.Search
function orders.pack_with_cuts(search)
  if not (may_repeat(search) and has_many_copies(search.model)) then
    return
  end
  if search.model.copies <= MOST_COPIES_TO_COUNT_BINS then
    search:run("guillotine", search:going_on { effort = math.min(CONSTRUCTION_EFFORT, search.effort or math.huge) })
  end
  if not search.best or (search:continues() and has_enough_bins(search)) then
    search:try_run("orders", {}, SHARE, "guillotine")
  end
end

local function sheet_effort(search)
  local choices = search.model.item_count + #search.model.containers
  return math.min(MOST_SHEET_EFFORT, SHEET_SHARE * SHARE * traits.effort(search) / choices)
end

---@param search snug.Search
---@return boolean
function orders.suits_shapes(search)
  return may_repeat(search)
    and not search.model.align
    and has_many_copies(search.model)
    and sheet_effort(search) >= LEAST_SHEET_EFFORT
    and has_enough_bins(search)
end

---@param search snug.Search
function orders.pack_shapes(search)
  local settings = { bound = search.bound, sheet_work = WORK_AN_EFFORT * sheet_effort(search) }
  search:try_run("orders", search:going_on(settings), is_large(search) and 1 or SHARE)
end

return orders
