--- Grain. A part that has one may not turn, and is laid so that its grain runs the way that its sheet's does.
--- A sheet's grain runs along its length, and a strip's along y.

local grain = {}

--- Words for no grain, beside those for "no".
grain.NONE = { none = true, any = true, either = true, ["n/a"] = true, keine = true, ohne = true, sans = true }

--- What becomes of a part whose grain cannot be placed.
grain.AS_LISTED = "the part lies as it is listed and is not turned"

local WORDS = {
  length = "length l long along lengthwise lengthways longitudinal längs laengs länge longueur",
  width = "width w across cross crosswise widthwise widthways quer breite largeur",
  height = "height",
  depth = "depth",
  vertical = "vertical v",
  horizontal = "horizontal",
}

local DIRECTIONS = {}
for direction, words in pairs(WORDS) do
  for word in words:gmatch("%S+") do
    DIRECTIONS[word] = direction
  end
end

local OTHER_SIDE = { width = "height", height = "width" }

--- Which of an entry's sides comes from the column with this meaning.
local function side_under(meaning, plan)
  for side in pairs(OTHER_SIDE) do
    if plan.of[side] and plan.of[side].meaning == meaning then
      return side
    end
  end
end

--- The side that a word in the grain's column names, or nil if it names none for certain.
---@param word string in lower case
---@param plan snug.ColumnPlan
---@return "width"|"height"|"longer"|nil
function grain.side_named(word, plan)
  local direction = DIRECTIONS[word]
  if direction == "vertical" then
    return side_under("height", plan)
  elseif direction == "horizontal" then
    return OTHER_SIDE[side_under("height", plan)]
  elseif direction == "length" then
    return side_under("length", plan) or "longer"
  end
  return direction and side_under(direction, plan)
end

local function longer_side(box)
  return box.width > box.height and "width" or "height"
end

--- Swaps a box's sides, unless the grain along `side` already runs along `wanted`.
local function turn_to(box, side, wanted)
  if (side == "longer" and longer_side(box) or side) ~= wanted then
    box.width, box.height = box.height, box.width
  end
end

---@param entries table[]
---@return boolean
function grain.is_in(entries)
  for _, entry in ipairs(entries) do
    if entry.grain then
      return true
    end
  end
  return false
end

--- Turns a sheet of a stock list so that its grain runs along y.
---@param sheet table
---@param plan snug.ColumnPlan
function grain.lay_sheet(sheet, plan)
  if sheet.height then
    turn_to(sheet, sheet.grain or grain.side_named("length", plan), "height")
  end
end

--- The side along which the sheets of a material are longer. A square sheet suits both. Gives "unknown" if
--- some are wide and others tall.
local function direction_of(sheets, material)
  local direction
  for _, sheet in ipairs(sheets) do
    local is_box = type(sheet) == "table" and math.type(sheet.width) and math.type(sheet.height)
    if is_box and sheet.width ~= sheet.height and (sheet.material == nil or sheet.material == material) then
      if direction and direction ~= longer_side(sheet) then
        return "unknown"
      end
      direction = longer_side(sheet)
    end
  end
  return direction or "height"
end

--- Lays each part that has a grain along that of its sheets, and keeps it from turning.
---@param parts snug.List
---@param sheets snug.Container[] none if the grain runs along y
---@param notes snug.Notes
function grain.lay_parts(parts, sheets, notes)
  local directions = {}
  for index, part in ipairs(parts.entries) do
    if part.grain and part.width then
      local key = part.material or ""
      directions[key] = directions[key] or direction_of(sheets, part.material)
      if part.grain == "unknown" then
        part.grain = nil
      elseif directions[key] == "unknown" then
        local reason = "some sheets are wide and others tall, so " .. grain.AS_LISTED .. "; give them one way up"
        notes:add_doubt(parts.lines[index], parts.plan.of.grain.text, reason)
        part.grain = nil
      else
        turn_to(part, part.grain, directions[key])
        part.grain = directions[key]
      end
      part.rotate = false
    else
      part.grain = nil -- A disc can be turned once it is cut.
    end
  end
end

return grain
