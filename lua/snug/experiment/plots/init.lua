--- An experiment's plots as SVG.

local Canvas = require "snug.experiment.plots.canvas"
local goals = require "snug.problem.goals"
local markup = require "snug.formats.svg.markup"

local plots = {}

local KINDS = { "convergence", "spread" }
local HEADING, HEADING_BASELINE = 34, 24

local function document(width, height, title, elements)
  return markup.fill(
    '<svg xmlns="http://www.w3.org/2000/svg" width="%s" height="%s" viewBox="0 0 %s %s" font-family="%s"'
      .. ' font-size="12" fill="%s">\n<title>%s</title>\n<rect width="100%%" height="100%%" fill="#fff"/>\n%s\n</svg>',
    width,
    height,
    width,
    height,
    markup.FONT,
    Canvas.INK,
    markup.escape(title),
    table.concat(elements, "\n")
  )
end

--- Draws one instance's plots. There are none if no run has a layout.
local function canvases_of(findings, position, kinds)
  local instance, count = findings.plan.instances[position], #findings.plan.settings
  local goal, canvases, any = goals[instance.goal], {}, false
  local subject = {
    rows = table.move(findings.rows, (position - 1) * count + 1, position * count, 1, {}),
    known = instance.known,
    measure = ("%s, %s is better"):format(goal.noun, goal.maximises and "more" or "less"),
  }
  for _, row in ipairs(subject.rows) do
    any = any or row.best ~= nil
  end
  for index, kind in ipairs(any and kinds or {}) do
    canvases[index] = require("snug.experiment.plots." .. kind)(subject)
  end
  return canvases
end

--- The plots of one instance, each as an `svg` element.
---@param findings snug.Findings
---@param position integer among the instances
---@return string[]
function plots.elements(findings, position)
  local elements = {}
  for index, canvas in ipairs(canvases_of(findings, position, KINDS)) do
    elements[index] = document(Canvas.WIDTH, canvas.height, KINDS[index], canvas)
  end
  return elements
end

--- One picture, with a row of plots for each instance.
---@param findings snug.Findings
---@param only_instance? string
---@param only_kind? "convergence"|"spread"
---@return string
function plots.sheet(findings, only_instance, only_kind)
  local kinds, sheet, top = only_kind and { only_kind } or KINDS, setmetatable({}, Canvas), 0
  for position, instance in ipairs(findings.plan.instances) do
    if instance.name == (only_instance or instance.name) then
      local canvases, tallest = canvases_of(findings, position, kinds), 0
      local heading = markup.escape(instance.name) .. (canvases[1] and "" or ": no layout")
      sheet:add('<text x="8" y="%s" font-size="16" font-weight="bold">%s</text>', top + HEADING_BASELINE, heading)
      for index, canvas in ipairs(canvases) do
        local left = (index - 1) * Canvas.WIDTH
        sheet:add(
          '<g transform="translate(%s %s)">\n%s\n</g>',
          left,
          top + HEADING,
          table.concat(canvas, "\n")
        )
        tallest = math.max(tallest, canvas.height)
      end
      top = top + HEADING + tallest
    end
  end
  return document(#kinds * Canvas.WIDTH, top, findings.plan.name or "experiment", sheet)
end

return plots
