--- The portfolio of `auto`. To add a solver, add a stage to one of the two lists. A stage is used only
--- if its method takes the problem, so that no solver meets a rule that it cannot keep.

local clusters = require "snug.methods.shared.clusters"
local guillotine = require "snug.methods.guillotine"
local jigsaw = require "snug.methods.auto.jigsaw"
local nest = require "snug.methods.nest"
local orders = require "snug.methods.auto.orders"
local repair = require "snug.methods.repair"
local smooth = require "snug.methods.smooth"
local traits = require "snug.methods.auto.traits"

---@class snug.Stage
---@field method string whose `refuses` must let the problem through
---@field suits? fun(search: snug.Search): any whether it is worth its share; always if absent
---@field share? number of the remaining budget: for a first layout or the favourite's opening; 1 if absent
---@field run fun(search: snug.Search, share: number, seed: integer): snug.Outcome? a rival must give one
---@field is_last? boolean a first layout that nothing can improve on, so that it ends the search

local stages = {}

--- With at most so many rectangles, this share of the budget goes to proving a layout optimal.
local MOST_TO_PROVE, PROOF_SHARE = 24, 0.5

--- Among more rectangles than this, oblique angles seldom beat what `beam` finds with quarter turns.
local MOST_TO_TILT = 24

--- With more items than this, circles skip the grid, unless they nest.
local MOST_ITEMS_ON_A_GRID = 32

--- Up to this many copies, the rivals gain more than `repair` would on a finer grid.
local MOST_FOR_ONE_GRID = 100

--- With more copies than this, `smooth` is no match for `nest` on shapes with corners.
local MOST_CORNERED_COPIES = 10

--- The effort a pair of copies at which `smooth` keeps up with `nest` on curved shapes, and at which it leads.
local ENOUGH_FOR_SMOOTH, AMPLE_FOR_SMOOTH = 0.006, 0.03

--- The effort a copy at which `smooth` leads on circles in a circle, where it starts from a good pattern.
local ENOUGH_FOR_A_DISC = 0.3

--- With less effort a pair than this, `nest` needs it all for an open size of shapes with corners.
local SPARE_FOR_NEST = 5

--- With up to so many curved items, `smooth` fills a container well on far less effort a pair.
local MOST_ITEMS_TO_ADD_SMOOTHLY, ENOUGH_TO_ADD_SMOOTHLY = 8, 0.0005

--- With more items than this and less effort for each, `fill` can pay for only one raster.
local MANY_ITEMS, SCANT_FOR_AN_ITEM = 100, 2

--- The same holds with more copies than this, and less effort for each.
local MANY_COPIES, SCANT_FOR_A_COPY = 1000, 0.1

--- With more copies than this, the coarser raster of `nest` places more on such a budget than `repair` does.
local MOST_FOR_SOLE_REPAIR = 5000

--- The share of `repair`: as a rule, where its cells lose nothing, and where its raster is the only one.
local REPAIR_SHARE, LOSSLESS_REPAIR_SHARE, SOLE_REPAIR_SHARE = 0.1, 0.3, 0.6

--- Up to this many copies, `smooth` does better from its own starts than from a lattice, if it leads.
local MOST_FOR_SMOOTH_ALONE = 200

--- With more copies than this, the rivals seldom improve the rim of a lattice.
local MOST_FOR_A_RIM = 5000

--- The most that `lattice` may take: as a rule, and with more copies than that of a single kind.
local LATTICE_SHARE, SOLE_LATTICE_SHARE = 0.4, 0.9

local function has_no_outcome(search)
  return not search.has_own_outcome
end

local function is_sparse(search)
  return search.model.goal == "sparse"
end

local function has_open_size(search)
  local goal = search.model.goal
  return goal == "strip" or goal == "square" or goal == "area" or goal == "circle"
end

local function is_curved_with(search, effort_a_pair)
  return not search.model.nesting and traits.all_curved(search) and traits.effort_a_pair(search) >= effort_a_pair
end

local function smooth_leads(search)
  if search.model.goal == "circle" and traits.all_circles(search) then
    return not search.model.nesting and traits.effort(search) >= ENOUGH_FOR_A_DISC * search.model.copies
  end
  return has_open_size(search) and is_curved_with(search, AMPLE_FOR_SMOOTH)
end

local function has_few_convex_copies(search)
  return traits.copies_placed(search) <= MOST_CORNERED_COPIES and not search.model.nesting and traits.all_convex(search)
end

--- For these goals `smooth` adds one copy at a time. Under `bins` that beats `nest` only with circles.
local function smooth_adds_well(search)
  local model = search.model
  return (model.goal == "fill" or (model.goal == "bins" and traits.all_circles(search)))
    and model.item_count <= MOST_ITEMS_TO_ADD_SMOOTHLY
    and is_curved_with(search, ENOUGH_TO_ADD_SMOOTHLY)
end

