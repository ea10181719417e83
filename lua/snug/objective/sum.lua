--- What `minimize` and `maximize` take: a weighted sum of terms and functions, and its arithmetic. A sum
--- never changes, so every operator makes a new one.

local check = require "snug.util.check"
local tables = require "snug.util.tables"

local sum = {}

--- One summand. Its other fields depend on its kind, and are set in lua/snug/terms.lua.
---@class snug.Summand
---@field kind string a name in `snug.terms`
---@field weight number

---@class snug.Term
---@field summands snug.Summand[]
---@field constant number
---@operator add(snug.Term|snug.ScoreFunction|number): snug.Term
---@operator sub(snug.Term|snug.ScoreFunction|number): snug.Term
---@operator mul(number): snug.Term
---@operator div(number): snug.Term
---@operator unm: snug.Term
local Term = { __name = "snug.term" }

---@alias snug.ScoreFunction fun(layout: snug.View): number, number? the score, and perhaps a violation

--- The functions that make terms, with their names. One of these in place of a term is a missing call.
---@type table<function, string>
sum.makers = {}

local function new(summands, constant)
  return setmetatable({ summands = summands, constant = constant }, Term)
end

local function is_term(value)
  return getmetatable(value) == Term
end

--- A sum of one summand, with the weight 1.
---@param kind string
---@param fields? table
---@return snug.Term
function sum.single(kind, fields)
  return new({ tables.merge(fields, { kind = kind, weight = 1 }) }, 0)
end

--- Takes a term or a function, and gives a term.
---@type snug.Rule
function sum.rule(value, place)
  if is_term(value) then
    return value
  elseif type(value) ~= "function" then
    check.expected(place, "a function of a layout, or a term of snug.terms", value)
  elseif sum.makers[value] then
    check.fail(place, "terms.%s must be called to make a term", sum.makers[value])
  end
  return sum.single("custom", { evaluate = value })
end

local function operand(value, place)
  if type(value) == "number" then
    return new({}, check.finite(value, place))
  end
  return sum.rule(value, place)
end

local function scaled(term, factor, place)
  local summands = {}
  for index, summand in ipairs(term.summands) do
    summands[index] = tables.merge(summand, { weight = check.finite((summand.weight + 0.0) * factor, place) })
  end
  return new(summands, check.finite((term.constant + 0.0) * factor, place))
end

local function added(one, other)
  local summands = table.move(one.summands, 1, #one.summands, 1, {})
  table.move(other.summands, 1, #other.summands, #summands + 1, summands)
  return new(summands, one.constant + other.constant)
end

local function check_factor(value, place)
  if is_term(value) or type(value) == "function" then
    check.fail(place, "a term can be multiplied or divided only by a number; write anything else as a function")
  end
  return check.finite(value, place)
end

function Term.__add(one, other)
  return added(operand(one, "a sum of terms"), operand(other, "a sum of terms"))
end

function Term.__sub(one, other)
  local place = "a difference of terms"
  return added(operand(one, place), scaled(operand(other, place), -1, place))
end

function Term.__unm(term)
  return scaled(term, -1, "a term's weight")
end

function Term.__mul(one, other)
  if not is_term(one) then
    one, other = other, one
  end
  return scaled(one, check_factor(other, "a term's weight"), "a term's weight")
end

function Term.__div(term, divisor)
  local place = "a term's divisor"
  if check_factor(divisor, place) == 0 then
    check.expected(place, "a number other than 0", divisor)
  end
  return scaled(term, 1 / divisor, "a term's weight")
end

function Term.__call(term)
  check.fail(tostring(term), "is a term already, and cannot be called; write it without the parentheses")
end

--- Such as "area + 0.5 * wire_length - custom".
function Term.__tostring(term)
  local words = {}
  local function add(amount, name)
    local size = check.describe(math.abs(amount))
    local text = not name and size or math.abs(amount) == 1 and name or size .. " * " .. name
    local sign = amount < 0 and (#words > 0 and "- " or "-") or (#words > 0 and "+ " or "")
    words[#words + 1] = sign .. text
  end
  for _, summand in ipairs(term.summands) do
    add(summand.weight, summand.kind)
  end
  if term.constant ~= 0 then
    add(term.constant)
  end
  return table.concat(words, " ")
end

return sum
