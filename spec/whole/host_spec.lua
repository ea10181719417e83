local helpers = require "spec.support.helpers"
local snug = require "snug"

local function host(...)
  return helpers.shell(
    ("env -u LUA_PATH_5_4 -u LUA_CPATH_5_4 %s/host %s"):format(helpers.BUILD, table.concat({ ... }, " "))
  )
end

local function run(script)
  return host(helpers.file("script.lua", script))
end

describe("the example host", function()
  it("solves in two states on two threads", function()
    local status, output, errors = host("examples/host/atlas.lua", "examples/host/frames.lua")
    assert.same({ 0, "" }, { status, errors })
    helpers.contains(output, "atlas.lua: an atlas of ")
    helpers.contains(output, "frames.lua: a side of ")
  end)

  it("keeps a glyph atlas", function()
    local status, output, errors = host("examples/host/glyphs.lua")
    assert.same({ 0, "" }, { status, errors })
    assert.matches("glyphs in 512 by 512, %d+%% full, after [1-9]%d* evictions", output)
  end)

  it("has no io, os, package or require, and snug says what it cannot do there", function()
    local status, output, errors = run([[
      assert(not (io or os or package or require))
      local problem = { goal = "square", items = { { 2, 1 } } }
      local result = snug.solve(problem)
      return table.concat({
        tostring(result),
        select(2, result:save("layout.svg")),
        select(2, snug.load("layout.json")),
        select(2, pcall(snug.solve, problem, { method = "mip" })),
        select(2, pcall(snug.export, problem, "model.lp")),
      }, "\n")]])
    assert.same({ 0, "" }, { status, errors })
    helpers.contains(output, "side 2")
    helpers.contains(output, "layout.svg: cannot write: this host has no")
    helpers.contains(output, "layout.json: cannot read: this host has no")
    assert.equal(2, select(2, output:gsub("has removed os.execute", "")))
  end)

  it(
    "gives an error at either cap on memory, which a script cannot lift, and then works again #large",
    function()
      local status, output, errors = run(
        [[
      snug.limit_memory(nil)
      local function strip(count)
        return { goal = "strip", container = { width = 1000 }, items = { { 3, 2, count = count } } }
      end
      local solvers = select(2, pcall(snug.solve, strip(9000000)))
      local tables = select(2, pcall(function()
        return snug.solve(strip(500000), { method = "skyline", improve = false }).placements
      end))
      return ("%s; %s; %d; %d"):format(solvers, tables, snug.solve(strip(5)).height, snug.memory_used())]]
      )
      assert.same({ 0, "" }, { status, errors })
      helpers.contains(output, ": not enough memory; not enough memory; 2; 0\n")
    end
  )

  it("closes a state whose job still runs", function()
    local status, output = run([[
      job = snug.start({ goal = "square", items = { snug.circle(1, { count = 37 }) } }, { time = 600, threads = 2 })
      return job:poll(0.05)]])
    assert.equal(0, status)
    helpers.contains(output, ": nil\n")
  end)
end)

describe("snug.limit_memory", function()
  it("makes a solve past the cap an error", function()
    finally(snug.limit_memory)
    snug.limit_memory(10000)
    helpers.raises("not enough memory", snug.solve, helpers.hard_strip())
    helpers.raises("bytes: expected", snug.limit_memory, -1)
  end)
end)
