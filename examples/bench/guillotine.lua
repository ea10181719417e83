--- `auto` with guillotine cuts on the 250 bin packing instances of `cutting/class`, under six rules.
---
--- The environment may narrow it. BENCH_EVERY=7 takes every seventh instance, BENCH_RULES="2_rotated free_oriented"
--- picks rules, and BENCH_TIMES="0.1" picks the seconds for each run.

local common = require "common"
local snug = require "snug"

local function staged(stages)
  return { stages = stages, first_cut = "horizontal" }
end

--- `column` is that of the known figures, and `target` is for all instances.
local RULES = {
  { name = "free_oriented", guillotine = true, rotate = false, column = 2, target = 3585 },
  { name = "free_rotated", guillotine = true, rotate = true, column = 3, target = 3441 },
  { name = "3_oriented", guillotine = staged(3), rotate = false, column = 4, target = 3592 },
  { name = "3_rotated", guillotine = staged(3), rotate = true, column = 5, target = 3446 },
  { name = "2_oriented", guillotine = staged(2), rotate = false, column = 7, target = 3650 },
  { name = "2_rotated", guillotine = staged(2), rotate = true, column = 8, target = 3461 },
}

local function chosen_rules()
  local by_name, chosen = {}, {}
  for _, rule in ipairs(RULES) do
    by_name[rule.name] = rule
  end
  for name in (os.getenv("BENCH_RULES") or ""):gmatch("[^%s,]+") do
    chosen[#chosen + 1] = by_name[name] or error(("BENCH_RULES: there is no rule %q"):format(name), 0)
  end
  return chosen[1] and chosen or RULES
end

local function instances_of(folder, rule, every)
  local known, names, instances = common.known_figures(folder .. "/best_known.csv", rule.column), {}, {}
  for name in pairs(known) do
    names[#names + 1] = name
  end
  table.sort(names)
  for index = every, #names, every do
    local name = names[index]
    local overrides = { goal = "bins", rotate = rule.rotate, guillotine = rule.guillotine }
    local problem = assert(snug.load(("%s/%s_items.csv"):format(folder, name), overrides))
    instances[#instances + 1] = { name = name, problem = problem, known = known[name] }
  end
  return instances
end

local function run_rule(setting, rule, seconds, every)
  local findings = common.run(setting, ("guillotine_%s_%g"):format(rule.name, seconds), {
    instances = instances_of(setting.data .. "/cutting/class", rule, every),
    options = { time = seconds, threads = 2 },
    success = common.is_proved,
  })
  local bins, known = 0, 0
  for _, row in ipairs(findings.rows) do
    bins, known = bins + (row.best or math.huge), known + row.known
  end
  local target, proved = every == 1 and rule.target or "-", common.successes(findings.totals[1])
  return { rule.name, seconds, common.fixed(bins, 0), known, target, proved }
end

---@param setting snug.BenchSetting
return function(setting)
  local every = math.tointeger(tonumber(os.getenv("BENCH_EVERY") or 1))
  assert(every and every > 0, "BENCH_EVERY: expected a positive whole number")
  local rows = { { "rule", "s", "bins", "best known", "target at 5 s", "proved" } }
  for word in (os.getenv("BENCH_TIMES") or "0.1 5"):gmatch("[^%s,]+") do
    local seconds = assert(tonumber(word), "BENCH_TIMES: expected numbers")
    for _, rule in ipairs(chosen_rules()) do
      rows[#rows + 1] = run_rule(setting, rule, seconds, every)
    end
  end
  common.show(rows)
end
