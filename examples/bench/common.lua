--- What the benchmarks share: their data, and how they use `snug.experiment`.

local snug = require "snug"
local tables = require "snug.util.tables"

local common = {}

---@class snug.BenchSetting
---@field build string the build folder
---@field data string the folder of benchmark data
---@field here string the folder of these scripts

--- Multiplies every time limit, effort and number of seeds, for a quick trial of the scripts.
common.SCALE = tonumber(os.getenv("BENCH_SCALE") or 1)
assert(common.SCALE and common.SCALE > 0, "BENCH_SCALE: expected a positive number")

--- How many runs have ended in an error.
common.failed = 0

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

--- An instance of an experiment, shuffled and named after its file.
---@param path string
---@param overrides? table
---@param fields? table further ones, such as `known`
---@return snug.ExperimentInstance
function common.instance(path, overrides, fields)
  local name = path:match("([^/]*)%.json$")
  return tables.merge({ name = name, problem = common.load_shuffled(path, overrides) }, fields)
end

--- An instance for each JSON file of a folder.
---@param folder string
---@param overrides? table
---@param known? fun(path: string, problem: snug.Problem): number
---@return snug.ExperimentInstance[]
function common.instances(folder, overrides, known)
  local instances = {}
  for index, path in ipairs(common.json_files(folder)) do
    instances[index] = common.instance(path, overrides)
    instances[index].known = known and known(path, instances[index].problem)
  end
  return instances
end

local function scaled(options)
  return tables.merge(options, {
    time = options.time and options.time * common.SCALE,
    effort = options.effort and options.effort * common.SCALE,
  })
end

--- Runs an experiment afresh, since old records may be of other code, and verifies every layout. Its
--- records and its report go to the build folder.
---@param setting snug.BenchSetting
---@param name string
---@param fields snug.ExperimentFields
---@return snug.Findings
function common.run(setting, name, fields)
  local stem, settings = ("%s/bench/%s"):format(setting.build, name), {}
  for index, options in ipairs(fields.settings or { { name = "auto" } }) do
    settings[index] = scaled(options)
  end
  local experiment = snug.experiment(tables.merge(fields, {
    name = name,
    options = scaled(fields.options or {}),
    settings = settings,
    seeds = fields.seeds and math.ceil(fields.seeds * common.SCALE),
    measure = function(result, run)
      local measures = fields.measure and fields.measure(result, run)
      assert(result:verify())
      return measures
    end,
  }))
  local findings = assert(experiment:run { records = stem .. ".jsonl", redo = "all" })
  assert(findings:save(stem .. ".html"))
  if findings.failed > 0 then
    common.failed = common.failed + findings.failed
    common.show(findings:errors())
  end
  return findings
end

--- A `success` for experiments that count proofs.
---@param result snug.Result
---@return boolean
function common.is_proved(result)
  return result.status == "optimal"
end

--- A `success` for experiments that count full layouts.
---@param result snug.Result
---@return boolean
function common.places_all(result)
  return #result.unplaced == 0
end

--- The least and the greatest of a field of the records, or of one of their measures.
---@param records snug.Record[]
---@param key string
---@return number? least
---@return number? greatest
function common.range(records, key)
  local values = {}
  for _, record in ipairs(records) do
    values[#values + 1] = (record.measures or {})[key] or record[key]
  end
  table.sort(values)
  return values[1], values[#values]
end

--- The names of the instances on which a run did not succeed.
---@param rows snug.SummaryRow[]
---@return string[]
function common.missed(rows)
  local names = {}
  for _, row in ipairs(rows) do
    names[#names + 1] = row.successes < row.runs and row.instance or nil
  end
  return names
end

--- When a run had its first valid layout.
---@param record snug.Record
---@return number? seconds
function common.first_layout(record)
  return record.curve and record.curve[1][1]
end

--- A figure for a table, or a dash when a run gave none.
---@param value? number
---@param decimals integer
---@return string
function common.fixed(value, decimals)
  return value and ("%." .. decimals .. "f"):format(value) or "-"
end

---@param tally snug.Tally
---@return string
function common.successes(tally)
  return ("%d of %d"):format(tally.successes, tally.runs)
end

--- Prints a Markdown table.
---@param rows (string|number)[][] the header first
function common.show(rows)
  print("\n" .. snug.experiment.tabulate(rows, "markdown"))
  io.stdout:flush()
end

return common
