--- A model's items as objectives see them: by index, and by id. Each table is built when first needed
--- and then kept, so that `layout:item` and `layout:find` make no garbage.

local check = require "snug.util.check"
local items = require "snug.problem.items"

--- What a Lua function is shown of a layout (src/binding/view.c). Copies are numbered from 1.
---@class snug.View: userdata
---@field count integer all copies, placed or not
---@field width number of the box used
---@field height number
---@field get fun(self, copy: integer): number?, number?, number?, integer? x, y, angle, bin
---@field center fun(self, copy: integer): number?, number?
---@field item fun(self, copy: integer): snug.IndexedItem
---@field find fun(self, id: string|number): integer?, string? its first copy, or nil and the reason

---@class snug.IndexedItem: snug.Item
---@field index integer its place in the problem's `items`

---@class snug.Catalogue
---@field items snug.IndexedItem[] in the long form
---@field with_id fun(id: any): integer[]?, string? the items' indices, or nil and the reason
---@field first_with_id fun(id: any): integer?, string?

--- With more ids than this, an unknown one gets no suggestion.
local MOST_IDS_TO_SUGGEST = 1000

local function index_ids(model)
  local by_id = {}
  for index = 1, model.item_count do
    local id = model.columns.id[index]
    if id ~= nil then
      by_id[id] = by_id[id] or {}
      table.insert(by_id[id], index)
    end
  end
  return by_id
end

local function why_unknown(id, by_id)
  local reason, names = "no item has the id " .. check.describe(id), {}
  if not next(by_id) then
    return reason .. "; give the items an `id`"
  end
  for name in pairs(by_id) do
    if type(name) == "string" then
      names[name] = true
    end
  end
  names = check.names(names)
  local suggestion = #names <= MOST_IDS_TO_SUGGEST and check.suggest(id, names) or ""
  return suggestion:find("^did you mean") and reason .. "; " .. suggestion or reason
end

---@param model snug.Model
---@return snug.Catalogue
return function(model)
  local catalogue, by_id, reasons = {}, nil, {}
  catalogue.items = setmetatable({}, {
    __index = function(list, index)
      local item = items.get(model.columns, index)
      item.index, list[index] = index, item
      return item
    end,
  })
  function catalogue.with_id(id)
    by_id = by_id or index_ids(model)
    if by_id[id] then
      return by_id[id]
    elseif type(id) ~= "string" then
      return nil, "no item has the id " .. check.describe(id)
    end
    reasons[id] = reasons[id] or why_unknown(id, by_id)
    return nil, reasons[id]
  end
  function catalogue.first_with_id(id)
    local indices, reason = catalogue.with_id(id)
    return indices and indices[1], reason
  end
  return catalogue
end
