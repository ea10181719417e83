local helpers = require "spec.support.helpers"
local snug = require "snug"

local quote = helpers.quote

local function rockspec(version)
  local fields = {}
  assert(loadfile(("rockspec/snug-%s-1.rockspec"):format(version), "t", fields))()
  return fields
end

-- Runs make without the variables of the make that runs the specs.
local function make(arguments)
  return helpers.shell('env -i PATH="$PATH" HOME="$HOME" make ' .. arguments)
end

describe("the release", function()
  local name = "snug-" .. snug.version

  it("has one version in the library, the command, the rockspec and the manual", function()
    assert.equal(snug.version .. "-1", rockspec(snug.version).version)
    assert.same({ url = "file://" .. name .. ".tar.gz", dir = name }, rockspec(snug.version).source)
    assert.same({ 0, "snug " .. snug.version .. "\n", "" }, { helpers.shell(helpers.LUA .. " lua/bin/snug --version") })
    local _, mentions = helpers.shell("grep -rhoE 'snug-[0-9]+[.][0-9]+[.][0-9]+' README.md docs | sort -u")
    assert.equal(name .. "\n", mentions)
  end)

  it("is built as the scm rock is", function()
    local released, scm = rockspec(snug.version), rockspec("scm")
    scm.version, scm.source = released.version, released.source
    assert.same(scm, released)
  end)

  it("is packed by `make dist` under the names that the rockspec expects", function()
    local folder = helpers.folder()
    assert.equal(0, (make("dist BUILD=" .. quote(folder))))
    local copied = "/" .. name .. "-1.rockspec"
    assert.equal(helpers.read("rockspec" .. copied), helpers.read(folder .. copied))
    local _, listing = helpers.shell(("tar -tzf %s/%s.tar.gz"):format(quote(folder), name))
    for _, file in ipairs { "Makefile", "LICENSE", "src/snug.h", "docs/install.md", "instances/bookcase.json" } do
      helpers.contains(listing, ("\n%s/%s\n"):format(name, file))
    end
    assert.is_nil(listing:find(name .. "/build/", 1, true))
  end)
end)

