--- What a DXF 2007 file must have round its entities: a header, tables, two blocks and a dictionary.
--- Each record has a handle, and names its owner's.

local colours = require "snug.formats.dxf.colours"
local number = require "snug.util.number"

local skeleton = {}

local SIGNIFICANT_DIGITS = 14

--- The handles of the records that others refer to. The tables' own records come next.
skeleton.MODEL_SPACE = "1"
local PAPER_SPACE, ROOT, GROUPS, PLOT_STYLES, PLOT_STYLE, FIRST_FREE_HANDLE = "2", "3", "4", "5", "6", 7

--- The entities' handles start this far above the number of layers.
skeleton.RESERVED_HANDLES = 64

--- A program that edits the file takes its handles from here on.
local UNUSED_HANDLE = "40000000"

--- The name under which entities carry snug's own data.
skeleton.APPLICATION = "SNUG"

--- Groups as text.
---@param list (integer|number|string)[] codes and values by turns
---@return string
function skeleton.groups(list)
  local lines = {}
  for index = 1, #list, 2 do
    local value = list[index + 1]
    value = type(value) == "number" and number.short(value, SIGNIFICANT_DIGITS) or value
    lines[#lines + 1] = ("%3d\n%s\n"):format(list[index], value)
  end
  return table.concat(lines)
end

local groups = skeleton.groups

---@class snug.DxfPage
---@field unit_code integer the value of $INSUNITS
---@field is_metric boolean
---@field width number
---@field height number
---@field layers {name: string, colour: string}[]

local function header(page)
  return groups { 0, "SECTION", 2, "HEADER", 9, "$ACADVER", 1, "AC1021", 9, "$DWGCODEPAGE", 3, "ANSI_1252" }
    .. groups { 9, "$INSUNITS", 70, page.unit_code, 9, "$MEASUREMENT", 70, page.is_metric and 1 or 0 }
    .. groups { 9, "$EXTMIN", 10, 0, 20, 0, 30, 0, 9, "$EXTMAX", 10, page.width, 20, page.height, 30, 0 }
    .. groups { 9, "$HANDSEED", 5, UNUSED_HANDLE, 0, "ENDSEC" }
end

local function line_type(name)
  return { name = name, 3, "", 72, 65, 73, 0, 40, 0 }
end

--- Each table's type, the class of its records, and the records.
local function tables_of(page)
  local layers = {}
  for index, layer in ipairs(page.layers) do
    layers[index] = { name = layer.name, 62, (colours.nearest(layer.colour)), 6, "Continuous", 390, PLOT_STYLE }
  end
  local span = math.max(page.width, page.height)
  local view = { name = "*Active", 10, 0, 20, 0, 11, 1, 21, 1, 12, page.width / 2, 22, page.height / 2, 40, span }
  local spaces = {
    { name = "*Model_Space", handle = skeleton.MODEL_SPACE },
    { name = "*Paper_Space", handle = PAPER_SPACE },
  }
  return {
    { "VPORT", "Viewport", { view } },
    { "LTYPE", "Linetype", { line_type("ByBlock"), line_type("ByLayer"), line_type("Continuous") } },
    { "LAYER", "Layer", layers },
    { "STYLE", "TextStyle", { { name = "Standard", 40, 0, 41, 1, 50, 0, 71, 0, 3, "arial.ttf" } } },
    { "VIEW", "View", {} },
    { "UCS", "UCS", {} },
    { "APPID", "RegApp", { { name = "ACAD" }, { name = skeleton.APPLICATION } } },
    { "DIMSTYLE", "DimStyle", {} },
    { "BLOCK_RECORD", "Block", spaces },
  }
end

local function write_table(kind, class, records, new_handle, write)
  local owner = new_handle()
  write(groups { 0, "TABLE", 2, kind, 5, owner, 330, 0, 100, "AcDbSymbolTable", 70, #records })
  write(kind == "DIMSTYLE" and groups { 100, "AcDbDimStyleTable" } or "")
  for _, record in ipairs(records) do
    write(groups { 0, kind, 5, record.handle or new_handle(), 330, owner, 100, "AcDbSymbolTableRecord" })
    write(groups { 100, "AcDb" .. class .. "TableRecord", 2, record.name, 70, 0 }, groups(record))
  end
  write(groups { 0, "ENDTAB" })
end

local function write_block(name, owner, new_handle, write)
  write(groups { 0, "BLOCK", 5, new_handle(), 330, owner, 100, "AcDbEntity", 8, "0", 100, "AcDbBlockBegin" })
  write(groups { 2, name, 70, 0, 10, 0, 20, 0, 30, 0, 3, name, 1, "" })
  write(groups { 0, "ENDBLK", 5, new_handle(), 330, owner, 100, "AcDbEntity", 8, "0", 100, "AcDbBlockEnd" })
end

--- Writes all that comes before the first entity.
---@param page snug.DxfPage
---@param write fun(...: string)
function skeleton.open(page, write)
  local handle = FIRST_FREE_HANDLE - 1
  local function new_handle()
    handle = handle + 1
    return ("%X"):format(handle)
  end
  write(header(page), groups { 0, "SECTION", 2, "CLASSES", 0, "ENDSEC", 0, "SECTION", 2, "TABLES" })
  for _, entry in ipairs(tables_of(page)) do
    write_table(entry[1], entry[2], entry[3], new_handle, write)
  end
  write(groups { 0, "ENDSEC", 0, "SECTION", 2, "BLOCKS" })
  write_block("*Model_Space", skeleton.MODEL_SPACE, new_handle, write)
  write_block("*Paper_Space", PAPER_SPACE, new_handle, write)
  write(groups { 0, "ENDSEC", 0, "SECTION", 2, "ENTITIES" })
end

--- Writes all that comes after the last entity.
---@param write fun(...: string)
function skeleton.close(write)
  write(groups { 0, "ENDSEC", 0, "SECTION", 2, "OBJECTS" })
  write(groups { 0, "DICTIONARY", 5, ROOT, 330, 0, 100, "AcDbDictionary", 281, 1 })
  write(groups { 3, "ACAD_GROUP", 350, GROUPS, 3, "ACAD_PLOTSTYLENAME", 350, PLOT_STYLES })
  write(groups { 0, "DICTIONARY", 5, GROUPS, 330, ROOT, 100, "AcDbDictionary", 281, 1 })
  write(groups { 0, "ACDBDICTIONARYWDFLT", 5, PLOT_STYLES, 330, ROOT, 100, "AcDbDictionary", 281, 1 })
  write(groups { 3, "Normal", 350, PLOT_STYLE, 100, "AcDbDictionaryWithDefault", 340, PLOT_STYLE })
  write(groups { 0, "ACDBPLACEHOLDER", 5, PLOT_STYLE, 330, PLOT_STYLES, 0, "ENDSEC", 0, "EOF" })
end

return skeleton
