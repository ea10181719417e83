local Progress = require "snug.experiment.progress"
local csv = require "snug.formats.csv"
local helpers = require "spec.support.helpers"
local snug = require "snug"
local tables = require "snug.util.tables"

local merge = tables.merge

local SMALL = helpers.strip(10, { { 4, 3 }, { 6, 3 }, { 5, 2 }, { 5, 2 } }, { name = "small" })
local BOARD =
  { name = "board", goal = "fill", container = { width = 8, height = 8 }, items = { { 3, 2 }, { 2, 2 } } }

-- A global, since what a callback's locals hold is part of an experiment's fingerprint.
local function note_run(_, run)
  table.insert(rawget(_G, "runs_made"), ("%s %s %d"):format(run.instance, run.setting, run.seed))
end

local function define(fields)
  return snug.experiment(merge({
    instances = { SMALL },
    settings = { { name = "a", method = "skyline" }, { name = "b", method = "beam" } },
    options = { effort = 1 },
    seeds = 2,
    measure = note_run,
  }, fields))
end

-- Returns the runs that it made, and then what `run` gave.
local function run(fields, options)
  rawset(_G, "runs_made", {})
  return rawget(_G, "runs_made"), define(fields):run(merge({ progress = false }, options))
end

local function scratch()
  return helpers.folder() .. "/runs.jsonl"
end

local function overwrite(path, content)
  helpers.file("runs.jsonl", content, path:match("^(.*)/"))
end

