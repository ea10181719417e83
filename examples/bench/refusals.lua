--- How long it takes to refuse a file that is just past a limit, under a cap of 1 GB on memory.

local common = require "common"
local limits = require "snug.util.limits"

local ITEMS = '{"goal": "square", "items": ['
local MASK_ROW = '"' .. ("#"):rep(4096) .. '"'
local POLYGON = '{"shape": "polygon", "points": [' .. ("[1.2345, 1.2345], "):rep(49999) .. "[1, 1]]},\n"

--- Each has the limit, the file's extension, its start, what repeats and how often, and its end.
local FILES = {
  { "size", "json", ITEMS, (" "):rep(1024), limits.file_bytes // 1024, "]}" },
  { "lines", "csv", "Width,Length,Name\r\n", "10,20," .. ("x"):rep(40) .. "\r\n", limits.file_entries, "" },
  {
    "tables",
    "json",
    ITEMS,
    '{"shape": "rect", "width": 10, "height": 20},\n',
    limits.file_entries,
    "[1, 1]]}",
  },
  { "depth", "json", ITEMS, "[", 1000000, "" },
  { "points", "json", ITEMS, POLYGON, 41, "[1, 1]]}" },
  {
    "mask cells",
    "json",
    ITEMS .. '{"shape": "mask", "rows": [',
    MASK_ROW .. ",\n",
    4096,
    MASK_ROW .. "]}]}",
  },
  { "a Lua file's steps", "lua", "while true do end return {}", "", 0, "" },
}

local function write(path, start, repeated, times, ending)
  local handle <close> = assert(io.open(path, "wb"))
  assert(handle:write(start))
  for _ = 1, times do
    assert(handle:write(repeated))
  end
  assert(handle:write(ending))
  return assert(handle:seek())
end

local TIMED_LOAD = [[
  local clock, load = require("snug.core").clock, require("snug").load
  local started = clock()
  local _, message = load(%q)
  print(assert(message) and clock() - started)]]

---@param setting snug.BenchSetting
return function(setting)
  local rows = { { "past the limit on" }, { "file, MB" }, { "s" } }
  for index, case in ipairs(FILES) do
    local path = ("%s/bench/refused.%s"):format(setting.build, case[2])
    local bytes = write(path, table.unpack(case, 3))
    local command = ("ulimit -v 1000000; exec %s -e %s"):format(
      common.quote(arg[-1]),
      common.quote(TIMED_LOAD:format(path))
    )
    local seconds = tonumber(common.output_of(command))
    os.remove(path)
    rows[1][index + 1], rows[2][index + 1], rows[3][index + 1] =
      case[1], common.fixed(bytes / 1e6, 0), common.fixed(seconds, 2)
  end
  common.show(rows)
end
