--- One path or text of a drawing, measured. A closed path that encloses something is a loop, and has two
--- rings that bracket it: one grown, for when it outlines a part, and one shrunk, for when it is a hole.

local BoxTree = require "snug.formats.drawing.box_tree"
local Region = require "snug.formats.drawing.region"
local flatten = require "snug.formats.drawing.flatten"
local join = require "snug.formats.drawing.join"
local limits = require "snug.util.limits"
local marks = require "snug.formats.drawing.marks"
local plane = require "snug.formats.plane"
local untangle = require "snug.formats.drawing.untangle"

--- It is its own box, so that it can go into a box tree.
---@class snug.Line: snug.Stroke, snug.Box
---@field style string
---@field tolerance number
---@field ledger snug.Ledger
---@field spend fun(steps: integer)
---@field points snug.Point[] on the path; or round the room that the text is likely to take
---@field area? number if it is a loop
---@field direction? 1|-1 1 for counter-clockwise
---@field is_tangled? boolean it crosses or touches itself, as found when it was grown
local Line = {}
Line.__index = Line

--- The chords that stand for a line keep within this share of the tolerance.
local CHORD_SHARE = 1 / 4
Line.CHORD_SHARE = CHORD_SHARE

--- A loop whose area is less than this share of its box may have lobes that cancel each other.
local DOUBTFUL_AREA = 1 / 4
--- Fonts are not at hand, so these are the usual sizes of a letter, in ems.
local LETTER_WIDTH, LETTER_HEIGHT = 0.6, 0.75
local SHARE_BEFORE_ANCHOR = { start = 0, middle = 0.5, ["end"] = 1 }

local function room_of_text(mark)
  local width, height = LETTER_WIDTH * mark.size * (utf8.len(mark.text) or #mark.text), LETTER_HEIGHT * mark.size
  local left = -width * SHARE_BEFORE_ANCHOR[mark.anchor or "start"]
  local points = { { left, 0 }, { left + width, 0 }, { left + width, height }, { left, height }, { left, 0 } }
  for index, point in ipairs(points) do
    points[index] = marks.mapped_point(mark.matrix, point)
  end
  return points
end

local function spend_points(self, count)
  self.ledger:spend("drawing_points", math.max(count - #self.path.segments, 0), self.mark.origin)
end

--- Points round the loop whose edges keep off the material, which is on its left if `side` is 1.
---@param side 1|-1
---@return snug.Point[]
function Line:bracket(side)
  local points = flatten.points(self.path, side, self.tolerance)
  spend_points(self, #points)
  points[#points + 1] = points[1]
  return points
end

--- A reversed lobe has the material on its other side, so then the edges on both sides are needed.
local function untangled(self, side, face_name)
  local points = self:bracket(side)
  local ring = untangle.simple(points, self.tolerance, self.spend)
  if ring then
    return { ring = ring }
  end
  local face = untangle.face({ points }, face_name, self.tolerance, self.spend)
  if face and face.is_mixed then
    face = untangle.face({ points, self:bracket(-side) }, face_name, self.tolerance, self.spend)
  end
  return face
end

--- The last resort for a part whose lines give no simple ring.
---@param points snug.Point[]
---@return snug.Point[]
function Line:box_around(points)
  local box = plane.box(points)
  self.ledger:note(self.mark.origin, "an outline is too tangled to follow, so the box around it is packed")
  return { { box.left, box.bottom }, { box.right, box.bottom }, { box.right, box.top }, { box.left, box.top } }
end

local function grow(self)
  local face = untangled(self, self.direction, "outside")
  if face then
    local ring = face.ring or self:box_around(self:bracket(self.direction))
    self.is_tangled, self.area = face.area ~= nil, math.max(face.area or 0, self.area)
    return Region.new(#ring <= limits.vertices and ring or flatten.fail_as_too_fine(), self.spend)
  end
end

--- What the loop encloses, and a little more. Nil if that is nothing, or needs too many points.
---@return snug.Region?
function Line:grown()
  if self.outer == nil then
    self.outer = self.ledger:attempt(self.mark.origin, grow, self) or false
  end
  return self.outer or nil
end

--- The largest open space within the loop, or a little less.
---@return snug.Region?
function Line:shrunk()
  local face = self.ledger:attempt(self.mark.origin, untangled, self, -self.direction, "largest")
  return face and face.ring and Region.new(face.ring, self.spend)
end

--- Those of its chords that meet a box, each as its two ends.
---@param box snug.Box
---@return snug.Point[][]
function Line:chords_near(box)
  if not self.chords then
    local edges = {}
    for index = 2, #self.points do
      edges[index - 1] = BoxTree.edge(self.points[index - 1], self.points[index])
    end
    self.chords = BoxTree.new(edges, self.spend)
  end
  local found = self.chords:near(box, 0)
  for index, edge in ipairs(found) do
    found[index] = { edge.from, edge.to }
  end
  return found
end

---@param stroke snug.Stroke which becomes the line
---@param tolerance number
---@param ledger snug.Ledger
---@return snug.Line
function Line.new(stroke, tolerance, ledger)
  local self, mark, path = setmetatable(stroke, Line), stroke.mark, stroke.path
  self.style, self.tolerance = join.style_of(mark), tolerance
  self.ledger, self.spend = ledger, ledger:spender(mark.origin)
  if path then
    spend_points(self, marks.chord_count(path, CHORD_SHARE * tolerance))
  end
  self.points = path and marks.flattened(path, CHORD_SHARE * tolerance) or room_of_text(mark)
  local box = plane.box(self.points)
  self.left, self.bottom, self.right, self.top = box.left, box.bottom, box.right, box.top
  if path and path.closed then
    local area = flatten.area(path)
    self.area, self.direction = math.abs(area), area < 0 and -1 or 1
    local is_doubtful = self.area <= DOUBTFUL_AREA * (box.right - box.left) * (box.top - box.bottom)
    if is_doubtful and not self:grown() then
      self.area = nil
    end
  end
  return self
end

return Line
