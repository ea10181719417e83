--- The few properties that decide whether an element shows and what it fills, from its attributes,
--- from style sheets with simple selectors, and from its `style`.

local check = require "snug.util.check"
local values = require "snug.formats.drawing.values"

---@class snug.StyleSheet
---@field rules table<string, table<string, {value: string, order: integer}>> by selector and property
---@field count integer
local StyleSheet = {}
StyleSheet.__index = StyleSheet

--- The properties that matter here, and whether children inherit each.
local PROPERTIES = {
  fill = true,
  ["fill-rule"] = true,
  stroke = true,
  visibility = true,
  display = false,
  opacity = false,
  transform = false,
  ["transform-origin"] = false,
}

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

local function declarations(text)
  local found = {}
  for declaration in text:lower():gmatch("[^;]+") do
    local name, value = declaration:match("^%s*([%a-]+)%s*:([^!]*)")
    if PROPERTIES[name] ~= nil then
      found[name] = values.trim(value)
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
  for name, value in pairs(declared) do
    self.rules[selector][name] = { value = value, order = self.count }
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
      elseif next(declared) then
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

--- An element's properties. `transform` is there only if a style, not the attribute, sets it.
---@param element snug.XmlElement
---@param inherited table<string, string>
---@return table<string, string>
function StyleSheet:of(element, inherited)
  local style = {}
  for name in pairs(PROPERTIES) do
    style[name] = name ~= "transform" and element.attributes[name] and values.trim(element.attributes[name])
      or nil
  end
  for _, group in ipairs(self.count > 0 and selectors_of(element) or {}) do
    local latest = {}
    for _, selector in ipairs(group) do
      for name, rule in pairs(self.rules[selector] or {}) do
        if rule.order > (latest[name] or 0) then
          style[name], latest[name] = rule.value, rule.order
        end
      end
    end
  end
  for name, value in pairs(declarations(without_comments(element.attributes.style or ""))) do
    style[name] = value
  end
  for name, inherits in pairs(PROPERTIES) do
    if inherits and (style[name] or "inherit") == "inherit" then
      style[name] = inherited[name]
    end
  end
  return style
end

return StyleSheet
