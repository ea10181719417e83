--- A sheet's cuts as steps at the saw. The cuts are replayed on a tree of pieces, in which the root is the
--- sheet inside its margin and each cut gives a piece two children. That tells which piece a cut divides,
--- where the fence stands, and which parts come free.

local steps = {}

---@class snug.PlanBox
---@field x number
---@field y number
---@field width number
---@field height number

---@class snug.PlanStep
---@field cut snug.Cut
---@field piece snug.PlanBox what lies on the saw
---@field edge "left"|"right"|"bottom"|"top" the piece's edge that goes against the fence
---@field distance number from that edge to the near side of the blade
---@field freed snug.PlanPart[] the parts that need no cut after this one

--- The names of things along the axis that a cut divides.
local ALONG_X = { start = "x", size = "width", low = "left", high = "right" }
local ALONG_Y = { start = "y", size = "height", low = "bottom", high = "top" }

local function middle_of(cut)
  return { x = (cut.x1 + cut.x2) / 2, y = (cut.y1 + cut.y2) / 2 }
end

local function piece_under(piece, point)
  while piece.axis do
    piece = point[piece.axis.start] < piece.at and piece.low or piece.high
  end
  return piece
end

local function child_of(piece, from, to)
  local child = { x = piece.x, y = piece.y, width = piece.width, height = piece.height, parts = {} }
  child[piece.axis.start], child[piece.axis.size] = from, math.max(to - from, 0)
  return child
end

local function divide(piece, cut, kerf)
  local axis = math.abs(cut.x2 - cut.x1) < math.abs(cut.y2 - cut.y1) and ALONG_X or ALONG_Y
  local from, to = piece[axis.start], piece[axis.start] + piece[axis.size]
  piece.axis, piece.at = axis, middle_of(cut)[axis.start]
  piece.low = child_of(piece, from, piece.at - kerf / 2)
  piece.high = child_of(piece, piece.at + kerf / 2, to)
  for _, part in ipairs(piece.parts) do
    table.insert(part.room[axis.start] < piece.at and piece.low.parts or piece.high.parts, part)
  end
  piece.parts = nil
  -- The side at the fence comes out true to size, so it should never be the waste.
  local side = piece.high.parts[1] and not piece.low.parts[1] and "high" or "low"
  return { cut = cut, piece = piece, edge = axis[side], distance = piece[side][axis.size], freed = {} }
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
    list[index] = divide(piece_under(root, middle_of(cut)), cut, problem.gap or 0)
  end
  for _, step in ipairs(list) do
    for _, child in ipairs { step.piece.low, step.piece.high } do
      -- A piece that was divided again has handed its parts on.
      step.freed[#step.freed + 1] = child.parts and child.parts[1]
    end
  end
  return list
end

return steps
