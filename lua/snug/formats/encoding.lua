--- Turns a file's bytes into UTF-8 text with "\n" line ends. Every reader starts from this.

local check = require "snug.util.check"
local source = require "snug.formats.source"

local encoding = {}

local END_OF_DOS_FILE = 26

local ZIP_SIGNATURE, OLD_OFFICE_SIGNATURE = "^PK\3\4", "^\208\207\17\224"

--- UTF-16 writes a character from U+10000 on as a high and a low surrogate, which hold ten bits each.
local FIRST_HIGH, FIRST_LOW, PAST_LOW, FIRST_PAIRED = 0xD800, 0xDC00, 0xE000, 0x10000

--- Bytes 0x80 to 0x9F of Windows-1252; the rest agree with Unicode. 0 marks an unused byte.
local WINDOWS_1252 = {
  0x20AC, 0, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021,
  0x02C6, 0x2030, 0x0160, 0x2039, 0x0152, 0, 0x017D, 0,
  0, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022, 0x2013, 0x2014,
  0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0, 0x017E, 0x0178,
}

--- Declared encodings that are read as if none were declared.
local ASSUMED = { ["utf-8"] = true, ["us-ascii"] = true, ["iso-8859-1"] = true, latin1 = true, ["windows-1252"] = true }

--- Western text has few bytes past ASCII in a row, and Cyrillic, Chinese or Korean text has many.
local OTHER_CODE_PAGE = ("[\128-\159\161-\255]"):rep(3) .. "[\161-\255]"

local function fail_as_unknown(bytes, position)
  local shown = check.describe(bytes:match("^[^\r\n]*", position))
  source.fail(
    source.line_at(bytes, position),
    "%s is neither UTF-8 nor Windows-1252; save the file as UTF-8",
    shown
  )
end

--- Whether text that is not all UTF-8 has some that is. Past the fault, only the commonest sequences
--- count, as the others may be a Windows-1252 letter and a quote.
local function is_partly_utf8(bytes, fault)
  return bytes:find("^\u{FEFF}")
    or bytes:sub(1, fault):find("[\194-\244][\128-\191]")
    or bytes:find("[\194\195][\128-\191]", fault)
    or bytes:find("\226\128", fault, true)
end

local function from_windows_1252(bytes)
  local foreign = bytes:find(OTHER_CODE_PAGE)
  if foreign then
    fail_as_unknown(bytes, foreign)
  end
  return (
    bytes:gsub("()([\128-\255])", function(position, byte)
      local code = WINDOWS_1252[byte:byte() - 0x7F] or byte:byte()
      if code == 0 then
        fail_as_unknown(bytes, position)
      end
      return utf8.char(code)
    end)
  )
end

--- The encoding that an XML declaration names, unless it is one that needs no declaring here.
local function declared_encoding(bytes)
  local declaration = bytes:match("^%s*(<%?xml[^>]*)") or ""
  local name = declaration:lower():match("encoding%s*=%s*[\"']([%w_-]+)")
  name = name and name:gsub("^cp%-?", "windows-")
  return not ASSUMED[name] and name or nil
end

local function from_declared(bytes, name)
  local page, characters = require("snug.formats.code_pages")[name], {}
  if not page then
    source.fail(1, "snug cannot read the encoding %s; save the file as UTF-8", check.describe(name))
  end
  for character in page:gmatch(utf8.charpattern) do
    characters[#characters + 1] = character
  end
  return (
    bytes:gsub("()([\128-\255])", function(position, byte)
      local character = characters[byte:byte() - 0x7F]
      if character == "?" then
        source.fail(source.line_at(bytes, position), "the byte 0x%02X is not %s text", byte:byte(), name)
      end
      return character
    end)
  )
end

local function from_utf16(bytes, unit)
  local high
  local text = bytes:gsub("..", function(pair)
    local code, pending = unit:unpack(pair), high
    high = code >= FIRST_HIGH and code < FIRST_LOW and code or nil
    if pending and code >= FIRST_LOW and code < PAST_LOW then
      return utf8.char(FIRST_PAIRED + ((pending - FIRST_HIGH) << 10) + (code - FIRST_LOW))
    end
    return (pending and utf8.char(pending) or "") .. (high and "" or utf8.char(code))
  end)
  local valid, position = utf8.len(text)
  if not valid or high or #bytes % 2 == 1 then
    source.fail(source.line_at(text, position or #text), "is broken UTF-16 text")
  end
  return text
end

---@param bytes string
---@return string
function encoding.decode(bytes)
  local text = bytes
  if bytes:find(ZIP_SIGNATURE) or bytes:find(OLD_OFFICE_SIGNATURE) then
    check.fail("", "is a spreadsheet or an archive, not text; save the sheet as CSV")
  elseif bytes:find("^\255\254") or bytes:find("^[^\0]\0[^\0]\0") then
    text = from_utf16(bytes, "<I2")
  elseif bytes:find("^\254\255") or bytes:find("^\0[^\0]\0[^\0]") then
    text = from_utf16(bytes, ">I2")
  end
  local zero = text:find("\0", 1, true)
  if zero then
    source.fail(source.line_at(text, zero), "has a zero byte, so this is not UTF-8 or UTF-16 text")
  end
  local valid, position = utf8.len(text)
  -- Editors convert a file to UTF-8 and leave its declaration, so valid UTF-8 is taken as such.
  local declared = not valid and declared_encoding(text)
  if declared then
    text, valid = from_declared(text, declared), true
  elseif not valid and is_partly_utf8(text, position) and text:find(OTHER_CODE_PAGE) ~= position then
    local advice = "the byte 0x%02X is not UTF-8, though other text in the file is; retype that character"
    source.fail(source.line_at(text, position), advice, text:byte(position))
  end
  text = valid and text or from_windows_1252(text)
  text = text:find("^\u{FEFF}") and text:sub(4) or text
  text = text:byte(-1) == END_OF_DOS_FILE and text:sub(1, -2) or text
  return text:find("\r", 1, true) and (text:gsub("\r\n?", "\n")) or text
end

return encoding
