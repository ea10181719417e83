local helpers = require "spec.support.helpers"
local snug = require "snug"

local problem =
  { goal = "fill", container = { width = 12, height = 9 }, items = { snug.rect(3, 2, { count = 6 }) } }

local DRIVERS = {
  solve = snug.solve,
  wait = function(...)
    return snug.start(...):wait()
  end,
  poll = function(...)
    return snug.start(...):poll(60)
  end,
}

local failing = load(
  [[
  local failure = ...
  local function inner()
    error(failure, 0)
  end
  local odd = { ["end"] = function() inner() end }
  return function()
    odd["end"]()
  end
]],
  "@callback.lua"
)

local function run_script(text)
  local script = helpers.file("script.lua", 'local snug = require "snug"\n' .. text)
  local status, output, errors = helpers.shell(("%s %s"):format(helpers.LUA, script))
  assert.equal(0, status, errors)
  return output
end

for name, drive in pairs(DRIVERS) do
  describe("a callback's error under " .. name, function()
    it("is raised unchanged, with the callback's frames, whatever it says", function()
      for _, option in ipairs { "metric", "order", "on_progress" } do
        for _, on_interrupt in ipairs { "error", "stop" } do
          for _, failure in ipairs { {}, "the feed was interrupted!", "interrupted!" } do
            local options = { method = "ordered", on_interrupt = on_interrupt, [option] = failing(failure) }
            local traceback
            local ok, raised = xpcall(drive, function(value)
              traceback = debug.traceback()
              return value
            end, problem, options)
            assert.is_false(ok)
            assert.equal(failure, raised)
            assert.matches("callback.lua:3: in upvalue 'inner'%s+callback.lua:5:.*callback.lua:7:", traceback)
          end
        end
      end
    end)

    it("may be a stack overflow", function()
      local function endless()
        return 1 + endless()
      end
      helpers.raises("stack overflow", drive, problem, { method = "ordered", metric = endless })
    end)
  end)
end

describe("a job with a Lua metric", function()
  local options = {
    method = "ordered",
    resolution = 1,
    metric = function(_, candidate)
      return candidate.x - 2 * candidate.y
    end,
  }

  it("gives the same layout however it is driven", function()
    local expected = helpers.solve(problem, options).placements
    assert.same(expected, DRIVERS.wait(problem, options).placements)
    assert.same(expected, DRIVERS.poll(problem, options).placements)
  end)

  it("can be stopped by a callback inside wait", function()
    local job
    local endless = { method = "ordered", time = 20 }
    function endless.metric()
      job:stop()
      return 0
    end
    local items = { snug.rect(3, 2, { count = 9999 }) }
    job = snug.start({ goal = "fill", container = { width = 900, height = 900 }, items = items }, endless)
    assert.equal("stop", job:wait().stopped)
  end)

  it("sees Ctrl-C inside wait", function()
    local output = run_script [[
      local pid = io.popen("echo $PPID"):read("l")
      local items = { snug.rect(3, 2, { count = 9999 }) }
      local problem = { goal = "fill", container = { width = 900, height = 900 }, items = items }
      local options, sent = { method = "ordered", time = 20, on_interrupt = "stop" }, nil
      function options.metric()
        sent = sent or io.popen("kill -INT " .. pid)
        return 0
      end
      local result = snug.start(problem, options):wait()
      print(result:verify() and result.stopped)
    ]]
    assert.equal("interrupt\n", output)
  end)
end)

describe("a forked child", function()
  it("can close a state with a running job, which goes on in the parent", function()
    if helpers.LUA:find("sanitized") then
      pending("the sanitizers' own allocator does not survive a fork beside running threads")
    end
    local output = run_script [[
      local problem = { goal = "strip", container = { width = 1009 }, items = {} }
      for index = 1, 60 do
        problem.items[index] = snug.rect(50 + index * 37 % 350, 50 + index * 91 % 350)
      end
      local polled, left = snug.start(problem, { time = 20 }), snug.start(problem, { time = 20 })
      local ended, how = require "forking"()
      if not how then
        print(select(2, pcall(polled.poll, polled)))
        os.exit(0, true)
      end
      left:stop()
      print(ended, left:wait().stopped)
    ]]
    assert.matches("forked from\ntrue\tstop\n$", output)
  end)
end)
