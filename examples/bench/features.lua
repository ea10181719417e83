--- Features that a case of sizes.lua may add to its problem and options.

local snug = require "snug"
local tables = require "snug.util.tables"

---@type table<string, fun(problem: snug.Problem, options: snug.Options)>
local features = {}

local MATERIALS = { "oak", "ash", "ply", "mdf" }

local function add_term(options, term)
  options.minimize = term + (options.minimize or 0)
end

--- Gives each item its index as an id, and returns the ids.
local function number_items(problem)
  local ids = {}
  for index, item in ipairs(problem.items) do
    item.id, ids[index] = index, index
  end
  return ids
end

function features.wire_length(problem, options)
  local ids, nets = number_items(problem), {}
  for index = 1, #ids do
    nets[index] = { index, ids[math.random(#ids)] }
  end
  add_term(options, snug.terms.wire_length(nets))
end

function features.imbalance(_, options)
  add_term(options, snug.terms.imbalance())
end

function features.separation(problem, options)
  add_term(options, -snug.terms.separation(number_items(problem)))
end

--- It comes after `start`.
function features.displacement(_, options)
  add_term(options, snug.terms.displacement(options.start))
end

features["function"] = function(_, options)
  add_term(
    options,
    snug.terms.custom(function(layout)
      local sum = 0
      for copy = 1, layout.count do
        sum = sum + (layout:center(copy) or 0)
      end
      return sum
    end)
  )
end

--- The start lacks the last item, so it needs mending.
function features.start(problem, options)
  local fewer = table.move(problem.items, 1, #problem.items - 1, 1, {})
  options.start = snug.solve(tables.merge(problem, { items = fewer }), { effort = 1 })
end

function features.fixed(problem)
  table.insert(problem.items, { 40, 40, fixed = { x = 48, y = 48 } })
end

function features.align(problem)
  problem.align = 4
end

function features.guillotine(problem)
  problem.guillotine = true
end

function features.stages(problem)
  problem.guillotine = { stages = 3 }
end

function features.materials(problem)
  for index, item in ipairs(problem.items) do
    item.material = MATERIALS[index % #MATERIALS + 1]
  end
end

function features.data(problem)
  for index, item in ipairs(problem.items) do
    item.data = { index }
  end
end

function features.artwork(problem)
  for index, item in ipairs(problem.items) do
    item.artwork = { { text = "part " .. index, matrix = { 1, 0, 0, 1, 0, 0 }, size = 4 } }
  end
end

--- The staircase search is for long sides.
function features.staircase(problem)
  for _, item in ipairs(problem.items) do
    item.width, item.height = 10 * item.width + math.random(9), 10 * item.height + math.random(9)
  end
end

return features
