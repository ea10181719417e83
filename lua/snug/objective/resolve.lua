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

--- A list of items, each once, and the number of their copies.
local function new_group()
  return { items = {}, has = {}, copies = 0 }
end

local function add_id(group, id, context)
  local indices, reason = context.catalogue.with_id(id)
  if not indices then
    check.fail("", "%s", reason)
  end
  for _, index in ipairs(indices) do
    if not group.has[index] then
      group.has[index], group.copies = true, group.copies + core.numbered_count(context.instance, index)
      table.insert(group.items, index)
    end
  end
end

local function needs_nothing()
  return {}
end

resolve.width, resolve.height, resolve.area = needs_nothing, needs_nothing, needs_nothing

function resolve.wire_length(summand, context)
  local nets, pin_count = {}, 0
  check.each(summand.nets, context.place, function(net, index)
    local group, points = new_group(), {}
    check.each(net.pins, "", function(pin)
      if type(pin) == "table" then
        points[#points + 1] = pin
      else
        add_id(group, pin, context)
      end
    end)
    nets[index], pin_count = { items = group.items, points = points, weight = net.weight }, pin_count + group.copies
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
  local group = new_group()
  check.each(summand.ids, context.place, function(id)
    add_id(group, id, context)
  end)
  if group.copies < 2 or group.copies > limits.separated_copies then
    check.fail(context.place, "needs from 2 to %d copies, but its ids have %d", limits.separated_copies, group.copies)
  end
  return { items = group.items }
end

function resolve.displacement(summand, context)
  local matched = places.match(summand.places, context.model, context.instance)
  if #matched == 0 and #summand.places > 0 then
    check.fail(context.place, "that result places none of this problem's items")
  end
  return { places = core.layout(matched) }
end

return resolve
