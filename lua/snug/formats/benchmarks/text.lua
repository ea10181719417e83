--- The plain text layouts of the benchmark collections. docs/reference/formats.md lists them.

local check = require "snug.util.check"
local lpeg = require "lpeg"
local size_limits = require "snug.formats.size_limits"
local source = require "snug.formats.source"

local C, Cg, Cp, Ct, P, R, S = lpeg.C, lpeg.Cg, lpeg.Cp, lpeg.Ct, lpeg.P, lpeg.R, lpeg.S

local text = { holds_several = true }

local blank = S " \t\26" + "\u{A0}" -- Byte 26 marked the end of DOS files.
local digits = R "09" ^ 1
local numeral = S "+-" ^ -1
  * (digits * ("." * digits ^ -1) ^ -1 + "." * digits)
  * (S "eE" * S "+-" ^ -1 * digits) ^ -1
local field = numeral / tonumber * #(blank + "\n" + -P(1)) * blank ^ 0

local MOST_NUMBERS = 8 -- on a line; no layout has more than three

--- A line is numbers, and then whatever else it holds as `rest`.
local line = blank ^ 0 * Ct(field ^ -MOST_NUMBERS * Cg(C((1 - P "\n") ^ 1), "rest") ^ -1) * P "\n" ^ -1 * Cp()

local function rows_of(content)
  size_limits.check(content, size_limits.LINES)
  local rows, position, number = {}, 1, 0
  while position <= #content do
    local row
    row, position = line:match(content, position)
    number = number + 1
    if #row == MOST_NUMBERS then
      source.fail(number, "expected a few numbers on a line, got %d or more", MOST_NUMBERS)
    elseif #row > 0 or (row.rest and not row.rest:find("^#")) then
      row.line = number
      rows[#rows + 1] = row
    end
  end
  return rows
end

local function refuse_words(row)
  if row.rest and not row.rest:find("^#") then
    local word = row.rest:match("^%S*")
    local hint = word:find("^%d+,%d+$") and "; write decimals with a point" or ""
    source.fail(row.line, "expected a number, got %s%s", check.describe(word), hint)
  end
end

--- The row at `index`, which must hold `size` numbers.
local function row_at(rows, index, size, wanted)
  local row = rows[index]
  if not row then
    source.fail(rows[#rows].line, "the file ends here; expected %s next", wanted)
  elseif #row ~= size then
    refuse_words(row)
    source.fail(row.line, "expected %s, got %d number%s", wanted, #row, #row == 1 and "" or "s")
  end
  return row
end

local function item_count(rows, index)
  local row = row_at(rows, index, 1, "the number of items")
  if not math.tointeger(row[1]) or row[1] < 0 then
    source.fail(row.line, "expected the number of items, got %s", check.describe(row[1]))
  end
  return math.tointeger(row[1]), row.line
end

local GCUT_HINT = "; in OR-Library's gcut format, the third number is the area"

--- Three numbers a line might also be width, height and count, so the ids must look like ids.
local function check_ids(items, lines)
  local least, seen = math.huge, {}
  for _, item in ipairs(items) do
    least = math.min(least, item.id)
  end
  for index, item in ipairs(items) do
    if seen[item.id] or math.type(item.id) ~= "integer" or item.id - least >= #items then
      local advice = 'expected "id width height" with each id once and none skipped, got the id %s%s'
      source.fail(lines[index], advice, check.describe(item.id), GCUT_HINT)
    end
    seen[item.id] = true
  end
end

--- Whether the rows are those of OR-Library's gcut files: the count, a sheet, and then "width height value"
--- with the area as the value. First numbers that count the rows are ids, whatever follows them.
local function is_gcut(rows)
  if #rows < 3 or #rows[1] ~= 1 or #rows[2] ~= 2 then
    return false
  end
  local is_numbered = true
  for index = 3, #rows do
    local row = rows[index]
    if #row ~= 3 or row[1] * row[2] ~= row[3] then
      return false
    end
    is_numbered = is_numbered and row[1] <= #rows - 2
  end
  return not is_numbered
end

--- The count and the container, in either order, then "width height", "id width height" or gcut's rows.
local function read_single(rows)
  for _, row in ipairs(rows) do
    refuse_words(row)
  end
  local count_index = #rows[1] == 2 and 2 or 1
  local count, count_line = item_count(rows, count_index)
  local sizes = rows[3 - count_index]
  sizes = row_at(rows, 3 - count_index, sizes and #sizes == 1 and 1 or 2, "the width and any height")
  if #rows - 2 ~= count then
    source.fail(count_line, "promises %d items, but the file has %d", count, #rows - 2)
  end
  local with_values = is_gcut(rows)
  local with_ids = count > 0 and #rows[3] == 3 and not with_values
  local items, lines = {}, {}
  for index = 1, count do
    local row = rows[index + 2]
    if with_ids then
      row_at(rows, index + 2, 3, '"id width height"')
      items[index] = { id = row[1], width = row[2], height = row[3] }
    else
      row_at(rows, index + 2, with_values and 3 or 2, '"width height"')
      items[index] = { width = row[1], height = row[2] }
    end
    lines[index] = row.line
  end
  if with_ids then
    check_ids(items, lines)
  end
  local problem = { container = { width = sizes[1], height = sizes[2] }, items = items }
  problem.goal = with_values and "fill" or "strip"
  return { data = problem, locate = source.locator(lines, sizes.line), foreign = true }
end

--- One instance of a .2bp file, where heights come first and words may follow the numbers.
local function read_bins(rows, first)
  row_at(rows, first, 1, "the problem class")
  local count = item_count(rows, first + 1)
  row_at(rows, first + 2, 2, "the instance's two numbers")
  local sizes = row_at(rows, first + 3, 2, "the bin's height and width")
  local items, lines = {}, {}
  for index = 1, count do
    local row = row_at(rows, first + 3 + index, 2, '"height width"')
    items[index], lines[index] = { width = row[2], height = row[1] }, row.line
  end
  local problem = { goal = "bins", container = { width = sizes[2], height = sizes[1] }, items = items }
  local document = { data = problem, locate = source.locator(lines, sizes.line), foreign = true }
  return document, first + 4 + count
end

---@param content string
---@param extension? string
function text.recognises(content, extension)
  if extension == "csv" and content:find("^[^\n]*[,;]") then
    return false -- a cut list that lacks its headings
  end
  return ((blank + "\n" + "#" * (1 - P "\n") ^ 0) ^ 0 * numeral):match(content)
end

---@param content string
---@param context {instance: integer?}
---@return snug.Document
function text.read(content, context)
  local rows, documents = rows_of(content), {}
  if (rows[1].rest or ""):upper():find("PROBLEM%s+CLASS") then
    local first = 1
    while rows[first] do
      documents[#documents + 1], first = read_bins(rows, first)
    end
  else
    documents[1] = read_single(rows)
  end
  return documents[context.instance or 1]
    or check.fail("", "has no instance %d; it holds %d", context.instance, #documents)
end

return text
