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

describe("the example", function()
  for path in list("examples/*.lua") do
    it(path .. " runs", function()
      run(ROOT .. "/" .. path)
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
