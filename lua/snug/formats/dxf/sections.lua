--- Sorts a DXF file's records into what a drawing needs: its header, layers, blocks and entities.

local source = require "snug.formats.source"

--- Layers and blocks are keyed by their names in capitals, since case does not tell them apart.
---@class snug.DxfContents
---@field header table<string, string> the first value of each variable, such as "$INSUNITS"
---@field layers table<string, snug.DxfRecord>
---@field blocks table<string, snug.DxfRecord>
---@field entities snug.DxfRecord[]

local VARIABLE_NAME = 9

--- The records that belong to the entity before them, and the type of that entity.
local OWNERS = { VERTEX = "POLYLINE", ATTRIB = "INSERT" }

local function add_entity(list, record)
  local last = list[#list]
  if last and last.tag == OWNERS[record.tag] then
    last.children = last.children or {}
    table.insert(last.children, record)
  elseif record.tag ~= "SEQEND" then
    list[#list + 1] = record
  end
end

local function read_header(record, header)
  for index, code in ipairs(record.codes) do
    if code == VARIABLE_NAME then
      header[record.values[index]:match("%S*"):upper()] = (record.values[index + 1] or ""):match("%S+")
    end
  end
end

local function key_of(record)
  return (record:name(2) or ""):upper()
end

---@param records snug.DxfRecord[]
---@return snug.DxfContents
return function(records)
  local contents = { header = {}, layers = {}, blocks = {}, entities = {} }
  local section, block
  for _, record in ipairs(records) do
    local tag = record.tag
    if tag == "SECTION" then
      section, block = key_of(record), nil
      read_header(record, contents.header)
    elseif tag == "ENDSEC" then
      section = nil
    elseif section == "TABLES" and tag == "LAYER" then
      contents.layers[key_of(record)] = record
    elseif section == "BLOCKS" and tag == "BLOCK" then
      block, record.children = record, {}
      contents.blocks[key_of(record)] = record
    elseif section == "BLOCKS" and tag == "ENDBLK" then
      block = nil
    elseif section == "BLOCKS" and block then
      add_entity(block.children, record)
    elseif section == "ENTITIES" then
      add_entity(contents.entities, record)
    elseif not section then
      source.fail(record.line, "%s stands outside any section", tag)
    end
  end
  if section then
    source.fail(records[#records].line, "the file ends within a section, so it was cut short")
  end
  return contents
end
