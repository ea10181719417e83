--- The `guillotine` setting, and the problems that may have it.

local check = require "snug.util.check"
local limits = require "snug.util.limits"
local rotation = require "snug.problem.rotation"

local guillotine = {}

---@class snug.Guillotine
---@field stages? integer how many sets of parallel cuts may follow each other; unlimited if absent
---@field first_cut? "horizontal"|"vertical" either if absent
---@field trim? boolean one more cut may free a part from waste; true if absent

local RULES = {
  stages = check.integer(1, limits.copies),
  first_cut = check.one_of { "horizontal", "vertical" },
  trim = check.boolean,
}

---@type snug.Rule
function guillotine.rule(value, place)
  if type(value) == "boolean" then
    return value
  elseif type(value) ~= "table" then
    check.expected(place, "true, false or a table such as {stages = 2}", value)
  end
  return check.record(value, place, RULES)
end

local function check_containers(containers, is_list)
  for index, bin in ipairs(containers) do
    if bin.radius or bin.points then
      local place = is_list and ("container[%d]"):format(index) or "container"
      check.fail(place, "is %s, but `guillotine` needs a rectangle", bin.radius and "round" or "a polygon")
    end
  end
end

local function check_items(model)
  local columns = model.columns
  local turns_freely = rotation.has_oblique(model.angles)
  local words = "allows angles other than quarter turns, which `guillotine` cannot cut; use true or false"
  for index = 1, model.item_count do
    local outline, angles, fixed = columns.outline[index], columns.angles[index], columns.fixed[index]
    if outline then
      check.fail(("items[%d].shape"):format(index), 'is "%s", but `guillotine` cuts only rectangles', outline.shape)
    elseif fixed and (fixed.angle or 0) % 90 ~= 0 then
      check.expected(("items[%d].fixed.angle"):format(index), "a quarter turn, for `guillotine`", fixed.angle)
    elseif angles and rotation.has_oblique(angles) then
      check.fail(("items[%d].rotate"):format(index), words)
    elseif turns_freely and not angles then
      check.fail("rotate", words)
    end
  end
end

--- The rule with `trim` filled in, or nil if the problem has none. Fails if the problem cannot have it.
---@param model snug.Model complete but for this field
---@param is_list boolean whether the user gave a list of containers
---@return snug.Guillotine?
function guillotine.read(model, is_list)
  local given = model.settings.guillotine
  if not given then
    return nil
  elseif model.goal == "sparse" or model.goal == "circle" then
    local words = 'the goal "%s" does not take it, since straight cuts need a rectangle that is packed tightly'
    check.fail("guillotine", words, model.goal)
  end
  check_containers(model.containers, is_list)
  check_items(model)
  given = given == true and {} or given
  return { stages = given.stages, first_cut = given.first_cut, trim = given.trim ~= false }
end

return guillotine
