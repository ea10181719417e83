--- Scales from data to pixels, with round ticks.

local number = require "snug.util.number"

local axis = {}

---@class snug.Axis
---@field at fun(value: number): number the pixel of a value
---@field ticks {value: number, label: string}[]

local MOST_STEPS = 5
--- The room at each end is a share of the range, or of the values' size if they are all but equal.
local ROOM_BY_RANGE, ROOM_BY_SIZE, ALL_BUT_EQUAL = 0.06, 0.05, 1e-7

local function room_at_ends(low, high)
  local size = math.max(math.abs(low), math.abs(high))
  if high - low > ALL_BUT_EQUAL * size then
    return ROOM_BY_RANGE * (high - low)
  end
  return size > 0 and ROOM_BY_SIZE * size or 1
end

--- Maps values to pixels, rounded to a tenth.
local function scale(low, high, from, to)
  return function(value)
    return math.floor(10 * (from + (to - from) * (value - low) / (high - low)) + 0.5) / 10
  end
end

--- Holds the values from `low` to `high`, with some room at both ends.
---@param low number
---@param high number
---@param from number
---@param to number
---@param is_whole? boolean the values are whole numbers, so the ticks must be too
---@return snug.Axis
function axis.linear(low, high, from, to, is_whole)
  local room = room_at_ends(low, high)
  low, high = low - room, high + room
  local least = (high - low) / MOST_STEPS
  local unit = 10 ^ math.floor(math.log(least, 10))
  local step = unit * (least <= 2 * unit and 2 or least <= 5 * unit and 5 or 10)
  step = is_whole and math.max(step, 1) or step
  local ticks = {}
  for count = math.ceil(low / step), math.floor(high / step) do
    ticks[#ticks + 1] = { value = count * step, label = number.short(count * step) }
  end
  return { at = scale(low, high, from, to), ticks = ticks }
end

--- For positive values. It starts at a power of ten, so it always has two ticks.
---@param low number
---@param high number
---@param from number
---@param to number
---@return snug.Axis
function axis.logarithmic(low, high, from, to)
  local first = math.floor(math.log(low, 10))
  local last = math.max(math.log(high, 10), first + 1)
  local linear, ticks = scale(first, last, from, to), {}
  for power = first, math.floor(last) do
    ticks[#ticks + 1] = { value = 10 ^ power, label = number.fixed(10 ^ power, math.max(0, -power)) }
  end
  return {
    at = function(value)
      return linear(math.max(first, math.log(value, 10)))
    end,
    ticks = ticks,
  }
end

return axis
