--- Splits a result into one for each sheet, so that each can have a file of its own.

local tables = require "snug.util.tables"

local single_sheets = {}

--- The formats that a cutter reads, which are those that can be saved a sheet at a time.
single_sheets.EXTENSIONS = { svg = true, dxf = true }

--- The lists of a result whose entries each name their bin.
local LISTS = { "placements", "cuts", "offcuts" }

--- What a writer needs to draw each bin as if it were the only one. `sheet` says which it is.
---@param data table what `saved.data_of` made of a result
---@return table[]
function single_sheets.split(data)
  local sheets = {}
  for index, bin in ipairs(data.bins) do
    local sheet = tables.merge(data, { bins = { bin }, sheet = { number = index, count = #data.bins } })
    for _, name in ipairs(LISTS) do
      sheet[name] = data[name] and {}
    end
    sheets[index] = sheet
  end
  for _, name in ipairs(LISTS) do
    for _, entry in ipairs(data[name] or {}) do
      local sheet = sheets[entry.bin or 1]
      if sheet then
        table.insert(sheet[name], tables.merge(entry, { bin = 1 }))
      end
    end
  end
  return sheets
end

--- The name of one sheet's file, such as "cut-2.svg" for "cut.svg".
---@param path string
---@param number integer
---@return string
function single_sheets.path(path, number)
  local stem, extension = path:match("^(.*)(%.[^.]*)$")
  return ("%s-%d%s"):format(stem, number, extension)
end

return single_sheets
