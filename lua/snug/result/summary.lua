--- A result in words, for `print` and for the picture's caption.

local check = require "snug.util.check"
local goals = require "snug.problem.goals"
local number = require "snug.util.number"

local summary = {}

local UNPLACED_SHOWN, MATERIALS_SHOWN, CONTAINERS_SHOWN = 5, 12, 12

local function plural(count, noun)
  return ("%d %s%s"):format(count, noun, count == 1 and "" or "s")
end

--- Such as "61 mm". A figure that is neither a length nor an area has no `power`.
local function with_unit(value, unit, power)
  local suffix = unit and power and " " .. unit .. (power == 2 and "²" or "") or ""
  return number.short(value) .. suffix
end

--- What the objective is called, and its power of the unit if it is a length or an area. Where there are several
--- containers and none has a cost, each costs its area, which should not pass for money.
---@param about snug.Problem|snug.Model
---@return string noun
---@return integer? unit_power
function summary.objective_noun(about)
  local containers = about.goal == "bins" and (about.containers or about.container) or {}
  local by_area = #containers > 1
  for _, given in ipairs(containers) do
    by_area = by_area and not given.cost
  end
  if by_area then
    return "bin area", 2
  end
  return goals[about.goal].noun, goals[about.goal].unit_power
end

--- Such as "height 61 mm (feasible), bound 60 mm", or "score 4.5 (feasible), height 61 mm". An
--- incomplete layout says so first, and shows no bound, which its objective may well meet.
---@param result snug.Result
---@param about snug.Problem|snug.Model
---@return string
function summary.score(result, about)
  local noun, unit_power = summary.objective_noun(about)
  local text = "no layout"
  if result.objective then
    text = noun .. " " .. with_unit(result.objective, about.unit, unit_power)
    if (result.status == "unknown" or result.status == "infeasible") and result.unplaced[1] then
      return ("incomplete layout (%s): %s for the placed items only"):format(result.status, text)
    end
  end
  if result.score then
    local violation = result.violation and " with violation " .. number.short(result.violation) or ""
    text = ("score %s%s (%s), %s"):format(number.short(result.score), violation, result.status, text)
  else
    text = ("%s (%s)"):format(text, result.status)
  end
  if result.bound then
    local scope = result.bound_scope == "grid" and "grid bound" or "bound"
    text = ("%s, %s %s"):format(text, scope, with_unit(result.bound, about.unit, unit_power))
  end
  return text
end

--- Such as "49 items in 60 × 61 mm, density 98.36%".
---@param result snug.Result
---@param about snug.Problem|snug.Model
---@param placed integer
---@return string
function summary.usage(result, about, placed)
  local space = plural(#result.bins, "bin")
  if result.radius then
    space = "a circle of diameter " .. with_unit(result.width, about.unit, 1)
  elseif #result.bins == 1 and result.bins[1].radius then
    space = "a circle of diameter " .. with_unit(2 * result.bins[1].radius, about.unit, 1)
  elseif #result.bins == 1 then
    space = ("%s × %s"):format(number.short(result.width), with_unit(result.height, about.unit, 1))
  end
  local density = number.fixed(100 * (result.density or 0), 2)
  return ("%s in %s, density %s%%"):format(plural(placed, "item"), space, density)
end

--- Such as "31 cuts in 3 stages, largest offcut 600 × 412 mm". Cuts that are not built yet stay so.
local function describe_cuts(result, about)
  local cuts, offcuts = rawget(result, "cuts"), rawget(result, "offcuts")
  if not cuts then
    return nil
  end
  local limit = type(about.guillotine) == "table" and about.guillotine.stages or math.huge
  local stages = 0
  for _, cut in ipairs(cuts) do
    stages = math.max(stages, cut.stage)
  end
  local text = plural(#cuts, "guillotine cut")
  if stages > 0 then
    text = text .. " in " .. plural(math.min(stages, limit), "stage") .. (stages > limit and " and trimming" or "")
  end
  local largest = offcuts and offcuts[1]
  if not largest then
    return text
  end
  local height = with_unit(largest.height, about.unit, 1)
  return ("%s, largest offcut %s × %s"):format(text, number.short(largest.width), height)
end

--- What a bin's container is called, if the problem has several: its id, or else its size. A bin with a material
--- is known by that instead.
---@param bin snug.Bin
---@param about snug.Problem|snug.Model
---@return string?
function summary.container_name(bin, about)
  local containers = about.goal == "bins" and (about.containers or about.container) or {}
  local given = #containers > 1 and not bin.material and containers[bin.container]
  if not given then
    return nil
  elseif type(given.id) == "string" and given.id ~= "" then
    return (given.id:gsub("[\0-\31\127]", " "))
  elseif given.id == nil and given.radius then
    return "diameter " .. number.short(2 * given.radius)
  elseif given.id == nil and given.width then
    return ("%s × %s"):format(number.short(given.width), number.short(given.height))
  end
  return "container " .. number.exact(type(given.id) == "number" and given.id or bin.container)
end

--- Such as "bins: 1 of artic, 2 of rigid".
local function describe_containers(bins, about)
  local names, counts, parts = {}, {}, {}
  for _, bin in ipairs(bins) do
    local name = summary.container_name(bin, about)
    if not name then
      return nil
    end
    names[#names + 1] = not counts[name] and name or nil
    counts[name] = (counts[name] or 0) + 1
  end
  for index = 1, math.min(#names, CONTAINERS_SHOWN) do
    parts[index] = ("%d of %s"):format(counts[names[index]], names[index])
  end
  if #names > CONTAINERS_SHOWN then
    parts[#parts + 1] = "and " .. plural(#names - CONTAINERS_SHOWN, "more container")
  end
  return parts[1] and "bins: " .. table.concat(parts, ", ")
end

--- Adds a line such as "3 bins of oak" for each material, if any bin has one.
local function add_materials(lines, bins)
  local names, counts, unnamed = {}, {}, 0
  for _, bin in ipairs(bins) do
    if not bin.material then
      unnamed = unnamed + 1
    else
      names[#names + 1] = not counts[bin.material] and bin.material or nil
      counts[bin.material] = (counts[bin.material] or 0) + 1
    end
  end
  for index = 1, math.min(#names, MATERIALS_SHOWN) do
    lines[#lines + 1] = ("%s of %s"):format(plural(counts[names[index]], "bin"), names[index]:gsub("[\0-\31\127]", " "))
  end
  if #names > MATERIALS_SHOWN then
    lines[#lines + 1] = "and " .. plural(#names - MATERIALS_SHOWN, "more material")
  end
  if names[1] and unnamed > 0 then
    lines[#lines + 1] = plural(unnamed, "bin") .. " without a material"
  end
end

---@param result snug.Result
---@param about snug.Problem|snug.Model
---@param placed integer
---@return string
function summary.text(result, about, placed)
  local title = about.name and about.name:gsub("[\0-\31\127]", " ") .. ": " or ""
  local lines = { title .. summary.score(result, about), summary.usage(result, about, placed) }
  lines[#lines + 1] = describe_cuts(result, about)
  lines[#lines + 1] = about.unit == "px" and "lengths are in px, at 96 to the inch" or nil
  lines[#lines + 1] = describe_containers(result.bins, about)
  add_materials(lines, result.bins)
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
