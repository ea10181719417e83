local helpers = require "spec.support.helpers"

local ROOT = select(2, helpers.shell("pwd")):gsub("\n$", "")

-- Runs in a scratch folder that has the instances, so that saved files land outside the checkout.
local function run(script)
  local folder = helpers.folder()
  for _, name in ipairs { "instances", "lua", "build" } do
    os.execute(("ln -s %s %s"):format(helpers.quote(ROOT .. "/" .. name), folder))
  end
  local status, _, errors =
    helpers.shell(("cd %s && %s %s"):format(folder, helpers.LUA, helpers.quote(script)))
  assert.same({ 0, "" }, { status, errors })
end

local function list(pattern)
  return select(2, helpers.shell("ls " .. pattern)):gmatch("[^\n]+")
end

-- A search path that holds in any folder.
local function absolute(search_path)
  return helpers.quote((search_path:gsub("[^;]+", function(entry)
    return entry:find("^/") and entry or ROOT .. "/" .. entry
  end)))
end

local function file_names(text)
  local names = {}
  for name in text:gmatch("[%w_-]+%.%a+") do
    names[#names + 1] = name
  end
  table.sort(names)
  return names
end

-- The command must leave exactly the files that the example's header names, and name them as it runs.
local function check_example(command, path)
  local promise = helpers.read(path):match("^(.-\n)\n"):match("%-%-%- Writes ([^\n]*)")
  assert(promise, "the header does not say what the example writes")
  local folder = helpers.folder()
  local status, output, errors = helpers.shell(
    ("cd %s && LUA_PATH_5_4=%s LUA_CPATH_5_4=%s %s %s"):format(
      helpers.quote(folder),
      absolute(package.path),
      absolute(package.cpath),
      command,
      helpers.quote(ROOT .. "/" .. path)
    )
  )
  assert.same({ 0, "" }, { status, errors })
  local names = file_names(promise)
  assert.same(names, file_names(select(2, helpers.shell("ls -A " .. helpers.quote(folder)))))
  assert.same(names, file_names(output:match("Wrote ([^\n]*)") or ""))
  for _, name in ipairs(names) do
    assert.is_true(#helpers.read(folder .. "/" .. name) > 0)
  end
end

describe("the example", function()
  for path in list("examples/*.lua") do
    it(path .. " runs from an empty folder, and leaves the files that it names", function()
      check_example(helpers.LUA, path)
    end)

    it(path .. " is listed in examples/README.md", function()
      helpers.contains(helpers.read("examples/README.md"), ("(%s)"):format(path:match("[^/]*$")))
    end)
  end

  for _, path in ipairs { "examples/experiment.lua", "examples/compare_own.lua" } do
    it(path .. " also runs under `snug experiment`", function()
      check_example(("%s %s experiment --jobs 2"):format(helpers.LUA, helpers.quote(ROOT .. "/lua/bin/snug")), path)
    end)
  end
end)

describe("the Lua block", function()
  for path in list("README.md docs/*.md docs/*/*.md") do
    local count = 0
    for block in helpers.read(path):gmatch("```lua\n(.-)```") do
      count = count + 1
      it(("%d of %s runs"):format(count, path), function()
        run(helpers.file("block.lua", 'local snug = require "snug"\n' .. block))
      end)
    end
  end
end)
