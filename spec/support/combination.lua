-- A case is a goal and any of the features in features.lua. This file builds it, runs it and checks its result.
local features = require "spec.support.features"
local plain = require "spec.support.plain_score"
local snug = require "snug"
local tables = require "snug.util.tables"

local combination = {}

local by_name, SIDE = features.by_name, features.SIDE

local function words(text)
  local set = {}
  for word in (text or ""):gmatch("%S+") do
    set[word] = true
  end
  return set
end

-- Whether each of these features means something under a goal.
function combination.suit(names, goal)
  for _, name in ipairs(names) do
    if by_name[name].goals and not words(by_name[name].goals)[goal] then
      return false
    end
  end
  return true
end

local function usual_items()
  return { snug.rect(410, 230, { count = 2 }), snug.rect(150, 370, { count = 2 }), snug.rect(93, 61) }
end

local function container_for(goal)
  local side = goal == "sparse" and 3 * SIDE or SIDE
  local box = { width = side, height = side }
  return ({ strip = { width = SIDE }, fill = box, bins = box, sparse = box })[goal]
end

-- A case has a `problem`, `options`, its features in `list`, and in `has` its traits for refusals.lua.
function combination.new(goal, names, options)
  local items = {}
  local problem = { goal = goal, container = container_for(goal), items = items, rotate = true }
  local case, chosen = { problem = problem, options = tables.merge(options), has = { [goal] = true }, list = {} }, {}
  for _, name in ipairs(names) do
    case.has = tables.merge(case.has, words(assert(by_name[name], name).traits), { [name] = true })
    chosen[name] = true
  end
  for _, name in ipairs(features.NAMES) do
    case.list[#case.list + 1] = chosen[name] and by_name[name] or nil
  end
  for _, feature in ipairs(case.list) do
    local own = feature.items and feature.items(case) or {}
    table.move(own, 1, #own, #items + 1, items)
    case.options.effort = options.effort and case.options.effort + ((feature.effort or {})[goal] or 0)
  end
  problem.items = items[1] and items or usual_items()
  for index, item in ipairs(problem.items) do
    item.id, item.cluster = "item " .. index, index % 2
  end
  for _, feature in ipairs(case.list) do
    if feature.change then
      feature.change(case)
    end
  end
  case.items_by_id = {}
  for _, item in ipairs(problem.items) do
    case.items_by_id[item.id] = item
  end
  return case
end

local function pack_one_by_one(problem)
  local packer <close> = snug.packer(tables.merge(problem, { items = {} }))
  for _, item in ipairs(problem.items) do
    for _ = 1, item.count or 1 do
      assert(packer:add(tables.merge(item, { count = 1 })))
    end
  end
  return packer:result()
end

local function decode(problem)
  local decoder <close> = snug.decoder(problem)
  local order = {}
  for position = 1, decoder.count do
    order[position] = decoder.count + 1 - position
  end
  return decoder:result(order)
end

-- A layout from before the last item was added, so that a start needs mending.
local function solve_earlier(problem)
  local items = table.move(problem.items, 1, #problem.items - 1, 1, {})
  return snug.solve(tables.merge(problem, { items = items }), { effort = 0.5 })
end

-- Gives the case's result, or raises its refusal.
function combination.run(case, solve)
  local has, problem, result = case.has, case.problem, nil
  if has.packer then
    result = pack_one_by_one(problem)
    problem = result.problem
  end
  result = has.decoder and decode(problem) or result
  if result and not (has.start or has.score) then
    return result
  end
  case.earlier = result or case.earlier or (has.start or has.displacement) and solve_earlier(problem) or nil
  local options = tables.merge(case.options, { start = (result or has.start) and case.earlier or nil })
  for _, feature in ipairs(case.list) do
    if feature.term then
      options.minimize = feature.term(case) + (options.minimize or 0)
    end
  end
  return (solve or snug.solve)(problem, options)
end

local function check_copies(case, result)
  local left = {}
  for _, item in ipairs(case.problem.items) do
    left[item.id] = item.count or 1
  end
  for _, list in ipairs { result.placements, result.unplaced } do
    for _, entry in ipairs(list) do
      left[entry.id] = left[entry.id] - (entry.count or 1)
    end
  end
  for id, count in pairs(left) do
    assert(count == 0, id .. " is lost or doubled")
  end
end

local function check_patterns(result)
  local seen, count = {}, 0
  for _, pattern in ipairs(result.patterns) do
    for _, bin in ipairs(pattern.bins) do
      assert(result.bins[bin] and not seen[bin], "a bin is in two patterns")
      seen[bin], count = true, count + 1
    end
  end
  assert(count == #result.bins, "a bin is in no pattern")
end

local function check_score(case, result)
  local copies, score = plain.copies(result.problem.items, result.placements), 0
  for _, feature in ipairs(case.list) do
    score = score + (feature.value and feature.value(copies, result, case) or 0)
  end
  assert(math.abs(result.score - score) <= 1e-9 * (SIDE + math.abs(score)), result.score .. " is not " .. score)
end

-- Asserts that a result is valid and loses no copy. Unless it was cut short, it must also be complete.
function combination.check(case, result, was_cut_short)
  assert(result:verify())
  check_copies(case, result)
  if was_cut_short and result.status == "unknown" then
    return
  end
  assert(result.status == "feasible" or result.status == "optimal", result.status)
  assert((result.radius ~= nil) == (case.problem.goal == "circle"), "only a circle has a radius")
  if case.problem.goal == "bins" then
    check_patterns(result)
  end
  if case.has.score then
    check_score(case, result)
  end
  for _, feature in ipairs(case.list) do
    if feature.check then
      feature.check(result, case)
    end
  end
end

return combination
