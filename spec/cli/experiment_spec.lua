local helpers = require "spec.support.helpers"
local snug = require "snug"

local ROOT = select(2, helpers.shell("pwd")):gsub("\n$", "")
local SNUG = ("%s %s/lua/bin/snug experiment"):format(helpers.LUA, helpers.quote(ROOT))

-- Twelve runs. Each leaves a line in `made`, and that of seed 2 under "b" then does ACTION.
local STUDY = [[
math.randomseed(5)
local items = {}
for index = 1, 15 do
  items[index] = { math.random(5, 40), math.random(5, 40) }
end
local function first_time()
  return not io.open("seen") and io.open("seen", "w"):close()
end
local function signal(name)
  io.popen("kill -" .. name .. " $PPID"):close()
end
return snug.experiment {
  name = "it's \"odd\"\n#SBATCH --bad",
  instances = { { goal = "strip", container = { width = 101 }, items = items } },
  settings = { { name = "a", method = "skyline" }, { name = "b", method = "beam", threads = 2 } },
  options = { effort = 1 },
  seeds = 6,
  measure = function(_, run)
    if run.seed == 2 and run.setting == "b" then
      ACTION
    end
    io.open("made", "a"):write(run.setting, run.seed, "\n"):close()
    return { draw = math.random(1000) }
  end,
}
]]

local function study(action, name)
  local folder = helpers.folder()
  helpers.file(name or "study.lua", STUDY:gsub("ACTION", action or ""), folder)
  return folder
end

local function run(folder, command)
  return helpers.shell(("cd %s && %s"):format(
    folder,
    command:gsub("SNUG", function()
      return SNUG
    end)
  ))
end

local function count_made(folder)
  return select(2, helpers.read(folder .. "/made"):gsub("\n", ""))
end

local function outcomes(folder, name)
  local list = {}
  for index, record in ipairs(assert(snug.experiment.load(folder .. "/" .. (name or "study.jsonl"))).records) do
    list[index] = { record.setting, record.seed, record.objective, record.measures }
  end
  return list
end

