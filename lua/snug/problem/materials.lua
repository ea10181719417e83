--- The field `material` of items and containers. See "Materials" in docs/cutting.md.

local check = require "snug.util.check"

local materials = {}

---@type snug.Rule
materials.rule = check.rule("text that is not empty", function(value)
  return type(value) == "string" and value ~= ""
end)

return materials
