--- A result's `cuts` and `offcuts`, which follow from its placements. src/cuts chooses the cuts.

local core = require "snug.core"

local cuts = {}

--- The line along the middle of a cut, from edge to edge of its piece.
---@class snug.Cut
---@field bin integer
---@field stage integer from 1; a trimming cut has one more than the limit
---@field x1 number
---@field y1 number
---@field x2 number
---@field y2 number

---@class snug.Offcut
---@field bin integer
---@field x number
---@field y number
---@field width number
---@field height number

--- A side below this share of the sheet's is only rounding.
local ROUNDING = 1e-12

local function area(box)
  return (box.width + 0.0) * box.height
end

--- The box round a defect, with room for a cut on every side.
local function defect_box(obstacle, gap)
  local frame = core.shape_frame(obstacle, obstacle.angle or 0)
  local by_corner = obstacle.shape == "rect" or obstacle.shape == "mask"
  return {
    x = obstacle.x + (by_corner and 0 or frame.min_x) - gap,
    y = obstacle.y + (by_corner and 0 or frame.min_y) - gap,
    width = frame.max_x - frame.min_x + 2 * gap,
    height = frame.max_y - frame.min_y + 2 * gap,
  }
end

--- The largest piece that one cut frees from a defect, and the rest. Nothing if no piece is free of it.
local function split_beside(waste, defect, gap, least)
  local best, rest
  local function slice(axis, side, low, high)
    local piece = { bin = waste.bin, x = waste.x, y = waste.y, width = waste.width, height = waste.height }
    piece[axis], piece[side] = low, high - low
    return piece
  end
  local function consider(axis, side, low, high, rest_low, rest_high)
    local piece = high - low > least and slice(axis, side, low, high)
    if piece and (not best or area(piece) > area(best)) then
      best, rest = piece, slice(axis, side, rest_low, rest_high)
    end
  end
  for _, names in ipairs { { "x", "width" }, { "y", "height" } } do
    local axis, side = names[1], names[2]
    local low, high, beyond = waste[axis], waste[axis] + waste[side], defect[axis] + defect[side]
    consider(axis, side, low, defect[axis], defect[axis] + gap, high)
    consider(axis, side, beyond, high, low, beyond - gap)
  end
  return best, rest
end

--- Those of the defects that reach into the waste.
local function defects_in(waste, defects, depth)
  local found = {}
  for _, defect in ipairs(defects) do
    local across = math.min(waste.x + waste.width - defect.x, defect.x + defect.width - waste.x)
    local up = math.min(waste.y + waste.height - defect.y, defect.y + defect.height - waste.y)
    found[#found + 1] = math.min(across, up) > depth and defect or nil
  end
  return found
end

--- Adds the sound pieces of some waste to the offcuts.
local function add_sound_pieces(offcuts, whole, defects, gap, least)
  local pending = { { whole, defects } }
  while pending[1] do
    local waste, near = table.unpack(table.remove(pending))
    near = defects_in(waste, near, gap + least)
    if near[1] then
      local freed, rest = split_beside(waste, near[(#near + 1) // 2], gap, least)
      pending[#pending + 1] = freed and { freed, near }
      pending[#pending + 1] = rest and { rest, near }
    elseif math.min(waste.width, waste.height) > least then
      offcuts[#offcuts + 1] = waste
    end
  end
end

local function without_defects(waste_list, bins, gap)
  local offcuts, by_container = {}, {}
  for _, waste in ipairs(waste_list) do
    local bin = bins[waste.bin]
    if bin.obstacles and not by_container[bin.container] then
      by_container[bin.container] = {}
      for index, obstacle in ipairs(bin.obstacles) do
        by_container[bin.container][index] = defect_box(obstacle, gap)
      end
    end
    if bin.obstacles then
      add_sound_pieces(offcuts, waste, by_container[bin.container], gap, ROUNDING * math.max(bin.width, bin.height))
    else
      offcuts[#offcuts + 1] = waste
    end
  end
  return offcuts
end

local function is_listed_before(one, other)
  local one_area, other_area = area(one), area(other)
  if one_area ~= other_area then
    return one_area > other_area
  elseif one.bin ~= other.bin then
    return one.bin < other.bin
  end
  return one.y < other.y or (one.y == other.y and one.x < other.x)
end

--- Gives nothing if the layout cannot be cut.
---@param model snug.Model with `guillotine`
---@param layout snug.Layout
---@param bins snug.Bin[] as measured
---@return snug.Cut[]?
---@return snug.Offcut[]?
function cuts.list(model, layout, bins)
  local instance <close> = core.instance(model)
  local list, waste = core.list_cuts(instance, layout, bins)
  if not list then
    return nil
  end
  local offcuts = without_defects(waste, bins, model.gap)
  table.sort(offcuts, is_listed_before)
  return list, offcuts
end

return cuts
