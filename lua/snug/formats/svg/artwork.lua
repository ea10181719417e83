--- The marks of an item's artwork as SVG elements. Curves stay the curves that were drawn, and their
--- coordinates are those of the page, since some cutters' programs mishandle transforms.

local marks = require "snug.formats.drawing.marks"
local markup = require "snug.formats.svg.markup"

local fill, escape = markup.fill, markup.escape

local artwork = {}

--- SVG finds an arc's centre from its ends, which magnifies their rounding as the arc nears a half turn.
--- So an arc is written in pieces of at most this many radians, a little over a quarter turn.
local LONGEST_ARC = 1.6

--- Semi-axes that differ by less than this share are those of a circle.
local ROUNDING = 1e-9

local function add_arc(commands, segment)
  local arc = segment.arc
  local u, v = arc.u, arc.v
  local longer, shorter = marks.semi_axes(arc)
  local is_round = longer - shorter <= ROUNDING * longer
  local tilt = math.atan(2 * (u[1] * u[2] + v[1] * v[2]), u[1] ^ 2 + v[1] ^ 2 - u[2] ^ 2 - v[2] ^ 2) / 2
  local rising = (u[1] * v[2] - u[2] * v[1]) * arc.sweep > 0 and 1 or 0
  local shape = fill("A%s %s %s 0 %s", longer, is_round and longer or shorter, is_round and 0 or math.deg(tilt), rising)
  local count = math.max(1, math.ceil(math.abs(arc.sweep) / LONGEST_ARC))
  for piece = 1, count do
    local to = piece == count and segment.to or marks.point_at(segment, piece / count)
    commands[#commands + 1] = fill("%s %s %s", shape, to[1], to[2])
  end
end

local function commands_of(paths)
  local commands = {}
  for _, path in ipairs(paths) do
    commands[#commands + 1] = fill("M%s %s", table.unpack(path.segments[1].from))
    for _, segment in ipairs(path.segments) do
      local to, controls = segment.to, segment.controls
      if segment.arc then
        add_arc(commands, segment)
      elseif controls then
        local first, second = controls[1], controls[2]
        commands[#commands + 1] = fill("C%s %s %s %s %s %s", first[1], first[2], second[1], second[2], to[1], to[2])
      else
        commands[#commands + 1] = fill("L%s %s", to[1], to[2])
      end
    end
    commands[#commands + 1] = path.closed and "Z" or nil
  end
  return table.concat(commands)
end

--- A hairline takes its width from the group around it, and so does a mark without any paint its colour.
local function paint_of(mark, width)
  local stroke = mark.stroke or mark.fill and "none"
  return fill('fill="%s"', escape(mark.fill or "none"))
    .. (mark.fill and mark.fill_rule == "evenodd" and ' fill-rule="evenodd"' or "")
    .. (stroke and fill(' stroke="%s"', escape(stroke)) or "")
    .. (mark.stroke and width and fill(' stroke-width="%s"', width) or "")
end

--- A mark's text has y up, and SVG's has y down. The element's transform scales its stroke too.
local function text_element(mark, width)
  local matrix = marks.compose(mark.matrix, { 1, 0, 0, -1, 0, 0 })
  local scale = math.sqrt(math.abs(matrix[1] * matrix[4] - matrix[2] * matrix[3]))
  return fill('<text transform="matrix(%s %s %s %s %s %s)"', table.unpack(matrix))
    .. fill(' font-size="%s" %s', mark.size, paint_of(mark, width and scale > 0 and width / scale))
    .. (mark.font and fill(' font-family="%s"', escape(mark.font)) or "")
    .. (mark.anchor and fill(' text-anchor="%s"', escape(mark.anchor)) or "")
    .. fill(' xml:space="preserve">%s</text>\n', escape(mark.text))
end

---@param mark snug.Mark
---@param matrix snug.Matrix from the item's coordinates to those that the element stands in
---@param thinnest? number a thinner line is drawn as a hairline
---@return string
function artwork.element(mark, matrix, thinnest)
  local placed = marks.transformed(mark, matrix)
  local width = (placed.stroke_width or 0) > (thinnest or 0) and placed.stroke_width
  if placed.text then
    return text_element(placed, width)
  end
  return fill('<path %s d="%s"/>\n', paint_of(placed, width), commands_of(placed.paths))
end

--- The marks of each layer, with the layers in the order that they first appear.
---@param list snug.Mark[]
---@param no_layer any stands for the layer of marks that have none
---@return {layer: any, [integer]: snug.Mark}[]
function artwork.by_layer(list, no_layer)
  local groups, by_name = {}, {}
  for _, mark in ipairs(list) do
    local layer = mark.layer or no_layer
    if not by_name[layer] then
      by_name[layer] = { layer = layer }
      groups[#groups + 1] = by_name[layer]
    end
    table.insert(by_name[layer], mark)
  end
  return groups
end

return artwork
