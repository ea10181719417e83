--- Several hundred seeded problems: every goal with every mix of shapes at every size, under rules and
--- counts that vary from one to the next. A name such as "fill-circles-300-any-gap" gives the goal, the
--- mix, about how many copies there are, how they are counted, and the further rule.

local snug = require "snug"

local generated = {}

local GOALS = { "strip", "square", "area", "fill", "bins", "sparse" }
local SIZES = { 3, 10, 30, 300, 3000, 100000 }

--- `sparse` takes at most this many copies, in at most this many clusters.
local MOST_SPARSE_COPIES, MOST_CLUSTERS = 20000, 40

--- "distinct" makes each copy its own item, "few" up to five items, and "same" one. "any" is like "few",
--- without a limit on the copies.
local COUNTS = { "distinct", "few", "same" }
local FILL_COUNTS = { "distinct", "few", "same", "any", "any" }

--- Shapes with many points are repeated past this many items.
local MOST_DISTINCT_OUTLINES = 300

--- The rules that each goal is tried with. All but "fixed" and "free" allow quarter turns.
local OPEN_RULES = { "turns", "fixed", "gap", "margin", "free" }
local CLOSED_RULES = { "turns", "fixed", "gap", "margin", "free", "obstacles", "round" }
local RULES = { strip = OPEN_RULES, square = OPEN_RULES, area = OPEN_RULES, sparse = { "turns", "fixed", "free" } }

--- Every shape fits a square of this side, at any angle.
local ROOM_FOR_ONE = 150

local function between(low, high)
  return low + (high - low) * math.random()
end

local function pick(list)
  return list[math.random(#list)]
end

local function ring(corners, least_reach, most_reach)
  local points = {}
  for index = 1, corners do
    local angle, reach = 2 * math.pi * index / corners, between(least_reach, most_reach)
    points[index] = { reach * math.cos(angle), reach * math.sin(angle) }
  end
  return points
end

--- Each makes an item, and says roughly what area it takes up.
local SHAPES = {}

function SHAPES.rectangles()
  local width, height = math.random(10, 100), math.random(10, 100)
  return snug.rect(width, height), width * height
end

function SHAPES.decimals()
  local width, height = math.random(1000, 9999) / 100, math.random(1000, 9999) / 100
  return snug.rect(width, height), width * height
end

--- A few large rectangles among many small ones.
function SHAPES.uneven(index)
  local least, most = 2, 12
  if index % 25 == 1 then
    least, most = 60, 100
  end
  local width, height = math.random(least, most), math.random(least, most)
  return snug.rect(width, height), width * height
end

function SHAPES.circles()
  local radius = between(12, 45)
  return snug.circle(radius), 3.6 * radius * radius
end

function SHAPES.ellipses()
  local a, b = between(25, 50), between(10, 25)
  return snug.ellipse(a, b), 3.6 * a * b
end

function SHAPES.convex()
  local reach = between(20, 50)
  return snug.polygon(ring(math.random(3, 8), reach, reach)), 3 * reach * reach
end

function SHAPES.concave(index)
  if index % 4 == 0 then
    return snug.polygon(ring(40, 44, 50), { holes = { ring(12, 30, 36) } }), 6000
  end
  return snug.polygon(ring(math.random(8, 16), 15, 50)), 4000
end

function SHAPES.masks()
  local rows, area = {}, 0
  for band = 1, math.random(2, 5) do
    local width = math.random(8, 60)
    for row = 1, 8 do
      rows[8 * (band - 1) + row] = ("#"):rep(width) .. ("."):rep(60 - width)
    end
    area = area + 10 * width
  end
  return snug.mask(rows), area
end

function SHAPES.mixed(index)
  local shapes = { "rectangles", "circles", "concave", "ellipses", "convex" }
  return SHAPES[shapes[(index - 1) % #shapes + 1]](index)
end

local MIXES = { "rectangles", "decimals", "uneven", "circles", "ellipses", "convex", "concave", "masks", "mixed" }
local HAS_OUTLINES = { convex = true, concave = true, masks = true, mixed = true }

---@class snug.GeneratedCase
---@field name string
---@field seed integer
---@field goal snug.Goal
---@field mix string
---@field copies integer
---@field counts string
---@field rule string

local function make_items(case)
  local distinct = HAS_OUTLINES[case.mix] and MOST_DISTINCT_OUTLINES or case.copies
  local kinds = math.min(case.copies, ({ distinct = distinct, few = 5, same = 1, any = math.random(4) })[case.counts])
  local clusters = math.min(MOST_CLUSTERS, 2 + case.copies // 10)
  local items, total = {}, 0
  for index = 1, kinds do
    local item, area = SHAPES[case.mix](index)
    local count = (case.copies + index - 1) // kinds
    item.count = case.counts == "any" and "any" or count
    item.cluster = case.goal == "sparse" and index % clusters or nil
    items[index], total = item, total + area * count
  end
  return items, total
end

local function make_container(case, area)
  local side = math.max(ROOM_FOR_ONE, math.floor(math.sqrt(area)))
  if case.rule == "round" then
    return { radius = 0.6 * side }
  end
  local container = { width = side + side // 5, height = side }
  if case.rule == "obstacles" then
    container.obstacles = {
      snug.circle(side / 20, { x = side / 10, y = side / 10 }),
      snug.rect(side / 10, side / 5, { x = side, y = side / 2 }),
    }
  end
  return container
end

--- The same problem for the same case.
---@param case snug.GeneratedCase
---@return snug.Problem
function generated.problem(case)
  math.randomseed(case.seed)
  local items, area = make_items(case)
  local problem = { name = case.name, goal = case.goal, items = items }
  problem.rotate = case.rule == "free" and "free" or case.rule ~= "fixed"
  problem.gap = case.rule == "gap" and 2 or nil
  problem.margin = case.rule == "margin" and 3 or nil
  if case.goal == "strip" then
    problem.container = { width = make_container(case, area / 2).width }
  elseif case.goal == "fill" then
    problem.container = make_container(case, case.counts == "any" and area or 0.6 * area)
  elseif case.goal == "bins" then
    problem.container = make_container(case, area / case.copies ^ between(0.3, 0.7))
  elseif case.goal == "sparse" then
    problem.container = make_container(case, 5 * area + 4 * ROOM_FOR_ONE ^ 2)
  end
  return problem
end

--- The cases whose names match a Lua pattern, in which "-" stands for itself.
---@param pattern? string all if absent
---@param seed? integer another gives other problems; 1 if absent
---@return snug.GeneratedCase[]
function generated.cases(pattern, seed)
  pattern = (pattern or ""):gsub("%-", "%%-")
  math.randomseed(seed or 1)
  local cases = {}
  for _, goal in ipairs(GOALS) do
    for _, mix in ipairs(MIXES) do
      for _, size in ipairs(SIZES) do
        local case = { goal = goal, mix = mix, seed = math.random(1 << 30) }
        case.copies = goal == "sparse" and math.min(size, MOST_SPARSE_COPIES) or size
        case.counts = pick(goal == "fill" and FILL_COUNTS or COUNTS)
        case.rule = pick(RULES[goal] or CLOSED_RULES)
        case.name = table.concat({ goal, mix, case.copies, case.counts, case.rule }, "-")
        cases[#cases + 1] = case.name:find(pattern) and case or nil
      end
    end
  end
  return cases
end

return generated
