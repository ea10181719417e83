--- Ties each kind of term to a problem: ids become the indices of items, in the form that
--- src/binding/objective.c reads.

local check = require "snug.util.check"
local core = require "snug.core"
local limits = require "snug.util.limits"
local places = require "snug.result.places"
local problems = require "snug.problem"

--- What a term is tied to.
---@class snug.TermContext
---@field model snug.Model
---@field instance userdata
---@field catalogue snug.Catalogue
---@field place string how errors name the term

---@type table<string, fun(summand: table, context: snug.TermContext): table>
local resolve = {}

--- Adds an id's items to a list, each once, and returns the number of their copies. `list_of` has the list that
--- each item joined last. All nets share it, since a table for each would be slow with very many.
local function add_id(list, list_of, id, context)
  local indices, reason = context.catalogue.with_id(id)
  if not indices then
    check.fail("", "%s", reason)
  end
  local copies = 0
  for position = 1, #indices do
    local index = indices[position]
    if list_of[index] ~= list then
      list_of[index], list[#list + 1] = list, index
      copies = copies + core.numbered_count(context.instance, index)
    end
  end
  return copies
end

local NO_POINTS = {}

local function needs_nothing()
  return {}
end

resolve.width, resolve.height, resolve.area = needs_nothing, needs_nothing, needs_nothing

function resolve.wire_length(summand, context)
  local nets, list_of, pin_count, joined = {}, {}, 0, nil
  local function add_pin(pin)
    if type(pin) ~= "table" then
      pin_count = pin_count + add_id(joined.items, list_of, pin, context)
    elseif joined.points == NO_POINTS then
      joined.points = { pin }
    else
      table.insert(joined.points, pin)
    end
  end
  check.each(summand.nets, context.place, function(net, index)
    joined = { items = {}, points = NO_POINTS, weight = net.weight }
    nets[index] = joined
    check.each(net.pins, "", add_pin)
  end)
  if pin_count > limits.pins then
    check.fail(context.place, "the nets join %d copies in all; the limit is %d", pin_count, limits.pins)
  end
  return { nets = nets }
end

function resolve.imbalance(summand, context)
  local masses = {}
  for index = 1, summand.mass and context.model.item_count or 0 do
    local place = ("%s.mass of %s"):format(context.place, problems.item_name(context.model, index))
    masses[index] = check.non_negative(summand.mass(context.catalogue.items[index]), place)
  end
  return { masses = masses, x = summand.x, y = summand.y }
end

function resolve.separation(summand, context)
  local items, list_of, copies = {}, {}, 0
  check.each(summand.ids, context.place, function(id)
    copies = copies + add_id(items, list_of, id, context)
  end)
  if copies < 2 or copies > limits.separated_copies then
    check.fail(context.place, "needs from 2 to %d copies, but its ids have %d", limits.separated_copies, copies)
  end
  return { items = items }
end

function resolve.displacement(summand, context)
  local matched = places.match(summand.places, context.model, context.instance)
  if #matched == 0 and #summand.places > 0 then
    check.fail(context.place, "that result places none of this problem's items")
  end
  return { places = core.layout(matched) }
end

return resolve
