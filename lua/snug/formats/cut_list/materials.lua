--- Makes one `material`, such as "Oak 18 mm", of a row's material and thickness. Case does not tell materials
--- apart, nor does the way in which a thickness is written.

local check = require "snug.util.check"
local letters = require "snug.formats.cut_list.letters"
local number = require "snug.util.number"

local materials = {}

---@class snug.Thickness
---@field text string without its unit
---@field amount? number
---@field unit? string
---@field per_inch? number how many of the unit make an inch

---@class snug.ListedMaterial
---@field label? string the `material`; none if the row gives neither name nor thickness
---@field name? string in lower case
---@field thickness? snug.Thickness

--- Thicknesses in different units are the same if they agree to this many digits.
local THICKNESS_DIGITS = 6

local function thickness_key(thickness, with_unit)
  if not thickness.amount then
    return thickness.text:lower()
  end
  return number.short(thickness.amount / (with_unit and thickness.per_inch or 1), THICKNESS_DIGITS)
end

local function same_thickness(one, other)
  local with_unit = one.unit and other.unit
  return thickness_key(one, with_unit) == thickness_key(other, with_unit)
end

--- The unit of the first thickness that states one, which the others of the list then share.
local function first_with_unit(entries)
  for _, entry in ipairs(entries) do
    if entry.thickness and entry.thickness.unit then
      return entry.thickness
    end
  end
  return {}
end

local function label_of(name, thickness)
  local words = { name }
  words[#words + 1] = thickness and thickness.text
  words[#words + 1] = thickness and thickness.unit
  return words[1] and table.concat(words, " ")
end

--- Replaces each entry's material and thickness by one `material`.
---@param entries table[]
---@return snug.ListedMaterial[] distinct in the order of their first rows
---@return snug.ListedMaterial[] of_entry
function materials.name_all(entries)
  local distinct, of_entry, known, model = {}, {}, {}, first_with_unit(entries)
  for index, entry in ipairs(entries) do
    local name, thickness = entry.material ~= "" and entry.material or nil, entry.thickness
    if thickness and thickness.amount and not thickness.unit then
      thickness.unit, thickness.per_inch = model.unit, model.per_inch
    end
    local key = letters.fold(name or "") .. "\n" .. (thickness and thickness_key(thickness, true) or "")
    if not known[key] then
      known[key] = { label = label_of(name, thickness), name = name and letters.fold(name), thickness = thickness }
      distinct[#distinct + 1] = known[key]
    end
    of_entry[index], entry.material, entry.thickness = known[key], known[key].label, nil
  end
  return distinct, of_entry
end

--- Whether two materials agree in all that both of them state.
---@param one snug.ListedMaterial
---@param other snug.ListedMaterial
---@return boolean
function materials.agree(one, other)
  if one.name and other.name and one.name ~= other.name then
    return false
  end
  return not (one.thickness and other.thickness) or same_thickness(one.thickness, other.thickness)
end

---@param material snug.ListedMaterial
---@return string
function materials.describe(material)
  return material.label and check.describe(material.label) or "no material"
end

--- Takes the materials off the parts, for a goal that has only one container.
---@param parts snug.List
---@param distinct snug.ListedMaterial[]
---@param notes snug.Notes
function materials.drop(parts, distinct, notes)
  for _, part in ipairs(parts.entries) do
    part.material = nil
  end
  local first, second, of = distinct[1], distinct[2], parts.plan.of
  if second then
    local column = first.name == second.name and of.thickness or of.material or of.material_type
    local reason = 'parts with %s and with %s are packed together; the goal "bins" keeps them apart'
    reason = reason:format(materials.describe(first), materials.describe(second))
    notes:add(parts.plan.all.line, "column", column.text, reason)
  end
end

return materials
