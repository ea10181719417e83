local helpers = require "spec.support.helpers"
local snug = require "snug"

for _, solver in ipairs { "cbc", "glpk" } do
  describe("mip through " .. solver, function()
    local function mip(problem, grid, value)
      return helpers.solve(problem, { method = "mip", solver = solver, time = 60, grid = grid, value = value })
    end

    it("agrees with exact on sizes of many digits", function()
      math.randomseed(1)
      for round = 0, 12 do
        local items = { { 113.385826772, 37.795275591, count = 3 } }
        for index = 1, round > 0 and 4 or 0 do
          items[index] = { math.random(1e10, 9e10) / 1e9, math.random(1e10, 9e10) / 1e9 }
        end
        local problem = { goal = "square", items = items }
        local exact, result = helpers.solve(problem, { method = "exact", effort = 1e5 }), mip(problem)
        assert.same({ "optimal", exact.objective }, { result.status, result.objective })
      end
    end)

    it("gives the same count and bound for circles in any unit", function()
      local count
      for _, unit in ipairs { 1, 1e-4, 1e-7, 1e8 } do
        local container = { width = 6 * unit, height = 5 * unit }
        local items = { snug.circle(unit, { count = 20 }) }
        local result = mip({ goal = "fill", container = container, items = items }, { 7, 6 })
        count = count or #result.placements
        assert.equal(count, #result.placements)
        assert.near(count, result.bound / (math.pi * unit ^ 2), 1e-6)
      end
    end)

    it("keeps its bound true beside huge losses and tiny gains", function()
      local items = { snug.circle(1, { count = 9 }) }
      local problem = { goal = "fill", container = { width = 6, height = 2 }, items = items }
      for other, best in pairs { [-1e30] = 1, [1e-9] = 1 + 2e-9 } do
        local result = mip(problem, { 5, 1 }, function(_, x)
          return x < 1.5 and 1 or other
        end)
        assert.is_true(result.bound >= best - 1e-15 and result.bound < best + 1e-6)
      end
    end)
  end)
end

describe("mip's child", function()
  local PROBLEM = [[
    local snug, items = require "snug", {}
    for side = 1, 9 do items[side] = { side, side } end
    local problem = { goal = "square", items = items }
    local options = { method = "mip", time = 60, on_interrupt = "stop" }
  ]]
  local REPORT = "print(result:verify() and result.stopped, #result.placements)"
  local SOLVE = PROBLEM .. "local result = snug.solve(problem, options)\n" .. REPORT

  -- Runs a script with a shell script for CBC. Returns the output, and the folder that holds `tmp`.
  local function with_cbc(body, script)
    local folder = helpers.folder()
    helpers.file("cbc", '#!/bin/sh\nfor last; do :; done\ncd "${0%/*}"\n' .. body .. "\n", folder)
    local command = "chmod +x F/cbc; mkdir F/tmp; PATH=F:$PATH TMPDIR=F/tmp "
    local path = helpers.file("script.lua", script, folder)
    command = ("%s%s %s; true"):format(command:gsub("F", folder), helpers.LUA, path)
    return select(2, helpers.shell(command)), folder
  end

  local function soon(condition)
    return helpers.shell(("for _ in $(seq 200); do %s && exit; sleep 0.05; done; exit 1"):format(condition)) == 0
  end

  it("may be killed, which leaves the start", function()
    assert.equal("finished\t9\n", (with_cbc('echo Optimal >"$last"; kill -KILL $$', SOLVE)))
  end)

  it("is stopped by an interrupt of the host, which leaves the start", function()
    assert.equal("interrupt\t9\n", (with_cbc("kill -INT $PPID; exec sleep 60", SOLVE)))
  end)

  for _, signal in ipairs { "TERM", "KILL" } do
    it("goes with its folder when the host gets SIG" .. signal, function()
      local _, folder = with_cbc(("echo $$ >pid; kill -%s $PPID; exec sleep 60"):format(signal), SOLVE)
      local id = helpers.read(folder .. "/pid"):match("%d+")
      assert.is_true(soon(("rmdir %s/tmp"):format(folder)))
      assert.is_true(soon(("! grep -qs '^State:.[RS]' /proc/%s/status"):format(id)))
    end)
  end

  it("has gone with its folder when an interrupted experiment returns", function()
    local experiment = helpers.file("study.lua", PROBLEM .. [[
      options.on_interrupt = nil
      return snug.experiment { instances = { problem }, settings = { options }, seeds = 2 }
    ]])
    local command = ("export HOST=$$; exec %s lua/bin/snug experiment %s --jobs 2 --records %s.jsonl"):format(
      helpers.LUA, experiment, experiment)
    local output, folder = with_cbc(
      "mkdir first && echo $$ >pid && kill -INT $HOST; exec sleep 60",
      ("os.execute(%q)"):format(command .. " 2>&1")
    )
    helpers.contains(output, "interrupted")
    assert.equal(0, (helpers.shell(("rmdir %s/tmp"):format(folder))))
    assert.equal(1, (helpers.shell("kill -0 " .. helpers.read(folder .. "/pid"))))
  end)

  it("inherits no open file, and no blocked signal from a job", function()
    local output, folder = with_cbc(
      "ls -l /dev/fd/ >files; kill -TERM $$; exit 1",
      PROBLEM .. "local held = io.open(arg[0])\nlocal result = snug.start(problem, options):wait()\n" .. REPORT
    )
    assert.equal("finished\t9\n", output)
    helpers.contains(helpers.read(folder .. "/files"), "log.txt")
    assert.is_nil(helpers.read(folder .. "/files"):find("script.lua", 1, true))
  end)

  it("has its bound read to the digits that it printed", function()
    local script = [[
      local snug = require "snug"
      local items = { snug.circle(1, { count = 50, value = 1024 }) }
      local problem = { goal = "fill", container = { width = 7, height = 5 }, items = items }
      local result = snug.solve(problem, { method = "mip", time = 60, grid = { 3, 2 } })
      print(result.bound_scope == "grid" and result.bound)
    ]]
    local body = 'echo "Stopped on time (no integer solution)" >"$last"; echo "Lower bound: %s"'
    for printed, bound in pairs { ["-7000.25"] = 7000.26, ["-7.1e+03"] = 7200, ["-7000"] = 7001 } do
      assert.near(bound, tonumber((with_cbc(body:format(printed), script))), 1e-6)
    end
    assert.equal("false\n", (with_cbc(body:format("-10.000"), script)))
  end)
end)
