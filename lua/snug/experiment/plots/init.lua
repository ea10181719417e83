--- An experiment's plots as SVG.

local Canvas = require "snug.experiment.plots.canvas"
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

--- What one instance's plots show. A score and an objective cannot share an axis, so each criterion
--- has a subject of its own, unless none of its runs has a figure.
local function subjects_of(findings, position)
  local count, by_criterion, subjects = #findings.plan.settings, {}, {}
  for index = (position - 1) * count + 1, position * count do
    local row = findings.rows[index]
    local criterion = row.criterion
    local measure = ("%s, %s is better"):format(criterion.noun, criterion.maximises and "more" or "less")
    local subject = by_criterion[criterion] or { rows = {}, known = row.known, measure = measure, is_whole = true }
    by_criterion[criterion] = subject
    table.insert(subject.rows, row)
    for _, figure in ipairs(row.objectives) do
      subject.is_whole = subject.is_whole and figure % 1 == 0
    end
    if row.best and not subject.has_figures then
      subject.has_figures = true
      table.insert(subjects, subject)
    end
  end
  return subjects
end

local function draw(kind, subject)
  return require("snug.experiment.plots." .. kind)(subject)
end

--- The plots of one instance, each as an `svg` element.
---@param findings snug.Findings
---@param position integer among the instances
---@return string[]
function plots.elements(findings, position)
  local elements = {}
  for _, subject in ipairs(subjects_of(findings, position)) do
    for _, kind in ipairs(KINDS) do
      local canvas = draw(kind, subject)
      elements[#elements + 1] = document(Canvas.WIDTH, canvas.height, kind, canvas)
    end
  end
  return elements
end

--- Returns the height of the row.
local function add_row(sheet, top, subject, kinds)
  local tallest = 0
  for index, kind in ipairs(kinds) do
    local canvas, left = draw(kind, subject), (index - 1) * Canvas.WIDTH
    sheet:add('<g transform="translate(%s %s)">\n%s\n</g>', left, top, table.concat(canvas, "\n"))
    tallest = math.max(tallest, canvas.height)
  end
  return tallest
end

--- One picture, with a row of plots for each instance and criterion.
---@param findings snug.Findings
---@param only_instance? string
---@param only_kind? "convergence"|"spread"
---@return string
function plots.sheet(findings, only_instance, only_kind)
  local kinds, sheet, top = only_kind and { only_kind } or KINDS, setmetatable({}, Canvas), 0
  for position, instance in ipairs(findings.plan.instances) do
    if instance.name == (only_instance or instance.name) then
      local subjects = subjects_of(findings, position)
      local heading = markup.escape(instance.name) .. (subjects[1] and "" or ": no layout")
      sheet:add('<text x="8" y="%s" font-size="16" font-weight="bold">%s</text>', top + HEADING_BASELINE, heading)
      top = top + HEADING
      for _, subject in ipairs(subjects) do
        top = top + add_row(sheet, top, subject, kinds)
      end
    end
  end
  return document(#kinds * Canvas.WIDTH, top, findings.plan.name or "experiment", sheet)
end

return plots
