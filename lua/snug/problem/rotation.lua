--- The `rotate` setting, and the angles that it allows.

local check = require "snug.util.check"
local limits = require "snug.util.limits"

local rotation = {}

---@alias snug.Rotate boolean|"free"|number[]|{step: number}

--- Degrees. With `free`, any angle is allowed and the list holds the quarter turns.
---@alias snug.Angles {[integer]: number, free: boolean?}

--- Keeps a step that divides 360 but for rounding from adding 360 itself to the angles.
local STEP_TOLERANCE = 1e-9

local NAMED = {
  [false] = { 0 },
  [true] = { 0, 90, 180, 270 },
  free = { 0, 90, 180, 270, free = true },
}

local function step(value, place)
  local least = 360 / limits.angles
  if check.positive(value, place) < least or value > 360 then
    check.expected(place, "a step from 0.1 to 360 degrees", value)
  end
  return value
end

---@type snug.Rule
function rotation.rule(value, place)
  if NAMED[value] then
    return value
  elseif type(value) ~= "table" then
    check.expected(place, 'true, false, "free", a list of degrees or {step = degrees}', value)
  elseif type(next(value)) == "string" then
    return check.record(value, place, { step = step })
  elseif #check.list(value, place) == 0 or #value > limits.angles then
    check.fail(place, "expected 1 to %d angles, got %d", limits.angles, #value)
  end
  return check.list_of(check.finite)(value, place)
end

--- Equal settings give the same list when they share `known`.
---@param rotate snug.Rotate validated
---@param known table
---@return snug.Angles
function rotation.angles(rotate, known)
  if NAMED[rotate] then
    return NAMED[rotate]
  end
  local key = rotate.step or string.pack(("n"):rep(#rotate), table.unpack(rotate))
  if not known[key] and rotate.step then
    local angles = {}
    for index = 1, math.ceil(360 / rotate.step - STEP_TOLERANCE) do
      angles[index] = (index - 1) * rotate.step
    end
    known[key] = angles
  end
  known[key] = known[key] or rotate
  return known[key]
end

---@param angles snug.Angles
---@return boolean
function rotation.has_quarter_turn(angles)
  for _, angle in ipairs(angles) do
    if angle % 90 == 0 then
      return true
    end
  end
  return false
end

---@param angles snug.Angles
---@return boolean
function rotation.has_oblique(angles)
  for _, angle in ipairs(angles) do
    if angle % 90 ~= 0 then
      return true
    end
  end
  return angles.free or false
end

return rotation
