--- One closed subpath, and the two rings that bracket it: one grown, for when it is a part, and one
--- shrunk, for when it is a hole.

local check = require "snug.util.check"
local core = require "snug.core"
local flatten = require "snug.formats.drawing.flatten"
local limits = require "snug.util.limits"
local plane = require "snug.formats.plane"
local untangle = require "snug.formats.drawing.untangle"

---@class snug.Outline
---@field drawn snug.Drawn
---@field subpath snug.Subpath
---@field tolerance number
---@field ledger snug.Ledger
---@field area number
---@field direction 1|-1 1 for counter-clockwise
---@field box snug.Box
---@field grown? snug.Point[]
---@field fault? string why there is no `grown`
---@field holders table<snug.Outline, true> the outlines that it lies in
---@field holes? snug.Outline[] if it is a part
---@field dropped? boolean
local Outline = {}
Outline.__index = Outline

--- Edges on the two sides of a narrow slot may meet though the curves do not. Finer ones keep apart.
local REFINEMENTS = { 1, 1 / 4, 1 / 16, 1 / 64 }

--- Returns a ring; or nil, the fault, and the points that have it.
local function ring_with_material_on(self, side)
  local points, ring, fault
  for _, share in ipairs(REFINEMENTS) do
    local finer = flatten.points(self.subpath, side, share * self.tolerance)
    if points and #finer == #self.subpath + 1 then
      break
    end
    self.ledger:spend("drawing_points", #finer - #self.subpath, self.drawn.element)
    points = finer
    ring, fault = untangle(points, side, share * self.tolerance, function(steps)
      self:spend(steps)
    end)
    if ring then
      return #ring <= limits.vertices and ring or flatten.fail_as_too_fine()
    end
  end
  return nil, fault, points
end

--- Raises a failed check if the subpath is open.
---@param drawn snug.Drawn
---@param subpath snug.Subpath
---@param tolerance number
---@param ledger snug.Ledger
---@return snug.Outline
function Outline.new(drawn, subpath, tolerance, ledger)
  if not subpath.closed and plane.distance(subpath[1].from, subpath[#subpath].to) > tolerance then
    check.fail("", #drawn.subpaths > 1 and "one of its subpaths is open" or "it is open")
  end
  local area = flatten.area(subpath)
  local self = { drawn = drawn, subpath = subpath, tolerance = tolerance, ledger = ledger, holders = {} }
  self.area, self.direction = math.abs(area), area < 0 and -1 or 1
  local ring, fault, points = ring_with_material_on(setmetatable(self, Outline), self.direction)
  self.grown, self.fault, self.box = ring, fault, plane.box(ring or points)
  return self
end

---@param steps integer
function Outline:spend(steps)
  self.ledger:spend("drawing_steps", steps, self.drawn.element)
end

---@param reason string
function Outline:drop(reason, ...)
  self.dropped = true
  self.ledger:skip(self.drawn.element, reason:format(...))
end

--- Nil if it is too narrow somewhere to shrink in one piece.
---@return snug.Point[]?
function Outline:shrunk()
  if self.inner == nil then
    self.inner = self.ledger:attempt(self.drawn.element, function()
      return (ring_with_material_on(self, -self.direction))
    end) or false
  end
  return self.inner or nil
end

local function fault_with(self, ring, other)
  local other_ring = other:shrunk() or other.grown
  self:spend(#ring + #other_ring)
  return (core.polygon_fault { points = ring, holes = { other_ring } })
end

--- Each ring errs towards yes, so that the thinnest wall is still seen.
---@param other snug.Outline
---@return boolean
function Outline:holds(other)
  return self.area > other.area
    and plane.box_holds(self.box, other.box, self.tolerance)
    and not fault_with(self, self.grown, other)
end

---@param other snug.Outline which it neither holds nor lies in
---@return boolean
function Outline:meets(other)
  return fault_with(self, self:shrunk() or self.grown, other) == "edges meet"
end

--- The same text for the same segments in the same place, wherever they start and whichever way they run.
---@return string
function Outline:fingerprint()
  local marks, seen = {}, {}
  local function mark(point)
    local text = string.pack("nn", plane.round(point[1] / 1000), plane.round(point[2] / 1000))
    marks[#marks + 1], seen[text] = not seen[text] and text or nil, true
  end
  for _, segment in ipairs(self.subpath) do
    mark(segment.from)
    mark(segment.to)
    mark((segment.arc or segment.controls) and flatten.middle(segment) or segment.to)
  end
  table.sort(marks)
  return ("%.6g "):format(self.area) .. table.concat(marks)
end

return Outline
