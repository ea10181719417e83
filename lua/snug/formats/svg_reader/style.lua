--- The properties that decide where an element lies and how it is painted, from its attributes, from
--- style sheets with simple selectors, and from its `style`.

local check = require "snug.util.check"
local tables = require "snug.util.tables"
local values = require "snug.formats.svg_reader.values"

---@alias snug.Declaration {value: string, important: boolean, order: integer?}

---@class snug.StyleSheet
---@field rules table<string, table<string, snug.Declaration>> by selector and property
---@field count integer
local StyleSheet = {}
StyleSheet.__index = StyleSheet

local function set_of(words)
  local set = {}
  for word in words:gmatch("%S+") do
    set[word] = true
  end
  return set
end

--- The properties that matter here: those that children inherit, and the others.
local INHERITED = set_of [[
  fill fill-rule fill-opacity stroke stroke-width stroke-opacity stroke-dasharray stroke-linecap stroke-linejoin
  color visibility marker marker-start marker-mid marker-end
  font-size font-family font-weight font-style text-anchor dominant-baseline letter-spacing writing-mode
]]
local NOT_INHERITED = set_of [[
  display opacity transform transform-origin clip-path mask filter vector-effect stop-color
  x y width height cx cy r rx ry d
]]

--- The values of these keep their capitals.
local CASE_MATTERS = set_of "d font-family fill stroke"

--- A longer `font` is passed over, as matching it takes quadratic time.
local LONGEST_FONT = 400

local function tidy(name, value)
  return values.trim(CASE_MATTERS[name] and value or value:lower())
end

local function without_comments(text)
  local pieces, position = {}, 1
  while position do
    local opening = text:find("/*", position, true)
    pieces[#pieces + 1] = text:sub(position, opening and opening - 1)
    position = opening and select(2, text:find("*/", opening + 2, true))
    position = position and position + 1
  end
  return table.concat(pieces)
end

--- Whether a declaration displaces an earlier or less specific one.
local function outranks(declaration, earlier)
  return declaration.important or not (earlier and earlier.important)
end

--- Spells out the shorthand `font`, as in "italic bold 12px/14px Arial".
local function font_properties(value)
  local before, size, family = (" " .. value):match("^(.-)%s([%d.]+[%a%%]+)%S*%s+(.*)")
  return {
    ["font-size"] = size,
    ["font-family"] = family,
    ["font-weight"] = before and (before:match("bold") or before:match("%d00") or "normal"),
    ["font-style"] = before and (before:match("italic") or "normal"),
  }
end

local function declarations(text)
  local found = {}
  for written in text:gmatch("[^;]+") do
    local name, value, priority = written:match("^%s*([%a-]+)%s*:([^!]*)(.*)")
    name = name and name:lower()
    local stated = name == "font" and #value < LONGEST_FONT and font_properties(value)
      or (INHERITED[name] or NOT_INHERITED[name]) and { [name] = value }
    for property, setting in pairs(stated or {}) do
      local declaration = { value = tidy(property, setting), important = priority:lower():find("important") ~= nil }
      found[property] = outranks(declaration, found[property]) and declaration or found[property]
    end
  end
  return found
end

---@return snug.StyleSheet
function StyleSheet.new()
  return setmetatable({ rules = {}, count = 0 }, StyleSheet)
end

local function add_rule(self, selector, declared)
  self.rules[selector], self.count = self.rules[selector] or {}, self.count + 1
  for name, declaration in pairs(declared) do
    if outranks(declaration, self.rules[selector][name]) then
      self.rules[selector][name] = tables.merge(declaration, { order = self.count })
    end
  end
end

local function is_simple(selector)
  local rest = selector:match("^[%w-]*(.*)")
  return rest == "" or selector == "*" or rest:find("^[.#][%w_\128-\255-]+$")
end

--- Takes in a `style` element.
---@param element snug.XmlElement
---@param ledger snug.Ledger
function StyleSheet:add(element, ledger)
  local text, position = without_comments(table.concat(element.text)), 1
  if text:find("@import", 1, true) then
    ledger:skip(element, "a style sheet in another file is not read")
  end
  while true do
    local selectors, body, after = text:match("^([^{]*)(%b{})()", position)
    if not selectors then
      return
    end
    local declared = declarations((body:gsub("[{}]", ";")))
    for listed in (next(declared) and selectors:match("^.*;(.*)") or selectors):gmatch("[^,]+") do
      local selector = values.trim(listed)
      if is_simple(selector) then
        add_rule(self, selector, declared)
      elseif next(declared) and selector ~= "@font-face" then
        ledger:skip(element, ("the selector %s is not applied"):format(check.describe(selector)))
      end
    end
    position = after
  end
end

--- The selectors that match an element, in groups from the least specific to the most.
local function selectors_of(element)
  local tag, id, classes, tagged = element.tag, element.attributes.id, {}, {}
  for class in (element.attributes.class or ""):gmatch("%S+") do
    classes[#classes + 1], tagged[#tagged + 1] = "." .. class, tag .. "." .. class
  end
  return { { "*" }, { tag }, classes, tagged, { id and "#" .. id }, { id and tag .. "#" .. id } }
end

--- What CSS declares for an element: for each property, the declaration that wins.
---@param element snug.XmlElement
---@return table<string, snug.Declaration>
function StyleSheet:declared_for(element)
  local winners = {}
  local function offer(declared)
    for name, declaration in pairs(declared) do
      winners[name] = outranks(declaration, winners[name]) and declaration or winners[name]
    end
  end
  for _, group in ipairs(self.count > 0 and selectors_of(element) or {}) do
    local latest = {}
    for _, selector in ipairs(group) do
      for name, rule in pairs(self.rules[selector] or {}) do
        local earlier, later = latest[name], rule
        if earlier and earlier.order > later.order then
          earlier, later = later, earlier
        end
        latest[name] = outranks(later, earlier) and later or earlier
      end
    end
    offer(latest)
  end
  offer(declarations(without_comments(element.attributes.style or "")))
  return winners
end

--- An element's properties. `transform` is there only if a style, not the attribute, sets it.
---@param element snug.XmlElement
---@param inherited table<string, string>
---@return table<string, string>
function StyleSheet:of(element, inherited)
  local style = {}
  for name, value in pairs(element.attributes) do
    style[name] = (INHERITED[name] or NOT_INHERITED[name] and name ~= "transform") and tidy(name, value) or nil
  end
  for name, declaration in pairs(self:declared_for(element)) do
    style[name] = declaration.value
  end
  style["font-size"] = values.font_size(style["font-size"], inherited["font-size"])
  for name in pairs(INHERITED) do
    if (style[name] or "inherit") == "inherit" then
      style[name] = inherited[name]
    end
  end
  return style
end

return StyleSheet
