--- A result in words, for `print` and for the picture's caption.

local check = require "snug.util.check"
local number = require "snug.util.number"

local summary = {}

local UNPLACED_SHOWN = 5

local function plural(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

--- Such as "height 61 (feasible), bound 60".
---@param result snug.Result
---@param traits snug.GoalTraits
---@return string
function summary.score(result, traits)
  local text = result.objective and traits.noun .. " " .. number.short(result.objective) or "no layout"
  text = ("%s (%s)"):format(text, result.status)
  if result.bound then
    local scope = result.bound_scope == "grid" and "grid bound" or "bound"
    text = ("%s, %s %s"):format(text, scope, number.short(result.bound))
  end
  return text
end

--- Such as "49 items in 60 × 61, density 98.36%".
---@param result snug.Result
---@param placed integer
---@return string
function summary.usage(result, placed)
  local space = plural(#result.bins, "bin")
  if #result.bins == 1 then
    space = ("%s × %s"):format(number.short(result.width), number.short(result.height))
  end
  local density = number.fixed(100 * (result.density or 0), 2)
  return ("%s in %s, density %s%%"):format(plural(placed, "item"), space, density)
end

---@param result snug.Result
---@param name? string
---@param traits snug.GoalTraits
---@param placed integer
---@return string
function summary.text(result, name, traits, placed)
  local title = name and name:gsub("[\0-\31\127]", " ") .. ": " or ""
  local lines = { title .. summary.score(result, traits), summary.usage(result, placed) }
  for index, entry in ipairs(result.unplaced) do
    if index > UNPLACED_SHOWN then
      lines[#lines + 1] = ("unplaced: %d more"):format(#result.unplaced - UNPLACED_SHOWN)
      break
    end
    local id = entry.id == nil and "" or " " .. check.describe(entry.id)
    lines[#lines + 1] = ("unplaced: %d of items[%d]%s: %s"):format(
      entry.count,
      entry.item,
      id,
      entry.reason or "no reason given"
    )
  end
  if result.seconds then
    lines[#lines + 1] = ("%s, seed %s, %s s, stopped: %s"):format(
      result.method,
      result.seed,
      number.fixed(result.seconds, 3),
      result.stopped
    )
  end
  return table.concat(lines, "\n")
end

return summary
