--- DXF text files. Reading goes from records to sections to marks, which the shared step turns into parts.

local text = require "snug.formats.dxf.text"
local units = require "snug.problem.units"

local dxf = {}

--- For each value of $INSUNITS, the nearest of snug's units, and how many of that it is.
local UNITS = {
  { "in", 1 },
  { "in", 12 },
  [4] = { "mm", 1 },
  [5] = { "cm", 1 },
  [6] = { "mm", 1000 },
  [8] = { "in", 1e-6 },
  [9] = { "in", 1e-3 },
  [10] = { "in", 36 },
  [13] = { "mm", 1e-3 },
  [14] = { "cm", 10 },
}

-- The stages are loaded only when there is a file to read or write.
local function stage(name)
  return (require("snug.formats." .. name))
end

--- The drawing's unit, and how many of it the file's 1 is.
local function unit_of(header, wanted, ledger)
  local stated = UNITS[tonumber(header["$INSUNITS"] or "")]
  if stated then
    return wanted or stated[1], units.convert(stated[2], stated[1], wanted or stated[1])
  end
  local is_imperial = header["$MEASUREMENT"] == "0"
  local unit = wanted or is_imperial and "in" or "mm"
  local advice = wanted and ", as asked" or "; if that is wrong, give `unit`"
  local note = ("the file states no unit, so its numbers are taken as %s%s"):format(unit, advice)
  ledger:note({ line = 1, tag = "HEADER" }, note)
  return unit, 1
end

dxf.recognises = text.is_dxf

---@param content string
---@param context snug.ReadContext
---@return snug.Document
function dxf.read(content, context)
  local ledger = stage("drawing.ledger").new(context.path)
  local contents = stage("dxf.sections")(stage("dxf.records")(content, ledger))
  local unit, scale = unit_of(contents.header, context.unit, ledger)
  local marks = stage("dxf.walk")(contents, scale, units.convert(1, "mm", unit), ledger)
  return stage("drawing.document")({ marks = marks, unit = unit, line = 1 }, context, ledger)
end

---@param result snug.Result
---@param write fun(...: string)
function dxf.write(result, write)
  stage("dxf.layout")(result, write)
end

return dxf
