--- Draws the manual's pictures: lua5.4 examples/pictures/draw.lua [FOLDER [NAME...]]
---
--- Every other file NAME.lua beside this one returns a function, which is given the folder and saves
--- NAME.svg or NAME-*.svg in it. What these scripts share is in lib/, and they load it as in
--- `require "lib.paths"`. Without names all are run. The default folder is the manual's, docs/pictures.

local here = arg[0]:match("^(.*)/") or "."
package.path = here .. "/?.lua;" .. package.path

local paths = require "lib.paths"

local function fail(message)
  io.stderr:write("draw.lua: ", message, "\n")
  os.exit(2)
end

---@return string[]
local function list_scripts()
  local names = {}
  local listing <close> = assert(io.popen("ls -- " .. paths.quote(here)))
  for entry in listing:lines() do
    names[#names + 1] = entry ~= "draw.lua" and entry:match("^(.+)%.lua$") or nil
  end
  return names
end

local folder = arg[1] or paths.of("docs/pictures")
local known = list_scripts()
local names = arg[2] and { table.unpack(arg, 2) } or known

local is_known = {}
for _, name in ipairs(known) do
  is_known[name] = true
end
for _, name in ipairs(names) do
  if not is_known[name] then
    fail(("there is no picture %q; choose from %s"):format(name, table.concat(known, ", ")))
  end
end
if not os.execute("mkdir -p -- " .. paths.quote(folder)) then
  fail(("cannot make the folder %q"):format(folder))
end

for _, name in ipairs(names) do
  dofile(("%s/%s.lua"):format(here, name))(folder)
  print(("drew %s in %s"):format(name, folder))
end
