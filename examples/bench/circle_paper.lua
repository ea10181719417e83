--- The two tables of Litvinchev and Ozuna (2014) beside ours.

local common = require "common"

-- The grid, the paper's count and its LP5, which is lost for the seventh.
local EQUAL = {
  { 49, 121, 18, 18.123 },
  { 45, 121, 10, 10.003 },
  { 61, 157, 13, 13.957 },
  { 49, 113, 32, 34.535 },
  { 61, 137, 45, 50.763 },
  { 60, 60, 13, 14.425 },
  { 60, 60, 8 },
  { 60, 60, 6, 6.631 },
  { 60, 60, 3, 3.001 },
  { 60, 60, 4, 4.359 },
}

-- The paper's counts for the radii 2, 4 and 0.7. That for 12 is lost; at most five fit.
local PIPES = { { 1, 57, 14, 790 }, { 3, 30, 30, 120 }, { 4, 37, 25, 789 }, { 6, 35, 25, 200 } }

local function paper(name, number)
  return assert(require("snug").load(("instances/circles/%s-%d.json"):format(name, number)))
end

return function()
  local large =
    common.solve(paper("pipes", 1), { method = "grid", grid = { 400, 400 }, time = 5, threads = 2 })
  print(
    ("\n400 × 400 with four kinds: area %.0f, peak %.0f MB"):format(
      large.objective,
      common.megabytes("VmHWM")
    )
  )

  common.header("equal", "circles", "the paper's", "bound", "its LP5", "s")
  for number, row in ipairs(EQUAL) do
    local result = common.solve(
      paper("equal", number),
      { method = "grid", grid = { row[1], row[2] }, time = 5, threads = 2 }
    )
    common.row(
      number,
      result.objective,
      row[3],
      { "%.3f", result.bound },
      row[4] or "",
      { "%.1f", result.seconds }
    )
  end
  local relaxed =
    common.solve(paper("equal", 6), { method = "mip", grid = { 60, 60 }, relaxation = 5, time = 300 })
  print(("\nLP5 of equal-6 by CBC: %.4f, in %.0f s"):format(relaxed.bound, relaxed.seconds))

  common.header("pipes", "status", "counts for radii 12, 2, 4, 0.7", "area", "the paper's, at most")
  for _, row in ipairs(PIPES) do
    local result, counts =
      common.solve(paper("pipes", row[1]), { method = "grid", grid = { 41, 41 }, time = 10, threads = 2 }),
      { 0, 0, 0, 0 }
    for _, placement in ipairs(result.placements) do
      counts[placement.item] = counts[placement.item] + 1
    end
    local theirs = math.pi * (5 * 144 + row[2] * 4 + row[3] * 16 + row[4] * 0.49)
    common.row(
      row[1],
      result.status,
      table.concat(counts, ", "),
      { "%.1f", result.objective },
      { "%.1f", theirs }
    )
  end
end
