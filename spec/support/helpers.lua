local assert = require "luassert"
local snug = require "snug"

local helpers = { LUA = arg[-1], BUILD = package.searchpath("snug.core", package.cpath):match("^(.*)/snug/") }

function helpers.quote(text)
  return "'" .. text:gsub("'", "'\\''") .. "'"
end

local scratch = setmetatable({ count = 0 }, {
  __gc = function(self)
    if self.folder then
      os.execute("rm -rf " .. helpers.quote(self.folder))
    end
  end,
})

-- A fresh, empty folder that goes away when the specs end.
function helpers.folder()
  if not scratch.folder then
    local pipe <close> = io.popen("mktemp -d")
    scratch.folder = pipe:read("l")
  end
  scratch.count = scratch.count + 1
  local folder = ("%s/%d"):format(scratch.folder, scratch.count)
  assert(os.execute("mkdir " .. helpers.quote(folder)))
  return folder
end

function helpers.read(path)
  local handle <close> = assert(io.open(path, "rb"))
  return handle:read("a")
end

function helpers.file(name, content, folder)
  local path = (folder or helpers.folder()) .. "/" .. name
  local handle <close> = assert(io.open(path, "wb"))
  handle:write(content)
  return path
end

-- Returns the exit status, standard output and standard error.
function helpers.shell(command)
  local errors = helpers.folder() .. "/stderr"
  local pipe = io.popen(("(%s) 2>%s"):format(command, helpers.quote(errors)))
  local output = pipe:read("a")
  local _, _, status = pipe:close()
  return status, output, helpers.read(errors)
end

function helpers.contains(text, part)
  assert(type(text) == "string" and text:find(part, 1, true), ("expected %q in %q"):format(part, text))
end

function helpers.raises(part, action, ...)
  local ok, message = pcall(action, ...)
  assert(not ok, "expected an error with: " .. part)
  helpers.contains(message, part)
end

function helpers.solve(problem, options)
  local result = snug.solve(problem, options)
  assert(result:verify())
  return result
end

function helpers.strip(width, items, fields)
  local problem = { goal = "strip", container = { width = width }, items = items }
  for key, value in pairs(fields or {}) do
    problem[key] = value
  end
  return problem
end

function helpers.random_rectangles(count, shortest, longest)
  local items = {}
  for index = 1, count do
    items[index] = { width = math.random(shortest, longest), height = math.random(shortest, longest) }
  end
  return items
end

-- A strip that no search finishes early, since its bound is out of reach.
function helpers.hard_strip(count)
  math.randomseed(99)
  return helpers.strip(1009, helpers.random_rectangles(count or 60, 50, 400), { rotate = true })
end

return helpers
