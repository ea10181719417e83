--- What the benchmarks share.

local snug = require "snug"

local common = {}

---@class snug.BenchSetting
---@field build string the build folder
---@field data string the folder of benchmark data

--- Quotes text for the shell.
---@param text string
---@return string
function common.quote(text)
  return "'" .. text:gsub("'", "'\\''") .. "'"
end

--- What a shell command prints.
---@param command string
---@return string
function common.output_of(command)
  local pipe = assert(io.popen(command))
  local output = pipe:read("a")
  assert(pipe:close(), "failed: " .. command)
  return output
end

--- The paths of a folder's JSON files, sorted.
---@param folder string
---@return string[]
function common.json_files(folder)
  local paths = {}
  for name in common.output_of("ls -v -- " .. common.quote(folder)):gmatch("[^\n]+") do
    paths[#paths + 1] = name:find("%.json$") and folder .. "/" .. name or nil
  end
  return paths
end

--- Maps the first column of a CSV file of known results to the number in another.
---@param path string
---@param column? integer 2 if absent
---@return table<string, number>
function common.known_figures(path, column)
  local figures = {}
  for line in io.lines(path) do
    figures[line:match("^[^,]*")] =
      tonumber(line:match("^" .. ("[^,]*,"):rep((column or 2) - 1) .. "([^,]*)"))
  end
  return figures
end

--- A figure of this process's memory, such as "VmHWM" for its peak. Linux only.
---@param field string
---@return number
function common.megabytes(field)
  local status <close> = assert(io.open("/proc/self/status"))
  return status:read("a"):match(field .. ":%s*(%d+)") * 1024 / 1e6
end

--- Loads a problem with its items shuffled, since some files list them in an optimal order.
---@param path string
---@param overrides? table
---@return snug.Problem
function common.load_shuffled(path, overrides)
  local problem = assert(snug.load(path, overrides))
  math.randomseed(1)
  for index = #problem.items, 2, -1 do
    local other = math.random(index)
    problem.items[index], problem.items[other] = problem.items[other], problem.items[index]
  end
  return problem
end

--- Solves and verifies.
---@param problem snug.Problem
---@param options? snug.Options
---@return snug.Result
function common.solve(problem, options)
  local result = snug.solve(problem, options)
  assert(result:verify())
  return result
end

--- Prints one row of a Markdown table; numbers are given as {format, value}.
function common.row(...)
  local cells = { ... }
  for index, cell in ipairs(cells) do
    cells[index] = type(cell) == "table" and cell[1]:format(table.unpack(cell, 2)) or tostring(cell)
  end
  print("| " .. table.concat(cells, " | ") .. " |")
  io.stdout:flush()
end

--- Starts a Markdown table.
function common.header(...)
  print()
  common.row(...)
  print(("|---"):rep(select("#", ...)) .. "|")
end

return common
