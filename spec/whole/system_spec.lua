local helpers = require "spec.support.helpers"
local snug = require "snug"

local problem = helpers.strip(4, { snug.rect(2, 3, { count = 2 }) })

local function shell_in(folder, command)
  local status, output, errors = helpers.shell(("cd %s && { %s; }"):format(helpers.quote(folder), command))
  assert.equal(0, status, errors)
  return output
end

local SAVERS = {
  ["a result"] = {
    "json",
    function(path)
      return helpers.solve(problem):save(path)
    end,
  },
  ["a model"] = {
    "lp",
    function(path)
      return snug.export({ goal = "square", items = { snug.rect(1, 1), snug.rect(2, 2) } }, path)
    end,
  },
  records = {
    "jsonl",
    function(path)
      local experiment = snug.experiment { instances = { { name = "a", problem = problem } }, seeds = 1 }
      return experiment:run { records = path }
    end,
  },
}

for what, saver in pairs(SAVERS) do
  describe("saving " .. what, function()
    local name, save = "out." .. saver[1], saver[2]
    local folder, path
    before_each(function()
      folder = helpers.folder()
      path = folder .. "/" .. name
    end)

    it("goes through symbolic links, even to a file that is not there yet", function()
      shell_in(folder, "mkdir sub && ln -s ../real sub/link && ln -s sub/link " .. name)
      assert(save(path))
      shell_in(folder, "test -L sub/link && test -s real && test -L " .. name)
    end)

    it("reaches every name of a hard-linked file", function()
      shell_in(folder, ": > other && ln other " .. name)
      assert(save(path))
      shell_in(folder, "test -s other && test other -ef " .. name)
      assert.equal("other\n" .. name .. "\n", shell_in(folder, "ls -A"))
    end)

    it("keeps the mode", function()
      for mode, shown in pairs { ["600"] = "-rw-------", ["664"] = "-rw-rw-r--" } do
        shell_in(folder, (": > %s && chmod %s %s"):format(name, mode, name))
        assert(save(path))
        assert.equal(shown, shell_in(folder, "ls -l " .. name):sub(1, #shown))
      end
    end)

    it("refuses a read-only file, a folder and a loop of links", function()
      for setup, message in pairs {
        [": > NAME && chmod 444 NAME"] = "Permission denied",
        ["mkdir NAME"] = "Is a directory",
        ["ln -s NAME NAME"] = "Too many levels",
      } do
        local fresh = helpers.folder()
        shell_in(fresh, (setup:gsub("NAME", name)))
        helpers.contains(select(2, save(fresh .. "/" .. name)), "cannot write: " .. message)
      end
    end)

    it("takes the longest name", function()
      local long = ("x"):rep(255 - #name) .. name
      assert(save(folder .. "/" .. long))
      assert.equal(long .. "\n", shell_in(folder, "ls -A"))
    end)

    it("leaves a pipe a pipe", function()
      shell_in(folder, "mkfifo " .. name)
      if what == "records" then
        helpers.contains(select(2, save(path)), "is a pipe or a device")
      else
        local reader <close> = io.popen("timeout 10 cat " .. helpers.quote(path))
        assert(save(path))
        assert.is_true(#reader:read("a") > 100)
      end
      shell_in(folder, "test -p " .. name)
    end)
  end)
end

it("a folder is found to be unwritable before any search", function()
  local writable, reason = require("snug.formats.file").probe(helpers.folder())
  assert.same({ nil, "cannot write: Is a directory" }, { writable, reason })
end)

it("the number of cores follows the process's affinity", function()
  local command = [[taskset -c "$(taskset -cp $$ | sed 's/.*[ ,-]//')" %s -e 'print(require("snug.core").cores())']]
  assert.equal("1\n", (select(2, helpers.shell(command:format(helpers.LUA)))))
end)

it("files mean the same under a locale in which I is not the capital of i", function()
  local folder = helpers.folder()
  shell_in(folder, "localedef -i tr_TR -f ISO-8859-9 ./tr_TR")
  helpers.file("LIST.CSV", "ID,WIDTH (IN),HEIGHT (IN),QUANTITY\nİç,2,3,4\n", folder)
  local drawing = '<svg width="9IN" height="9IN"><rect width="1IN" height="1IN" style="DISPLAY:NONE"/>'
  helpers.file("a.svg", drawing .. '<rect width="2IN" height="2IN"/></svg>', folder)
  local script = [[
    local folder, locale = ...
    assert(os.setlocale(locale))
    local snug = require "snug"
    local list = assert(snug.load(folder .. "/LIST.CSV", { container = { width = 9 } }))
    print(list.unit, list.items[1].id, list.items[1].count, #assert(snug.load(folder .. "/a.svg")).items)
    print(select(2, pcall(snug.solve, list, { TIME = 1 })))
    assert((("I"):lower() == "i") == (locale == "C"), "the host has its locale back")
  ]]
  local command = ("LOCPATH=%s %s %s %s "):format(folder, helpers.LUA, helpers.file("a.lua", script), folder)
  local plain = { helpers.shell(command .. "C") }
  helpers.contains(plain[2], "in\tİç\t4\t1\n")
  assert.same(plain, { helpers.shell(command .. "tr_TR") })
end)
