--- The nets of a result's wire length. Each is a star from its middle to its centres and fixed points.

local core = require "snug.core"
local markup = require "snug.formats.svg.markup"
local problems = require "snug.problem"

local fill = markup.fill

local COLOUR = "#b3261e"

--- In pixels.
local LINE_WIDTH, POINT_RADIUS = 1.4, 3

--- Up to `FEW_NETS` nets are drawn boldly. More of them fade, or they would hide the items.
local FEW_NETS, MOST_OPACITY, LEAST_OPACITY = 40, 0.75, 0.12

--- For each bin, the centres of each item's copies there.
local function centres_by_bin(result)
  local instance <close> = core.instance(problems.validate(result.problem))
  local bins = {}
  for index, centre in ipairs(core.centres(instance, core.layout(result.placements))) do
    local bin, item = result.placements[index].bin or 1, result.placements[index].item
    bins[bin] = bins[bin] or {}
    bins[bin][item] = bins[bin][item] or {}
    table.insert(bins[bin][item], centre)
  end
  return bins
end

--- The net's ends in one bin. It has none there unless one of its copies is.
local function ends_of(net, centres)
  local ends = {}
  for _, item in ipairs(net.items) do
    table.move(centres[item] or {}, 1, #(centres[item] or {}), #ends + 1, ends)
  end
  return ends[1] and table.move(net.points, 1, #net.points, #ends + 1, ends) or ends
end

local function star(ends)
  local x, y, rays = 0, 0, {}
  for _, point in ipairs(ends) do
    x, y = x + point.x / #ends, y + point.y / #ends
  end
  for index, point in ipairs(ends) do
    rays[index] = fill("M%s %sL%s %s", x, y, point.x, point.y)
  end
  return fill('<path class="net" d="%s"/>\n', table.concat(rays))
end

local function draw_bin(nets, centres, scale)
  local opacity = math.max(LEAST_OPACITY, MOST_OPACITY * math.min(1, math.sqrt(FEW_NETS / #nets)))
  local group = '<g stroke="%s" fill="%s" stroke-width="%s" stroke-opacity="%s" pointer-events="none">\n'
  local elements = { fill(group, COLOUR, COLOUR, LINE_WIDTH / scale, opacity) }
  for _, net in ipairs(nets) do
    local ends = ends_of(net, centres)
    if #ends > 1 then
      elements[#elements + 1] = star(ends)
      for _, point in ipairs(net.points) do
        elements[#elements + 1] = fill('<circle cx="%s" cy="%s" r="%s"/>\n', point.x, point.y, POINT_RADIUS / scale)
      end
    end
  end
  return table.concat(elements) .. "</g>\n"
end

--- Gives a function that draws the nets in one bin, in the problem's coordinates.
---@param result snug.Result
---@param scale number pixels to a unit of length
---@return fun(bin: integer): string
return function(result, scale)
  local bins = result.nets and result.nets[1] and centres_by_bin(result) or {}
  return function(bin)
    return bins[bin] and draw_bin(result.nets, bins[bin], scale) or ""
  end
end
