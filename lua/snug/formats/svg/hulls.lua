--- Each cluster's convex hull, in a band half the clearance wide. Bands touch where the clearance is.

local markup = require "snug.formats.svg.markup"

local fill = markup.fill

local DASH_IN_LINE_WIDTHS = 5

local function turns_left(a, b, c)
  return (b[1] - a[1]) * (c[2] - a[2]) > (b[2] - a[2]) * (c[1] - a[1])
end

--- Andrew's monotone chain: one pass builds the lower side, and one back the upper.
local function hull_of(points)
  table.sort(points, function(one, other)
    return one[1] < other[1] or (one[1] == other[1] and one[2] < other[2])
  end)
  local hull = {}
  for _, pass in ipairs { { 1, #points, 1 }, { #points, 1, -1 } } do
    local start = #hull
    for index = pass[1], pass[2], pass[3] do
      while #hull >= start + 2 and not turns_left(hull[#hull - 1], hull[#hull], points[index]) do
        hull[#hull] = nil
      end
      hull[#hull + 1] = points[index]
    end
    hull[#hull] = nil
  end
  return hull
end

---@param placements snug.Placement[]
---@param figures table<integer, snug.Figure>
---@param clearance number
---@param line number the width of an outline
---@return string
return function(placements, figures, clearance, line)
  local clusters, points = {}, {}
  for _, placement in ipairs(placements) do
    local figure = figures[placement.item]
    local label = figure.shape.cluster
    if not points[label] then
      clusters[#clusters + 1], points[label] = label, {}
    end
    figure:add_outline(placement, points[label])
  end
  local elements = {}
  for index, label in ipairs(clusters) do
    local corners, colour = {}, markup.colour(index)
    for corner, point in ipairs(hull_of(points[label])) do
      corners[corner] = fill("%s,%s", point[1], point[2])
    end
    elements[index] = fill(
      '<g class="cluster"><title>cluster %s</title>\n'
        .. '<polygon points="%s" fill="%s" stroke="%s" stroke-width="%s" opacity="0.45"/>\n'
        .. '<polygon points="%s" fill="none" stroke-dasharray="%s"/></g>\n',
      type(label) == "string" and markup.escape(label) or label,
      table.concat(corners, " "),
      colour,
      colour,
      math.max(clearance, 0),
      table.concat(corners, " "),
      DASH_IN_LINE_WIDTHS * line
    )
  end
  return table.concat(elements)
end