describe("records of snug 0.1.0", function()
  -- That release ran this experiment with one seed, and wrote the sample.
  local function resume(fields, redo)
    local records = helpers.file("a.jsonl", helpers.read("spec/samples/resumable-0.1.0.jsonl"))
    fields.instances = { helpers.strip(10, { { 4, 3 }, { 6, 3 }, { 5, 2 } }) }
    fields.settings = { { method = "skyline", effort = 1 } }
    return snug.experiment(fields):run { records = records, redo = redo, progress = false }
  end

  it("are resumed, and the findings name both versions", function()
    local earlier = assert(snug.experiment.load("spec/samples/resumable-0.1.0.jsonl"))
    local findings, report = assert(resume { seeds = 2 }), helpers.folder() .. "/a.html"
    assert.same({ earlier.records[1], 2 }, { findings.records[1], #findings.records })
    helpers.contains(tostring(findings), "snug 0.1.0 and " .. snug.version)
    assert(findings:save(report))
    helpers.contains(helpers.read(report), "0.1.0 and " .. snug.version)
  end)

  it('are made again under redo "changed"', function()
    local findings = assert(resume({ seeds = 2 }, "changed"))
    assert.equal(2, #findings.records)
    for _, record in ipairs(findings.records) do
      helpers.contains(record.digests[3], " " .. snug.version)
    end
    assert.is_nil(tostring(findings):find("0.1.0", 1, true))
  end)

  it("are refused if the experiment has changed", function()
    helpers.contains(select(2, resume { revision = 2 }), "`revision` has changed")
  end)
end)

describe("the Makefile", function()
  local HEADERS = {
    ["5.1"] = '#define LUA_VERSION\t"Lua 5.1"\n#define LUA_VERSION_NUM\t501\n',
    ["5.3"] = '#define LUA_VERSION_MAJOR\t"5"\n#define LUA_VERSION_NUM\t\t503\n',
    ["5.4"] = '#define LUA_VERSION_MAJOR\t"5"\n#define LUA_VERSION_NUM\t\t\t504\n',
    ["5.5"] = "#define LUA_VERSION_MAJOR_N\t5\n#define LUA_VERSION_MINOR_N\t5\n"
      .. "#define LUA_VERSION_NUM  (LUA_VERSION_MAJOR_N * 100 + LUA_VERSION_MINOR_N)\n",
  }

  -- A mock of a machine's folders. It maps each file's path to a header's version, or to "".
  local function machine(files)
    local root = helpers.folder()
    for path, version in pairs(files) do
      assert(os.execute("mkdir -p " .. quote(root .. path:match("^(.*)/"))))
      helpers.file(path, HEADERS[version] or "", root)
    end
    return root
  end

  -- What make would run to build the example host and to install, with the mock's root left out.
  local function plan(root, variables)
    local arguments = "-n -r host install SOURCES=src/binding/module.c SEARCH_ROOT=%s BUILD=%s/build %s"
    local status, commands, errors = make(arguments:format(root, root, variables or ""))
    return status, (commands .. errors):gsub(root:gsub("%p", "%%%0"), "")
  end

  local function expect_plan(wanted_status, parts, status, text)
    assert.equal(wanted_status, status)
    for _, part in ipairs(parts) do
      helpers.contains(text, part)
    end
  end

  for _, keg in ipairs { "/opt/homebrew/opt/lua@5.4", "/usr/local/opt/lua@5.4", "/usr/local/opt/lua" } do
    it("takes the header, the library and the interpreter from " .. keg .. ", past newer and older ones", function()
      local root = machine {
        ["/opt/homebrew/opt/lua/include/lua/lua.h"] = "5.5",
        ["/usr/include/lua.h"] = "5.1",
        [keg .. "/include/lua/lua.h"] = "5.4",
        [keg .. "/lib/liblua.dylib"] = "",
        [keg .. "/bin/lua"] = "",
      }
      expect_plan(0, { "-I" .. keg .. "/include/lua ", "-L" .. keg .. "/lib -llua ", keg .. "/bin/lua|" }, plan(root))
    end)
  end

  it("looks under HOMEBREW_PREFIX first, and takes names with a version where there are some", function()
    local keg = "/brew/opt/lua@5.4"
    local root = machine {
      ["/opt/homebrew/opt/lua@5.4/include/lua/lua.h"] = "5.4",
      [keg .. "/include/lua5.4/lua.h"] = "5.4",
      [keg .. "/lib/liblua5.4.dylib"] = "",
      [keg .. "/bin/lua5.4"] = "",
    }
    local parts = { "-I" .. keg .. "/include/lua5.4 ", "-L" .. keg .. "/lib -llua5.4 ", keg .. "/bin/lua5.4|" }
    expect_plan(0, parts, plan(root, "HOMEBREW_PREFIX=" .. root .. "/brew"))
  end)

  it("prefers a header of 5.4 outside Homebrew too", function()
    local root = machine { ["/usr/local/include/lua.h"] = "5.3", ["/usr/include/lua.h"] = "5.4" }
    expect_plan(0, { "-I/usr/include ", "|lua5.4|lua5.4|" }, plan(root))
  end)

  for _, version in ipairs { "5.1", "5.3", "5.5" } do
    it("refuses a header of " .. version .. ", whether found or named", function()
      local root = machine { ["/usr/local/include/lua.h"] = version }
      local parts = { "/usr/local/include/lua.h is from Lua " .. version .. ", but snug needs Lua 5.4", "LUA_INCDIR" }
      expect_plan(2, parts, plan(root))
      expect_plan(2, parts, plan(root, "SEARCH_ROOT= LUA_INCDIR=" .. root .. "/usr/local/include"))
    end)
  end

  it("says so when there is no header, but cleans without one", function()
    local root = machine {}
    expect_plan(2, { "lua.h is missing. Install", "lua@5.4" }, plan(root))
    expect_plan(2, { "lua.h is missing from /nowhere." }, plan(root, "LUA_INCDIR=" .. root .. "/nowhere"))
    assert.equal(0, (make("-n clean SEARCH_ROOT=" .. root)))
  end)
end)
