--- What the readers share: their result, and errors that give the line.

local check = require "snug.check"

local source = {}

--- What a reader makes of a file.
---@class snug.Document
---@field data table a problem, a saved result or a bare layout, not yet validated
---@field locate? fun(place: string): integer? the line of a place such as "items[3].width"
---@field foreign? boolean the format states no goal, so the one in `data` is only its usual use
---@field skipped? snug.Skipped[] what a drawing or a cut list has that is not in `data`

--- How the caller wants a file read.
---@class snug.ReadContext
---@field path string
---@field instance? integer which one, of a file that holds several
---@field unit? snug.Unit
---@field curve_tolerance? number
---@field frame? boolean whether a rectangle around a drawing's parts is the sheet
---@field decimal? "."|"," the decimal mark of a cut list
---@field container? snug.Container|snug.Container[] the one that the caller gives

---@class snug.Reader
---@field recognises fun(text: string, extension: string): any
---@field read fun(text: string, context: snug.ReadContext): snug.Document
---@field holds_several? boolean a file may hold several instances

--- How many line breaks lie from `first` to `last`.
---@param text string
---@param first integer
---@param last integer
---@return integer
function source.line_breaks(text, first, last)
  local count, found = 0, text:find("\n", first, true)
  while found and found <= last do
    count, found = count + 1, found < last and text:find("\n", found + 1, true)
  end
  return count
end

---@param text string
---@param position integer
---@return integer
function source.line_at(text, position)
  return source.line_breaks(text, 1, position - 1) + 1
end

local MARKS_PER_STRIDE = 100

--- Whether text has more than `most` of the characters in `marks`. Counting them is far quicker than
--- parsing, and takes no memory.
---@param text string
---@param marks string
---@param most integer a multiple of 100
---@return boolean
function source.exceeds(text, marks, most)
  if #text <= most then
    return false
  end
  local lpeg = require "lpeg"
  local to_mark = (1 - lpeg.S(marks)) ^ 0 * 1
  local stride, position = lpeg.P(true), 1
  for _ = 1, MARKS_PER_STRIDE do
    stride = stride * to_mark
  end
  for _ = 1, most // MARKS_PER_STRIDE do
    position = position and stride:match(text, position)
  end
  return position ~= nil and to_mark:match(text, position) ~= nil
end

--- Refuses text that `exceeds` a limit.
---@param text string
---@param marks string
---@param most integer
---@param noun string what the marks stand for
function source.limit(text, marks, most, noun)
  if source.exceeds(text, marks, most) then
    check.fail("", "has more than %d %s, which is the limit", most, noun)
  end
end

--- Raises a failed check whose place is a line.
---@param line integer
---@param format string
function source.fail(line, format, ...)
  check.fail(tostring(line), format, ...)
end

--- Makes a problem of another program's data. A failed check gets the line of its place.
---@param document snug.Document
---@param to_problem fun(data: table): table
---@return snug.Document
function source.convert(document, to_problem)
  local problem, message = check.try(to_problem, document.data)
  if not problem then
    source.fail(document.locate(message:match("^[^:]*")) or 1, "%s", message)
  end
  return { data = problem, foreign = true }
end

--- A `locate` for formats with one item a line.
---@param item_lines integer[]
---@param container_line? integer
---@return fun(place: string): integer?
function source.locator(item_lines, container_line)
  return function(place)
    return item_lines[tonumber(place:match("^items%[(%d+)%]"))] or place:find("^container") and container_line
  end
end

return source