describe("snug experiment", function()
  local expected

  setup(function()
    local folder = study()
    assert.equal(0, (run(folder, "SNUG study.lua")))
    expected = outcomes(folder)
    assert.equal(12, #expected)
  end)

  it("gives the same runs with --jobs, and reports from the records alone", function()
    local folder = study('print("a word")')
    local status, output, errors = run(folder, "SNUG study.lua --jobs 3 -o a.html")
    assert.same({ 0, "", expected, 12 }, { status, errors, outcomes(folder), count_made(folder) })
    assert.same({ 0, output:gsub("a word\n", ""), "" }, { run(folder, "SNUG study.jsonl -o b.html") })
    assert.equal(helpers.read(folder .. "/a.html"), helpers.read(folder .. "/b.html"))
  end)

  it("resumes after SIGKILL", function()
    local folder = study('if first_time() then signal("KILL") end')
    run(folder, "SNUG study.lua; true")
    local status, output = run(folder, "SNUG study.jsonl")
    assert.equal(1, status)
    helpers.contains(output, "9 of 12 runs are still to make")
    assert.same({ 0, expected, 12 }, { run(folder, "SNUG study.lua"), outcomes(folder), count_made(folder) })
  end)

  for _, jobs in ipairs { "", " --jobs 1" } do
    it("stops at Ctrl-C, and records no failure" .. jobs, function()
      local folder = study('if first_time() then signal("INT") end')
      assert.same({ 1, "", "snug: interrupted\n" }, { run(folder, "SNUG study.lua" .. jobs) })
      assert.same({ table.unpack(expected, 1, 3) }, outcomes(folder))
      assert.same({ 0, expected }, { run(folder, "SNUG study.lua" .. jobs), outcomes(folder) })
    end)

    it("records an error that only sounds like Ctrl-C as a failure" .. jobs, function()
      local folder = study('error("interrupted!")')
      run(folder, "SNUG study.lua" .. jobs)
      assert.equal(#expected, #outcomes(folder))
      helpers.contains(helpers.read(folder .. "/study.jsonl"), "interrupted!")
    end)
  end

  it("retries the run of a killed worker, and records one that kills it twice", function()
    local folder = study('if first_time() then signal("KILL") end')
    assert.same({ 0, expected }, { run(folder, "SNUG study.lua --jobs 2"), outcomes(folder) })
    folder = study("os.exit(7)")
    local status, output = run(folder, "SNUG study.lua --jobs 2")
    assert.same({ 1, 11 }, { status, count_made(folder) })
    helpers.contains(output, "its process ended with exit status 7")
  end)

  it("exits with 1 for a failed run, which --redo failed makes again", function()
    local folder = study("assert(not first_time())")
    assert.same({ 1, 1 }, { run(folder, "SNUG study.lua"), (run(folder, "SNUG study.lua")) })
    assert.same({ 0, expected }, { run(folder, "SNUG study.lua --redo failed"), outcomes(folder) })
    assert.equal(12, count_made(folder))
  end)

  it("merges the shards that GNU parallel ran", function()
    local folder = study()
    local command = "PARALLEL_HOME=$PWD parallel -q -j 2 SNUG study.lua --shard {}/5 ::: 1 2 3 4 5"
    assert.equal(0, (run(folder, command)))
    for _ = 1, 2 do
      assert.same({ 0, expected }, { run(folder, "SNUG study.lua --merge 5"), outcomes(folder) })
    end
    assert.equal(13, select(2, helpers.read(folder .. "/study.jsonl"):gsub("\n", "")))
    assert.same({ 0, 12 }, { run(folder, "SNUG study.lua"), count_made(folder) })
  end)

  it("names every shard that is missing, unfinished, misplaced or of another experiment", function()
    local folder = study()
    local status, _, errors = run(
      folder,
      [[SNUG study.lua --shard 2/4 && cp study.shard-2-of-4.jsonl study.shard-3-of-4.jsonl &&
        head -n 2 study.shard-3-of-4.jsonl > study.shard-2-of-4.jsonl &&
        sed 's/effort = 1/effort = 2/' study.lua > other.lua && SNUG other.lua --records study.jsonl --shard 4/4 &&
        SNUG study.lua --merge 4]]
    )
    assert.equal(2, status)
    helpers.contains(errors, "shard 1/4: study.shard-1-of-4.jsonl: cannot read")
    helpers.contains(errors, "study.shard-2-of-4.jsonl: lacks 2 of its 3 runs")
    helpers.contains(errors, "study.shard-3-of-4.jsonl: holds shard 2/4")
    helpers.contains(errors, 'study.shard-4-of-4.jsonl: is of another experiment: the setting "b" differs')
    assert.is_nil(io.open(folder .. "/study.jsonl"))
  end)

  it("writes a Slurm job array whose tasks run the shards, whatever the names hold", function()
    local name = 'it\'s $(echo a) "b"\n;c'
    local folder, file = study(nil, name .. ".lua"), helpers.quote(name .. ".lua")
    local _, script = run(folder, "SNUG " .. file .. " --slurm 2 --jobs 2")
    helpers.contains(script, "#SBATCH --array=1-2\n#SBATCH --cpus-per-task=4\n")
    assert.is_nil(script:find("\n#SBATCH --bad", 1, true))
    for task = 1, 2 do
      assert.equal(
        0,
        (run("/", ("SLURM_ARRAY_TASK_ID=%d sh %s"):format(task, helpers.file("job.sh", script))))
      )
    end
    assert.same(
      { 0, expected },
      { run(folder, "SNUG " .. file .. " --merge 2"), outcomes(folder, name .. ".jsonl") }
    )
  end)

  it("keeps a Slurm job array within the default limit, by giving its tasks several shards", function()
    local folder = study()
    local _, script = run(folder, "SNUG study.lua --slurm 2002")
    helpers.contains(script, "#SBATCH --array=1-1000\n")
    assert.equal(0, (run("/", "SLURM_ARRAY_TASK_ID=2 sh " .. helpers.file("job.sh", script))))
    assert.equal(
      "study.shard-1002-of-2002.jsonl\nstudy.shard-2-of-2002.jsonl\nstudy.shard-2002-of-2002.jsonl\n",
      (select(2, run(folder, "LC_ALL=C ls *.jsonl")))
    )
  end)

  describe("on a script that runs its experiment", function()
    local function script(ending, action)
      local folder = helpers.folder()
      local text = STUDY:gsub("ACTION", action or ""):gsub("return snug%.experiment", "local study = snug.experiment")
      helpers.file("study.lua", '#!/usr/bin/env lua5.4\nlocal snug = require "snug"\n' .. text .. ending, folder)
      return folder
    end
    local RUN = 'local findings = assert(study:run())\nprint(arg[0], #findings.records) -- no return'

    for _, flags in ipairs { "", " --jobs 2" } do
      it("makes each run once, records it, and lets the script go on" .. flags, function()
        local folder = script(RUN)
        assert.same({ 0, "study.lua\t12\n", "" }, { run(folder, "SNUG study.lua -o a.md" .. flags) })
        assert.same({ expected, 12 }, { outcomes(folder), count_made(folder) })
        helpers.contains(helpers.read(folder .. "/a.md"), "instance 1")
      end)
    end

    it("ends the script at that call for a shard or a job array, and goes on after the merge", function()
      local folder = script(RUN)
      local _, job = run(folder, "SNUG study.lua --slurm 2")
      assert.same({ nil, nil }, { job:find("\t12"), (io.open(folder .. "/made")) })
      for task = 1, 2 do
        local status, output = run("/", ("SLURM_ARRAY_TASK_ID=%d sh %s"):format(task, helpers.file("job.sh", job)))
        assert.same({ 0, nil }, { status, output:find("study.lua\t") })
      end
      assert.same({ 0, "study.lua\t12\n", "" }, { run(folder, "SNUG study.lua --merge 2") })
      assert.same({ expected, 12 }, { outcomes(folder), count_made(folder) })
    end)

    it("keeps the options of the call unless a flag replaces them", function()
      local folder = script('study:run { records = "own.jsonl" }')
      assert.equal(0, (run(folder, "SNUG study.lua && SNUG study.lua --records flag.jsonl")))
      assert.same({ expected, expected }, { outcomes(folder, "own.jsonl"), outcomes(folder, "flag.jsonl") })
    end)

    it("keeps the runs and the output if the script then fails", function()
      local folder = script('study:run() error("a slip")')
      local status, _, errors = run(folder, "SNUG study.lua -o a.md")
      assert.same({ 2, expected }, { status, outcomes(folder) })
      helpers.contains(errors, "a slip")
      helpers.contains(helpers.read(folder .. "/a.md"), "instance 1")
    end)

    it("exits with 1 for a failed run or Ctrl-C", function()
      assert.equal(1, (run(script(RUN, "error('no')"), "SNUG study.lua")))
      local folder = script(RUN, 'if first_time() then signal("INT") end')
      assert.same({ 1, "", "snug: interrupted\n" }, { run(folder, "SNUG study.lua") })
    end)

    it("leaves a trial run alone if the file returns its experiment", function()
      local trial = 'snug.experiment { instances = { { goal = "square", items = { { 1, 1 } } } } }:run()'
      local folder = script(trial .. "\nreturn study")
      assert.same({ 0, expected }, { run(folder, "SNUG study.lua --jobs 2"), outcomes(folder) })
    end)

    it("reports on findings that the file returns, and names a flag that came too late", function()
      local folder = script("return study:run()")
      assert.equal(0, (run(folder, "SNUG study.lua")))
      local status, _, errors = run(folder, "SNUG study.lua --jobs 2 -o a.md")
      assert.equal(2, status)
      helpers.contains(errors, "--jobs had no effect on study.lua")
      helpers.contains(helpers.read(folder .. "/a.md"), "instance 1")
    end)
  end)

  local folder = study()
  helpers.file("empty.lua", "", folder)
  helpers.file("typo.lua", "return {{", folder)
  helpers.file("plain.lua", "return { instances = { 3 } }", folder)
  helpers.file(
    "clock.lua",
    STUDY:gsub("ACTION", ""):gsub("seeds = 6", "revision = require('snug.core').clock()"),
    folder
  )
  for arguments, message in pairs {
    ["missing.lua"] = "missing.lua: cannot read",
    ["empty.lua"] = "empty.lua: the file's result: expected an experiment",
    ["typo.lua"] = "typo.lua:1:",
    ["plain.lua"] = "plain.lua: instances[1]: expected a file name",
    ["clock.lua --jobs 2"] = "the file gave a worker another experiment",
    ["study.lua --shard 3/2"] = '--shard: expected I/N with I from 1 to N, such as "2/8", got "3/2"',
    ["study.lua --jobs 0"] = "--jobs: expected a whole number from 1",
    ["study.lua --redo faild"] = 'did you mean "failed"?',
    ["study.lua --merge 2 --shard 1/2"] = "--shard cannot be used with --merge",
    ["study.lua -o a.pdf"] = "--output: expected a name that ends in .html",
    ["study.lua --records no/a.jsonl"] = "no/a.jsonl: cannot write",
    ["study.jsonl --jobs 2"] = "--jobs needs the experiment's Lua file",
  } do
    it("exits with 2 and says " .. message, function()
      local status, output, errors = run(folder, "SNUG " .. arguments)
      assert.same({ 2, "" }, { status, output })
      helpers.contains(errors, message)
      assert.is_nil(errors:find("traceback"))
    end)
  end
end)
