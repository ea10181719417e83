--- The faces of a graph that is drawn in the plane. Each edge is a pair of links, one for each way. A walk
--- that always takes the sharpest left turn goes round the face on its left: counter-clockwise if the face
--- is bounded, and clockwise round the outside of a connected group of edges.

local faces = {}

---@class snug.Node
---@field point snug.Point
---@field [integer] snug.Link those that leave it

---@class snug.Link
---@field from snug.Node
---@field to snug.Node
---@field back snug.Link the same edge, the other way
---@field area number what it adds to the area of the face on its left
---@field next? snug.Link on the walk round that face
---@field walked? boolean

---@class snug.Face
---@field [integer] snug.Link
---@field area number negative for an outside

--- Adds an edge, and returns its link from `from` to `to`.
---@param from snug.Node
---@param to snug.Node
---@param area number
---@return snug.Link
function faces.connect(from, to, area)
  local link = { from = from, to = to, area = area }
  link.back = { from = to, to = from, area = -area, back = link }
  from[#from + 1] = link
  to[#to + 1] = link.back
  return link
end

local function sort_by_angle(node, heading_of)
  local angles, ranks = {}, {}
  for rank, link in ipairs(node) do
    local ahead = heading_of(link)
    angles[link], ranks[link] = math.atan(ahead[2] - node.point[2], ahead[1] - node.point[1]), rank
  end
  table.sort(node, function(one, other)
    return angles[one] < angles[other] or angles[one] == angles[other] and ranks[one] < ranks[other]
  end)
end

--- The nodes that can be reached from one, with the turns at each worked out.
local function reach_from(start, heading_of)
  local nodes, seen = { start }, { [start] = true }
  for _, node in ipairs(nodes) do
    if #node > 2 then
      sort_by_angle(node, heading_of)
    end
    for index, link in ipairs(node) do
      link.back.next = node[index - 1] or node[#node]
      if not seen[link.to] then
        nodes[#nodes + 1], seen[link.to] = link.to, true
      end
    end
  end
  return nodes
end

local function walk_from(link)
  local face, area = {}, 0
  while not link.walked do
    face[#face + 1], area, link.walked = link, area + link.area, true
    link = link.next
  end
  face.area = area
  return face
end

--- Walks round every face of the edges that are connected to a node, which must have some.
---@param start snug.Node
---@param heading_of fun(link: snug.Link): snug.Point a point that it heads for as it leaves its node
---@return snug.Face outside
---@return snug.Face largest of the bounded faces; the outside if there is none
function faces.around(start, heading_of)
  local outside, largest
  for _, node in ipairs(reach_from(start, heading_of)) do
    for _, link in ipairs(node) do
      if not link.walked then
        local face = walk_from(link)
        outside = outside and outside.area <= face.area and outside or face
        largest = largest and largest.area >= face.area and largest or face
      end
    end
  end
  return outside, largest
end

return faces
