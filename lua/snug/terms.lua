--- `snug.terms`: the measures of a layout that are computed in C. See docs/reference/objectives.md. A term knows no
--- problem yet, so its ids are looked up later, in lua/snug/objective/resolve.lua.

local check = require "snug.util.check"
local places = require "snug.result.places"
local results = require "snug.result"
local sum = require "snug.objective.sum"

---@class snug.Terms
---@field width snug.Term of the box used
---@field height snug.Term
---@field area snug.Term
local terms = {
  width = sum.single("width"),
  height = sum.single("height"),
  area = sum.single("area"),
}

local POINT_RULES = { x = check.coordinate, y = check.coordinate }

local function check_pin(pin, place)
  if type(pin) == "table" then
    return check.record(pin, place, POINT_RULES, { "x", "y" })
  elseif type(pin) ~= "string" and type(pin) ~= "number" then
    check.expected(place, "an item's id or a point {x =, y =}", pin)
  end
  return check.label(pin, place)
end

local function check_net(net, place)
  if type(net) ~= "table" then
    check.expected(place, "a net, which is a list of ids and points", net)
  end
  local pins = {}
  for key, value in pairs(net) do
    if type(key) == "number" then
      pins[key] = value
    elseif key ~= "weight" then
      check.unknown_key(place, key, { weight = true })
    end
  end
  local weight = net.weight == nil and 1 or check.non_negative(net.weight, check.field(place, "weight"))
  return { pins = check.list_of(check_pin)(pins, place), weight = weight }
end

--- The ids and fixed points that one wire joins.
---@class snug.Net
---@field [integer] string|number|{x: number, y: number}
---@field weight? number 1 if absent

--- The sum over nets of half the perimeter of the box round their centres.
---@param nets snug.Net[]
---@return snug.Term
function terms.wire_length(nets)
  return sum.single("wire_length", { nets = check.list_of(check_net)(nets, "terms.wire_length") })
end

local IMBALANCE_RULES = { mass = check.callback, x = check.coordinate, y = check.coordinate }

--- The distance from the centre of mass to a point, summed over bins.
---@param settings? {mass: (fun(item: snug.Item): number)?, x: number?, y: number?}
---@return snug.Term
function terms.imbalance(settings)
  return sum.single("imbalance", check.record(settings == nil and {} or settings, "terms.imbalance", IMBALANCE_RULES))
end

--- The least distance between the centres of these items' copies.
---@param ids (string|number)[]
---@return snug.Term
function terms.separation(ids)
  return sum.single("separation", { ids = check.list_of(check.label)(ids, "terms.separation") })
end

--- The summed distance of copies from their places in a result.
---@param result snug.Result
---@return snug.Term
function terms.displacement(result)
  if not results.is(result) then
    check.expected("terms.displacement", "a result", result)
  end
  return sum.single("displacement", { places = places.read(result, "terms.displacement: placements") })
end

--- A function as a term, so that it can be weighted, or added to another function.
---@param evaluate snug.ScoreFunction
---@return snug.Term
function terms.custom(evaluate)
  return sum.rule(evaluate, "terms.custom")
end

for name, value in pairs(terms) do
  if type(value) == "function" then
    sum.makers[value] = name
  end
end

-- A misspelt term would otherwise be nil, and `minimize = nil` asks for nothing.
return setmetatable(terms, {
  __index = function(_, key)
    check.unknown_key("terms", key, terms)
  end,
})
