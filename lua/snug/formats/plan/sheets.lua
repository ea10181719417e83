--- What the plan says of each distinct sheet, gathered from a result.

local Figure = require "snug.formats.svg.figure"
local container = require "snug.problem.container"
local core = require "snug.core"
local labels = require "snug.formats.svg.labels"
local lengths = require "snug.formats.plan.lengths"
local patterns = require "snug.result.patterns"
local steps = require "snug.formats.plan.steps"

local sheets = {}

---@class snug.PlanItem
---@field index integer
---@field key string letters that stand for it on every page
---@field name string
---@field size string
---@field grain? string the length of the side along which the grain runs
---@field area number
---@field figure snug.Figure

---@class snug.PlanPart
---@field item snug.PlanItem
---@field placement snug.Placement
---@field room snug.PlanSpot a level box inside it, on the sheet
---@field grain? number its direction on the sheet, in degrees from 0 up to 180

---@class snug.PlanSheet
---@field bin snug.Bin
---@field count integer
---@field frame snug.Frame
---@field size string
---@field material? string
---@field parts snug.PlanPart[]
---@field used_area number
---@field grain? number the direction that all its parts with a grain share
---@field cuts snug.Cut[]
---@field steps snug.PlanStep[]
---@field cut_length number
---@field offcuts snug.Offcut[]

--- I and O are left out, since they pass for the number of a cut.
local LETTERS = "ABCDEFGHJKLMNPQRSTUVWXYZ"

--- Nobody measures a polygon's bounding box, so it is given to few significant digits.
local OUTLINE_DIGITS = 4

--- Waste that is narrower than this share of its sheet's shorter side is not worth keeping as an offcut.
local NARROWEST_OFFCUT = 0.02

local function key_of(index)
  local key = ""
  while index > 0 do
    local letter = (index - 1) % #LETTERS + 1
    key, index = LETTERS:sub(letter, letter) .. key, (index - 1) // #LETTERS
  end
  return key
end

--- A shape that is neither round nor a rectangle is given by its bounding box.
local function size_of(shape, box, problem)
  if shape.radius then
    return "Ø " .. lengths.text(2 * shape.radius, problem)
  end
  return lengths.size(box, problem, shape.points and OUTLINE_DIGITS)
end

---@param given snug.Container
---@param problem snug.Problem
---@return string
function sheets.container_size(given, problem)
  return size_of(given, container.frame(given), problem)
end

---@param problem snug.Problem
---@param index integer
---@return snug.PlanItem
function sheets.item(problem, index)
  local item = problem.items[index]
  local frame = core.shape_frame(item, 0)
  local box = { width = frame.max_x - frame.min_x, height = frame.max_y - frame.min_y }
  return {
    index = index,
    key = key_of(index),
    name = item.id and labels.name_of(item) or "item " .. index,
    size = size_of(item, box, problem),
    grain = item.grain and lengths.text(box[item.grain], problem),
    area = frame.area,
    figure = Figure.new(item),
  }
end

local function shared_grain(parts)
  local grain
  for _, part in ipairs(parts) do
    if grain and part.grain and part.grain ~= grain then
      return nil
    end
    grain = grain or part.grain
  end
  return grain
end

local function add_parts(result, by_bin)
  local items = {}
  for _, placement in ipairs(result.placements) do
    local sheet, index = by_bin[placement.bin or 1], math.tointeger(placement.item)
    if sheet then
      local given = result.problem.items[index]
      items[index] = items[index] or sheets.item(result.problem, index)
      local grain = given.grain and ((given.grain == "height" and 90 or 0) + (placement.angle or 0)) % 180
      local room = {}
      room.x, room.y, room.width, room.height = items[index].figure:label_room(placement)
      table.insert(sheet.parts, { item = items[index], placement = placement, room = room, grain = grain })
      sheet.material = sheet.material or given.material
      sheet.used_area = sheet.used_area + (placement.inside and 0 or items[index].area)
    end
  end
end

local function share_out(entries, field, by_bin)
  for _, entry in ipairs(entries or {}) do
    if by_bin[entry.bin] then
      table.insert(by_bin[entry.bin][field], entry)
    end
  end
end

local function without_slivers(offcuts, frame)
  local kept, narrowest = {}, NARROWEST_OFFCUT * math.min(frame.width, frame.height)
  for _, offcut in ipairs(offcuts) do
    kept[#kept + 1] = math.min(offcut.width, offcut.height) >= narrowest and offcut or nil
  end
  return kept
end

---@param result snug.Result
---@return snug.PlanSheet[]
function sheets.list(result)
  local problem, list, by_bin = result.problem, {}, {}
  for index, pattern in ipairs(patterns.of_result(result) or { result.placements[1] and { bins = { 1 } } }) do
    local bin = result.bins[pattern.bins[1]]
    local frame = container.frame(bin)
    list[index] = {
      bin = bin,
      count = #pattern.bins,
      frame = frame,
      size = size_of(bin, frame, problem),
      material = bin.material,
      parts = {},
      used_area = 0,
      cuts = {},
      cut_length = 0,
      offcuts = {},
    }
    by_bin[pattern.bins[1]] = list[index]
  end
  add_parts(result, by_bin)
  share_out(result.cuts, "cuts", by_bin)
  share_out(result.offcuts, "offcuts", by_bin)
  for _, sheet in ipairs(list) do
    sheet.grain, sheet.steps = shared_grain(sheet.parts), steps.list(sheet, problem)
    sheet.offcuts = without_slivers(sheet.offcuts, sheet.frame)
    for _, cut in ipairs(sheet.cuts) do
      sheet.cut_length = sheet.cut_length + math.abs(cut.x2 - cut.x1) + math.abs(cut.y2 - cut.y1)
    end
  end
  return list
end

return sheets
