--- TEXT, ATTRIB and MTEXT entities as marks, one for each line, in the entity's own coordinates.

local marks = require "snug.formats.drawing.marks"
local text = require "snug.formats.dxf.text"

local ANCHORS = { [0] = "start", "middle", "end" }

--- Text that is stretched between two points starts at the first, and "middle" text is centred both ways.
local ALIGNED, MIDDLE, FITTED = 3, 4, 5

--- How far the baseline is above the point, in heights, when that is its own, bottom, middle or top.
local BASELINES = { [0] = 0, 0.3, -0.5, -1 }

local BACKWARD, UPSIDE_DOWN = 2, 4

--- MTEXT's baselines are this many heights apart.
local LINE_PITCH = 5 / 3

local function frame_at(record, x_code, angle)
  local cos, sin = math.cos(angle), math.sin(angle)
  return { cos, sin, -sin, cos, record:number(x_code), record:number(x_code + 10) }
end

local function add_line(lines, shown, height, anchor, matrix)
  if shown:find("%S") and height > 0 then
    lines[#lines + 1] = { text = shown, size = height / text.CAPITAL_HEIGHT, anchor = anchor, matrix = matrix }
  end
  return lines
end

local function single_line(record, vertical_code)
  local across, up, height = record:integer(72, 0), record:integer(vertical_code, 0), record:number(40, 1)
  if across == MIDDLE then
    across, up = 1, 2
  elseif across == ALIGNED or across == FITTED or not record.first[11] then
    across, up = 0, 0
  end
  local frame = frame_at(record, across == 0 and up == 0 and 10 or 11, math.rad(record:number(50, 0)))
  local flips, width = record:integer(71, 0), record:number(41, 1)
  local x_scale = (width > 0 and width or 1) * (flips & BACKWARD ~= 0 and -1 or 1)
  local y_scale = flips & UPSIDE_DOWN ~= 0 and -1 or 1
  local slant = math.tan(math.rad(record:number(51, 0)))
  local own = { x_scale, 0, slant, y_scale, 0, (BASELINES[up] or 0) * height * y_scale }
  return add_line({}, text.of_line(record.first[1] or ""), height, ANCHORS[across], marks.compose(frame, own))
end

---@type table<string, fun(record: snug.DxfRecord): snug.Mark[]>
local lettering = {}

function lettering.TEXT(record)
  return single_line(record, 73)
end

function lettering.ATTRIB(record)
  return single_line(record, 74)
end

--- Its attachment point counts from 1 at the top left to 9 at the bottom right, row by row.
function lettering.MTEXT(record)
  local chunks, lines = {}, {}
  for index, code in ipairs(record.codes) do
    chunks[#chunks + 1] = (code == 3 or code == 1) and record.values[index] or nil
  end
  local paragraphs, height = text.of_paragraphs(table.concat(chunks)), record:number(40, 1)
  local attachment, pitch = (record:integer(71, 1) - 1) % 9, LINE_PITCH * height * record:number(44, 1)
  local angle = record.first[11] and math.atan(record:number(21, 0), record:number(11))
    or math.rad(record:number(50, 0))
  local frame, top = frame_at(record, 10, angle), attachment // 3 / 2 * (height + pitch * (#paragraphs - 1))
  local y_scale = record:number(230, 1) < 0 and -1 or 1
  for index, shown in ipairs(paragraphs) do
    local own = { 1, 0, 0, y_scale, 0, y_scale * (top - height - pitch * (index - 1)) }
    add_line(lines, shown, height, ANCHORS[attachment % 3], marks.compose(frame, own))
  end
  return lines
end

return lettering
