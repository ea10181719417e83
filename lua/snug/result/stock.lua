--- The verifier's rules on which bins a layout may use: containers' counts, and materials.

local check = require "snug.util.check"
local materials = require "snug.problem.materials"

local stock = {}

--- Raises a failed check if a container is used too often. One without a material has its count of each.
---@param measured snug.MeasuredLayout
function stock.check_counts(measured)
  local used_by_material = {}
  for _, bin in ipairs(measured.bins) do
    local container, material = bin.container, bin.material or materials.NONE
    local used = used_by_material[material] or {}
    used_by_material[material], used[container] = used, (used[container] or 0) + 1
    local count = measured.model.containers[container].count or math.huge
    if used[container] > count then
      local which = bin.material and " for " .. materials.describe(material) or ""
      check.fail("bins", "uses container %d more often than its count of %d%s", container, count, which)
    end
  end
end

--- Raises a failed check at the first bin that is said to be of another material than its container, or copy
--- that lies in a bin of another material than its own.
---@param measured snug.MeasuredLayout
---@param claimed_bins snug.Bin[]
---@param name_of fun(placement: integer): string
function stock.check_materials(measured, claimed_bins, name_of)
  for index, bin in ipairs(claimed_bins) do
    local actual = measured.bins[index].material
    if bin.material and bin.material ~= actual then
      local place = ("bins[%d].material"):format(index)
      check.fail(place, "is %s, but its container has %s", check.describe(bin.material), materials.describe(actual))
    end
  end
  for index = 1, materials.are_named(measured.model) and measured.layout:size() or 0 do
    local item, _, _, _, bin = measured.layout:get(index)
    local own, held = measured.model.columns.material[item], measured.bins[bin].material
    if own ~= held then
      check.fail(name_of(index), "has %s, but bin %d has %s", materials.describe(own), bin, materials.describe(held))
    end
  end
end

return stock
