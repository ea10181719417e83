-- A mutation fuzzer for the readers. Whatever a file holds, `snug.load` must return in good time, with
-- a problem, a result, or nil and a message that names the file.
--
--   make test SPECS=spec/formats/fuzz_spec.lua FUZZ_SECONDS=120 FUZZ_SEED=7

local core = require "snug.core"
local helpers = require "spec.support.helpers"
local results = require "snug.result"
local snug = require "snug"

local fuzz = {}

-- Above the 5 s that a Lua file may run for.
local SLOW_SECONDS = 8
local MOST_GROWTH_KB = 300 * 1024

local NUMBERS = {
  "0",
  "-0",
  "-1",
  "1",
  "2",
  "0.5",
  "1e-13",
  "1e-320",
  "1e12",
  "1e30",
  "1e308",
  "1e999",
  "-1e999",
  "9999999",
  "9223372036854775807",
  "-9223372036854775808",
  "1,234",
  "1.234",
  "0/0",
  ("9"):rep(400),
}
local VALUES =
  { "null", "nil", "true", "false", "[]", "{}", "[[]]", "{{}}", '""', '"any"', '"%s"', '{"a":1}', "[1]" }
local MARKS = {
  "\0",
  "\r",
  "\n",
  "\t",
  "\26",
  "\255\254",
  "\195",
  "\u{FEFF}",
  "\u{A0}",
  "é",
  '"',
  "'",
  "\\",
  "\\ud800",
  "%",
  "%1",
  ",",
  ";",
  ":",
  "#",
  "=",
  "-",
  "/",
  "(",
  ")",
  "[",
  "]",
  "{",
  "}",
  "<",
  ">",
  "&#x0;",
  "<!--",
  " mm",
  "Total",
}

local function pick(list)
  return list[math.random(#list)]
end

-- The ends of a random match, or of a few bytes if there is none.
local function span_of(text, pattern)
  local first, last = text:find(pattern, math.random(#text + 1))
  first = first or math.random(#text + 1)
  return first, last or math.min(#text, first + math.random(0, 8) - 1)
end

local function piece_of(text, pattern)
  return text:sub(span_of(text, pattern))
end

-- Each is what to look for, and what to put in its place. Most keep the syntax, to get past the parser.
local MUTATIONS = {}
for pattern, replacements in pairs {
  ["%-?%d[%d.]*"] = { NUMBERS, NUMBERS, VALUES },
  ["%b[]"] = { VALUES },
  ["%b{}"] = { VALUES },
  ['"[%w#. ]*"'] = { VALUES, NUMBERS },
  ["%a[%w_]*"] = { VALUES },
  ["[^\n]*\n"] = { { "" } },
  ['"[%w_]+": [^,{[]*,'] = { { "" } },
  ["<[^>]*/>"] = { { "" } },
  [""] = { MARKS },
  ["."] = { MARKS, { "" } },
} do
  MUTATIONS[#MUTATIONS + 1] = { pattern = pattern, replacements = replacements }
end
table.sort(MUTATIONS, function(one, other)
  return one.pattern < other.pattern
end)

local function mutate(text, samples)
  local mutation = pick(MUTATIONS)
  local first, last = span_of(text, mutation.pattern)
  local choice, replacement = math.random(20), pick(pick(mutation.replacements))
  if choice <= 8 then
    replacement = piece_of(pick(samples), mutation.pattern)
  elseif choice == 9 and last - first < 200 then
    replacement = text:sub(first, last):rep(pick { 2, 3, 300 })
  end
  return text:sub(1, first - 1) .. replacement .. text:sub(last + 1)
end

local function exercise(path, overrides)
  local loaded, message = snug.load(path, overrides)
  if not loaded then
    assert(message:sub(1, #path + 1) == path .. ":", message)
  elseif results.is(loaded) then
    local valid, violation = loaded:verify()
    assert(valid or violation, tostring(loaded))
  end
  return loaded ~= nil
end

-- Returns whether the file loaded, or nil and its fault.
local function try(path, overrides)
  local started, memory = core.clock(), collectgarbage("count")
  debug.sethook(function()
    assert(core.clock() - started < SLOW_SECONDS, "takes too long")
    assert(collectgarbage("count") - memory < MOST_GROWTH_KB, "takes too much memory")
  end, "", 10000)
  local finished, outcome = xpcall(exercise, debug.traceback, path, overrides)
  debug.sethook()
  if finished and core.clock() - started < SLOW_SECONDS then
    return outcome
  end
  return nil, finished and "takes too long" or outcome
end

-- Loads mutants of `target.samples`: at least `runs`, and for at least `seconds`. Raises at the first
-- fault, with the file's content. Returns how many were tried, and how many of them loaded.
function fuzz.run(target, seed, runs, seconds)
  local folder, deadline, tried, loaded = helpers.folder(), core.clock() + seconds, 0, 0
  math.randomseed(seed)
  while tried < runs or core.clock() < deadline do
    local text = pick(target.samples)
    for _ = 1, pick { 1, 1, 2, 3, 6 } do
      text = mutate(text, target.samples)
    end
    local overrides = pick(target.overrides or { {} })
    if target.constant then
      helpers.file(target.constant.name, target.constant.sample, folder)
    end
    if target.beside then
      local path = helpers.file(target.beside.name, mutate(target.beside.sample, target.samples), folder)
      overrides = target.beside.override and { [target.beside.override] = path } or overrides
    end
    local outcome, fault = try(helpers.file(target.file, text, folder), overrides)
    if fault then
      error(("%s\nin mutant %d of seed %d: %q"):format(fault, tried + 1, seed, text), 0)
    end
    tried, loaded = tried + 1, loaded + (outcome and 1 or 0)
  end
  return tried, loaded
end

return fuzz
