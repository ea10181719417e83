--- Wire length in a fixed outline: the MCNC and GSRC floorplans, and meshes whose best layout is known.

local common = require "common"
local json = require "dkjson"
local snug = require "snug"

--- Recomputed from the solution files of public annealers.
local PUBLISHED = { ami33 = 71602, ami49 = 963893, n100_ws15 = 198057, n200_ws15 = 368536.5 }

local BLOCK_WIDTH, BLOCK_HEIGHT = 12, 10

--- Columns, rows, and the box's sides as a multiple of the mesh's.
local MESHES = { { 20, 8, 1 }, { 16, 16, 1.15 }, { 24, 24, 1 } }

local function read_floorplan(path)
  local file <close> = assert(io.open(path))
  local plan, terminals = assert(json.decode(file:read("a"))), {}
  for _, terminal in ipairs(plan.terminals) do
    terminals[terminal.id] = { x = terminal.x, y = terminal.y }
  end
  for _, net in ipairs(plan.nets) do
    for index, id in ipairs(net) do
      net[index] = terminals[id] or id
    end
  end
  local name, container = path:match("([^/]*)%.json$"), { width = plan.width, height = plan.height }
  local problem = { goal = "fill", container = container, items = plan.blocks, rotate = true }
  return { name = name, problem = problem, nets = plan.nets, known = PUBLISHED[name] }
end

--- Each block is wired to the next in its row and in its column. The blocks come in random order.
local function mesh(columns, rows, spare)
  local items, nets = {}, {}
  math.randomseed(1)
  for id = 1, columns * rows do
    table.insert(items, math.random(id), snug.rect(BLOCK_WIDTH, BLOCK_HEIGHT, { id = id }))
    nets[#nets + 1] = id % columns ~= 0 and { id, id + 1 } or nil
    nets[#nets + 1] = id > columns and { id, id - columns } or nil
  end
  local container = { width = spare * columns * BLOCK_WIDTH, height = spare * rows * BLOCK_HEIGHT }
  return {
    name = ("mesh %d x %d, %.0f%% full"):format(columns, rows, 100 / spare ^ 2),
    problem = { goal = "fill", container = container, items = items },
    nets = nets,
    known = (columns - 1) * rows * BLOCK_WIDTH + (rows - 1) * columns * BLOCK_HEIGHT,
  }
end

local function wire_length(case, seconds)
  local options = { minimize = snug.terms.wire_length(case.nets), time = seconds * common.SCALE, threads = 2 }
  local result = snug.solve(case.problem, options)
  assert(result:verify())
  return common.places_all(result) and common.fixed(result.score, 1) or "blocks left out"
end

local function show(cases, reference, times)
  local rows = { { "instance", reference } }
  for index, seconds in ipairs(times) do
    rows[1][index + 2] = seconds .. " s"
  end
  for _, case in ipairs(cases) do
    local row = { case.name, common.fixed(case.known, 1) }
    for index, seconds in ipairs(times) do
      row[index + 2] = wire_length(case, seconds)
    end
    rows[#rows + 1] = row
  end
  common.show(rows)
end

return function(setting)
  local floorplans, meshes = {}, {}
  for index, path in ipairs(common.json_files(setting.data .. "/floorplans")) do
    floorplans[index] = read_floorplan(path)
  end
  for index, sizes in ipairs(MESHES) do
    meshes[index] = mesh(table.unpack(sizes))
  end
  show(floorplans, "published", { 1, 10, 60 })
  show(meshes, "planted", { 5 })
end
