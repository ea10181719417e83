--- What the readers share: their result, and errors that give the line.

local check = require "snug.util.check"
local core = require "snug.core"

local source = {}

--- What a reader makes of a file.
---@class snug.Document
---@field data table a problem, a saved result or a bare layout, not yet validated
---@field locate? fun(place: string): integer? the line of a place such as "items[3].width"
---@field foreign? boolean the format states no goal, so the one in `data` is only its usual use
---@field skipped? snug.Skipped[] what a drawing or a cut list has that is not in `data`
---@field found? snug.Found what a drawing holds
---@field has_stock? boolean the reader has already taken the containers from the caller's `stock`

--- How the caller wants a file read.
---@class snug.ReadContext
---@field path string
---@field instance? integer which one, of a file that holds several
---@field unit? snug.Unit
---@field curve_tolerance? number
---@field dpi? number the px to an inch of an SVG drawing
---@field frame? boolean whether a rectangle around a drawing's parts is the sheet
---@field cut? string[] the colours and layers of a drawing that cut
---@field use_holes? boolean false to keep parts out of a drawing's holes
---@field decimal? "."|"," the decimal mark of a cut list
---@field stock? string the path of a list of the sheets on hand
---@field goal? snug.Goal the one that the caller gives
---@field container? snug.Container|snug.Container[] the one that the caller gives

---@class snug.Reader
---@field recognises fun(text: string, extension: string): any
---@field read fun(text: string, context: snug.ReadContext): snug.Document
---@field holds_several? boolean a file may hold several instances

---@param text string
---@param position integer
---@return integer
function source.line_at(text, position)
  return core.count_marks(text, "\n", 1, position - 1) + 1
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