--- Two rasters would both be cut short, so that of `repair` gets the budget of both.
local function affords_one_raster(search)
  local items, copies, effort = search.model.item_count, search.model.copies, traits.effort(search)
  local slow_to_draw = items > MANY_ITEMS and effort < SCANT_FOR_AN_ITEM * items
  local slow_to_place = copies > MANY_COPIES and effort < SCANT_FOR_A_COPY * copies
  return (slow_to_draw or slow_to_place)
    and copies <= MOST_FOR_SOLE_REPAIR
    and not repair.refuses(search.model)
    and not traits.all_curved(search)
end

local function repair_share(search)
  if affords_one_raster(search) then
    return SOLE_REPAIR_SHARE
  end
  return repair.is_lossless(search) and LOSSLESS_REPAIR_SHARE or REPAIR_SHARE
end

local function run_beam(search, share)
  search:run("beam", search.start and search:going_on() or {}, share)
end

local function run_lattice(search)
  local model = search.model
  local is_alone = model.item_count == 1 and model.goal ~= "bins" and traits.copies_placed(search) > MOST_FOR_A_RIM
  search:try_run("lattice", {}, is_alone and SOLE_LATTICE_SHARE or LATTICE_SHARE)
end

--- Stages that build a layout from nothing. Each runs once, in this order.
---@type snug.Stage[]
stages.FIRST_LAYOUTS = {
  { method = "guillotine", is_last = true, run = guillotine.solve },
  { method = "beam", suits = orders.suits_upright, is_last = true, run = orders.pack_rectangles },
  {
    method = "beam",
    suits = traits.all_upright,
    is_last = true,
    run = function(search)
      search:run("beam", search:going_on { proof_share = search.model.copies <= MOST_TO_PROVE and PROOF_SHARE or 0 })
    end,
  },
  { method = "beam", suits = orders.suits_rectangles, share = 0.4, run = orders.pack_quarter_turns },
  {
    method = "beam",
    suits = function(search)
      return search.model.copies > MOST_TO_TILT
    end,
    share = 0.8,
    run = run_beam,
  },
  { method = "beam", suits = has_no_outcome, share = 0.5, run = run_beam },
  { method = "smooth", suits = is_sparse, run = clusters.place_in_cells },
  -- Boxes come early, because drawing intricate shapes may take all the time there is.
  { method = "nest", suits = has_no_outcome, run = nest.pack_boxes },
  { method = "nest", suits = jigsaw.suits, share = 0.5, run = jigsaw.pack },
  {
    method = "nest",
    suits = function(search)
      return search.model.copies > MOST_FOR_SMOOTH_ALONE or not smooth_leads(search)
    end,
    run = run_lattice,
  },
  {
    method = "grid",
    suits = function(search)
      return search.model.nesting or search.model.item_count <= MOST_ITEMS_ON_A_GRID
    end,
    share = 0.2,
    run = function(search, share)
      search:try_run("grid", {}, share)
    end,
  },
  {
    method = "nest",
    suits = function(search)
      if affords_one_raster(search) then
        return false
      elseif not traits.has_complete_layout(search) then
        return true
      elseif search.best.method == "lattice" and search.model.item_count == 1 then
        return traits.copies_placed(search) <= MOST_FOR_ONE_GRID
      end
      -- The raster cannot beat `beam` on rectangles, and `smooth` makes its own starts.
      return search.best.method ~= "beam" and not smooth_leads(search)
    end,
    run = nest.pack_on_raster,
  },
  { method = "nest", suits = orders.suits_shapes, run = orders.pack_shapes },
  {
    method = "repair",
    run = function(search)
      repair.run_on_first_grid(search, repair_share(search))
    end,
  },
  {
    method = "repair",
    suits = function(search)
      local leads = search.best and search.best.method == "repair"
      return leads and traits.copies_placed(search) > MOST_FOR_ONE_GRID and not repair.is_lossless(search)
    end,
    share = 0.5,
    run = repair.run_on_finer_grid,
  },
}

--- Stages that go on from the best layout, and take turns. The first that suits is the favourite, and
--- each `run` joins only once.
---@type snug.Stage[]
stages.RIVALS = {
  { method = "smooth", suits = is_sparse, run = smooth.improve },
  { method = "smooth", suits = smooth_leads, share = 0.9, run = smooth.improve },
  {
    method = "smooth",
    suits = function(search)
      return is_curved_with(search, ENOUGH_FOR_SMOOTH)
        or smooth_adds_well(search)
        or (search.model.goal == "fill" and has_few_convex_copies(search))
    end,
    share = 0.4,
    run = smooth.improve,
  },
  { method = "nest", share = 0.7, run = nest.improve },
  {
    method = "smooth",
    suits = function(search)
      return has_few_convex_copies(search) and traits.effort_a_pair(search) >= SPARE_FOR_NEST
    end,
    run = smooth.improve,
  },
}

return stages
