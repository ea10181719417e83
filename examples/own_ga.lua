--- A genetic algorithm of one's own. It breeds orders of the copies, and a decoder turns each order into
--- a layout. `snug.ga` could do the breeding too; this shows that nothing ties a decoder to it.
--- compare_own.lua runs it beside the library's methods.
--- Writes own_ga.svg in the current folder.

local snug = require "snug"

local POPULATION = 40

local function shuffled(count)
  local order = {}
  for index = 1, count do
    local other = math.random(index)
    order[index] = order[other]
    order[other] = index
  end
  return order
end

--- The start of one parent, the rest in the other's order, and then one swap.
local function breed(mother, father)
  local child, taken = {}, {}
  for position = 1, math.random(#mother) do
    child[position], taken[mother[position]] = mother[position], true
  end
  for _, copy in ipairs(father) do
    child[#child + 1] = not taken[copy] and copy or nil
  end
  local one, other = math.random(#child), math.random(#child)
  child[one], child[other] = child[other], child[one]
  return child
end

--- Takes and gives what `snug.solve` does, for the goal "strip". Its time is the processor's, as `os.clock`
--- counts it.
local function solve(problem, options)
  local decoder <close> = snug.decoder(problem, { placer = options.placer })
  local deadline = os.clock() + options.time
  math.randomseed(options.seed or 1)
  local population, best = {}, nil
  local function judge(order)
    local individual = { order = order, height = decoder:pack(order).height }
    if not best or individual.height < best.height then
      best = individual
    end
    return individual
  end
  for index = 1, POPULATION do
    population[index] = judge(shuffled(decoder.count))
  end
  while os.clock() < deadline do
    local mother, father = math.random(POPULATION), math.random(POPULATION)
    local child = judge(breed(population[mother].order, population[father].order))
    if child.height <= population[mother].height then
      population[mother] = child
    end
  end
  return decoder:result(best.order)
end

-- Another script loads this one with the argument "module" to get the algorithm alone.
if ... == "module" then
  return solve
end

local items = {}
for side = 3, 22 do
  items[#items + 1] = snug.rect(side, 4 + side * 7 % 17, { id = #items + 1 })
end
local problem = { goal = "strip", container = { width = 70 }, items = items, rotate = true }

local result = solve(problem, { placer = "skyline", time = 0.5 })
print(result)
assert(result:save("own_ga.svg"))
print("Wrote own_ga.svg in the current folder.")
