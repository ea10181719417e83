--- A `text` element as marks: one for each run of text that has a position of its own. snug has no fonts,
--- so it cannot tell where a run ends, and what follows without a position joins that run.

local artwork = require "snug.problem.artwork"
local check = require "snug.util.check"
local marks = require "snug.formats.drawing.marks"
local paint = require "snug.formats.svg_reader.paint"
local tables = require "snug.util.tables"
local transform = require "snug.formats.svg_reader.transform"
local values = require "snug.formats.svg_reader.values"

--- How far the baseline lies below the line that `dominant-baseline` names, in ems of a usual font.
local BASELINE_DROP =
  { hanging = 0.73, ["text-before-edge"] = 0.92, central = 0.35, middle = 0.26, ["text-after-edge"] = -0.22 }

local ANCHORS = { middle = "middle", ["end"] = "end" }

--- The values of these properties that a mark's text has.
local PLAIN = {
  ["font-weight"] = { normal = true, ["400"] = true },
  ["font-style"] = { normal = true },
  ["letter-spacing"] = { normal = true, ["0"] = true, ["0px"] = true },
  ["writing-mode"] = { lr = true, ["lr-tb"] = true, ["horizontal-tb"] = true },
}

local SIMPLIFIED = "text keeps its font, size and colour, but not bold, italics, spacing or changes within a line"

local function font_size(style)
  return tonumber(style["font-size"] or values.DEFAULT_FONT_SIZE)
end

--- The first length of a list such as `x`, which may have one for each letter.
local function first_length(walk, element, name, state)
  local first, rest = (element.attributes[name] or ""):match("([^%s,]+)[%s,]*(.*)")
  if first and rest ~= "" then
    paint.note_once(walk, element, SIMPLIFIED)
  end
  local ems = first and tonumber(first:match("^(.*)em$") or "")
  return ems and ems * font_size(state.style) or values.length(first, name, state.viewport)
end

local function start_run(walk, cursor, state)
  local style, mark = state.style, paint.new_mark(walk, cursor.element, state)
  local size = check.length(font_size(style), "font-size")
  local drop = (BASELINE_DROP[style["dominant-baseline"]] or 0) * size
  local matrix = marks.compose(state.matrix, { 1, 0, 0, -1, cursor.x, cursor.y + drop })
  -- The scale goes into the size, which is then the true one.
  local scale = math.sqrt(math.abs(matrix[1] * matrix[4] - matrix[2] * matrix[3]))
  mark.size = check.length(size * scale, "font-size")
  mark.matrix = marks.compose(matrix, { 1 / scale, 0, 0, 1 / scale, 0, 0 })
  for _, entry in ipairs(mark.matrix) do
    transform.in_range { entry, 0 }
  end
  local font = values.trim((style["font-family"] or ""):gsub("[^%w ,._-]", ""))
  mark.font, mark.anchor = artwork.is_font(font) and font or nil, ANCHORS[style["text-anchor"]]
  cursor.run = { mark = mark, style = style }
  table.insert(cursor.runs, cursor.run)
end

local function add_piece(walk, cursor, piece, state)
  local style = state.style
  walk.ledger:spend("drawing_steps", #piece, cursor.element)
  if piece:find("%S") then
    if not cursor.run then
      start_run(walk, cursor, state)
    end
    local first = cursor.run.style
    local is_plain = style.fill == first.fill and style["font-size"] == first["font-size"]
    for property, plain in pairs(PLAIN) do
      is_plain = is_plain and (not style[property] or plain[style[property]])
    end
    if not is_plain then
      paint.note_once(walk, cursor.element, SIMPLIFIED)
    end
  end
  table.insert(cursor.run or {}, piece)
end

local function move_cursor(walk, cursor, element, state)
  local x, y = first_length(walk, element, "x", state), first_length(walk, element, "y", state)
  local dx, dy = first_length(walk, element, "dx", state), first_length(walk, element, "dy", state)
  if x or not cursor.run then
    cursor.x, cursor.y, cursor.run = (x or cursor.x) + (dx or 0), (y or cursor.y) + (dy or 0), nil
  elseif y or dx or dy then
    paint.note_once(walk, element, SIMPLIFIED)
  end
end

local function gather(walk, cursor, element, state)
  move_cursor(walk, cursor, element, state)
  for _, piece in ipairs(element.content) do
    if type(piece) == "string" then
      add_piece(walk, cursor, piece, state)
    elseif piece.tag == "tspan" or piece.tag == "a" then
      walk.spend_on(piece, state)
      local style = walk.sheet:of(piece, state.style)
      if style.display == "none" or style.visibility == "hidden" then
        walk.ledger:skip(piece, "it is hidden")
      else
        gather(walk, cursor, piece, tables.merge(state, { style = style }))
      end
    elseif piece.tag == "textPath" or piece.tag == "tref" then
      walk.ledger:skip(piece, "such text is not carried; convert it to paths")
    end
  end
end

---@param walk snug.SvgWalk
---@param element snug.XmlElement
---@param state snug.SvgState
return function(walk, element, state)
  local cursor = { element = element, x = 0, y = 0, runs = {} }
  gather(walk, cursor, element, state)
  for _, run in ipairs(cursor.runs) do
    local text = values.one_line(table.concat(run), math.maxinteger)
    if #text > artwork.LONGEST_TEXT then
      walk.ledger:skip(element, ("a line of its text is longer than %d bytes"):format(artwork.LONGEST_TEXT))
    elseif text ~= "" then
      run.mark.text, walk.marks[#walk.marks + 1] = text, run.mark
    end
  end
end
