-- Every public name must have a LuaCATS annotation. The names come from the running library: from the
-- objects that it returns, and from the lists in its messages about unknown keys. The types are followed
-- from each function's signature, as an editor follows them.

local annotations = require "spec.support.annotations"
local helpers = require "spec.support.helpers"
local methods = require "snug.methods"
local snug = require "snug"
local tables = require "snug.util.tables"

local members, signature, parameter = annotations.members, annotations.signature, annotations.parameter

-- No real name is near this one, so a message about it lists them all.
local UNKNOWN = "?????"

local function expect_member(type, name)
  return members(type)[name] or error(("%s has no annotation in %s"):format(name, type), 0)
end

local function expect_signature(action, name)
  local types = signature(action)
  for index = 1, debug.getinfo(action, "u").nparams do
    local own = debug.getlocal(action, index)
    assert(own == "self" or types[own], ("the parameter %s of %s has no annotation"):format(own, name))
  end
end

local function methods_of(value)
  local index = (getmetatable(value) or {}).__index
  if type(index) ~= "function" then
    return index or {}
  end
  for slot = 1, debug.getinfo(index, "u").nups do
    local name, upvalue = debug.getupvalue(index, slot)
    if name == "Result" then
      return upvalue
    end
  end
  return {}
end

-- Checks the fields and methods of something that snug gave, and of everything in it.
local function expect_typed(value, own_type, skipped)
  if own_type == "any" or own_type:find("^table") then
    return
  end
  for key, field in pairs(tables.merge(methods_of(value), type(value) == "table" and value or nil)) do
    local is_public = type(key) == "string" and not key:find("^__") and not (skipped or {})[key]
    local field_type = is_public and expect_member(own_type, key) or type(key) == "number" and own_type
    if field_type and type(field) == "table" then
      expect_typed(field, field_type)
    elseif field_type and type(field) == "function" and debug.getinfo(field, "S").what == "Lua" then
      expect_signature(field, key)
    end
  end
end

local function names_offered(action, ...)
  local accepted, message = pcall(action, ...)
  return not accepted and message:match("unknown %a+.*; expected one of (.*)")
end

-- Puts an unknown key in each table of a valid input, and an unknown name in place of each string.
-- Whatever `action` then offers instead must be in the type.
local function expect_input_typed(input, own_type, action)
  local function visit(value, value_type)
    if #value == 0 then
      value[UNKNOWN] = true
      for name in assert(names_offered(action, input), "no keys are listed for " .. value_type):gmatch("[%w_]+") do
        expect_member(value_type, name)
      end
      value[UNKNOWN] = nil
    end
    for key, field in pairs(tables.merge(value)) do
      local field_type = type(key) == "string" and expect_member(value_type, key) or value_type
      if type(field) == "table" then
        visit(field, field_type)
      elseif type(field) == "string" then
        value[key] = UNKNOWN
        for name in (names_offered(action, input) or ""):gmatch("[%w_]+") do
          helpers.contains(annotations.expand(field_type), '"' .. name .. '"')
        end
        value[key] = field
      end
    end
  end
  visit(input, own_type)
end

