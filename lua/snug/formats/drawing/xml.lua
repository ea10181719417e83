--- XML as a tree of elements that know their lines. Nothing outside the text is ever fetched, and an
--- entity may stand only for plain text, so a small file cannot grow into a large one.

local check = require "snug.util.check"
local limits = require "snug.util.limits"
local source = require "snug.formats.source"

local xml = {}

---@class snug.XmlElement
---@field tag string
---@field line integer
---@field attributes table<string, string>
---@field children snug.XmlElement[]
---@field text string[] the pieces of text directly inside it that are not blank
---@field content (string|snug.XmlElement)[] all its text and its children, in order

local NAME = "[A-Za-z_:\128-\255][A-Za-z0-9_:.\128-\255-]*"
local PREDEFINED = { amp = "&", lt = "<", gt = ">", quot = '"', apos = "'" }

local Parser = {}
Parser.__index = Parser

function Parser:line()
  local passed = self.text:sub(self.counted, self.position - 1)
  self.lines, self.counted = self.lines + select(2, passed:gsub("\n", "")), self.position
  return self.lines
end

function Parser:fail(format, ...)
  source.fail(self:line(), format, ...)
end

function Parser:expected(wanted)
  local found = self.text:match("%S[^\n]*", self.position)
  self:take("%s*")
  self:fail("expected %s, got %s", wanted, found and check.describe(found) or "the end of the file")
end

--- Moves past `pattern` if it comes next, and returns its capture or true.
function Parser:take(pattern)
  local _, last, capture = self.text:find("^" .. pattern, self.position)
  self.position = last and last + 1 or self.position
  return last and (capture or true)
end

function Parser:take_until(ending, what)
  local first, last = self.text:find(ending, self.position, true)
  if not first then
    self:fail("%s is not closed", what)
  end
  local body = self.text:sub(self.position, first - 1)
  self.position = last + 1
  return body
end

function Parser:take_quoted()
  local quote = self:take("([\"'])")
  return quote and self:take_until(quote, "a quote")
end

local function character(reference)
  local hex, decimal = reference:match("^#x(%x+)$"), reference:match("^#(%d+)$")
  local code = hex and tonumber("0x" .. hex .. "p0") or tonumber(decimal or "")
  local valid = code and code > 0 and code <= 0x10FFFF and (code < 0xD800 or code > 0xDFFF)
  return valid and utf8.char(math.tointeger(code)) or PREDEFINED[reference]
end

function Parser:expand(raw, within_entity)
  return (
    raw:gsub("&([^&;%s]*)(;?)", function(name, semicolon)
      local shown, value = check.describe("&" .. name .. semicolon), self.entities[name]
      if semicolon == "" or not (character(name) or value) then
        self:fail("%s is not a known entity; write & as &amp;", shown)
      elseif character(name) then
        return character(name)
      elseif within_entity or value:find("<", 1, true) then
        self:fail("%s: an entity may hold only plain text, not elements or other entities", shown)
      end
      self.expanded = self.expanded + #value
      if self.expanded > limits.entity_bytes then
        self:fail("entities expand to more than %d MB", limits.entity_bytes >> 20)
      end
      return self:expand(value, true)
    end)
  )
end

function Parser:skip_remark()
  return self:take("<!%-%-") and self:take_until("-->", "a comment")
    or self:take("<%?") and self:take_until("?>", '"<?"')
end

--- Keeps the entities that are given in place. Illustrator names its namespaces and styles so.
function Parser:doctype()
  local open = 1
  while open > 0 do
    self:take("[^<>\"']*")
    local name = self:take("<!ENTITY%s+(" .. NAME .. ")%s+")
    if name then
      self.entities[name], open = self:take_quoted(), open + 1
    elseif not (self:skip_remark() or self:take_quoted()) then
      local bracket = self:take("([<>])") or self:fail("<!DOCTYPE is not closed")
      open = open + (bracket == "<" and 1 or -1)
    end
  end
  return true
end

--- Returns the element, and whether it has no end tag.
function Parser:start_tag()
  local element = { line = self:line(), attributes = {}, children = {}, text = {}, content = {} }
  element.tag = self:take("<(" .. NAME .. ")") or self:expected("an element")
  self.ledger:spend("drawing_elements", 1, element)
  while true do
    local ending = self:take("%s*(/?>)")
    if ending then
      return element, ending == "/>"
    end
    local name = self:take("%s+(" .. NAME .. ")%s*=%s*") or self:expected('an attribute, ">" or "/>"')
    local line, value = self:line(), self:take_quoted() or self:expected("a value in quotes")
    if value:find("<", 1, true) then
      source.fail(line, '%s: has a "<", or its quote is not closed', name)
    elseif element.attributes[name] then
      source.fail(line, "the attribute %s is given twice", name)
    end
    element.attributes[name] = self:expand(value)
  end
end

function Parser:element(depth)
  if depth > limits.drawing_depth then
    self:fail("is nested more than %d levels deep", limits.drawing_depth)
  end
  local element, closed = self:start_tag()
  while not closed do
    local text = self:take("<!%[CDATA%[") and self:take_until("]]>", "a CDATA section")
      or self:expand(self:take("([^<]*)"))
    element.text[#element.text + 1] = text:find("%S") and text or nil
    element.content[#element.content + 1] = text ~= "" and text or nil
    closed = self:take("</(" .. NAME .. ")%s*>")
    if closed and closed ~= element.tag then
      self:fail("expected </%s> for line %d, got </%s>", element.tag, element.line, closed)
    elseif not closed and self.position > #self.text then
      source.fail(element.line, "<%s> is not closed", element.tag)
    elseif not (closed or self:skip_remark()) and not self.text:find("^<!%[CDATA%[", self.position) then
      local child = self.text:find("^<", self.position) and self:element(depth + 1)
      element.children[#element.children + 1], element.content[#element.content + 1] = child, child
    end
  end
  return element
end

--- Raises a failed check, with its line, unless the text is well formed.
---@param text string
---@param ledger snug.Ledger
---@return snug.XmlElement root
function xml.parse(text, ledger)
  local parser = { text = text, ledger = ledger, position = 1, counted = 1, lines = 1 }
  parser.entities, parser.expanded = {}, 0
  setmetatable(parser, Parser)
  repeat
    parser:take("%s*")
  until not (parser:skip_remark() or parser:take("<!DOCTYPE") and parser:doctype())
  local root = parser:element(1)
  repeat
    parser:take("%s*")
  until not parser:skip_remark()
  if parser.position <= #text then
    parser:expected("the end of the file")
  end
  return root
end

return xml
