--- Text in a DXF file: its code page, and the escapes in its values.

local check = require "snug.util.check"

local text = {}

--- DXF gives the height of a capital letter, which is about this share of a font's size.
text.CAPITAL_HEIGHT = 0.72

local BINARY_SIGNATURE = "^AutoCAD Binary DXF"
local DWG_SIGNATURE = "^AC1[%d.]%d%d?[%d\0]\0"

--- In these code pages a character takes two bytes, and DXF has an escape for it that starts with the digit.
local TWO_BYTE_PAGES = { ["932"] = 1, ["950"] = 2, ["949"] = 3, ["1361"] = 4, ["936"] = 5 }

local REPLACEMENT = "\u{FFFD}"
local FIRST_SURROGATE, LAST_SURROGATE = 0xD800, 0xDFFF

local SYMBOLS = { c = "⌀", d = "°", p = "±", ["%"] = "%", u = "", o = "", k = "" }

--- What follows a backslash in MTEXT, and stands for a character or for nothing.
local MTEXT_CHARACTERS = { P = "\n", N = "\n", ["~"] = " ", L = "", l = "", O = "", o = "", K = "", k = "" }

--- Whether this starts as a DXF file does: perhaps comments, and then a section.
---@param content string
---@return boolean
function text.is_dxf(content)
  local position = 1
  repeat
    local after_comment = content:match("^%s*999[ \t]*\r?[\r\n][^\r\n]*()", position)
    position = after_comment or position
  until not after_comment
  return content:find("^%s*0+%s+SECTION%s+2%s", position) ~= nil
end

local function from_two_byte_page(bytes, digit)
  return (
    bytes:gsub("([\128-\255])([^\r\n]?)", function(lead, trail)
      return ("\\M+%d%02X%02X"):format(digit, lead:byte(), trail:byte() or 0)
    end)
  )
end

--- Converts a DXF file from the code page that it declares, and refuses the kinds that are not text.
--- Any other file comes back as it is.
---@param bytes string
---@return string
function text.from_code_page(bytes)
  if bytes:find(BINARY_SIGNATURE) then
    check.fail("", "is a binary DXF file, which snug cannot read; save it as ASCII DXF")
  elseif bytes:find(DWG_SIGNATURE) then
    check.fail("", "is a DWG file, which snug cannot read; export it as ASCII DXF")
  end
  local page = text.is_dxf(bytes) and not utf8.len(bytes) and bytes:match("%$DWGCODEPAGE%s+3%s+%a+_?(%d+)")
  if not page or page == "1252" then
    return bytes
  elseif TWO_BYTE_PAGES[page] then
    return from_two_byte_page(bytes, TWO_BYTE_PAGES[page])
  end
  local known, characters = require("snug.formats.code_pages")["windows-" .. page], {}
  if not known then
    check.fail("", "has text in code page %s, which snug cannot read; save it as DXF 2007 or later", page)
  end
  local byte = 0x80
  for character in known:gmatch(utf8.charpattern) do
    characters[string.char(byte)], byte = character == "?" and REPLACEMENT or character, byte + 1
  end
  return (bytes:gsub("[\128-\255]", characters))
end

local function character_of(code)
  local is_character = code > 0 and (code < FIRST_SURROGATE or code > LAST_SURROGATE)
  return is_character and utf8.char(code) or REPLACEMENT
end

--- The name of a layer, with its escapes resolved and spaces for control characters.
---@param value string
---@return string
function text.of_name(value)
  local resolved = value:gsub("\\U%+(%x%x%x%x)", function(digits)
    return character_of(tonumber(digits, 16))
  end)
  return (resolved:gsub("[\0-\31\127]", " "))
end

--- What a TEXT entity shows.
---@param value string
---@return string
function text.of_line(value)
  local resolved = value:gsub("%^[I-M ]", { ["^ "] = "^", ["^I"] = " ", ["^J"] = " ", ["^M"] = " " })
  resolved = resolved:gsub("%%%%(.)(%d?%d?)", function(first, digits)
    local symbol, code = SYMBOLS[first:lower()], (first .. digits):match("^%d%d%d$")
    return symbol and symbol .. digits or code and character_of(tonumber(code))
  end)
  return text.of_name(resolved)
end

--- What an MTEXT entity shows, without its formatting.
---@param value string
---@return string[] lines
function text.of_paragraphs(value)
  local pieces, position = {}, 1
  while position <= #value do
    local plain, mark, letter, after = value:match("^([^\\{}]*)(.?)(.?)()", position)
    pieces[#pieces + 1] = plain
    if mark ~= "\\" then
      after = after - #letter
    elseif letter == "U" or letter == "M" then
      pieces[#pieces + 1] = mark .. letter
    elseif letter:find("[ACcFfHpQSTW]") then
      local argument
      argument, after = value:match("^([^;]*);?()", after)
      pieces[#pieces + 1] = letter == "S" and argument:gsub("[#^] ?", "/") or ""
    else
      pieces[#pieces + 1] = MTEXT_CHARACTERS[letter] or letter
    end
    position = after
  end
  local lines = {}
  for line in table.concat(pieces):gmatch("[^\n]*") do
    lines[#lines + 1] = text.of_line(line)
  end
  return lines
end

--- The value of a TEXT entity that shows these very characters, on one line.
---@param shown string
---@return string
function text.escape(shown)
  local value = shown:gsub("[\0-\31\127]", " "):gsub("%^", "^ "):gsub("\\([UuMm]%+)", "\\U+005C%1")
  return (value:gsub("%%%%+", function(signs)
    return signs:rep(3)
  end))
end

return text
