--- An objective as a solver needs it when fixed items have been taken out of its instance. Most terms can
--- be restated for the other copies alone, and stay as quick as ever. The rest go into `on_whole`, which
--- src/binding/objective.c scores afresh for every move, on the layout with the fixed copies joined to it.

local budget = require "snug.search.budget"
local core = require "snug.core"
local tables = require "snug.util.tables"

--- Each of these gives the term for the remainder, or nil if there is none.
---@type table<string, fun(term: table, remainder: snug.Remainder): table?>
local RESTATE = {}

local function unchanged(term)
  return term
end

RESTATE.width, RESTATE.height, RESTATE.area = unchanged, unchanged, unchanged

--- A fixed copy on a net is one more of its fixed points.
function RESTATE.wire_length(term, remainder)
  local centres, nets = {}, {}
  for index, centre in ipairs(core.centres(remainder.instance, remainder.layout)) do
    centres[remainder.whole.fixed[index].item] = centre
  end
  for index, net in ipairs(term.nets) do
    local items, points = {}, tables.merge(net.points)
    for _, item in ipairs(net.items) do
      if centres[item] then
        points[#points + 1] = centres[item]
      else
        items[#items + 1] = remainder.own_index[item]
      end
    end
    nets[index] = { items = items, points = points, weight = net.weight }
  end
  return tables.merge(term, { nets = nets })
end

--- The solver numbers bins in its own way, so with bins the term needs the whole.
function RESTATE.displacement(term, remainder)
  if remainder.whole.goal == "bins" then
    return nil
  end
  local places = {}
  for index = 1, term.places:size() do
    local item, x, y, angle, bin = term.places:get(index)
    if remainder.own_index[item] then
      places[#places + 1] = { item = remainder.own_index[item], x = x, y = y, angle = angle, bin = bin }
    end
  end
  return tables.merge(term, { places = core.layout(places) })
end

---@param objective snug.Objective of the whole
---@param remainder snug.Remainder
---@return table objective for the solver; its `offset` is what it leaves out of every cost
return function(objective, remainder)
  local terms, others, offset = {}, {}, 0
  for _, term in ipairs(objective.terms) do
    local restated = RESTATE[term.kind] and RESTATE[term.kind](term, remainder)
    table.insert(restated and terms or others, restated or term)
    if restated and term.kind == "displacement" then
      local of_fixed = { objective = { terms = { term } }, layout = remainder.layout }
      offset = offset + core.score(remainder.instance, budget.for_solver {}, of_fixed).cost
    end
  end
  local on_whole = { terms = others, evaluate = objective.evaluate, catalogue = objective.catalogue }
  local needs_whole = others[1] or objective.evaluate
  return { terms = terms, offset = offset, remainder = remainder, on_whole = needs_whole and on_whole or nil }
end