describe("an experiment", function()
  teardown(function()
    rawset(_G, "runs_made", nil)
  end)

  it("makes every run, seed by seed, as `solve` would", function()
    local problem = helpers.hard_strip(20)
    local made, findings = run { instances = { problem }, seeds = { 7, -3 } }
    assert.same({ "instance 1 a 7", "instance 1 b 7", "instance 1 a -3", "instance 1 b -3" }, made)
    local record, direct =
      findings.records[4], snug.solve(problem, { method = "beam", effort = 1, seed = -3 })
    assert.same({ direct.objective, direct.objective }, { record.objective, record.curve[#record.curve][2] })
    local best = findings:best("instance 1")
    assert.is_true(best:verify())
    assert.equal(math.min(findings.rows[1].best, findings.rows[2].best), best.objective)
  end)

  it("reads files, and lets an instance's options beat a setting's, and those the shared", function()
    local path = helpers.file("tall.txt", "2\n10 4\n4 10\n10 2\n")
    local _, findings = run {
      instances = {
        path,
        { name = "own", file = path, overrides = { rotate = false }, options = { method = "exact" } },
      },
      overrides = { rotate = true },
      options = { method = "beam", effort = 5 },
      settings = { { method = "skyline" } },
    }
    local tall, own = findings:row("tall", "method=skyline").records[1], findings:row("own").records[1]
    assert.same({ 6, "skyline", 12, "exact" }, { tall.objective, tall.method, own.objective, own.method })
  end)

  it("records a failing run and goes on; it is made again only when asked", function()
    local function broken()
      error("no \255 luck", 0)
    end
    local settings = { { name = "bad", method = "ordered", metric = broken }, { name = "good" } }
    local fields = { instances = { BOARD }, settings = settings, records = scratch() }
    local made, findings = run(fields)
    assert.same({ 2, 2, "no ? luck" }, { #made, findings.failed, findings.records[1].error })
    helpers.contains(tostring(findings), "no ? luck")
    assert.equal(findings.records[1].seconds, select(2, run(fields)).records[1].seconds)
    settings[1].metric = "bottom_left"
    made, findings = run(fields)
    assert.same({ { "board bad 1", "board bad 2" }, 0 }, { made, findings.failed })
  end)

  it("fails a run whose measures cannot be recorded", function()
    local _, findings = run {
      measure = function()
        return { ratio = 0 / 0 }
      end,
    }
    helpers.contains(findings.records[1].error, "measure().ratio: expected a finite number")
  end)

  it("resumes from a file cut at any point, without losing or repeating a run", function()
    local fields = { instances = { merge(SMALL, { name = "größe ✓" }) }, records = scratch() }
    run(fields)
    local whole = helpers.read(fields.records)
    local cuts = { 0, #whole - 1, #whole - 2, (whole:find("✓", whole:find("\n"), true)) }
    for cut = whole:find("\n"), #whole, 211 do
      cuts[#cuts + 1] = cut
    end
    for _, cut in ipairs(cuts) do
      overwrite(fields.records, whole:sub(1, cut))
      local kept = math.max(0, select(2, whole:sub(1, cut + 1):gsub("\n", "")) - 1)
      assert.equal(4 - kept, #run(fields))
      assert.equal(5, select(2, helpers.read(fields.records):gsub("\n", "")))
      assert.equal(0, snug.experiment.load(fields.records).missing)
    end
  end)

  it("grows by seeds and settings, and keeps the runs that it drops", function()
    local records = scratch()
    run { records = records }
    assert.same({ "small c 1" }, (run { records = records, seeds = 1, settings = { { name = "c" } } }))
    assert.same({ "small a 3", "small b 3" }, (run { records = records, seeds = 3 }))
  end)

  it("refuses the records of a changed experiment, and redoes only what the change affects", function()
    local function weighted(weight)
      local function metric(_, candidate)
        return weight * candidate.x
      end
      return { { name = "a", method = "ordered", metric = metric }, { name = "b" } }
    end
    for what, change in pairs {
      ['the setting "a"'] = { 2, { settings = weighted(2) } },
      ['the instance "board"'] = { 4, { instances = { merge(BOARD, { gap = 1 }) } } },
      ["`measure` or `revision`"] = { 4, { revision = 2 } },
    } do
      local fields = { instances = { BOARD }, settings = weighted(1), records = scratch() }
      run(fields)
      local before = helpers.read(fields.records)
      assert.same({}, (run(merge(fields, { settings = weighted(1.0) }))))
      helpers.contains(select(3, run(merge(fields, change[2]))), what .. " has changed")
      assert.equal(before, helpers.read(fields.records))
      assert.equal(change[1], #run(merge(fields, change[2]), { redo = "changed" }))
      assert.equal(4, #run(merge(fields, change[2]), { redo = "all" }))
    end
  end)

  it("leaves a file alone that holds no records, or that another run has open", function()
    local path = helpers.file("notes.jsonl", "my notes")
    helpers.contains(select(3, run({ records = path }, { redo = "all" })), path .. ":1: expected a value")
    assert.equal("my notes", helpers.read(path))
    local busy <close> = io.open(path, "ab")
    assert.is_true(require("snug.core").lock(busy))
    helpers.contains(select(3, run { records = path }), "another process is running this experiment")
  end)

  it("tells the time left from each setting's own runs, or its limit", function()
    local runs = { { setting = "a" }, { setting = "a" }, { setting = "b" }, { setting = "b" } }
    local progress = Progress.new(runs, { a = { time = 9 }, b = { time = 3600 } }, 2, false)
    progress:count { setting = "a", seconds = 1600, status = "failed" }
    assert.matches("^%[#######%.+%] 1/4  1 failed  1:1%d:%d%d left$", progress:text())
  end)

  for message, fields in pairs {
    ['seed: unknown key; did you mean "seeds"?'] = { seed = 3 },
    ["instances: is empty"] = { instances = {} },
    ["instances[1]: no/such.json: cannot read"] = { instances = { "no/such.json" } },
    ["instances[1]: expected either `file` or `problem`, got neither"] = { instances = { {} } },
    ["instances[1].items[1]"] = { instances = { helpers.strip(1, { { -2, 1 } }) } },
    ["instances[1].problem.goal: unknown name"] = { instances = { { problem = { goal = "x", items = {} } } } },
    ["instances[1].options.time: expected"] = { instances = { { problem = SMALL, options = { time = 0 } } } },
    ['instances[2]: the name "small" is taken'] = { instances = { SMALL, SMALL } },
    ["settings[2].time: expected a positive number, got -1"] = { settings = { {}, { time = -1 } } },
    ["settings[1].seed: is set by the experiment"] = { settings = { { seed = 1 } } },
    ['settings[1]: expected a table, got "beam"'] = { settings = { "beam" } },
    ['options.tim: unknown key; did you mean "time"?'] = { options = { tim = 1 } },
    ["seeds[3]: the seed 1 is given twice"] = { seeds = { 1, 2, 1 } },
  } do
    it("says " .. message, function()
      helpers.raises(message, define, fields)
    end)
  end
end)

describe("saved records", function()
  local SAMPLE = "spec/samples/records-1.jsonl"

  local function edited(pattern, replacement)
    return snug.experiment.load(helpers.file("a.jsonl", (helpers.read(SAMPLE):gsub(pattern, replacement))))
  end

  it("of version 1 open, and give their statistics", function()
    local findings = assert(snug.experiment.load(SAMPLE))
    assert.same({ 12, 3, 0 }, { #findings.records, findings.failed, findings.missing })
    local row = findings:row("shelves", "quick")
    assert.same({ 3, 1, 100, 103, 101 }, { row.runs, row.successes, row.best, row.worst, row.median })
    assert.near(304 / 3, row.mean, 1e-12)
    assert.near(math.sqrt(7 / 3), row.spread, 1e-12)
    assert.near(4 / 3, row.gap, 1e-12)
    assert.is_true(findings:best("shelves"):verify())
  end)

  it("count more as better for a goal that maximises", function()
    local row = edited('"shelves", "goal": "strip"', '"shelves", "goal": "fill"'):row("shelves", "quick")
    assert.same({ 103, 100, 3 }, { row.best, row.worst, row.successes })
    assert.near(-4 / 3, row.gap, 1e-12)
  end)

  it("open with Windows line ends", function()
    assert.equal(12, #edited("\n", "\r\n").records)
  end)

  it("name the line of a fault", function()
    helpers.contains(
      select(2, edited('run", "version": 1', 'run", "version": 3')),
      ":2: version: 3 is from a newer"
    )
    helpers.contains(select(2, edited('"failed"', '"lost"')), ":4: status: unknown name")
    helpers.contains(select(2, edited('"objective": %d+', '"objective": null')), ":2: objective: expected")
    helpers.contains(select(2, edited("^[^\n]*\n", "")), ":1: expected the experiment's plan")
  end)
end)

describe("findings", function()
  local NAME = '=1+1 | <b>"it\'s"</b>\n*é* & \27[2J'
  local folder, findings = helpers.folder(), nil

  setup(function()
    local items = { snug.rect(2, 2, { id = ' id="x" <script>' }) }
    findings = assert(snug
      .experiment {
        name = NAME,
        instances = {
          helpers.strip(4, items, { name = NAME }),
          SMALL,
          helpers.strip(1, items, { name = "none" }),
        },
        settings = { { name = NAME, effort = 1 } },
        seeds = 2,
        records = folder .. "/runs.jsonl",
        measure = function(result, this)
          return { second = this.seed == 2, status = result.status }
        end,
      }
      :run { progress = false })
  end)

  local function saved(name, options)
    assert(findings:save(folder .. "/" .. name, options))
    return helpers.read(folder .. "/" .. name)
  end

  it("keep names as text in records, the terminal, Markdown and CSV", function()
    assert.equal(NAME, snug.experiment.load(folder .. "/runs.jsonl").rows[1].setting)
    helpers.contains(tostring(findings), '=1+1 | <b>"it\'s"</b>\\n*é* & \\x1B[2J')
    helpers.contains(saved("a.md"), '| =1+1 \\| \\<b\\>"it\'s"\\</b\\><br>\\*é\\* \\& \\x1B\\[2J |')
    local header, row = table.unpack(csv.rows(saved("a.csv")))
    assert.same({ "'" .. NAME, "second", "0.5" }, { row[1], header[#header], row[#row] })
  end)

  it("are plotted as well-formed SVG", function()
    local both, one = saved("a.svg"), saved("b.svg", { instance = "small", plot = "spread" })
    assert.equal(0, (helpers.shell(("xmllint --noout %s/a.svg %s/b.svg"):format(folder, folder))))
    assert.same({ 2, 2 }, { select(2, both:gsub("Convergence:", "")), select(2, both:gsub("Spread:", "")) })
    helpers.contains(both, "none: no layout")
    assert.same({ 0, 1 }, { select(2, one:gsub("Convergence:", "")), select(2, one:gsub("Spread:", "")) })
  end)

  it("make one page that stands alone, in which each layout has its own shapes", function()
    local page, ids = saved("a.html"), {}
    assert.same({}, { page:find("<script"), page:find("<b>"), page:find(" src="), (page:find('href="[^#]')) })
    for id in page:gmatch(' id="(.-)"') do
      ids[id] = not ids[id] or error("two of " .. id)
    end
    for target in page:gmatch('href="#(.-)"') do
      assert.is_true(ids[target])
    end
    assert.equal(2, select(2, page:gsub("Best layout", "")))
  end)

  it("refuse what they cannot save", function()
    helpers.raises("path: expected a name that ends in .html", saved, "a.pdf")
    helpers.raises('options.instance: unknown name "smal"', saved, "a.svg", { instance = "smal" })
    helpers.contains(select(2, findings:save(folder .. "/no/a.md")), "cannot write")
  end)
end)
