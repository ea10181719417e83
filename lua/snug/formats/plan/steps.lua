--- A sheet's cuts as steps at the saw. The cuts are replayed on a tree of panels, in which the root is the
--- sheet inside its margin and each cut gives a panel two children. That tells which panel a cut divides,
--- where the fence stands, and which parts come free.

local steps = {}

---@class snug.PlanBox
---@field x number
---@field y number
---@field width number
---@field height number

---@class snug.PlanStep
---@field cut snug.Cut
---@field panel snug.PlanBox what lies on the saw
---@field edge "left"|"right"|"bottom"|"top" the panel's edge that goes against the fence
---@field distance number from that edge to the near side of the blade
---@field freed snug.PlanPart[] the parts that need no cut after this one

--- The names of things along the axis that a cut divides.
local ALONG_X = { start = "x", size = "width", low = "left", high = "right" }
local ALONG_Y = { start = "y", size = "height", low = "bottom", high = "top" }

local function middle_of(cut)
  return { x = (cut.x1 + cut.x2) / 2, y = (cut.y1 + cut.y2) / 2 }
end

local function panel_under(panel, point)
  while panel.axis do
    panel = point[panel.axis.start] < panel.at and panel.low or panel.high
  end
  return panel
end

local function child_of(panel, from, to)
  local child = { x = panel.x, y = panel.y, width = panel.width, height = panel.height, parts = {} }
  child[panel.axis.start], child[panel.axis.size] = from, math.max(to - from, 0)
  return child
end

local function divide(panel, cut, kerf)
  local axis = math.abs(cut.x2 - cut.x1) < math.abs(cut.y2 - cut.y1) and ALONG_X or ALONG_Y
  local from, to = panel[axis.start], panel[axis.start] + panel[axis.size]
  panel.axis, panel.at = axis, middle_of(cut)[axis.start]
  panel.low = child_of(panel, from, panel.at - kerf / 2)
  panel.high = child_of(panel, panel.at + kerf / 2, to)
  for _, part in ipairs(panel.parts) do
    table.insert(part.room[axis.start] < panel.at and panel.low.parts or panel.high.parts, part)
  end
  panel.parts = nil
  -- The side at the fence comes out true to size, so it should never be the waste.
  local side = panel.high.parts[1] and not panel.low.parts[1] and "high" or "low"
  return { cut = cut, panel = panel, edge = axis[side], distance = panel[side][axis.size], freed = {} }
end

---@param sheet snug.PlanSheet
---@param problem snug.Problem
---@return snug.PlanStep[]
function steps.list(sheet, problem)
  local frame, margin, list = sheet.frame, problem.margin or 0, {}
  local root = {
    x = frame.x + margin,
    y = frame.y + margin,
    width = frame.width - 2 * margin,
    height = frame.height - 2 * margin,
    parts = sheet.parts,
  }
  for index, cut in ipairs(sheet.cuts) do
    list[index] = divide(panel_under(root, middle_of(cut)), cut, problem.gap or 0)
  end
  for _, step in ipairs(list) do
    for _, child in ipairs { step.panel.low, step.panel.high } do
      -- A panel that was divided again has handed its parts on.
      step.freed[#step.freed + 1] = child.parts and child.parts[1]
    end
  end
  return list
end

return steps
