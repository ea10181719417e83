--- `--slurm`: a batch script that runs an experiment as a job array, whose tasks run the shards.

local SCRIPT = [[
#!/bin/sh
#SBATCH --job-name=%s
#SBATCH --array=1-%d
#SBATCH --cpus-per-task=%d
#SBATCH --output=%s-%%A-%%a.log
# Submit this with sbatch, adding your --time, --mem and --partition. Submit it again to finish what a
# time limit cut short. Then run the same experiment with --merge %d.
cd %s || exit 2
%s]]

local ONE_SHARD = [[
exec %s --shard "$SLURM_ARRAY_TASK_ID/%d"
]]

local SEVERAL_SHARDS = [[
status=0
for shard in $(seq "$SLURM_ARRAY_TASK_ID" %d %d); do
  %s --shard "$shard/%d" || status=$?
done
exit $status
]]

--- Slurm's default MaxArraySize is 1001, and it rejects an array with an index of that or more.
local MOST_TASKS = 1000

local LONGEST_JOB_NAME = 60

local function quote(word)
  return word:find("^[A-Za-z0-9_./-]+$") and word or "'" .. word:gsub("'", "'\\''") .. "'"
end

local function most_threads(definition)
  local most = 1
  for _, options in pairs(definition.settings) do
    most = math.max(most, options.threads or 1)
  end
  for _, instance in pairs(definition.instances) do
    most = math.max(most, instance.options and instance.options.threads or 1)
  end
  return most
end

---@param definition snug.Definition
---@param command string[] runs the experiment from the current folder
---@param shards integer
---@param jobs integer in each task
---@return string
return function(definition, command, shards, jobs)
  local pwd <close> = assert(io.popen("pwd"))
  local folder, words = pwd:read("a"):gsub("\n$", ""), {}
  for index, word in ipairs(command) do
    words[index] = quote(word)
  end
  -- Slurm reads its own lines with its own quoting, so only plain characters go there.
  local name = ("snug-" .. (definition.plan.name or "experiment")):gsub("[^A-Za-z0-9_.-]+", "-")
  name = name:sub(1, LONGEST_JOB_NAME)
  local cores = jobs * most_threads(definition)
  local tasks, line = math.min(shards, MOST_TASKS), table.concat(words, " ")
  local work = tasks == shards and ONE_SHARD:format(line, shards)
    or SEVERAL_SHARDS:format(tasks, shards, line, shards)
  return SCRIPT:format(name, tasks, cores, name, shards, quote(folder), work)
end
