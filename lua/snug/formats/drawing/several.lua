--- One problem of several drawings, each wanted a number of times.

local check = require "snug.util.check"
local container = require "snug.problem.container"
local file = require "snug.formats.file"
local limits = require "snug.util.limits"
local problems = require "snug.problem"

---@alias snug.DrawingEntry string|{path: string, count: integer?}

local ENTRY_RULES = { path = file.name, count = check.integer(1, limits.copies) }

local entries_rule = check.list_of(function(value, place)
  return type(value) == "table" and check.record(value, place, ENTRY_RULES, { "path" })
    or { path = file.name(value, place) }
end)

--- A part without an id is named after its file, so that it can be told from those of the others. If the file
--- has several such parts, they are numbered too.
local function name_items(problem)
  local unnamed = {}
  for _, item in ipairs(problem.items) do
    unnamed[#unnamed + 1] = item.id == nil and item or nil
  end
  for index, item in ipairs(problem.name and unnamed or {}) do
    item.id = #unnamed == 1 and problem.name or ("%s %d"):format(problem.name, index)
  end
end

local function add_items(items, problem, count)
  name_items(problem)
  for _, item in ipairs(problem.items) do
    item.count = (item.count or count > 1) and (item.count or 1) * count or nil
    items[#items + 1] = item
  end
end

--- The sheet is as large as any of the pages. What the caller gave is the same in all of them.
local function widen(sheet, other)
  if sheet and not container.is_list(sheet) then
    sheet.width = sheet.width and math.max(sheet.width, other.width)
    sheet.height = sheet.height and math.max(sheet.height, other.height)
  end
end

--- Cut lines that belong to no part are reported first, whichever drawing has them.
local function strays_first(lists)
  local ordered = {}
  for _, wants_strays in ipairs { true, false } do
    for _, list in ipairs(lists) do
      for _, entry in ipairs(list) do
        ordered[#ordered + 1] = (entry.element == "strays") == wants_strays and entry or nil
      end
    end
  end
  return ordered
end

---@param list snug.DrawingEntry[]
---@param load fun(path: string): snug.Problem?, string?, snug.Skipped[]?, snug.Found?
---@param name? string the one that the caller gives the problem
---@return snug.Problem? problem
---@return string? message
---@return snug.Skipped[]? skipped
---@return snug.Found? found with each drawing counted as often as it is wanted
return function(list, load, name)
  local entries = entries_rule(list, "path")
  local items, lists, total, names, whole = {}, {}, {}, {}, nil
  if #entries == 0 then
    check.fail("path", "is an empty list")
  end
  for index, entry in ipairs(entries) do
    local problem, message, skipped, found = load(entry.path)
    if not (problem and found) then
      return nil, message or entry.path .. ": is no drawing; only drawings can be counted or packed together"
    elseif whole and problem.unit ~= whole.unit then
      local text = "%s: is in %s, but %s is in %s; give the unit to use (--unit)"
      return nil, text:format(entry.path, problem.unit, entries[1].path, whole.unit)
    end
    whole = whole or problem
    add_items(items, problem, entry.count or 1)
    widen(whole.container, problem.container)
    lists[index], names[#names + 1] = skipped, problem.name
    for key, amount in pairs(found) do
      total[key] = (total[key] or 0) + amount * (entry.count or 1)
    end
  end
  whole.items, whole.name = items, name or table.concat(names, " + ")
  local model, fault = check.try(problems.validate, whole)
  if not model then
    return nil, "the drawings together: " .. fault
  end
  return whole, nil, strays_first(lists), total
end
