--- A lot: the items of one material, with the containers that stock it. No two lots share a bin or a
--- container's count, so each is a problem of its own, and their layouts side by side solve the mixed problem.

local core = require "snug.core"
local materials = require "snug.problem.materials"
local tables = require "snug.util.tables"

---@class snug.Lot
---@field material string
---@field model snug.Model
---@field items integer[] each item's index in the mixed problem
---@field containers integer[] each container's index there
---@field open_bins integer[] the number there of each bin that its fixed items open
---@field own_index table<integer, integer> the reverse of `items`
local Lot = {}
Lot.__index = Lot

local function inverse(list)
  local positions = {}
  for position, value in ipairs(list) do
    positions[value] = position
  end
  return positions
end

local function renumbered(self, place, own_bin)
  return tables.merge(place, { item = self.own_index[place.item], bin = own_bin[place.bin] })
end

local function take_items(self, mixed)
  local columns, copies = {}, 0
  for key, column in pairs(mixed.columns) do
    local own = {}
    for index, item in ipairs(next(column) and self.items or {}) do
      own[index] = column[item]
    end
    columns[key] = own
  end
  for index = 1, #self.items do
    copies = copies + (columns.count[index] or 1)
  end
  self.model.columns, self.model.item_count, self.model.copies = columns, #self.items, copies
end

local function take_containers(self, mixed)
  local containers, costs = {}, {}
  for number, container in ipairs(mixed.containers) do
    if materials.is_stocked(container, self.material) then
      local own = #containers + 1
      containers[own], costs[own], self.containers[own] = container, mixed.costs[number], number
    end
  end
  self.model.containers, self.model.costs = containers, costs
end

local function take_fixed(self, mixed)
  local own_container, open_bins, fixed = inverse(self.containers), {}, {}
  for bin, material in ipairs(mixed.open_materials or {}) do
    if material == self.material then
      table.insert(self.open_bins, bin)
      table.insert(open_bins, own_container[mixed.open_bins[bin]])
    end
  end
  local own_bin = inverse(self.open_bins)
  for _, placement in ipairs(open_bins[1] and mixed.fixed or {}) do
    if own_bin[placement.bin] then
      table.insert(fixed, renumbered(self, placement, own_bin))
    end
  end
  self.model.fixed, self.model.open_bins, self.model.open_materials = fixed[1] and fixed, fixed[1] and open_bins, nil
end

--- The lots of a problem for "bins", in the order of their first items. A lot may have no container.
---@param mixed snug.Model
---@return snug.Lot[]
function Lot.list(mixed)
  local lots, by_material = {}, {}
  for item = 1, mixed.item_count do
    local material = materials.of_item(mixed, item)
    if not by_material[material] then
      by_material[material] = setmetatable({ material = material, items = {}, containers = {}, open_bins = {} }, Lot)
      table.insert(lots, by_material[material])
    end
    table.insert(by_material[material].items, item)
  end
  for _, lot in ipairs(lots) do
    lot.model, lot.own_index = tables.merge(mixed, { mixed = mixed, mixed_index = lot.items }), inverse(lot.items)
    take_items(lot, mixed)
    take_containers(lot, mixed)
    take_fixed(lot, mixed)
  end
  return lots
end

--- What a start says of this lot: its own places, in the bins that hold any, with the lot's numbers.
---@param earlier snug.Earlier matched to the mixed problem
---@return snug.Earlier? own nil if it placed none of the lot's copies
function Lot:own_part(earlier)
  local own_container, own_bin, places, bins = inverse(self.containers), inverse(self.open_bins), {}, {}
  for number = 1, #self.open_bins do
    bins[number] = {} -- The fixed items say what these are.
  end
  local is_used = {}
  for _, place in ipairs(earlier.places) do
    is_used[place.bin] = is_used[place.bin] or self.own_index[place.item] ~= nil
  end
  for number, bin in ipairs(earlier.bins) do
    if is_used[number] and not own_bin[number] then
      table.insert(bins, tables.merge(bin, { container = own_container[bin.container] or false }))
      own_bin[number] = #bins
    end
  end
  for _, place in ipairs(earlier.places) do
    if self.own_index[place.item] and own_bin[place.bin] then
      table.insert(places, renumbered(self, place, own_bin))
    end
  end
  return places[1] and tables.merge(earlier, { places = places, bins = bins })
end

--- The layout of the mixed problem. Bins that fixed items open keep their numbers, and the others follow lot by lot.
---@param mixed snug.Model
---@param lots snug.Lot[]
---@param layouts table<snug.Lot, snug.Layout> each with its fixed copies
---@return snug.Layout
function Lot.join(mixed, lots, layouts)
  local parts, containers = {}, tables.merge(mixed.open_bins)
  for _, lot in ipairs(lots) do
    if layouts[lot] then
      local bins = tables.merge(lot.open_bins)
      for bin, container in ipairs(layouts[lot]:bins()) do
        if not bins[bin] then
          table.insert(containers, lot.containers[container])
          bins[bin] = #containers
        end
      end
      table.insert(parts, { layout = layouts[lot], items = lot.items, bins = bins })
    end
  end
  return core.join_layouts(parts, containers)
end

return Lot
