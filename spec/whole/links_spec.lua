local helpers = require "spec.support.helpers"

local function list(command)
  local paths = {}
  for path in select(2, helpers.shell(command)):gmatch("[^\n]+") do
    paths[#paths + 1] = path
  end
  return paths
end

local function exists(path)
  local handle <close> = io.open(path)
  return handle ~= nil
end

-- A page without its fenced blocks, in which brackets and hashes are code.
local function prose_of(path)
  local lines, fenced = {}, false
  for line in io.lines(path) do
    if line:find("^%s*```") then
      fenced = not fenced
    elseif not fenced then
      lines[#lines + 1] = line
    end
  end
  return "\n" .. table.concat(lines, "\n")
end

-- The anchors that GitHub gives the headings: lower case, without punctuation, and numbered when repeated.
local function anchors_of(path)
  local anchors, repeats = {}, {}
  for heading in prose_of(path):gmatch("\n#+ +([^\n]+)") do
    local anchor = heading:gsub("%]%b()", ""):lower():gsub("[^%w _-]", ""):gsub(" ", "-")
    anchors[repeats[anchor] and anchor .. "-" .. repeats[anchor] or anchor] = true
    repeats[anchor] = (repeats[anchor] or 0) + 1
  end
  return anchors
end

local function relative_links_of(path)
  local prose, links = prose_of(path):gsub("`[^`]*`", ""), {}
  for _, pattern in ipairs { "%]%(([^)%s]+)", '<img [^>]*src="([^"]+)"' } do
    for link in prose:gmatch(pattern) do
      links[#links + 1] = not link:find("^%a+:") and link or nil
    end
  end
  return links
end

local function broken_links_of(path)
  local broken = {}
  for _, link in ipairs(relative_links_of(path)) do
    local name, anchor = link:match("^([^#]*)#?(.*)$")
    local target = name == "" and path or path:gsub("[^/]*$", "") .. name
    if not exists(target) or anchor ~= "" and not anchors_of(target)[anchor] then
      broken[#broken + 1] = link
    end
  end
  return broken
end

describe("the manual", function()
  local pages = list("find README.md docs examples instances -name '*.md' | sort")

  for _, path in ipairs(pages) do
    it("has no broken link, anchor or picture in " .. path, function()
      assert.equal("", table.concat(broken_links_of(path), " "))
    end)
  end

  it("lists every page in its index", function()
    local index = helpers.read("docs/README.md")
    for _, path in ipairs(pages) do
      local name = path:match("^docs/(.*)")
      assert(not name or name == "README.md" or index:find("](" .. name .. ")", 1, true), path .. " is not listed")
    end
  end)

  it("is checked by something that finds broken links", function()
    local folder = helpers.folder()
    helpers.file("other.md", "# The `x` of it's 0-1\n## Twice\n## Twice\n```\n# Code\n```\n", folder)
    local page = helpers.file(
      "page.md",
      "# Top\n[a](other.md#the-x-of-its-0-1) [b](other.md#twice-1) [c](#top) [d](https://example.org) `t[1](x)`\n"
        .. '[e](other.md#code) [f](#bottom) ![g](gone.svg) <img src="lost.svg">\n',
      folder
    )
    assert.same({ "other.md#code", "#bottom", "gone.svg", "lost.svg" }, broken_links_of(page))
  end)
end)
