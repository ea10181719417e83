--- `mip`: a 0-1 model, handed to an outside solver. See docs/methods/mip.md.

local check = require "snug.util.check"
local circles = require "snug.methods.shared.circles"
local rectangles = require "snug.methods.shared.rectangles"
local refuses = require "snug.methods.shared.refuses"
local tables = require "snug.util.tables"

local CUTS = {
  [false] = {},
  [true] = { points = true, centres = true },
  points = { points = true },
  centres = { centres = true },
}

--- The rows of the paper's LP1 to LP5.
local RELAXATIONS = {
  { pairs = true },
  { pairs = true, points = true },
  { pairs = true, centres = true },
  { pairs = true, points = true, centres = true },
  { points = true, centres = true },
}

---@class snug.MipOptions: snug.GridOptions
---@field solver? "cbc"|"glpk" for "mip": the program that solves the model
---@field cuts? boolean|"points"|"centres" for "mip" on circles: which cutting planes the model has
---@field relaxation? integer for "mip" on circles: solve only this linear relaxation, from 1 to 5

local CIRCLE_RULES = tables.merge(circles.RULES, {
  cuts = check.rule('true, false, "points" or "centres"', function(value)
    return CUTS[value]
  end),
  relaxation = check.integer(1, #RELAXATIONS),
})

local mip = { options = tables.merge(CIRCLE_RULES, { solver = check.one_of { "cbc", "glpk" } }) }

---@param model snug.Model
---@return string?
function mip.refuses(model)
  if model.guillotine then
    return refuses.guillotine(model)
  end
  if not (os and os.execute) then
    return "needs files and another program, and this host has removed os.execute"
  elseif model.goal == "fill" then
    return circles.refuses(model, { "fill" })
  end
  return refuses.other_goals(model, { "square", "fill" })
    or rectangles.refuses(model, { "square" })
    or refuses.obstacles(model)
end

local function circle_rows(model, options)
  if options.relaxation and options.cuts ~= nil then
    check.fail("options.cuts", "cannot be given with a relaxation, which fixes the cuts")
  end
  local rows
  if options.relaxation then
    rows = tables.merge(RELAXATIONS[options.relaxation], { relaxed = true })
  elseif options.cuts ~= nil then
    rows = tables.merge(CUTS[options.cuts], { pairs = true })
  else
    rows = { pairs = true, centres = true, points = not model.nesting }
  end
  if rows.points and model.nesting then
    check.fail(
      "options." .. (options.relaxation and "relaxation" or "cuts"),
      "the point cuts are not valid with nesting"
    )
  end
  return rows
end

--- Which solver to call, and with what, for solving and for exporting alike.
---@param model snug.Model
---@param options table
---@return string name
---@return table settings
function mip.settings(model, options)
  local shared = { solver = options.solver or "cbc" }
  if model.goal == "fill" then
    return "grid_mip", tables.merge(shared, circles.settings(model, options), circle_rows(model, options))
  end
  for key in pairs(CIRCLE_RULES) do
    if options[key] ~= nil then
      check.fail("options." .. key, 'is for circles, under the goal "fill"')
    end
  end
  return "square_mip", shared
end

---@param search snug.Search
---@param options table
function mip.solve(search, options)
  local name, settings = mip.settings(search.model, options)
  search:count_effort_as_time()
  if name == "grid_mip" then
    circles.run(search, name, settings, "mip")
  else
    search:run(name, settings, nil, "mip")
  end
end

return mip