-- The same, for the last of a function's arguments.
local function expect_argument_typed(action, ...)
  local arguments = { ... }
  local own_type = signature(action)[debug.getlocal(action, #arguments)]
  expect_input_typed(arguments[#arguments], own_type, function()
    return action(table.unpack(arguments))
  end)
end

local function board()
  return { goal = "fill", container = { width = 6, height = 4 }, items = { { 2, 2, id = "a" }, { 3, 1, id = "b" } } }
end

local OPTIONS, RESULT = signature(snug.solve).options, signature(snug.solve)[1]

describe("the annotations", function()
  it("define every type that they mention", function()
    assert.is_string(annotations.mentioned["snug.Problem"])
    for name, path in pairs(annotations.mentioned) do
      assert(annotations.classes[name] or annotations.aliases[name], name .. " in " .. path .. " is not defined")
    end
  end)

  it("cover the module, its constructors and its terms", function()
    expect_typed(snug, "snug", { terms = true })
    expect_typed(snug.experiment, expect_member("snug", "experiment"))
    expect_typed(snug.terms, "snug.Terms")
    local make_constructors = require "snug.constructors"
    expect_typed(make_constructors(), signature(make_constructors)[1]:match("^snug.*"))
    expect_argument_typed(snug.terms.imbalance, {})
    expect_argument_typed(snug.terms.wire_length, { { "a", { x = 0, y = 0 }, weight = 2 } })
  end)

  it("cover problems, containers and items", function()
    local arc = { centre = { 0, 0 }, u = { 1, 0 }, v = { 0, 1 }, start = 0, sweep = math.pi }
    local artwork = {
      { paths = { { segments = { { from = { 1, 0 }, to = { -1, 0 }, arc = arc } } } }, fill_rule = "evenodd" },
      { text = "a", size = 1, matrix = { 1, 0, 0, 1, 0, 0 }, anchor = "end" },
    }
    expect_argument_typed(snug.solve, {
      goal = "bins",
      unit = "mm",
      container = { width = 9, height = 9, obstacles = { { width = 1, height = 1, x = 8, y = 8 } } },
      items = {
        snug.rect(1, 1, { grain = "width", fixed = { x = 0, y = 0 }, artwork = artwork }),
        snug.circle(1, { rotate = { step = 90 } }),
        snug.ellipse(1, 2),
        snug.polygon { { 0, 0 }, { 1, 0 }, { 0, 1 } },
        snug.mask { "#" },
      },
    })
    expect_argument_typed(snug.solve, tables.merge(board(), { guillotine = { first_cut = "vertical" } }))
  end)

  it("cover the options of every method", function()
    for _, method in ipairs(methods.NAMES) do
      expect_argument_typed(snug.solve, board(), { method = method, on_interrupt = "stop" })
    end
    for _, options in ipairs {
      { method = "ordered", metric = { lowest = 1 }, constraints = {}, ga = {}, placer = "ga", model = "cells" },
      { method = "ordered", metric = "lowest", order = "area" },
      { method = "mip", grid = { columns = 2, rows = 2 }, value = "count", solver = "cbc" },
    } do
      expect_argument_typed(snug.solve, board(), options)
    end
  end)

  it("cover the options of the other functions", function()
    local folder = helpers.folder()
    expect_argument_typed(snug.load, "instances/bookcase.json", { container = {} })
    expect_argument_typed(snug.save, board(), folder .. "/a.json", {})
    expect_argument_typed(snug.export, board(), folder .. "/a.lp", {})
    expect_argument_typed(snug.import, board(), { placements = { { item = 1, x = 0, y = 0 } } })
    expect_argument_typed(snug.rasterize, { 1, 1 }, { model = "cells" })
    expect_typed(snug.rasterize { 1, 1 }, signature(snug.rasterize)[1])
    local _, _, skipped, found = snug.load("instances/desk-toys.svg")
    expect_typed(skipped, signature(snug.load)[3])
    expect_typed(found, signature(snug.load)[4])
  end)

  it("cover results and jobs", function()
    local sheets = tables.merge(board(), { goal = "bins", guillotine = true })
    sheets.items[3] = { 7, 7, id = "too large" }
    local result = snug.solve(sheets, { effort = 1 })
    assert.is_function(methods_of(result).verify)
    expect_typed(result, RESULT)
    expect_typed(snug.solve(board(), { effort = 1, minimize = snug.terms.wire_length { { "a", "b" } } }), RESULT)
    for name in pairs(require("snug.result.fields").RULES) do
      expect_member(RESULT, name)
    end
    expect_argument_typed(result.verify, result, {})
    expect_argument_typed(result.save, result, helpers.folder() .. "/a.svg", {})
    local job <close> = snug.start(board(), { effort = 1 })
    expect_typed(job, signature(snug.start)[1])
  end)

  it("cover what callbacks are given, including the objects that C makes", function()
    local seen, options = {}, members(OPTIONS)
    local function expect_listed(object, own_type)
      local _, message = pcall(function()
        return object[UNKNOWN]
      end)
      local list = message:match("expected one of (.*)") or message:match("it has (.*)")
      for name in list:gsub("%b()", ""):gsub(" and ", " "):gmatch("[%w_]+") do
        seen[own_type] = expect_member(own_type, name)
      end
    end
    local function metric(cells, candidate)
      if not seen["snug.Candidate"] then
        local board_type = parameter(options.metric, "board")
        expect_typed(cells, board_type)
        expect_listed(cells:placed(), members(board_type).placed:match("%): (.*)"))
        expect_listed(candidate, parameter(options.metric, "candidate"))
      end
      return 0
    end
    local function order(item)
      seen.order = true
      expect_typed(item, parameter(options.order, "item"))
      return 0
    end
    local function score(layout)
      local view_type = parameter(options.minimize, "layout")
      if not seen[view_type] then
        expect_listed(layout, view_type)
        expect_typed(layout:item(1), members(view_type).item:match("%): (.*)"))
      end
      return layout.width
    end
    local function on_progress(progress)
      seen.progress = true
      expect_typed(progress, parameter(options.on_progress, "progress"))
    end
    snug.solve(board(), { method = "ordered", metric = metric, order = order })
    snug.solve(board(), { effort = 1, minimize = score, on_progress = on_progress })
    assert(seen["snug.Placed"] and seen["snug.View"] and seen.order and seen.progress)
  end)

  it("cover decoders, packers and the GA", function()
    expect_argument_typed(snug.decoder, board(), { placer = "skyline" })
    local decoder <close> = snug.decoder(board())
    local private = {}
    for name in helpers.read("lua/snug/decoder/init.lua"):gmatch("@field private ([%w_]+)") do
      private[name] = true
    end
    expect_typed(decoder, signature(snug.decoder)[1], private)

    expect_argument_typed(snug.packer, { container = board().container })
    local packer <close> = snug.packer { container = board().container }
    expect_typed(packer, signature(snug.packer)[1])
    expect_typed(packer:add { 1, 1, id = "a" }, signature(packer.add)[1])
    expect_argument_typed(packer.grow, packer, {})

    local problem = { permutation = 3, bounds = { { 1, 2 } } }
    function problem.objective(order)
      return order[1]
    end
    expect_argument_typed(snug.ga, problem)
    expect_argument_typed(snug.ga, problem, { crossover = "order", mutate = "swap" })
    expect_typed(snug.ga(problem, { generations = 1 }), signature(snug.ga)[1])
  end)

  it("cover experiments and their findings", function()
    local call = annotations.classes[members("snug").experiment].call
    local fields = { instances = { { problem = board(), known = 7 } }, settings = { { effort = 1 } }, seeds = 2 }
    expect_input_typed(fields, parameter(call, "fields"), snug.experiment)
    local experiment, folder = snug.experiment(fields), helpers.folder()
    expect_typed(experiment, call:match("%): (.*)"), { definition = true })
    expect_argument_typed(experiment.run, experiment, { redo = "all" })
    expect_argument_typed(experiment.merge, experiment, 2, { redo = "all" })
    local findings = experiment:run { progress = false }
    expect_typed(findings, signature(experiment.run)[1])
    expect_argument_typed(findings.save, findings, folder .. "/a.svg", { plot = "spread" })
  end)
end)
